import { titleOf } from "./alarm-words.js";
import { html, setText, svg } from "./dom.js";
import { timeTicks, valueTicks } from "./scales.js";
import { pointsOf, runsOf } from "./series.js";
import { day, dayAndTime, DAY_MS, number } from "./words.js";

const MARGIN = { left: 42, right: 8, top: 8, bottom: 28 };
const PIXELS_PER_TIME_TICK = 62;

// A limit further above the values than this would flatten them.
const FARTHEST_LIMIT_RATIO = 5;

/** @typedef {import("./series.js").Point} Point */
/**
 * @typedef {object} View
 * @property {Map<string, Sample[]>} trends
 * @property {Alarm[]} raised
 * @property {LabResult[]} results
 * @property {number} start
 * @property {number} end
 * @property {number} now
 * @property {number} horizonMs
 * @property {number} intervalMs
 * @property {string} period Empty where each point is one step.
 */

/** One variable's trend. */
export class Chart {
  #canvas = svg("svg", { role: "img", tabindex: 0 });
  #cursor = svg("path", { class: "cursor" });
  #readout = html("span", { class: "readout" }, "Loading…");
  #line;
  #variable;

  /** @type {(time: number | undefined) => void} Shows the values at a time, or the latest. */
  point = () => {};

  /** @type {(x: number) => number} */
  #timeAt = () => NaN;

  /** @type {(steps: number) => number | undefined} The time some points from the one that is shown. */
  #timeBeside = () => undefined;

