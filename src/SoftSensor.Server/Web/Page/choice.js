// What the operator is looking at lives in the address, so that a view can be bookmarked and survives a reload.
import { DAY_MS } from "./words.js";

export const SPAN_HOURS = [2, 8, 24, 72, 168, 720, 8760];
export const MOST_TRENDS = 12;

const LONGEST_RANGE_MS = 3660 * DAY_MS;

const fields = () => new URLSearchParams(location.hash.slice(1));

export const chosenLine = () => fields().get("line");

export const chosenSpanHours = () => SPAN_HOURS.find((hours) => `${hours}` === fields().get("hours")) ?? 24;

/** Fixed times, in place of a span that ends now. */
export function chosenRange() {
  const [start, end] = [Date.parse(fields().get("from") ?? ""), Date.parse(fields().get("to") ?? "")];
  return start < end ? { start: Math.max(start, end - LONGEST_RANGE_MS), end } : undefined;
}

/** The alarm whose evidence the trends show. */
export const chosenAlarm = () => fields().get("alarm");

/** @param {import("./line.js").Line} line */
export function chosenTrends(line) {
  const names = fields().get("trends")?.split(" ").map((name) => `${line.name}.${decodeName(name)}`) ?? line.usualTrends();
  return [...new Set(names)].flatMap((name) => line.variables.get(name) ?? []).slice(-MOST_TRENDS);
}

/** @param {Partial<Record<"line" | "hours" | "from" | "to" | "trends" | "alarm", string>>} choices An undefined one is dropped. */
export function choose(choices) {
  const changed = fields();
  Object.entries({ alarm: undefined, ...choices }).forEach(([key, value]) => (value === undefined ? changed.delete(key) : changed.set(key, value)));
  location.replace(`#${changed}`);
}

/** @param {number} hours */
export const spanChoice = (hours) => ({ hours: `${hours}`, from: undefined, to: undefined });

/** @param {number} start @param {number} end */
export const rangeChoice = (start, end) => ({ from: new Date(start).toISOString(), to: new Date(end).toISOString() });

/** Spaces part the names, so one within a tank's name is written as two dots, which no name has. @param {string} name */
const decodeName = (name) => name.replaceAll("..", " ");

/** @param {string[]} names Within the line. */
export const trendsChoice = (names) => ({ trends: names.slice(-MOST_TRENDS).map((name) => name.replaceAll(" ", "..")).join(" ") });

/** @param {import("./line.js").Line} line @param {Variable} variable */
export function toggleTrend(line, variable) {
  const shown = chosenTrends(line);
  const wanted = shown.includes(variable) ? shown.filter((other) => other !== variable) : [...shown, variable];
  choose(trendsChoice(wanted.map(({ name }) => name.slice(line.name.length + 1))));
}
