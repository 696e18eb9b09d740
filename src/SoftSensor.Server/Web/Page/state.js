import { priorityOf, titleOf } from "./alarm-words.js";
import { find, setText } from "./dom.js";

/** @typedef {{clause: string, reason: string, remedy: string, isAbnormal: boolean}} Doubt */

const UNCONFIRMED = "has unconfirmed values, marked with ?";

/** @type {Doubt} */
const SILENCE = {
  clause: "is not being measured",
  reason: "No readings are arriving, so the values are predictions, and grow less certain.",
  remedy: "Check the PLC and the network.",
  isAbnormal: true,
};

/** Why the line's numbers cannot be relied on, if they cannot. @param {import("./line.js").Line} line @param {Scene} scene @returns {Doubt | undefined} */
function doubtOf(line, { step, account, verdict }) {
  const qualities = new Set(line.values.filter((variable) => line.speaksForTheLine(variable)).map(({ name }) => step.values.get(name)?.quality));

  // The link may go down between steps, after the account was given.
  if (qualities.has("QUALITY_NO_COMMUNICATION")) {
    return SILENCE;
  }

  if (qualities.has("QUALITY_WAITING")) {
    return { clause: "is waiting for its first readings", reason: "", remedy: "If that lasts, check the link to the PLC.", isAbnormal: false };
  }

  if (account && account.reservation !== "None") {
    return { ...account, clause: UNCONFIRMED, isAbnormal: account.reservation !== "Settling" };
  }

  if (step.values.get(line.fit?.name ?? "")?.quality === "QUALITY_UNCONFIRMED") {
    return { clause: UNCONFIRMED, reason: "Its last step failed.", remedy: "See the service's alarm.", isAbnormal: true };
  }

  if (qualities.has("QUALITY_UNCONFIRMED")) {
    return { clause: UNCONFIRMED, reason: "A probe for phosphate or in the river cannot be used.", remedy: "Check, clean or calibrate it.", isAbnormal: true };
  }

  const [finding] = verdict?.findings ?? [];
  return finding === undefined ? undefined
    : { clause: "seems to be described wrongly, so do not use its estimates yet", reason: finding, remedy: "Pass that on to whoever set SoftSensor up.", isAbnormal: true };
}

/** @param {Alarm[]} alarms The most severe first. */
function troubleOf(alarms) {
  const [worst] = alarms;
  const more = alarms.length > 1 ? `, and ${alarms.length - 1} more` : "";
  return worst && `needs attention: ${[titleOf(worst).place, titleOf(worst).what].filter(Boolean).join(" · ")}${more}`;
}

/** Is the line well, why not, and what would mend it. @param {import("./line.js").Line} line @param {Scene} scene */
export function showState(line, scene) {
  const active = scene.alarms.filter((alarm) => alarm.line === line.name && alarm.active).sort((one, other) => other.severity - one.severity);
  const [trouble, doubt, headroom] = [troubleOf(active), doubtOf(line, scene), scene.account?.headroom];
  const isOverloaded = headroom && headroom.asAerated < headroom.meanLoad;
  const calm = isOverloaded ? "has no alarm, but as it is aerated it cannot nitrify all the ammonium that arrives" : "is well: it has no alarm, and its probes confirm the estimates";
  const clauses = trouble ? [trouble, doubt && `It ${doubt.clause}`] : [doubt?.clause ?? calm];
  setText(find("#headline"), `${line.name} ${clauses.filter(Boolean).map((clause) => (clause?.endsWith("?") ? clause : `${clause}.`)).join(" ")}`);
  setText(find("#reason"), doubt?.reason ?? "");
  setText(find("#remedy"), doubt?.remedy ?? (trouble ? "The alarm says what to do." : isOverloaded ? "See Headroom." : ""));
  find("#state").classList.toggle("abnormal", doubt?.isAbnormal ?? false);
  find("#state").dataset.priority = active[0] && active.some((alarm) => alarm.shelving === "SHELVING_NONE") ? priorityOf(active[0].severity) : "";
}
