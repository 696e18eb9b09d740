import { askAbout } from "./alarm-action.js";
import { priorityOf, titleOf } from "./alarm-words.js";
import { button, find, html, rebuild, setText } from "./dom.js";
import { dayAndTime } from "./words.js";

const MOST_PAST_CHANGES = 100;

let shown = "";

/** Asks for an alarm's evidence. One about the service has none. @param {Alarm} alarm @param {string} label */
const evidenceButton = (alarm, label) => Boolean(alarm.line && alarm.activeChangeTime)
  && button(label, () => dispatchEvent(new CustomEvent("evidence", { detail: alarm })), { class: "evidence" });

/** @param {string | undefined} time */
const when = (time) => (time ? dayAndTime(Date.parse(time)) : "");

/** The service writes times in UTC, and the page shows all in the viewer's zone. @param {string} message */
const inLocalTime = (message) => message.replace(/(\d{4}-\d\d-\d\d) (\d\d:\d\d) UTC/g, (_, day, time) => when(`${day}T${time}Z`));

/** @param {Alarm} alarm */
const isShelved = (alarm) => alarm.shelving !== "SHELVING_NONE";

/** @param {Alarm} one @param {Alarm} other */
const byUrgency = (one, other) =>
  Number(one.acked) - Number(other.acked) || Number(other.active) - Number(one.active) || other.severity - one.severity
  || Date.parse(other.activeChangeTime ?? "") - Date.parse(one.activeChangeTime ?? "");

/** @param {Alarm} alarm */
function stateOf(alarm) {
  const shelving = alarm.shelving === "SHELVING_TIMED" ? `shelved until ${when(alarm.unshelveTime)}` : isShelved(alarm) && "shelved until it clears";
  const activity = alarm.active ? `Active since ${when(alarm.activeChangeTime)}` : alarm.activeChangeTime ? `Cleared ${when(alarm.activeChangeTime)}` : "Not active";
  return [activity, alarm.acked ? alarm.ackedBy && `acknowledged by ${alarm.ackedBy}` : "not acknowledged", shelving].filter(Boolean).join(" · ");
}

/** @param {Alarm} alarm @param {boolean} mayAct */
function entry(alarm, mayAct) {
  const { what, where } = titleOf(alarm);
  const priority = priorityOf(alarm.severity);
  /** @param {import("./alarm-action.js").Action} action */
  const offer = (action) => button(action, () => askAbout(alarm, action));
  return html(
    "li",
    { class: `alarm${alarm.active ? " active" : ""}${alarm.acked ? "" : " unacknowledged"}`, "data-priority": priority, "data-name": alarm.name },
    html("h3", {}, html("span", { class: "priority" }, priority), html("span", {}, what), html("span", { class: "where" }, where)),
    html("p", {}, inLocalTime(alarm.message) || alarm.description),
    html("p", { class: "hint" }, stateOf(alarm)),
    alarm.comment && html("p", { class: "hint comment" }, `${alarm.comment.user}, ${when(alarm.comment.time)}: `, html("q", {}, alarm.comment.text)),
    html(
      "div",
      { class: "buttons" },
      mayAct && !alarm.acked && offer("Acknowledge"),
      mayAct && offer(isShelved(alarm) ? "Unshelve" : "Shelve"),
      evidenceButton(alarm, "Show evidence"),
    ),
  );
}

/**
 * The alarms of every line, whichever line is on screen. Returns whether they have changed.
 * @param {Alarm[]} alarms @param {boolean} mayAct
 */
export function showAlarms(alarms, mayAct) {
  // Rebuilding an unchanged list would take a button from under the operator's finger.
  const state = JSON.stringify([alarms, mayAct]);
  if (state === shown) {
    return false;
  }

  shown = state;
  const sorted = [...alarms].sort(byUrgency);
  const [standing, shelved] = [sorted.filter((alarm) => !isShelved(alarm)), sorted.filter(isShelved)];
  const waiting = standing.filter((alarm) => !alarm.acked).length;
  find("#standing").replaceChildren(...standing.map((alarm) => entry(alarm, mayAct)));
  find("#shelf ul").replaceChildren(...shelved.map((alarm) => entry(alarm, mayAct)));
  find("#shelf").hidden = shelved.length === 0;
  setText(find("#shelf summary"), `${shelved.length} shelved`);
  setText(find("#alarm-count"), standing.length === 0 ? "None" : `${standing.filter((alarm) => alarm.active).length} active, ${waiting} to acknowledge`);
  document.title = waiting > 0 ? `(${waiting}) SoftSensor` : "SoftSensor";
  return true;
}

/** @param {Alarm[]} changes Oldest first. */
export function showPastAlarms(changes) {
  const entries = changes.filter(({ event }) => event?.change !== "ALARM_CHANGE_UPDATED").slice(-MOST_PAST_CHANGES).reverse().map((alarm) => {
    const { what, where } = titleOf(alarm);
    const change = alarm.event?.change.replace("ALARM_CHANGE_", "").toLowerCase();
    const text = `${what} (${where}) ${change}${alarm.event?.user ? ` by ${alarm.event.user}` : ""}`;
    const evidence = change === "raised" && evidenceButton(alarm, text);
    return html("li", { title: inLocalTime(alarm.message) }, html("time", {}, when(alarm.event?.time)), evidence || text);
  });
  rebuild(find("#past ul"), changes.map(({ event }) => event?.id), () => (entries.length > 0 ? entries : [html("li", {}, "None in the span of the trends.")]));
}
