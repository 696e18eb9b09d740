import { label } from "./words.js";

/** @param {number} severity */
export const priorityOf = (severity) => (severity > 666 ? "High" : severity > 400 ? "Medium" : "Low");

/** Lines and tanks keep the names that the plant gave them. @param {{name: string}} alarm */
export function titleOf(alarm) {
  const parts = alarm.name.split(".");
  const places = parts.length > 2 ? 2 : 1;
  return { what: parts.slice(places).map(label).join(" · "), where: parts.slice(0, places).join(" · "), place: parts.slice(1, places).join() };
}
