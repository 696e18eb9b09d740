import { titleOf } from "./alarm-words.js";
import { showPastAlarms } from "./alarms.js";
import { explain, getAlarmChanges, getTrends, isoTime, query } from "./api.js";
import { Chart } from "./chart.js";
import { chosenAlarm, chosenRange, chosenSpanHours, chosenTrends } from "./choice.js";
import { find, html, setText } from "./dom.js";
import { resolutionOf, showSpanChoice } from "./span.js";
import { samplesOf } from "./series.js";
import { HOUR_MS, localMidnight } from "./words.js";

// The database may be a moment behind the live values.
const STORING_MS = 1500;

// A day's mean hardly moves with one step.
const SUMMARY_REFRESH_MS = 10000;

/** The chosen trends of one line. A new choice gets a new instance. */
export class Trends {
  #line;
  #charts;
  #names;
  #range = chosenRange();
  #spanMs = this.#range ? this.#range.end - this.#range.start : chosenSpanHours() * HOUR_MS;
  #horizonMs;
  #resolution;
  #isLoading = false;
  #loadedAt = -Infinity;
  #hasAlarms = false;
  #isClosed = false;
  #problem = "";
  #resizing = new ResizeObserver(() => this.#draw());

  /** @type {Map<string, Sample[]>} */
  #stored = new Map();

  /** @type {Alarm[]} */
  #changes = [];

  /** @type {Scene | undefined} The one up to whose step history has been asked for. */
  #latest;

  /** @type {number | undefined} */
  #pointedAt;

  /** @param {Site} site @param {import("./line.js").Line} line */
  constructor(site, line) {
    const variables = chosenTrends(line);
    this.#line = line;
    this.#resolution = resolutionOf(this.#spanMs, site.stepSeconds * 1000);
    const showsForecast = !this.#range && !this.#resolution.period;
    this.#names = [...new Set(variables.flatMap((variable) => line.namesInTrend(variable)))].filter((name) => showsForecast || !name.includes(".Forecast"));
    this.#horizonMs = this.#names.some((name) => name.endsWith(".Forecast")) ? site.forecastSeconds * 1000 : 0;
    this.#charts = variables.map((variable) => new Chart(line, variable, (time) => this.#point(time)));

    const alarm = chosenAlarm();
    setText(find("#trend-subject"), alarm ? `The evidence for ${titleOf({ name: alarm }).what} (${titleOf({ name: alarm }).where}), around its onset.` : "");
    find("#trend-subject").hidden = !alarm;
    find("#charts").replaceChildren(...(variables.length > 0 ? this.#charts.map((chart) => chart.element) : [html("p", { class: "hint" }, "Press a value to see its trend.")]));
    find("#forecast-key").hidden = this.#horizonMs === 0;
    ["#air-key", "#reading-key"].forEach((key) => (find(key).hidden = Boolean(this.#resolution.period)));
    find("#range-key").hidden = !this.#resolution.period;
    setText(find("#range-key span"), `Lowest to highest ${this.#resolution.period}; the line is the mean`);
    this.#resizing.observe(find("#charts"));
  }

  /** @param {Scene} scene */
  show(scene) {
    const isSoon = this.#resolution.period && performance.now() - this.#loadedAt < SUMMARY_REFRESH_MS;
    const hasMore = scene.step.time !== this.#latest?.step.time && (this.#latest?.step.time ?? 0) < (this.#range?.end ?? Infinity) && !isSoon;
    const isDue = hasMore || !this.#hasAlarms || this.#problem || scene.laboratory !== this.#latest?.laboratory;
    if (!Number.isNaN(scene.step.time) && !this.#isLoading && isDue) {
      void this.#load(scene);
    }
  }

  noteAlarmChange() {
    this.#hasAlarms = false;
    setTimeout(() => (this.#hasAlarms = false), STORING_MS);
  }

  close() {
    this.#isClosed = true;
    this.#resizing.disconnect();
  }

  /** @param {number} now */
  #window(now) {
    return this.#range ?? { start: now - this.#spanMs, end: now };
  }

  /** @param {Scene} scene */
  async #load(scene) {
    this.#isLoading = true;
    this.#problem = await this.#fetch(scene.step.time).then(() => "", (error) => `The trends are incomplete. ${explain(error)}`);
    this.#isLoading = false;
    this.#loadedAt = performance.now();
    if (this.#isClosed) {
      return;
    }

    this.#latest = scene;
    const { start, end } = this.#window(scene.step.time);
    showSpanChoice(start, end);
    setText(find("#trend-problem"), this.#problem);
    find("#trend-problem").hidden = this.#problem === "";
    for (const kind of ["estimates", "readings", "alarms"]) {
      const fields = query(kind === "alarms" ? [] : [this.#line.name], { startTime: isoTime(start), ...(this.#range && { endTime: isoTime(end) }) });
      find(`#${kind}-csv`).setAttribute("href", `v1/history/${kind}.csv?${fields}`);
    }

    this.#draw();
  }

  /** @param {number} now */
  async #fetch(now) {
    const { start, end } = this.#window(now);
    const { intervalMs, period } = this.#resolution;
    const oldest = period ? localMidnight(start) : Math.min(start, end - this.#horizonMs);
    const until = Math.min(end, now);

    // The last point is asked for again, as a summary grows. After the clock has been set back, some of what was loaded lies in the future.
    const newest = Math.max(...[...this.#stored.values()].map((samples) => samples.at(-1)?.[0] ?? 0));
    const from = newest > oldest && newest < until ? newest : oldest;
    const fresh = from < until && this.#names.length > 0 ? await getTrends(this.#line.position, this.#names, from, until, intervalMs) : new Map();
    const kept = (/** @type {string} */ name) => this.#stored.get(name)?.filter(([time]) => time >= oldest && time < from) ?? [];
    this.#stored = new Map(this.#names.map((name) => [name, [...kept(name), ...(fresh.get(name) ?? [])]]));
    if (!this.#hasAlarms) {
      this.#changes = await getAlarmChanges(start, this.#range?.end);
      this.#hasAlarms = true;
      showPastAlarms(this.#changes);
    }
  }

  #draw() {
    if (!this.#latest) {
      return;
    }

    const { step, laboratory } = this.#latest;
    const { start, end } = this.#window(step.time);
    const raised = this.#changes.filter(({ line, event }) =>
      line === this.#line.name && event?.change === "ALARM_CHANGE_RAISED" && Date.parse(event.time) >= start && Date.parse(event.time) <= end);
    const isLive = !this.#resolution.period && step.time <= end;
    const trends = new Map([...this.#stored].map(([name, samples]) => [name, isLive ? [...samples, ...samplesOf(step, name)] : samples]));
    const view = { trends, raised, results: laboratory.results, start, end: end + this.#horizonMs, now: step.time, horizonMs: this.#horizonMs, ...this.#resolution };
    this.#charts.forEach((chart) => chart.draw(view));
    this.#point(this.#pointedAt);
  }

  /** @param {number | undefined} time */
  #point(time) {
    this.#pointedAt = time;
    this.#charts.forEach((chart) => chart.point(time));
  }
}
