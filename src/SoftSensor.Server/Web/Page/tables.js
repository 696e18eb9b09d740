import { find, html, setText } from "./dom.js";
import { number } from "./words.js";

/** @typedef {(value: VariableValue, scene: Scene) => {word: string, isAbnormal: boolean, detail?: string}} Judge */

/** Adds a variable to a panel's table, and returns what shows its value. @param {string} panel @param {Variable} variable @param {string} title @param {Judge} judge */
export function addRow(panel, variable, title, judge) {
  const [value, state, note] = [html("b"), html("span", { class: "state" }), html("p", { class: "hint" })];
  const isSwitch = variable.unit === "" && variable.rangeHigh === 1;
  find(`${panel} tbody`).append(html(
    "tr",
    { title: variable.description, "data-name": variable.name },
    html("th", { scope: "row" }, title, note), html("td", { class: "number" }, value), html("td", { class: "unit" }, variable.unit), html("td", {}, state),
  ));
  return (/** @type {Scene} */ scene) => {
    const now = scene.step.values.get(variable.name) ?? { name: variable.name, quality: "QUALITY_WAITING" };
    const known = now.quality === "QUALITY_WAITING" ? undefined : now.value;
    const { word, isAbnormal, detail = "" } = judge(now, scene);
    setText(value, isSwitch && known !== undefined ? (known > 0.5 ? "On" : "Off") : number(known, variable));
    setText(state, word);
    setText(note, detail);
    state.classList.toggle("abnormal", isAbnormal);
  };
}
