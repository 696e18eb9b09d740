import { find, setText } from "./dom.js";
import { duration, exactTime } from "./words.js";

const GRACE_MS = 10000;

let lastStep = { time: NaN, seenAt: 0 };

/** @param {string} text @param {boolean} isStale */
function notify(text, isStale) {
  setText(find("#notice"), text);
  find("#notice").hidden = text === "";
  find("#notice").classList.toggle("abnormal", isStale);
  document.body.classList.toggle("stale", isStale);
}

/** @param {Site} site @param {import("./line.js").Line} line @param {Step} step */
export function showFreshness(site, line, step) {
  lastStep = Object.is(step.time, lastStep.time) ? lastStep : { time: step.time, seenAt: performance.now() };
  const hasStepped = !Number.isNaN(step.time);
  setText(find("#clock"), hasStepped ? `Values of ${exactTime(step.time)}` : "No values yet");

  // The tablet's clock may be wrong, and a simulator's time is nobody else's.
  const ageMs = site.followsWallClock ? Date.parse(site.time) - step.time : performance.now() - lastStep.seenAt;
  const isStale = hasStepped && ageMs > 2000 * site.stepSeconds + GRACE_MS;
  notify(isStale ? `Stale: ${line.name} has made no new estimate for ${duration(ageMs)}.` : "", isStale);
}

/** @param {number} silentMs */
export const showLostContact = (silentMs) => notify(`Stale: no contact with SoftSensor for ${duration(silentMs)}. Values and alarms are out of date. Trying again…`, true);

export function showSignedOut() {
  setText(find("#clock"), "");
  notify("Sign in to see the plant.", false);
}
