import { find, setText } from "./dom.js";
import { BAND_STD_DEVS } from "./line.js";
import { addRow } from "./tables.js";
import { QUALITY_WORDS, signed } from "./words.js";

/** @param {string} name @param {Uncertain | null | undefined} error @param {number} decimals @param {string} unit */
const describe = (name, error, decimals, unit) => (error ? [`${name} ${signed(error.value, decimals)} ± ${(BAND_STD_DEVS * error.stdDev).toFixed(decimals)} ${unit}`] : []);

/** @param {import("./line.js").Line} line @returns {import("./tables.js").Judge} */
const judgeProbe = (line) => ({ name, value, quality }, { account }) => {
  const errors = account?.probes.find((probe) => `${line.name}.${probe.name}.Measured` === name);
  const learned = [...describe("Gain", errors?.gainPercent, 0, "%"), ...describe("Offset", errors?.offsetMgL, 2, "mg/L")];
  const isMissing = quality === "QUALITY_SENSOR_FAILURE" && value === undefined;
  return {
    word: isMissing ? "No reading" : quality === "QUALITY_UNCONFIRMED" ? "At its ceiling" : QUALITY_WORDS[quality],
    isAbnormal: quality === "QUALITY_SENSOR_FAILURE" || quality === "QUALITY_NO_COMMUNICATION",
    detail: learned.join(" · ") || (errors ? "The data cannot show its error" : ""),
  };
};

/** The service decides what a poor fit is. @type {import("./tables.js").Judge} */
function judgeFit({ quality }, { account }) {
  const isPoor = quality === "QUALITY_GOOD" && Boolean(account?.isFitPoor);

  // With oxygen alone, a wrong plant file cannot show.
  const isUntested = quality === "QUALITY_GOOD" && account?.reservation === "NoNitrogenProbe";
  return { word: isPoor ? "Poor" : isUntested ? "Untested" : QUALITY_WORDS[quality], isAbnormal: isPoor };
}

/** Each probe's reading, state and learned errors, and the model's fit. @param {import("./line.js").Line} line */
export function probesView(line) {
  find("#probes tbody").replaceChildren();
  const rows = [
    ...line.probes.map((probe) => addRow("#probes", probe, line.titleOf(probe), judgeProbe(line))),
    ...(line.fit ? [addRow("#probes", line.fit, "Model fit", judgeFit)] : []),
  ];
  return (/** @type {Scene} */ scene) => {
    rows.forEach((show) => show(scene));
    setText(find("#calibrate"), scene.account?.nextCalibration ?? "");
  };
}
