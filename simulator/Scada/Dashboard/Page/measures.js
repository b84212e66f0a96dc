import { decimalsFor, figure, fixed, isKnown } from "./format.js";

/** The units in which a plant's figures are shown and typed. The server speaks only MW. */
export class Measures {
  /** @param {Pick<Plant, "isInKw" | "fleet">} plant */
  constructor({ isInKw, fleet }) {
    this.fleet = fleet;
    this.perMw = isInKw ? 1000 : 1;
    this.power = isInKw ? "kW" : "MW";
    this.energy = `${this.power}h`;
    const sizesMw = [...(fleet?.units ?? []), ...(fleet?.resources ?? [])].map((each) => each.maxMw);
    this.largestMw = Math.max(0, ...sizesMw);
    this.decimals = decimalsFor(Math.min(999, this.perMw * this.largestMw));
  }

  /** Without the float's noise, as it would be typed. @param {number} mw */
  exact(mw) {
    return Number((mw * this.perMw).toPrecision(12));
  }

  /** @param {number} typed */
  toMw(typed) {
    return Number((typed / this.perMw).toPrecision(12));
  }

  /** @param {number | undefined} mw */
  number(mw, decimals = this.decimals) {
    return fixed(isKnown(mw) ? mw * this.perMw : undefined, decimals);
  }

  /** One power, or a range, with its unit. @param {(number | undefined)[]} mws */
  text(...mws) {
    return `${mws.map((mw) => this.number(mw)).join(" to ")} ${this.power}`;
  }

  /** A figure for each MWh, as one for each unit of this plant's energy. @param {number | undefined} perMwh */
  price(perMwh) {
    return `${figure(isKnown(perMwh) ? perMwh / this.perMw : undefined)} ${this.money(this.energy)}`;
  }

  /** @param {string} per */
  money(per) {
    return this.fleet?.currency ? `${this.fleet.currency}/${per}` : `per ${per}`;
  }

  /** What an objective counts: its marginal figure's title, unit and factor, and the unit and factor of its rate. @param {string | undefined} objective */
  of(objective) {
    const scale = 1 / this.perMw;
    if (objective === "loss") return { title: "Marginal loss", marginal: `${this.power} per ${this.power}`, scale: 1, rate: this.power, rateScale: this.perMw };
    if (!objective?.startsWith("emission")) return { title: "Marginal cost", marginal: this.money(this.energy), scale, rate: this.money("h"), rateScale: 1 };
    const rate = this.fleet?.emissionUnit ?? "emission/h";
    return { title: "Marginal emission", marginal: rate.endsWith("/h") ? `${rate.slice(0, -1)}${this.energy}` : `${rate} per ${this.power}`, scale, rate, rateScale: 1 };
  }
}

/** @param {number | undefined} value @param {number} factor */
export const scaled = (value, factor) => (isKnown(value) ? value * factor : undefined);
