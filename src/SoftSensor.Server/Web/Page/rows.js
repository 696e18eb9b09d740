// The rows of the side panels: a name, a small picture, and a number.
import { html, styled, svg } from "./dom.js";

/** @param {import("./dom.js").Child} name @param {import("./dom.js").Child} picture @param {...import("./dom.js").Child} figure */
export const row = (name, picture, ...figure) => html("li", {}, html("span", {}, name), picture || html("span"), html("span", { class: "figure" }, ...figure));

/** All are shares of the row's width. @param {number} share @param {number} reach How far its band goes to either side. */
export const bar = (share, reach = 0) => styled(html("span", { class: "bar" }, reach > 0 && html("i")), { share: `${100 * share}%`, reach: `${100 * Math.min(reach, share)}%` });

/** Evenly spaced values from zero up, as a line or as steps. @param {number[]} values @param {{isStepped?: boolean, limit?: number}} options */
export function sparkline(values, { isStepped = false, limit } = {}) {
  const top = 1.1 * Math.max(...values, limit ?? 0, Number.MIN_VALUE);
  const y = (/** @type {number} */ value) => (100 - (100 * value) / top).toFixed(1);
  const width = Math.max(1, values.length - (isStepped ? 0 : 1));
  const trace = values.map((value, index) => `L${index} ${y(value)}${isStepped ? "h1" : ""}`).join("");
  return svg(
    "svg",
    { class: "spark", viewBox: `0 0 ${width} 100`, preserveAspectRatio: "none", "aria-hidden": "true" },
    svg("path", { class: "band", d: `M0 100${trace}V100Z` }),
    svg("path", { class: "estimate", d: trace.replace("L", "M") }),
    limit !== undefined && svg("path", { class: "limit", d: `M0 ${y(limit)}H${width}` }),
  );
}
