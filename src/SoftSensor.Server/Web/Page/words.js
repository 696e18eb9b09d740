export const MINUTE_MS = 60000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

const LABELS = new Map(Object.entries({
  DO: "Oxygen",
  NH4: "Ammonium",
  NO3: "Nitrate",
  PO4: "Phosphate",
  TSS: "Solids",
  Ss: "Ready substrate",
  Xs: "Slow substrate",
  Heterotrophs: "Heterotrophs",
  Nitrifiers: "Nitrifiers",
  COD: "Total COD",
  TKN: "Kjeldahl nitrogen",
  BiodegradableCOD: "Biodegradable COD",
  FastBOD: "Fast BOD",
  SlowBOD: "Slow BOD",
  Aerating: "Air",
  MetalDose: "Iron dose",
  High: "Above its limit",
  Low: "Below its limit",
  NitrificationCapacity: "Nitrification capacity",
  OxygenUptake: "Oxygen uptake",
  OxygenTransfer: "Oxygen transfer",
  Flow: "Flow",
  Airflow: "Airflow",
  Temperature: "Temperature",
  Probe2: "Probe 2",
}));

/** Quantities are listed in the order in which operators look for them. */
export const USUAL_ORDER = [...LABELS.keys()];

/** @type {Record<Quality, string>} */
export const QUALITY_WORDS = {
  QUALITY_GOOD: "Good",
  QUALITY_WAITING: "Waiting",
  QUALITY_SETTLING: "Settling",
  QUALITY_UNCONFIRMED: "Unconfirmed",
  QUALITY_NO_COMMUNICATION: "No signal",
  QUALITY_SENSOR_FAILURE: "Faulty",
};

/** "SludgeAge" becomes "Sludge age". @param {string} part */
export const label = (part) => LABELS.get(part) ?? part.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);

/** As many as suit the usual range, so that digits do not come and go. @param {Variable} variable */
const decimals = (variable) => (variable.rangeHigh <= 10 ? 2 : variable.rangeHigh <= 100 && variable.unit !== "%" ? 1 : 0);

/** @param {number | undefined} value @param {Variable} variable */
export const number = (value, variable) => value?.toFixed(decimals(variable)) ?? "–";

/** Never rounded to zero, which would claim certainty. @param {number} reach @param {Variable} variable */
export const plusMinus = (reach, variable) => `± ${number(Math.max(reach, 10 ** -decimals(variable)), variable)}`;

/** @param {Intl.DateTimeFormatOptions} options @returns {(time: number) => string} */
const timeFormat = (options) => new Intl.DateTimeFormat("en-GB", options).format;

export const timeOfDay = timeFormat({ hour: "2-digit", minute: "2-digit" });
export const day = timeFormat({ day: "numeric", month: "short" });
export const monthAndYear = timeFormat({ month: "short", year: "numeric" });
export const exactTime = timeFormat({ weekday: "short", day: "numeric", month: "short", hour: "2-digit", minute: "2-digit", second: "2-digit", timeZoneName: "short" });

/** @param {number} time */
export const dayAndTime = (time) => `${day(time)} ${timeOfDay(time)}`;

/** As a field for a date and time takes it; the first ten characters are the date. @param {number} time */
export const localField = (time) => new Date(time - new Date(time).getTimezoneOffset() * MINUTE_MS).toISOString().slice(0, 16);

/** @param {number} time */
export const localMidnight = (time) => new Date(time).setHours(0, 0, 0, 0);

/** Three digits, or all of a whole number. @param {number} value */
export const rounded = (value) => (Math.abs(value) >= 100 ? value.toFixed(0) : `${Number(value.toPrecision(3))}`);

/** @param {number} value @param {number} decimals */
export const signed = (value, decimals) => `${Number(value.toFixed(decimals)) < 0 ? "−" : "+"}${Math.abs(value).toFixed(decimals)}`;

/** @param {number} milliseconds */
export function duration(milliseconds) {
  const seconds = milliseconds / 1000;
  return seconds < 120 ? `${Math.round(seconds)} s` : seconds < 7200 ? `${Math.round(seconds / 60)} min` : seconds < 172800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} days`;
}
