// What the service sends: the messages in proto/ as JSON, and the routes under /page.

type Quality = `QUALITY_${"GOOD" | "WAITING" | "SETTLING" | "UNCONFIRMED" | "NO_COMMUNICATION" | "SENSOR_FAILURE"}`;

interface Variable {
  name: string;
  role: `VARIABLE_ROLE_${"ESTIMATE" | "STD_DEV" | "MEASURED" | "FORECAST" | "FORECAST_STD_DEV" | "INDICATOR" | "SETPOINT"}` | "DRIVER" | "CONSTANT";
  unit: string;
  description: string;
  rangeHigh: number;
}

interface VariableValue {
  name: string;
  value?: number;
  quality: Quality;
}

interface LineEstimates {
  time?: string;
  values: VariableValue[];
}

interface Alarm {
  name: string;
  line: string;
  description: string;
  severity: number;
  active: boolean;
  activeChangeTime?: string;
  occurrence: string | number;
  message: string;
  acked: boolean;
  ackedBy: string;
  shelving: `SHELVING_${"NONE" | "ONE_SHOT" | "TIMED"}`;
  unshelveTime?: string;
  comment?: { text: string; user: string; time: string };
  event?: { id: string; change: string; time: string; user: string };
}

interface Verdict {
  summary: string;
  findings: string[];
}

interface Layout {
  name: string;
  tanks: { name: string; volumeM3: number; hasAir: boolean; influentShare: number }[];
  reaches: string[];
  /** Between positions among the tanks, with the name of the flow. */
  recycles: { from: number; to: number; flow: string }[];
  hasClarifier: boolean;
  wasteTank: number | null;
  drivers: Variable[];
  limits: { name: string; value: number; label: string }[];
  offersSetpoints: boolean;
}

interface Uncertain {
  value: number;
  stdDev: number;
}

/** In kg of nitrogen a day. */
interface Headroom {
  capacity: Uncertain;
  asAerated: number;
  loadNow: number;
  meanLoad: number;
  peakLoad: number;
  peakUtc: string;
}

interface Account {
  reservation: "None" | "Waiting" | "Silent" | "Settling" | "NoNitrogenProbe" | "ProbesLost" | "PoorFit";
  reason: string;
  remedy: string;
  isFitPoor: boolean;
  probes: { name: string; gainPercent: Uncertain | null; offsetMgL: Uncertain | null }[];
  nextCalibration: string;
  headroom: Headroom | null;
}

interface Now {
  account: Account | null;
  verdict: Verdict | null;
  drivers: Record<string, number>;
  labRevision: number;
}

/** A time, and the mean, lowest and highest value from then on, with the share that was good. */
type Sample = [number, number, number, number, number];

interface LabSeries {
  measures: string;
  corrects: boolean;
  composite?: string;
  score?: { count: number; insideBand: number; meanError: number; rootMeanSquareError: number };
}

interface LabResult {
  id: string;
  measures: string;
  sampleTime: string;
  composite?: string;
  value: number;
  estimate?: number;
  stdDev?: number;
  corrects: boolean;
  enteredBy: string;
  comment: string;
  withdrawnBy: string;
  withdrawTime?: string;
}

interface Laboratory {
  series: LabSeries[];
  results: LabResult[];
}

interface Series {
  name: string;
  unit: string;
  values: number[];
}

interface Plan {
  status: string;
  message: string;
  validUntil: string;
  trajectory: {
    start: string;
    step: string;
    setpoints: Series[];
    predictions: Series[];
    bindingLimits: { name: string; isMaximum: boolean; limit: number; firstTime: string; excess: number }[];
  };
}

interface Site {
  /** Changes when the service restarts, perhaps with another plant file. */
  run: string;
  version: string;
  time: string;
  stepSeconds: number;
  forecastSeconds: number;
  followsWallClock: boolean;
  lines: string[];
  user: string | null;
  isOperator: boolean;
  demo: { upsets: { id: string; label: string; story: string }[]; followsSetpoints: boolean } | null;
}

/** A line after one step, with its time in milliseconds and its values by name. */
interface Step {
  time: number;
  values: Map<string, VariableValue>;
}

/** All that one refresh has fetched. */
interface Scene extends Now {
  site: Site;
  step: Step;
  alarms: Alarm[];
  laboratory: Laboratory;
  plan: Plan | undefined;
}
