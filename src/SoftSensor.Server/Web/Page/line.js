import { getLayout, getVariables } from "./api.js";
import { label, USUAL_ORDER } from "./words.js";

/** A 95 % band reaches this many standard deviations to each side. */
export const BAND_STD_DEVS = 1.96;

/** What the names of a line's variables say about it. */
export class Line {
  /** @param {number} position @param {Layout} layout @param {Variable[]} published */
  constructor(position, layout, published) {
    const variables = [...published, ...layout.drivers];
    this.position = position;
    this.layout = layout;
    this.name = layout.name;
    this.tanks = layout.tanks.map((tank) => tank.name);
    this.river = layout.reaches.length > 0 ? ["Upstream", ...layout.reaches] : [];
    this.variables = new Map(variables.map((variable) => [variable.name, variable]));
    this.probes = variables.filter((variable) => variable.role === "VARIABLE_ROLE_MEASURED" && !variable.name.endsWith(".Lab.Measured"));
    this.fit = this.variables.get(`${this.name}.ModelFit`);
    this.setpoints = variables.filter((variable) => variable.role === "VARIABLE_ROLE_SETPOINT" && variable.name.endsWith(".Setpoint"));
    this.setpointsValid = this.variables.get(`${this.name}.Setpoints.Valid`);

    /** @param {Variable} variable */
    const rank = (variable) => [...USUAL_ORDER, this.partsOf(variable).join()].indexOf(this.partsOf(variable).join());
    this.values = variables
      .filter((variable) => ["VARIABLE_ROLE_ESTIMATE", "VARIABLE_ROLE_INDICATOR", "DRIVER"].includes(variable.role) && !variable.name.startsWith(`${this.name}.Setpoints.`))
      .filter((variable) => variable !== this.fit && variable.name !== `${this.name}.Confirmed` && variable.name !== this.phaseOf(this.placeOf(variable)))
      .sort((one, other) => rank(one) - rank(other));
  }

  /** A tank, "Influent", a place in the river, or "" for the line as a whole. @param {{name: string}} named */
  placeOf({ name }) {
    const [, place = "", below] = name.split(".");
    return below !== undefined && (place === "Influent" || this.tanks.includes(place) || this.river.includes(place)) ? place : "";
  }

  /** @param {string} name Within the line. */
  find(name) {
    return this.variables.get(`${this.name}.${name}`);
  }

  /** @param {{name: string}} variable */
  partsOf(variable) {
    return variable.name.split(".").slice(this.placeOf(variable) ? 2 : 1).filter((part) => part !== "Measured" && part !== "Setpoint");
  }

  /** @param {{name: string}} variable */
  labelOf(variable) {
    return this.partsOf(variable).map(label).join(" · ").replace(" · Flow", "");
  }

  /** @param {{name: string}} variable */
  titleOf(variable) {
    return [this.placeOf(variable), this.labelOf(variable)].filter(Boolean).join(" · ");
  }

  /** @param {string} tank */
  phaseOf(tank) {
    return `${this.name}.${tank}.Phase`;
  }

  /** The probes that measure an estimate. @param {{name: string}} variable */
  probesOf(variable) {
    return this.probes.filter((probe) => probe.name.startsWith(`${variable.name}.`));
  }

  /** Phosphate and the river may be unconfirmed for good where they have no probe, which is no news. @param {Variable} variable */
  speaksForTheLine(variable) {
    const needsProbe = this.river.includes(this.placeOf(variable)) || variable.name.endsWith(".PO4");
    return variable.role === "VARIABLE_ROLE_ESTIMATE" && (!needsProbe || this.probesOf(variable).length > 0);
  }

  /** Every variable that an estimate's trend draws. @param {Variable} variable */
  namesInTrend(variable) {
    const own = ["", ".StdDev", ".Forecast", ".Forecast.StdDev"].map((ending) => variable.name + ending);
    return [...own, ...this.probesOf(variable).map((probe) => probe.name), this.phaseOf(this.placeOf(variable))].filter((name) => this.variables.has(name));
  }

  /** The last tank decides the effluent, and the last reach shows what it does. */
  usualTrends() {
    const tank = this.tanks.at(-1);
    const river = this.river.slice(-1).map((reach) => `${reach}.DO`);
    const names = [`${tank}.NH4`, `${tank}.NO3`, `${tank}.DO`, `${tank}.PO4`, ...river, "Influent.BiodegradableCOD", `${tank}.Heterotrophs`, "Influent.NH4", `${tank}.Ss`];
    return names.map((name) => `${this.name}.${name}`).filter((name) => this.variables.has(name)).slice(0, 6);
  }
}

/** @param {number} position In the plant file. */
export async function loadLine(position) {
  const layout = await getLayout(position);
  return new Line(position, layout, await getVariables(layout.name));
}
