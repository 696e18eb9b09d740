import { button, find, html, rebuild } from "./dom.js";
import { askForResult, askToWithdraw, titleOfSeries } from "./lab-entry.js";
import { BAND_STD_DEVS } from "./line.js";
import { dayAndTime, duration, rounded } from "./words.js";

/** @param {import("./line.js").Line} line @param {LabSeries} series */
function scoreRow(line, { measures, score }) {
  if (!score) {
    return undefined;
  }

  const side = `${rounded(Math.abs(score.meanError))} ${score.meanError < 0 ? "low" : "high"} on average`;
  return html(
    "li",
    { "data-name": measures },
    html("span", {}, titleOfSeries(line, measures)),
    html("b", {}, `${score.insideBand} of ${score.count} in the band`),
    html("p", { class: "hint" }, `The estimates were off by ${rounded(score.rootMeanSquareError)} mg/L, and ${side}.`),
  );
}

/** @param {LabResult} result */
function comparisonOf({ value, estimate, stdDev }) {
  if (estimate === undefined || stdDev === undefined) {
    return "There was no settled estimate for that time.";
  }

  const reach = BAND_STD_DEVS * stdDev;
  return `Estimated before: ${rounded(estimate)} ± ${rounded(reach)}, ${Math.abs(value - estimate) <= reach ? "within" : "outside"} the band.`;
}

/** @param {import("./line.js").Line} line @param {LabResult} result @param {boolean} mayAct */
function resultRow(line, result, mayAct) {
  const sample = `${result.composite ? `${duration(1000 * parseFloat(result.composite))} to ` : ""}${dayAndTime(Date.parse(result.sampleTime))}`;
  const origin = [result.enteredBy ? `entered by ${result.enteredBy}` : "from the plant's signals", !result.corrects && "compared only", result.withdrawTime && `withdrawn by ${result.withdrawnBy}`];
  const summary = `${titleOfSeries(line, result.measures)}, ${sample}: ${result.value} mg/L`;
  return html(
    "li",
    { class: result.withdrawTime ? "withdrawn" : "", "data-name": result.measures },
    html("span", {}, titleOfSeries(line, result.measures), " ", html("b", {}, `${Number(result.value.toPrecision(4))}`), " ", html("span", { class: "unit" }, "mg/L")),
    mayAct && !result.withdrawTime && button("Withdraw", () => askToWithdraw(line, result, summary), { "aria-label": `Withdraw ${summary}` }),
    html("p", { class: "hint" }, comparisonOf(result), html("br"), [sample, ...origin].filter(Boolean).join(" · "), result.comment && " · ", result.comment && html("q", {}, result.comment)),
  );
}

/** Each result against the estimate that came before it, and the running score. @param {import("./line.js").Line} line @param {Scene} scene */
export function showLaboratory(line, { site, step, laboratory }) {
  const { series, results } = laboratory;
  const none = html("li", { class: "hint" }, "No results yet. They show how far off the estimates are.");
  find("#laboratory").hidden = series.length === 0;
  find("#enter-result").hidden = !site.isOperator;
  find("#enter-result").onclick = () => askForResult(line, series, step.time || Date.parse(site.time));
  rebuild(find("#scores"), [line.name, series], () => series.map((each) => scoreRow(line, each)));
  rebuild(find("#results"), [results, site.isOperator], () => (results.length > 0 ? results.map((result) => resultRow(line, result, site.isOperator)) : [none]));
}
