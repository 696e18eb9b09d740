import { html, setText, styled } from "./dom.js";
import { rounded } from "./words.js";

/** @typedef {{title: string, flow: string, share?: number, from: number, to: number}} Pipe Between places: 0 is the inlet, and 1 the first tank. */

/** @param {import("./line.js").Line} line @param {Pipe} pipe @param {string} kind @param {string} across @returns {import("./plant.js").Part} */
function draw(line, { title, flow, share = 1, from, to }, kind, across) {
  const middle = (/** @type {number} */ place) => 2 * place + 2;
  const along = from === to ? `${middle(from)} / span 1` : `${middle(Math.min(from, to))} / ${middle(Math.max(from, to))}`;
  const text = html("span");
  const element = styled(html("div", { class: `pipe ${kind}${to < from ? " back" : ""}` }, text), { along, across });
  const isGiven = line.variables.get(flow)?.role === "CONSTANT";
  return {
    element,
    show({ step }) {
      const m3PerDay = step.values.get(flow)?.value;
      const amount = m3PerDay === undefined ? "not measured" : `${rounded(share * m3PerDay)} m³/d${isGiven ? ", as given" : ""}`;
      setText(text, `${title}: ${amount}`);
    },
  };
}

/** The pipes beside the main flow: recycles and step feed on one side, and sludge on the other. @param {import("./line.js").Line} line */
export function pipesOf(line) {
  const { tanks, recycles, hasClarifier, wasteTank } = line.layout;
  const outlet = tanks.length + 1;
  const feeds = tanks.flatMap(({ influentShare: share }, tank) =>
    (tank > 0 && share > 0 ? { title: `Step feed, ${Math.round(100 * share)} %`, flow: `${line.name}.Influent.Flow`, share, from: 0, to: tank + 1 } : []));

  // The longest lies outermost.
  const upper = [...feeds, ...recycles.map(({ from, to, flow }) => ({ title: "Recycle", flow, from: from + 1, to: to + 1 }))]
    .sort((one, other) => Math.abs(other.to - other.from) - Math.abs(one.to - one.from));
  const main = upper.length + 1;
  const wastedFrom = wasteTank === null ? outlet : wasteTank + 1;
  const lower = hasClarifier ? [
    draw(line, { title: "Return sludge", flow: `${line.name}.ReturnSludge.Flow`, from: outlet, to: 1 }, "lower", `${main + 1}`),
    draw(line, { title: "Waste sludge", flow: `${line.name}.WasteSludge.Flow`, from: wastedFrom, to: wastedFrom }, "lower waste", `${main + 1} / span 2`),
  ] : [];
  return { pipes: [...upper.map((pipe, lane) => draw(line, pipe, "upper", `${lane + 1} / ${main}`)), ...lower], upperCount: upper.length, lowerCount: lower.length };
}
