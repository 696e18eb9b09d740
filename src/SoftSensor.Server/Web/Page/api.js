const PATIENCE_MS = 5000;

/** A sign-in is slowed after failures, and a month of history takes a while. */
export const LONG_PATIENCE_MS = 60000;

/** The service answered, and said no. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message @param {number} [code] gRPC's. */
  constructor(status, message, code) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

/**
 * Paths are relative, so that the page works below a proxy's prefix.
 * @param {string} path
 * @param {{method?: string, body?: object, headers?: Record<string, string>, patienceMs?: number}} options
 * @returns {Promise<unknown>}
 */
export async function request(path, { method = "GET", body, headers, patienceMs = PATIENCE_MS } = {}) {
  const response = await fetch(path, {
    method,
    body: body && JSON.stringify(body),
    headers: { "X-Requested-With": "page", ...(body && { "Content-Type": "application/json" }), ...headers },
    signal: AbortSignal.timeout(patienceMs),
  });
  const answer = response.headers.get("Content-Type")?.includes("json") ? await response.json() : undefined;
  if (!response.ok) {
    throw new Refusal(response.status, answer?.message ?? `SoftSensor answered with status ${response.status}.`, answer?.code);
  }

  return answer;
}

/** @param {unknown} error */
export const explain = (error) => (error instanceof Refusal ? error.message : "SoftSensor did not answer.");

/** @param {string[]} names @param {Record<string, string>} fields */
export const query = (names, fields = {}) => new URLSearchParams([...names.map((name) => ["names", name]), ...Object.entries(fields)]);

/** @param {LineEstimates} line @returns {Step} */
const stepOf = (line) => ({ time: Date.parse(line.time ?? ""), values: new Map(line.values.map((value) => [value.name, value])) });

export const getSite = async () => /** @type {Site} */ (await request("page/site"));

/** @param {string} line */
export const getVariables = async (line) => /** @type {{variables: Variable[]}} */ (await request(`v1/variables?${query([line])}`)).variables;

/** @param {string} line */
export const getStep = async (line) => stepOf(/** @type {{lines: [LineEstimates]}} */ (await request(`v1/estimates?${query([line])}`)).lines[0]);

/** @param {number} line */
export const getLayout = async (line) => /** @type {Layout} */ (await request(`page/lines/${line}/layout`));

/** @param {number} line */
export const getNow = async (line) => /** @type {Now} */ (await request(`page/lines/${line}/now`));

/** @param {string} line */
export const getLaboratory = async (line) => /** @type {Laboratory} */ (await request(`v1/lab-results?${query([], { line })}`));

/** Undefined until somebody has asked for a plan. @param {string} line */
export async function getPlan(line) {
  try {
    return /** @type {{plan: Plan}} */ (await request(`v1/setpoints?${query([], { line })}`)).plan;
  } catch (error) {
    if (error instanceof Refusal && error.status === 404) {
      return undefined;
    }

    throw error;
  }
}

export const getAlarms = async () => /** @type {{alarms: Alarm[]}} */ (await request("v1/alarms?omitNormal=true")).alarms;

/** @param {string} path @param {URLSearchParams} fields */
async function getPages(path, fields) {
  const pages = [];
  do {
    const page = /** @type {{changes: Alarm[], nextPageToken: string}} */ (await request(`${path}?${fields}`, { patienceMs: LONG_PATIENCE_MS }));
    pages.push(page);
    fields.set("pageToken", page.nextPageToken);
  } while (fields.get("pageToken"));
  return pages;
}

/** @param {number} time */
export const isoTime = (time) => new Date(time).toISOString();

/** @param {number} line @param {string[]} names @param {number} start @param {number} end @param {number} intervalMs */
export async function getTrends(line, names, start, end, intervalMs) {
  const fields = query(names, { start: `${Math.max(0, start)}`, end: `${Math.max(0, end)}`, interval: `${intervalMs}` });
  return new Map(Object.entries(/** @type {Record<string, Sample[]>} */ (await request(`page/lines/${line}/trends?${fields}`, { patienceMs: LONG_PATIENCE_MS }))));
}

/** The change by which an alarm was last raised, if history still has it. @param {Alarm} alarm @param {number} sinceMs */
export async function getLastRaising({ name }, sinceMs) {
  const pages = await getPages("v1/history/alarms", query([name], { startTime: isoTime(sinceMs) }));
  return pages.flatMap((page) => page.changes).filter(({ event }) => event?.change === "ALARM_CHANGE_RAISED").at(-1);
}

/** @param {number} start @param {number} [end] */
export async function getAlarmChanges(start, end) {
  const fields = query([], { startTime: isoTime(start), ...(end !== undefined && { endTime: isoTime(end) }) });
  return (await getPages("v1/history/alarms", fields)).flatMap((page) => page.changes);
}