  /** @param {import("./line.js").Line} line @param {Variable} variable @param {(time: number | undefined) => void} onPoint */
  constructor(line, variable, onPoint) {
    this.#line = line;
    this.#variable = variable;
    this.#canvas.setAttribute("aria-label", `Trend of ${line.titleOf(variable)}. The arrow keys read it.`);
    const caption = html("figcaption", {}, html("span", {}, line.titleOf(variable), " ", html("span", { class: "unit" }, variable.unit)), this.#readout);
    this.element = html("figure", { "data-name": variable.name }, caption, this.#canvas);
    for (const type of /** @type {const} */ (["pointerdown", "pointermove"])) {
      this.#canvas.addEventListener(type, (event) => onPoint(this.#timeAt(event.clientX - this.#canvas.getBoundingClientRect().left)));
    }

    this.#canvas.addEventListener("keydown", ({ key }) => /^Arrow(Left|Right)$/.test(key) && onPoint(this.#timeBeside(key === "ArrowLeft" ? -1 : 1)));
    ["pointerleave", "blur"].forEach((type) => this.#canvas.addEventListener(type, () => onPoint(undefined)));
  }

  /** @param {View} view */
  draw(view) {
    const { raised, start, end, now, intervalMs, period } = view;
    const { estimates, readings, forecast, aerated, results } = this.#contents(view);

    // A band that is wide for a while must not flatten the line.
    const tops = [...estimates, ...forecast, ...readings.filter((point) => point.isGood), ...results].map((point) => Math.max(point.most, Math.min(point.high, 1.5 * point.value)));
    const highest = tops.reduce((one, other) => Math.max(one, other), this.#variable.rangeHigh / 20 || 1);
    const limits = this.#line.layout.limits.filter(({ name, value }) => name === this.#variable.name && value <= FARTHEST_LIMIT_RATIO * highest);
    const ticks = valueTicks(Math.max(highest, ...limits.map(({ value }) => 1.1 * value)));
    const { width, height } = this.#canvas.getBoundingClientRect();
    const [right, bottom, top] = [width - MARGIN.right, height - MARGIN.bottom, ticks.at(-1) ?? 1];
    const x = (/** @type {number} */ time) => (MARGIN.left + Math.min(1, Math.max(0, (time - start) / (end - start))) * (right - MARGIN.left)).toFixed(1);
    const y = (/** @type {number} */ value) => (bottom - Math.min(1, Math.max(0, value / top)) * (bottom - MARGIN.top)).toFixed(1);
    const upright = (/** @type {number} */ time) => `M${x(time)} ${MARGIN.top}V${bottom}`;

    /** @param {string} kind @param {Point[]} points @param {(run: Point[]) => string} trace */
    const path = (kind, points, trace) => svg("path", { class: kind, d: runsOf(points, 1.9 * intervalMs).map(trace).join("") });
    const curve = (/** @type {Point[]} */ run) => `M${run.map((point) => `${x(point.time)} ${y(point.value)}`).join("L")}h0`;
    const dots = (/** @type {Point[]} */ run) => run.map((point) => curve([point])).join("");
    const diamonds = (/** @type {Point[]} */ run) => run.map((point) => `M${x(point.time)} ${y(point.value)}m0 -5l5 5l-5 5l-5 -5z`).join("");
    const area = (/** @type {"low" | "least"} */ lower, /** @type {"high" | "most"} */ upper) => (/** @type {Point[]} */ run) =>
      `M${[...run.map((point) => `${x(point.time)} ${y(point[upper])}`), ...run.map((point) => `${x(point.time)} ${y(point[lower])}`).reverse()].join("L")}Z`;
    const strip = (/** @type {Point[]} */ run) => `M${run.map((point) => x(point.time)).filter((_, index) => index === 0 || index === run.length - 1).join(` ${bottom + 5}L`)} ${bottom + 5}`;
    const times = timeTicks(start, end, (right - MARGIN.left) / PIXELS_PER_TIME_TICK).filter((tick) => Number(x(tick.time)) < width - 18);

    this.#canvas.replaceChildren(
      svg("path", { class: "future", d: `${upright(now)}H${right}V${MARGIN.top}Z` }),
      svg("path", { class: "grid", d: [...ticks.map((tick) => `M${MARGIN.left} ${y(tick)}H${right}`), ...times.map((tick) => upright(tick.time))].join("") }),
      ...ticks.map((tick) => svg("text", { class: "value-tick", x: MARGIN.left - 6, y: y(tick) }, tick >= 10000 ? `${tick / 1000}k` : `${tick}`)),
      ...times.map((tick) => svg("text", { class: "time-tick", x: x(tick.time), y: height - 6 }, tick.text)),
      path("air", aerated, strip),
      path("range", period ? estimates : [], area("least", "most")),
      path("band", estimates, area("low", "high")),
      path("band", forecast, area("low", "high")),
      ...limits.flatMap(({ value, label }) => [
        svg("path", { class: "limit", d: `M${MARGIN.left} ${y(value)}H${right}` }),
        svg("text", { class: "limit-label", x: MARGIN.left + 4, y: Number(y(value)) - 3 }, `${label}: ${value}`),
      ]),
      path("reading", readings.filter((point) => point.isGood), dots),
      path("reading faulty", readings.filter((point) => !point.isGood), dots),
      path("estimate", estimates.filter((point) => point.isGood), curve),
      path("estimate doubt", estimates.filter((point) => !point.isGood), curve),
      path("forecast", forecast, curve),
      path("lab", results, diamonds),
      ...raised.map((alarm) => svg("path", { class: "raised", d: `${upright(Date.parse(alarm.event?.time ?? ""))}V${MARGIN.top}l-3 -6h6l-3 6` }, svg("title", {}, titleOf(alarm).what))),
      this.#cursor,
    );

    this.#timeAt = (pixel) => start + ((pixel - MARGIN.left) / (right - MARGIN.left)) * (end - start);
    this.#offerReadout([...estimates, ...forecast], view, upright);
  }

  /** @param {View} view */
  #contents({ trends, raised, results, start, end, now, horizonMs, intervalMs, period }) {
    const [line, { name }] = [this.#line, this.#variable];

    // A summary stands in the middle of its period, or of what has passed of it once that is half.
    const placed = (/** @type {Point} */ point) => (period ? { ...point, time: (point.time + Math.min(now, point.time + intervalMs)) / 2 } : point);
    const isMeaningful = (/** @type {Point} */ point) => !period || now - point.time >= intervalMs / 2;
    const shown = (/** @type {string} */ series) => pointsOf(trends, series).filter(isMeaningful).map(placed).filter(({ time }) => time >= start);

    // Each step looks one horizon ahead, so the last horizon's steps cover the time to come. Those before an alarm knew nothing of it.
    const lastAlarm = Date.parse(raised.at(-1)?.event?.time ?? "") || 0;
    return {
      estimates: shown(name),
      readings: period ? [] : line.probesOf(this.#variable).flatMap((probe) => shown(probe.name)),
      forecast: pointsOf(trends, `${name}.Forecast`, horizonMs).filter(({ time }) => time - horizonMs >= lastAlarm && time > now),
      aerated: period ? [] : shown(line.phaseOf(line.placeOf(this.#variable))).filter((point) => point.value > 0.5),

      // A composite stands for its whole time, and so says little about a curve within one day.
      results: results
        .filter((result) => `${line.name}.${result.measures}` === name && !result.withdrawTime && (period || !result.composite))
        .map(({ sampleTime, composite, value }) => ({ time: Date.parse(sampleTime) - 500 * parseFloat(composite ?? "0"), value, low: value, high: value, least: value, most: value, isGood: true }))
        .filter(({ time }) => time >= start && time <= end),
    };
  }

  /** @param {Point[]} points @param {View} view @param {(time: number) => string} upright */
  #offerReadout(points, { start, end, now, intervalMs, period }, upright) {
    const variable = this.#variable;
    this.point = (time) => {
      const distance = (/** @type {Point} */ point) => Math.abs(point.time - (time ?? Math.min(now, end)));
      const [nearest] = points.filter((point) => distance(point) <= Math.max(1.5 * intervalMs, (end - start) / 100)).sort((one, other) => distance(one) - distance(other));
      const stride = Math.ceil(points.length / 100);
      this.#timeBeside = (steps) => points[Math.min(points.length - 1, Math.max(0, (nearest ? points.indexOf(nearest) : points.length) + steps * stride))]?.time;
      this.#cursor.setAttribute("d", nearest && time !== undefined ? upright(nearest.time) : "");
      if (!nearest) {
        setText(this.#readout, "–");
        return;
      }

      // Only the present value goes without its time.
      const isNow = time === undefined && !period && now <= end;
      const when = isNow ? "" : `${intervalMs >= DAY_MS ? day(nearest.time) : dayAndTime(nearest.time)}:  `;
      const range = period ? ` (${number(nearest.least, variable)} to ${number(nearest.most, variable)})` : "";
      setText(this.#readout, `${when}${number(nearest.value, variable)}${nearest.isGood ? "" : " ?"}${range}`);
    };
  }
}
