import { getTrends } from "./api.js";
import { choose, spanChoice, trendsChoice } from "./choice.js";
import { button, find, html, rebuild, setText } from "./dom.js";
import { BAND_STD_DEVS } from "./line.js";
import { bar, row, sparkline } from "./rows.js";
import { DAY_MS, dayAndTime, HOUR_MS, label, number, plusMinus, rounded, signed } from "./words.js";

const TREND_DAYS = 28;

// The sludge that the service starts with takes this long to become the plant's own.
const SETTLING_DAYS = 7;

/** Without a live flow or a nitrogen probe, the learned day is flat. @param {Headroom} headroom */
const showsPeak = ({ meanLoad, peakLoad }) => peakLoad > 1.05 * meanLoad;

/** @param {Headroom} headroom */
function adviceOn({ capacity, asAerated, meanLoad, peakLoad }) {
  if (capacity.value < meanLoad) {
    return " More air cannot make up for that: waste less.";
  }

  return asAerated < meanLoad ? " Give more air." : asAerated < peakLoad ? " Ammonium will rise in the peak, unless the air rises with it." : "";
}

/** @param {Headroom} headroom */
function marginOf(headroom) {
  const times = (/** @type {number} */ load) => (headroom.asAerated / load).toFixed(1);
  const peak = showsPeak(headroom) ? `, and ${times(headroom.peakLoad)} times the coming peak.` : ". No signal shows the daily peak.";
  return headroom.meanLoad > 0 ? `As it is aerated, the sludge could nitrify ${times(headroom.meanLoad)} times today's load${peak}${adviceOn(headroom)}` : "No ammonium is expected.";
}

/** @param {Headroom} headroom */
function loadRows(headroom) {
  const { capacity, asAerated, loadNow, meanLoad, peakLoad, peakUtc } = headroom;
  const bandShare = (BAND_STD_DEVS * capacity.stdDev) / capacity.value || 0;
  const widest = Math.max(capacity.value * (1 + bandShare), loadNow, peakLoad);

  /** @param {string} name @param {number} kgPerDay @param {number} reach */
  const amount = (name, kgPerDay, reach = 0) => row(name, bar(kgPerDay / widest, reach / widest), html("b", {}, rounded(kgPerDay)), reach > 0 && ` ± ${rounded(reach)}`);
  return [
    amount("With ample air", capacity.value, bandShare * capacity.value),
    amount("As it is aerated", asAerated, bandShare * asAerated),
    amount("Load now", loadNow),
    amount("Today's mean load", meanLoad),
    showsPeak(headroom) && amount(`Peak, ${dayAndTime(Math.round(Date.parse(peakUtc) / HOUR_MS) * HOUR_MS)}`, peakLoad),
  ];
}

/** @param {import("./line.js").Line} line @param {string} name @param {Sample[]} days */
function biomassRow(line, name, days) {
  const [first, last] = [days[0], days.at(-1)];
  const within = name.slice(line.name.length + 1);
  const open = button(label(name.split(".").at(-1) ?? ""), () => choose({ ...trendsChoice([within]), ...spanChoice(720) }), { class: "link", title: "Show its trend" });
  return !first || !last || first === last ? row(open, undefined, "no trend yet")
    : row(open, sparkline(days.map(([, mean]) => mean)), html("b", {}, `${signed(100 * (last[1] / first[1] - 1), 0)} %`), ` in ${Math.round((last[0] - first[0]) / DAY_MS)} d`);
}

/** Nitrification capacity against the load, and how the sludge has moved over weeks. @param {import("./line.js").Line} line */
export function headroomView(line) {
  const age = line.find("SludgeAge");
  const biomass = ["Nitrifiers", "Heterotrophs"].flatMap((quantity) => line.find(`${line.tanks.at(-1)}.${quantity}`)?.name ?? []);
  const ageFigure = html("span");
  const trendRows = find("#biomass");
  let askedHour = NaN;
  find("#sludge").replaceChildren(age ? row("Sludge age", undefined, ageFigure) : "");
  rebuild(trendRows, line.name, () => []);

  /** Whole days that end with the last whole hour, so that each holds one daily pattern. @param {number} hour */
  async function loadTrend(hour) {
    askedHour = hour;
    const trends = await getTrends(line.position, biomass, hour * HOUR_MS - TREND_DAYS * DAY_MS, hour * HOUR_MS, DAY_MS);
    const settled = (/** @type {Sample[]} */ days) => (days.length < TREND_DAYS ? days.slice(SETTLING_DAYS) : days);
    rebuild(trendRows, [...trends], () => biomass.map((name) => biomassRow(line, name, settled(trends.get(name) ?? []))));
  }

  return (/** @type {Scene} */ { step, account }) => {
    const headroom = account?.headroom;
    find("#headroom").hidden = !headroom;
    if (!headroom) {
      return;
    }

    const isConfirmed = account.reservation === "None";
    setText(find("#margin"), `${isConfirmed ? "" : "Unconfirmed. "}${marginOf(headroom)}`);
    find("#headroom").classList.toggle("doubtful", !isConfirmed);
    rebuild(find("#loads"), headroom, () => loadRows(headroom));
    if (age) {
      const [days, stdDev] = [step.values.get(age.name)?.value, step.values.get(`${age.name}.StdDev`)?.value ?? 0];
      rebuild(ageFigure, [days, stdDev], () => [html("b", {}, number(days, age)), ` ${plusMinus(BAND_STD_DEVS * stdDev, age)} d`]);
    }

    const hour = Math.floor(step.time / HOUR_MS);
    if (hour !== askedHour && biomass.length > 0) {
      loadTrend(hour).catch(() => (askedHour = NaN));
    }
  };
}
