// What the table and the details both say of a unit, battery, renewable or grid connection.

import { isKnown } from "./format.js";

/** @import { Measures } from "./measures.js" */

/** @param {PlantState} state */
export const readingsOf = (state) => [...state.units, ...(state.batteries ?? []), ...(state.renewables ?? []), ...(state.grid ? [state.grid] : [])];

/** @param {Plant} plant @returns {UnitOutline[]} */
export const outlinesOf = ({ fleet }) => [...(fleet?.units ?? []), ...(fleet?.resources ?? []).map(({ id, minMw, maxMw }) => ({ id, minMw, maxMw, zonesMw: [] }))];

/** @param {Plant} plant @param {string} id @returns {UnitSettings} */
export const settingsOf = ({ settings }, id) => (settings && Object.hasOwn(settings.units, id) ? settings.units[id] : {});

/** @param {UnitReading} unit */
export const isUnheard = (unit) => unit.state === "stale" && !isKnown(unit.measuredMw);

/** @param {UnitReading} unit */
export const stateWords = (unit) => (isUnheard(unit) ? "not heard" : unit.state.replace("-", " "));

/** A unit's own off or manual beats an operator's word. @param {UnitReading} unit @param {UnitSettings} own */
const isBeaten = ({ state }, { mode }) => mode !== undefined && mode !== "off" && mode !== state && (state === "off" || state === "manual");

/** For the table's row. @param {UnitReading} unit @param {UnitSettings} own */
export const overrideTag = (unit, own) => (own.outOfService ? "out of service" : !own.mode ? "" : isBeaten(unit, own) ? "override beaten" : "override");

/** @param {UnitReading} unit @param {UnitSettings} own @param {Measures} measures */
export function overrideWords(unit, own, measures) {
  if (!own.mode) return "none";
  const order = `count as ${own.mode}${own.mode === "manual" && isKnown(own.mw) ? ` at ${measures.text(own.mw)}` : ""}`;
  return isBeaten(unit, own) ? `${order}. Not in force: the unit's own telemetry says ${unit.state}, which beats an override` : order;
}
