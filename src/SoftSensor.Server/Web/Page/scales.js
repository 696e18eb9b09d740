import { day, MINUTE_MS, monthAndYear, timeOfDay } from "./words.js";

const DAY_MINUTES = 1440;
const TICK_MINUTES = [15, 30, 60, 120, 180, 360, 720, ...[1, 2, 4, 7, 14].map((days) => days * DAY_MINUTES)];

/** Round values from zero to at least `top`. @param {number} top */
export function valueTicks(top) {
  const power = 10 ** Math.floor(Math.log10(top / 4));
  const gap = power * ([1, 2, 5].find((factor) => 4 * factor * power >= top) ?? 10);
  return Array.from({ length: Math.ceil(top / gap) + 1 }, (_, index) => Number((index * gap).toPrecision(6)));
}

/** @param {number} start @param {number} end @param {number} most */
function monthTicks(start, end, most) {
  const months = (end - start) / (30 * DAY_MINUTES * MINUTE_MS);
  const gap = [1, 2, 3, 6, 12].find((count) => count * most >= months) ?? 24;
  const year = new Date(start).getFullYear();
  return Array.from({ length: Math.ceil((months + 12) / gap) + 1 }, (_, index) => new Date(year, index * gap).getTime())
    .filter((time) => time >= start && time <= end)
    .map((time) => ({ time, text: monthAndYear(time) }));
}

/** Round times on the local clock, across clock changes too. @param {number} start @param {number} end @param {number} most */
export function timeTicks(start, end, most) {
  const gap = TICK_MINUTES.find((minutes) => minutes * MINUTE_MS * most >= end - start);
  if (gap === undefined) {
    return monthTicks(start, end, most);
  }

  const ticks = [];
  for (let time = Math.ceil(start / (15 * MINUTE_MS)) * 15 * MINUTE_MS; time <= end; time += 15 * MINUTE_MS) {
    const localMinutes = time / MINUTE_MS - new Date(time).getTimezoneOffset();
    if (localMinutes % gap === 0) {
      ticks.push({ time, text: localMinutes % DAY_MINUTES === 0 ? day(time) : timeOfDay(time) });
    }
  }

  return ticks;
}
