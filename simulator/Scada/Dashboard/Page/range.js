import { make } from "./dom.js";
import { isKnown } from "./format.js";

/**
 * Where the unit can get to within the look-ahead; undefined if the controller does not move it.
 * @param {UnitOutline} outline @param {UnitReading} unit @param {number | undefined} minutes
 */
export function rampWindow(outline, unit, minutes) {
  const fromMw = unit.setpointMw ?? unit.measuredMw;
  const { rampDownMwPerH, rampUpMwPerH } = outline;
  if (!isKnown(fromMw) || !isKnown(minutes) || !isKnown(rampDownMwPerH) || !isKnown(rampUpMwPerH) || ["off", "manual", "stale"].includes(unit.state)) return undefined;
  const within = (/** @type {number} */ mw) => Math.max(outline.minMw, Math.min(outline.maxMw, mw));
  return [within(fromMw - (rampDownMwPerH * minutes) / 60), within(fromMw + (rampUpMwPerH * minutes) / 60)];
}

/** A unit's range, from its minimum to its maximum. What lies outside is drawn at the nearer end. */
export class RangeBar {
  /** @param {UnitOutline} outline */
  constructor(outline) {
    this.outline = outline;
    this.window = make("i", "window");
    this.measured = make("i", "measured");
    this.setpoint = make("i", "setpoint");
    this.target = make("i", "target");
    const zones = outline.zonesMw.map(([fromMw, toMw]) => this.place(make("i", "zone"), fromMw, toMw));
    this.element = make("span", "range", this.window, ...zones, this.measured, this.setpoint, this.target);
  }

  /** @param {UnitReading} unit @param {number | undefined} lookAheadMinutes */
  show(unit, lookAheadMinutes) {
    const reach = rampWindow(this.outline, unit, lookAheadMinutes);
    const isOff = unit.state === "off";
    this.place(this.window, reach?.[0], reach?.[1]);
    this.place(this.measured, isKnown(unit.measuredMw) ? Math.max(this.outline.minMw, 0) : undefined, unit.measuredMw);
    this.place(this.setpoint, isOff ? undefined : unit.setpointMw);
    this.place(this.target, isOff ? undefined : unit.targetMw);
  }

  /** @param {HTMLElement} part @param {number | undefined} atMw @param {number} [toMw] */
  place(part, atMw, toMw) {
    part.hidden = !isKnown(atMw);
    if (!isKnown(atMw)) return part;
    const [at, to] = [this.percent(atMw), this.percent(toMw ?? atMw)];
    part.style.left = `${Math.min(at, to)}%`;
    if (isKnown(toMw)) part.style.width = `${Math.abs(to - at)}%`;
    return part;
  }

  /** @param {number} mw */
  percent(mw) {
    const { minMw, maxMw } = this.outline;
    return maxMw > minMw ? 100 * Math.max(0, Math.min(1, (mw - minMw) / (maxMw - minMw))) : 100;
  }
}
