import { choose, chosenRange, chosenSpanHours, rangeChoice, SPAN_HOURS, spanChoice } from "./choice.js";
import { button, find, findAs } from "./dom.js";
import { DAY_MS, HOUR_MS, localField } from "./words.js";

const MOST_POINTS = 1500;

const [from, to] = [findAs("#from", HTMLInputElement), findAs("#to", HTMLInputElement)];
const buttons = SPAN_HOURS.map((hours) => button(hours === 8760 ? "1 y" : hours > 24 ? `${hours / 24} d` : `${hours} h`, () => choose(spanChoice(hours))));

/**
 * Cycles of aeration run together over more than a few days, so a longer span is summed up by a period.
 * @param {number} spanMs @param {number} stepMs @returns {{intervalMs: number, period: string}}
 */
export function resolutionOf(spanMs, stepMs) {
  if (spanMs > 15 * DAY_MS) {
    return { intervalMs: DAY_MS, period: "of each day" };
  }

  return spanMs > 3 * DAY_MS + HOUR_MS
    ? { intervalMs: 6 * HOUR_MS, period: "of six hours" }
    : { intervalMs: Math.ceil(spanMs / MOST_POINTS / stepMs) * stepMs, period: "" };
}

/** @param {number} start @param {number} end */
export function showSpanChoice(start, end) {
  buttons.forEach((each, index) => each.setAttribute("aria-pressed", `${!chosenRange() && SPAN_HOURS[index] === chosenSpanHours()}`));
  if (document.activeElement !== from && document.activeElement !== to) {
    from.value = localField(start).slice(0, 10);
    to.value = localField(end - 1).slice(0, 10);
  }
}

/** Both days are included. While a year is being typed, it passes through the first centuries. @param {HTMLInputElement} changed */
function chooseDates(changed) {
  if (from.value >= "1970" && to.value >= "1970") {
    const [first, last] = from.value <= to.value ? [from.value, to.value] : [changed.value, changed.value];
    choose(rangeChoice(new Date(`${first}T00:00`).getTime(), new Date(`${last}T00:00`).setHours(24)));
  }
}

find("#spans").append(...buttons);
[from, to].forEach((field) => field.addEventListener("change", () => chooseDates(field)));
