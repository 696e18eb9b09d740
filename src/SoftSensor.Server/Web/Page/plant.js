import { priorityOf } from "./alarm-words.js";
import { chosenTrends, toggleTrend } from "./choice.js";
import { button, find, html, setText, styled } from "./dom.js";
import { BAND_STD_DEVS } from "./line.js";
import { pipesOf } from "./pipes.js";
import { number, plusMinus, QUALITY_WORDS } from "./words.js";

// With several tanks or a river, the other values would push the trends off the screen.
const MAIN_VALUES = ["DO", "NH4", "NO3", "PO4", "Heterotrophs", "Airflow"];

const LEAST_OXYGEN_MG_L = 0.1;

// Of the inlet, a lone tank with room for two columns, and the outlet.
const LONE_TANK_WIDTHS = [9, 19, 4];

/** @typedef {{element: HTMLElement, show: (scene: Scene) => void}} Part */

/** @param {import("./line.js").Line} line @param {Variable} variable @returns {Part} */
function valueRow(line, variable) {
  const [value, spread] = [html("b"), html("span", { class: "spread" })];
  const place = line.placeOf(variable);
  const isMinor = (line.river.includes(place) || (line.tanks.length > 1 && line.tanks.includes(place))) && !MAIN_VALUES.includes(line.partsOf(variable).join());
  const element = html(
    "button",
    { class: isMinor ? "value minor" : "value", title: `${variable.description} (${variable.name}). Press to show or hide its trend.`, "data-name": variable.name },
    html("span", { class: "label" }, line.labelOf(variable)), value, spread, html("span", { class: "unit" }, variable.unit),
  );
  element.addEventListener("click", () => toggleTrend(line, variable));
  return {
    element,
    show({ step: { values } }) {
      const { value: estimate, quality = "QUALITY_WAITING" } = values.get(variable.name) ?? {};
      const stdDev = values.get(`${variable.name}.StdDev`)?.value;
      const isKnown = quality !== "QUALITY_WAITING";
      setText(value, number(isKnown ? estimate : undefined, variable));
      setText(spread, isKnown && stdDev !== undefined ? plusMinus(BAND_STD_DEVS * stdDev, variable) : "");
      element.classList.toggle("doubtful", isKnown && quality !== "QUALITY_GOOD");
      element.setAttribute("aria-description", QUALITY_WORDS[quality]);
      element.setAttribute("aria-pressed", `${chosenTrends(line).includes(variable)}`);
    },
  };
}

/** @param {import("./line.js").Line} line @param {string} place */
function titleOfPlace(line, place) {
  const outlet = line.layout.hasClarifier ? "Clarifier and sludge" : "Outlet";
  return line.river.includes(place) ? `River · ${place}` : place || outlet;
}

/** @param {import("./line.js").Line} line @param {string} place @returns {Part} */
function card(line, place) {
  const rows = line.values.filter((variable) => line.placeOf(variable) === place).map((variable) => valueRow(line, variable));
  const tank = line.layout.tanks.find(({ name }) => name === place);
  const phase = html("span", { class: "phase" });
  const element = html(
    "article",
    { class: `panel place${tank ? " tank" : ""}${place === "" && line.layout.hasClarifier ? " clarifier" : ""}` },
    html("div", { class: "panel-head" }, html("h2", {}, titleOfPlace(line, place)), tank && html("span", { class: "unit" }, `${tank.volumeM3} m³`), tank && phase),
    html("div", { class: "values" }, ...rows.map((row) => row.element)),
    tank?.hasAir && html("div", { class: "diffusers" }),
  );
  return {
    element,
    show(scene) {
      const aerobic = scene.step.values.get(line.phaseOf(place));
      const isKnown = aerobic?.value !== undefined && aerobic.quality !== "QUALITY_WAITING";
      const isAerated = isKnown && Number(aerobic.value) > 0.5;
      const valueOf = (/** @type {string} */ quantity) => scene.step.values.get(`${line.name}.${place}.${quantity}`)?.value;

      // Oxygen outlasts the air by some minutes, and a little air may leave none.
      const hasAir = isAerated && valueOf("Airflow") !== 0;
      const hasOxygen = isAerated && (valueOf("DO") ?? 0) >= LEAST_OXYGEN_MG_L;
      setText(phase, !isKnown ? "" : hasOxygen ? "Aerobic" : "Anoxic");
      phase.classList.toggle("aerated", hasOxygen);
      element.classList.toggle("bubbling", hasAir);

      const own = scene.alarms.filter((alarm) => place && alarm.line === line.name && line.placeOf(alarm) === place && alarm.active && alarm.shelving === "SHELVING_NONE");
      element.dataset.priority = own.length > 0 ? priorityOf(Math.max(...own.map((alarm) => alarm.severity))) : "";
      rows.forEach((row) => row.show(scene));
    },
  };
}

/** The line from inlet to outlet as the plant file has it, with each place's present values. @param {import("./line.js").Line} line */
export function plantView(line) {
  const places = ["Influent", ...line.tanks, ""].map((place) => card(line, place));
  const river = line.river.filter((place) => line.values.some((variable) => line.placeOf(variable) === place)).map((place) => card(line, place));
  const { pipes, upperCount, lowerCount } = pipesOf(line);

  // A place takes two tracks along the flow, so that a pipe can end at its middle.
  places.forEach(({ element }, position) => styled(element, { along: `${2 * position + 1} / span 2`, across: upperCount + 1 }));
  const widths = line.tanks.length === 1 ? LONE_TANK_WIDTHS : places.map(() => 1);
  const picture = styled(html("div", { class: "picture" }, ...[...places, ...pipes].map((part) => part.element)), {
    lengths: widths.map((width) => `repeat(2, minmax(68px, ${width}fr))`).join(" "),
    breadths: `${"22px ".repeat(upperCount)}minmax(0, 1fr)${" 22px".repeat(lowerCount)}`,
  });

  const more = button("All values", () => more.setAttribute("aria-pressed", `${find("#plant").classList.toggle("complete")}`), { id: "more", "aria-pressed": "false" });
  more.hidden = line.tanks.length < 2 && river.length === 0;
  places.at(-1)?.element.querySelector(".panel-head")?.append(more);
  find("#plant").classList.remove("complete");
  find("#plant").replaceChildren(picture);
  if (river.length > 0) {
    find("#plant").append(html("section", { class: "river", "aria-label": "River" }, ...river.map((place) => place.element)));
  }

  return (/** @type {Scene} */ scene) => [...places, ...pipes, ...river].forEach((part) => part.show(scene));
}
