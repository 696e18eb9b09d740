import { Refusal, request } from "./api.js";
import { openDialog } from "./dialog.js";
import { find, findAs, html, setText } from "./dom.js";
import { duration, localField } from "./words.js";

// gRPC's code for a value that must be confirmed.
const FAILED_PRECONDITION = 9;

const [measures, composite] = [findAs("#measures", HTMLSelectElement), findAs("#composite", HTMLSelectElement)];
const field = (/** @type {string} */ selector) => findAs(selector, HTMLInputElement);

/** @param {import("./line.js").Line} line @param {string} name Within the line. */
export const titleOfSeries = (line, name) => line.titleOf({ name: `${line.name}.${name}` });

/** A series that corrects the estimates is sampled as the plant file says. @param {LabSeries | undefined} series */
function showKind(series) {
  const given = series?.composite ? [html("option", { value: series.composite }, `A composite of ${duration(1000 * parseFloat(series.composite))}`)] : [];
  const free = [html("option", { value: "" }, "A grab sample"), html("option", { value: "86400s" }, "A composite of 24 h")];
  composite.replaceChildren(...(given.length > 0 ? given : free));
  composite.disabled = series?.corrects ?? false;
  setText(find("#use"), series?.corrects ? "It corrects the estimates." : "It is only compared with the estimate, because the plant file has no laboratory signal for it.");
}

/** @param {boolean} isAsked */
function askIfSure(isAsked) {
  find("#sure-field").hidden = !isAsked;
  field("#sure").required = isAsked;
  field("#sure").checked = false;
}

/** @param {import("./line.js").Line} line */
async function save(line) {
  const body = {
    line: line.name,
    measures: measures.value,
    sampleTime: new Date(field("#sampled").value).toISOString(),
    value: field("#result").valueAsNumber,
    composite: composite.value || undefined,
    comment: field("#note").value,
    confirmed: field("#sure").checked,
  };
  try {
    await request("v1/lab-results", { method: "POST", body, patienceMs: 15000 });
  } catch (error) {
    askIfSure(error instanceof Refusal && error.code === FAILED_PRECONDITION);
    throw error;
  }
}

/** @param {import("./line.js").Line} line @param {LabSeries[]} series @param {number} now The line's time. */
export function askForResult(line, series, now) {
  measures.replaceChildren(...series.map((each) => html("option", { value: each.measures }, titleOfSeries(line, each.measures))));
  measures.onchange = () => showKind(series[measures.selectedIndex]);
  openDialog("#entry", () => save(line));
  showKind(series[0]);
  askIfSure(false);
  field("#sampled").value = localField(now);
}

/** @param {import("./line.js").Line} line @param {LabResult} result @param {string} summary */
export function askToWithdraw(line, { id }, summary) {
  setText(find("#withdrawn"), summary);
  openDialog("#withdrawal", () => request("v1/lab-results/withdraw", { method: "POST", body: { line: line.name, id }, patienceMs: 15000 }));
}

// A confirmation holds only for the value that was asked about.
[measures, composite, field("#sampled"), field("#result")].forEach((each) => each.addEventListener("input", () => askIfSure(false)));
