import { byId, fill, make } from "./dom.js";
import { decimalsFor, fixed, isKnown } from "./format.js";
import { scaled } from "./measures.js";

/** @import { Measures } from "./measures.js" */
/** A name, the class that colours it, and its power. @typedef {[string, string, number]} Flow */
/** @typedef {{ id: string, kind: string, headline: string, gauge?: { share: number, marks: number[] }, notes: string[] }} Card */

/** Where a hybrid plant's power comes from and goes, and a card for each battery, renewable and the grid.
 * @param {Plant} plant @param {PlantState} state @param {Measures} measures */
export function showFlows(plant, state, measures) {
  const outlineOf = (/** @type {UnitReading} */ { id }) => plant.fleet?.resources.find((outline) => outline.id === id);
  const own = (/** @type {UnitReading[]} */ readings, /** @type {string} */ kind) => readings.map((each) => /** @type {Flow} */ ([each.id, kind, each.measuredMw ?? 0]));
  /** @type {Flow[]} */
  const flows = [
    ["Load", "load", -(state.demandMw ?? 0)], ["Losses", "load", -(state.lossMw ?? 0)], ["Sets", "unit", state.flows?.unitsMw ?? 0],
    ...own(state.grid ? [state.grid] : [], "grid"), ...own(state.renewables ?? [], "renewable"), ...own(state.batteries ?? [], "battery"),
  ];
  const sides = [1, -1].map((sign) => flows.map(([name, kind, mw]) => /** @type {Flow} */ ([name, kind, sign * mw])).filter(([, , mw]) => mw > 0 && moves(mw, measures)));
  const fullMw = Math.max(...sides.map((side) => side.reduce((total, [, , mw]) => total + mw, 0)));
  ["sources", "sinks"].forEach((id, at) => fill(byId(id), [sides[at], fullMw, measures.power], () => side(sides[at], fullMw, measures)));

  const cards = [
    ...(state.batteries ?? []).map((battery) => batteryCard(battery, outlineOf(battery), measures)),
    ...(state.renewables ?? []).map((renewable) => renewableCard(renewable, measures)),
    ...(state.grid ? [gridCard(state.grid, plant.settings?.paidPeakMw, measures)] : []),
  ];
  fill(byId("resources"), cards, () => cards.map(card));
}

/** True for more than a meter's noise. @param {number} mw @param {Measures} measures */
const moves = (mw, measures) => Math.abs(mw) > 0.002 * measures.largestMw;

/** @param {Flow[]} flows @param {number} fullMw @param {Measures} measures */
function side(flows, fullMw, measures) {
  const pieces = flows.map(([, kind, mw]) => placed(make("i", kind), "width", mw / fullMw));
  const names = flows.map(([name, kind, mw]) => make("li", "", make("i", `swatch ${kind}`), `${name} `, make("b", "", measures.text(mw))));
  return [make("div", "flow", ...pieces), make("ul", "keys", ...(names.length ? names : [make("li", "", "Nothing")]))];
}

/** @param {UnitReading} reading @param {string} giving @param {string} taking @param {Measures} measures */
function movement({ state, measuredMw }, giving, taking, measures) {
  if (state === "stale" || !isKnown(measuredMw)) return "No reading";
  return moves(measuredMw, measures) ? `${measuredMw > 0 ? giving : taking} ${measures.text(Math.abs(measuredMw))}` : "Idle";
}

/** @param {UnitReading} battery @param {ResourceOutline | undefined} outline @param {Measures} measures @returns {Card} */
function batteryCard(battery, outline, measures) {
  const { id, socShare, energyValue } = battery;
  const energy = (/** @type {number | undefined} */ share) => measures.number(scaled(share, outline?.capacityMwh ?? NaN), decimalsFor(10 * measures.perMw * (outline?.capacityMwh ?? 0)));
  return {
    id, kind: "battery", headline: `${fixed(scaled(socShare, 100), 0)}% charged`,
    gauge: { share: socShare ?? 0, marks: [outline?.minSocShare, outline?.maxSocShare].filter(isKnown) },
    notes: [movement(battery, "Discharging", "Charging", measures), `${energy(socShare)} of ${energy(1)} ${measures.energy}`, `Worth ${measures.price(energyValue)}`],
  };
}

/** @param {UnitReading} renewable @param {Measures} measures @returns {Card} */
function renewableCard(renewable, measures) {
  const { id, state, availableMw, curtailedMw, measuredMw, setpointMw } = renewable;
  const headline = state === "off" ? "Off" : movement(renewable, "Giving", "Drawing", measures);
  if (state === "stale" || !isKnown(measuredMw)) return { id, kind: "renewable", headline, notes: [] };
  if (!isKnown(availableMw) || !isKnown(curtailedMw)) return { id, kind: "renewable", headline, notes: [`At its limit of ${measures.text(setpointMw)}, so more may be available`] };
  return {
    id, kind: "renewable", headline, gauge: { share: availableMw > 0 ? measuredMw / availableMw : 0, marks: [] },
    notes: [`${measures.text(availableMw)} available`, curtailedMw > 0.02 * availableMw && moves(curtailedMw, measures) ? `${measures.text(curtailedMw)} curtailed` : "None curtailed"],
  };
}

/** @param {UnitReading} grid @param {number | undefined} paidPeakMw @param {Measures} measures @returns {Card} */
function gridCard(grid, paidPeakMw, measures) {
  const { id, state, importPricePerMwh, exportPricePerMwh, incrementalCost, peakMw } = grid;
  const prices = isKnown(importPricePerMwh) ? [`Buys at ${measures.price(importPricePerMwh)}`, `Sells at ${measures.price(exportPricePerMwh)}`] : [`Price ${measures.price(incrementalCost)}`];
  return {
    id, kind: "grid", headline: state === "off" ? "Islanded" : movement(grid, "Importing", "Exporting", measures),
    notes: [...prices, `Peak ${measures.text(peakMw)}`, ...(paidPeakMw ? [`Paid for ${measures.text(paidPeakMw)}`] : [])],
  };
}

/** @param {HTMLElement} element @param {"left" | "width"} property @param {number} share */
function placed(element, property, share) {
  element.style[property] = `${100 * Math.max(0, Math.min(1, share))}%`;
  return element;
}

/** @param {Card} parts */
function card({ id, kind, headline, gauge, notes }) {
  const marks = gauge?.marks.map((share) => placed(make("u"), "left", share)) ?? [];
  const bar = gauge ? [make("div", "flow gauge", placed(make("i", kind), "width", gauge.share), ...marks)] : [];
  return make("li", "", make("h3", "", id), make("b", "", headline), ...bar, ...notes.map((note) => make("small", "", note)));
}
