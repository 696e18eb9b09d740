import { find, html, rebuild, setText } from "./dom.js";
import { BAND_STD_DEVS } from "./line.js";
import { row, sparkline } from "./rows.js";
import { addRow } from "./tables.js";
import { rounded, timeOfDay } from "./words.js";

const PLANNED = "PLAN_STATUS_OPTIMISED";

/** Wasting is planned apart from the rest, and has only its quality to say so. @param {import("./line.js").Line} line @returns {import("./tables.js").Judge} */
const judgeSetpoint = (line) => ({ name, quality }, { step }) => {
  const isValid = name === `${line.name}.WasteSludge.Flow.Setpoint` || step.values.get(line.setpointsValid?.name ?? "")?.value === 1;
  const isPlanned = quality === "QUALITY_GOOD" && isValid;
  return { word: quality === "QUALITY_WAITING" ? "Waiting" : isPlanned ? "Planned" : "Fallback", isAbnormal: !isPlanned && quality !== "QUALITY_WAITING" };
};

/** @param {import("./line.js").Line} line @param {Plan["trajectory"]} trajectory */
function planRows(line, { setpoints, predictions }) {
  const limit = line.layout.limits.find(({ label }) => label.startsWith("Effluent"))?.value;
  const range = (/** @type {Series} */ { values, unit }) => {
    const [least, most] = [Math.min(...values), Math.max(...values)].map((value) => (unit === "mg/L" ? value.toFixed(1) : rounded(value)));
    return `${least === most ? least : `${least} to ${most}`} ${unit}`;
  };
  const share = (/** @type {Series} */ { values }) => `on ${Math.round((100 * values.filter((value) => value > 0.5).length) / values.length)} % of it`;
  return [
    ...setpoints
      .filter(({ name }) => !name.endsWith(".WasteSludge.Flow.Setpoint"))
      .map((series) => row(line.titleOf(series), sparkline(series.values, { isStepped: true }), series.unit ? range(series) : share(series))),
    ...predictions
      .filter(({ name }) => /\.Effluent\.N(H4|O3)$/.test(name))
      .map((series) => row(line.titleOf(series), sparkline(series.values, { limit: series.name.endsWith("NH4") ? limit : undefined }), range(series))),
  ];
}

/** @param {import("./line.js").Line} line @param {Plan["trajectory"]} trajectory */
function limitRows(line, { setpoints, predictions, bindingLimits }) {
  const sentences = bindingLimits.map(({ name, isMaximum, limit, firstTime, excess }) => {
    const unit = [...setpoints, ...predictions].find((series) => series.name === name)?.unit ?? "";
    const bound = `its ${isMaximum ? "upper" : "lower"} limit of ${rounded(limit)} ${unit}`;
    const what = excess > 0.05 ? `is expected to pass ${bound}, by ${rounded(Number(excess.toFixed(1)))}` : `is held by ${bound}`;
    return `${line.titleOf({ name })} ${what}, from ${timeOfDay(Date.parse(firstTime))}.`;
  });
  return (sentences.length > 0 ? sentences : ["No limit holds the plan back."]).map((sentence) => html("li", { class: "hint" }, sentence));
}

/** @param {import("./line.js").Line} line @param {Scene} scene */
function showPlan(line, { plan, step }) {
  const isCurrent = plan !== undefined && (line.setpointsValid !== undefined || Date.parse(plan.validUntil) >= step.time);
  const isPlanned = isCurrent && plan.status === PLANNED;
  const none = line.setpointsValid ? "There is no plan yet." : "Plans are made when a supervisor asks, and none has lately.";
  setText(find("#plan-status"), isCurrent ? plan.message : none);
  find("#plan-status").classList.toggle("problem", isCurrent && !isPlanned);

  const trajectory = isPlanned ? plan.trajectory : undefined;
  const start = Date.parse(trajectory?.start ?? "");
  const end = start + 1000 * parseFloat(trajectory?.step ?? "") * (trajectory?.setpoints[0]?.values.length ?? 0);
  setText(find("#plan-title"), trajectory ? `The plan from ${timeOfDay(start)} to ${timeOfDay(end)}` : "");
  rebuild(find("#plan"), trajectory ?? null, () => (trajectory ? planRows(line, trajectory) : []));
  rebuild(find("#binding"), trajectory ?? null, () => (trajectory ? limitRows(line, trajectory) : []));
}

/** @param {import("./line.js").Line} line @param {Step} step */
function showEnergy(line, { values }) {
  const valueOf = (/** @type {string} */ name) => values.get(`${line.name}.Setpoints.${name}`)?.value;
  const withBand = (/** @type {string} */ name) => [(valueOf(name) ?? 0).toFixed(0), ` ± ${(BAND_STD_DEVS * (valueOf(`${name}.StdDev`) ?? 0)).toFixed(0)}`];
  const isFollowed = valueOf("Followed") === 1;
  const saved = [["Saved, last 24 h", ...withBand("EnergySaved"), " kWh"], ["Saved in all", ...withBand("EnergySavedTotal"), " kWh"], ["Share saved", ...withBand("EnergySavedShare"), " %"]];
  const figures = [["Used, last 24 h", valueOf("EnergyUsed")?.toFixed(0) ?? "–", " kWh"], ...(isFollowed || valueOf("EnergySavedTotal") ? saved : [])];
  rebuild(find("#energy"), figures, () => figures.map(([name, value, ...rest]) => row(name, undefined, html("b", {}, value), ...rest)));
  setText(find("#followed"), isFollowed
    ? "The plant follows the plan. Savings are the model's, against how the plant ran by itself."
    : "SoftSensor has not seen the plant follow a plan, which shows within hours. Until then nothing counts as saved.");
}

/** What is offered now, the plan behind it, and what it saves. @param {import("./line.js").Line} line */
export function setpointsView(line) {
  find("#setpoints tbody").replaceChildren();
  find("#setpoints").hidden = !line.layout.offersSetpoints && line.setpoints.length === 0;
  const rows = line.setpoints.map((setpoint) => addRow("#setpoints", setpoint, line.titleOf(setpoint), judgeSetpoint(line)));
  return (/** @type {Scene} */ scene) => {
    rows.forEach((show) => show(scene));
    showPlan(line, scene);
    showEnergy(line, scene.step);
  };
}
