import { getLastRaising } from "./api.js";
import { choose, rangeChoice, trendsChoice } from "./choice.js";
import { find } from "./dom.js";
import { DAY_MS, HOUR_MS } from "./words.js";

/** What shows each kind of alarm, in the tank that it names or else in the first and the last. @type {Record<string, string[]>} */
const EVIDENCE = {
  ShockLoad: ["Influent.BiodegradableCOD", "FIRST.Ss", "AERATED.OxygenUptake", "AERATED.Airflow", "LAST.NO3", "AERATED.DO"],
  AmmoniumShock: ["Influent.NH4", "LAST.NH4", "LAST.NO3", "Influent.Flow", "AERATED.Airflow", "AERATED.DO"],
  NitrificationInhibited: ["LAST.NH4", "LAST.NO3", "LAST.NitrificationCapacity", "AERATED.OxygenUptake", "AERATED.DO", "AERATED.Airflow"],
  NitrificationCapacityLow: ["LAST.NitrificationCapacity", "LAST.NH4", "LAST.Nitrifiers", "ANY.Temperature", "WasteSludge.Flow", "SludgeAge"],
  AerationFailure: ["OWN.DO", "OWN.Airflow", "OWN.OxygenTransfer", "LAST.NH4"],
};
const LONGEST_ALARM_MS = 90 * DAY_MS;
const NEIGHBOURS = ["LAST.NH4", "LAST.NO3", "AERATED.DO", "Influent.Flow"];

/** @param {import("./line.js").Line} line @param {Alarm} alarm */
function namesFor(line, alarm) {
  const parts = alarm.name.split(".").slice(1);
  const kind = parts.at(-1) ?? "";
  const places = {
    OWN: parts[0],
    FIRST: line.tanks[0],
    LAST: line.tanks.at(-1),
    AERATED: line.tanks.find((tank) => line.probesOf({ name: `${line.name}.${tank}.DO` }).length > 0) ?? line.tanks.at(-1),
    ANY: line.tanks.find((tank) => line.find(`${tank}.Temperature`)),
  };

  // A probe's fault and a limit are named after what they are about.
  const subject = parts.slice(0, -1).filter((part) => !/^Probe\d+$/.test(part)).join(".");
  const placed = (/** @type {string} */ name) => name.replace(/^(OWN|FIRST|LAST|AERATED|ANY)(?=\.)/, (key) => places[/** @type {keyof places} */ (key)] ?? "");
  return [...new Set(EVIDENCE[kind]?.map(placed) ?? [subject, ...NEIGHBOURS.map(placed)])].filter((name) => line.find(name));
}

/**
 * Shows in the trends what raised an alarm, from before its onset until after it was raised.
 * @param {import("./line.js").Line} line The alarm's. @param {Alarm} selected
 */
export async function showEvidence(line, selected) {
  // One that has cleared no longer says when it was raised.
  const alarm = selected.active ? selected : await getLastRaising(selected, Date.parse(selected.activeChangeTime ?? "") - LONGEST_ALARM_MS) ?? selected;
  const raisedAt = Date.parse(alarm.activeChangeTime ?? "");
  const [, date, time] = /(\d{4}-\d\d-\d\d) (\d\d:\d\d) UTC/.exec(alarm.message) ?? [];
  const onset = Math.min(raisedAt, Date.parse(`${date}T${time}Z`) || raisedAt);

  // A drift and a fall of capacity build up over days.
  const isSlow = alarm.name.endsWith("CapacityLow");
  const leadMs = isSlow ? 21 * DAY_MS : alarm.message.includes("drifted") ? 2 * DAY_MS : 6 * HOUR_MS;
  choose({ line: line.name, ...trendsChoice(namesFor(line, alarm)), ...rangeChoice(onset - leadMs, raisedAt + (isSlow ? 7 * DAY_MS : 6 * HOUR_MS)), alarm: alarm.name });
  find("#trends-title").focus({ preventScroll: true });
  find("#trends").scrollIntoView({ block: "nearest" });
}
