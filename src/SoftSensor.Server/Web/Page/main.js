// Polls rather than streams: a browser allows six connections to a host, which a few open tabs would use up.
import { showAlarms } from "./alarms.js";
import { getAlarms, getLaboratory, getNow, getPlan, getSite, getStep, Refusal } from "./api.js";
import { choose, chosenLine } from "./choice.js";
import { showDemo } from "./demo.js";
import { find, findAs, html } from "./dom.js";
import { showEvidence } from "./evidence.js";
import { showFreshness, showLostContact, showSignedOut } from "./freshness.js";
import { headroomView } from "./headroom.js";
import { showLaboratory } from "./laboratory.js";
import { loadLine } from "./line.js";
import { plantView } from "./plant.js";
import { probesView } from "./probes.js";
import { askToSignIn, showUser } from "./session.js";
import { setpointsView } from "./setpoints.js";
import { showState } from "./state.js";
import { Trends } from "./trends.js";
import { showVerdict } from "./verdict.js";

const POLL_MS = 1000;
const LONGEST_SILENCE_MS = 3000;

const lineChoice = findAs("#line", HTMLSelectElement);

/** @type {{site: Site, line: import("./line.js").Line, parts: ((scene: Scene) => void)[], last?: Scene} | undefined} */
let view;

/** @type {Trends | undefined} */
let trends;

let [lastContact, isSignedOut, isHurried] = [Date.now(), false, false];
let wake = () => {};

function hurry() {
  isHurried = true;
  wake();
}

function dropTrends() {
  trends?.close();
  trends = undefined;
}

/** @param {Site} site */
async function viewOf(site) {
  const position = Math.max(0, site.lines.indexOf(chosenLine() ?? ""));
  if (view?.site.run !== site.run || view.line.position !== position) {
    const line = await loadLine(position);
    view = { site, line, parts: [plantView(line), headroomView(line), probesView(line), setpointsView(line)] };
    dropTrends();
    lineChoice.replaceChildren(...site.lines.map((name) => html("option", { value: name }, name)));
    lineChoice.value = line.name;
    lineChoice.hidden = false;
    lineChoice.disabled = site.lines.length === 1;
  }

  return view;
}

/** @param {Site} site @param {import("./line.js").Line} line @param {Scene | undefined} last @returns {Promise<Scene>} */
async function sceneOf(site, line, last) {
  const [step, now, alarms, plan] = await Promise.all([getStep(line.name), getNow(line.position), getAlarms(), line.layout.offersSetpoints ? getPlan(line.name) : undefined]);
  const laboratory = last?.labRevision === now.labRevision ? last.laboratory : await getLaboratory(line.name);
  Object.entries(now.drivers).forEach(([name, value]) => step.values.set(name, { name, value, quality: "QUALITY_GOOD" }));
  return { ...now, site, step, alarms, laboratory, plan };
}

async function refresh() {
  const site = await getSite();
  if (view && view.site.version !== site.version) {
    location.reload();
  }

  const shown = await viewOf(site);
  const { line, parts } = shown;
  const scene = await sceneOf(site, line, shown.last);
  shown.last = scene;
  [lastContact, isSignedOut] = [Date.now(), false];
  find("main").hidden = false;
  showUser(site);
  showFreshness(site, line, scene.step);
  showState(line, scene);
  showVerdict(scene.verdict);
  showLaboratory(line, scene);
  showDemo(site.demo);
  parts.forEach((show) => show(scene));
  trends ??= new Trends(site, line);
  if (showAlarms(scene.alarms, site.isOperator)) {
    trends.noteAlarmChange();
  }

  trends.show(scene);
}

/** The alarm may be of another line than the one on screen. @param {Alarm} alarm */
async function openEvidence(alarm) {
  const position = view?.site.lines.indexOf(alarm.line) ?? -1;
  if (view && position >= 0) {
    await showEvidence(position === view.line.position ? view.line : await loadLine(position), alarm);
  }
}

function requireSignIn() {
  lastContact = Date.now();
  find("main").hidden = true;
  showUser(undefined);
  showSignedOut();
  if (!isSignedOut) {
    isSignedOut = true;
    askToSignIn();
  }
}

lineChoice.addEventListener("change", () => choose({ line: lineChoice.value }));
addEventListener("evidence", (event) => openEvidence(/** @type {CustomEvent} */ (event).detail).catch(console.warn));
addEventListener("acted", hurry);
document.addEventListener("visibilitychange", hurry);
addEventListener("hashchange", () => {
  dropTrends();
  hurry();
});

// On a timer of its own, so that it also speaks while a request hangs, and at once when a tablet wakes.
setInterval(() => {
  if (Date.now() - lastContact > LONGEST_SILENCE_MS + POLL_MS) {
    showLostContact(Date.now() - lastContact);
  }
}, POLL_MS / 2);

for (;;) {
  isHurried = false;
  await refresh().catch((error) => (error instanceof Refusal && error.status === 401 ? requireSignIn() : console.warn(error)));
  await new Promise((resolve) => {
    wake = () => resolve(undefined);
    setTimeout(resolve, isHurried ? 0 : POLL_MS);
  });
}
