import { BAND_STD_DEVS } from "./line.js";

/** @typedef {{time: number, value: number, low: number, high: number, least: number, most: number, isGood: boolean}} Point The band is from low to high. */

/** One variable through time, with its band if it has one. @param {Map<string, Sample[]>} trends @param {string} name @param {number} shiftMs @returns {Point[]} */
export function pointsOf(trends, name, shiftMs = 0) {
  const stdDevs = new Map(trends.get(`${name}.StdDev`)?.map(([time, mean]) => [time, mean]));
  return (trends.get(name) ?? []).map(([time, value, least, most, goodShare]) => {
    const reach = BAND_STD_DEVS * (stdDevs.get(time) ?? 0);
    return { time: time + shiftMs, value, low: Math.max(0, value - reach), high: value + reach, least, most, isGood: goodShare > 0.5 };
  });
}

/** A live value as the history would give it. @param {Step} step @param {string} name @returns {Sample[]} */
export function samplesOf({ time, values }, name) {
  const { value, quality } = values.get(name) ?? {};
  return value === undefined || quality === "QUALITY_WAITING" ? [] : [[time, value, value, value, Number(quality === "QUALITY_GOOD")]];
}

/** Splits points where time is missing, so that no line bridges an outage. @param {Point[]} points @param {number} gapMs */
export function runsOf(points, gapMs) {
  /** @type {Point[][]} */
  const runs = [];
  for (const point of points) {
    const run = runs.at(-1);
    if (run && point.time - (run.at(-1)?.time ?? 0) <= gapMs) {
      run.push(point);
    } else {
      runs.push([point]);
    }
  }

  return runs;
}
