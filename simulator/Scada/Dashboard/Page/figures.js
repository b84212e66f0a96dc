import { byId, write } from "./dom.js";
import { counted, decimalsFor, figure, fixed, isKnown } from "./format.js";
import { scaled } from "./measures.js";
import { capitalised, choiceWords } from "./words.js";

/** @import { Measures } from "./measures.js" */

/** The share of demand at either end of the balance bar. */
const fullScale = 0.05;

/** @param {Plant} plant @param {PlantState} state @param {Measures} measures */
export function showFigures(plant, state, measures) {
  const sizeMw = plant.fleet ? [...plant.fleet.units, ...plant.fleet.resources].reduce((sum, each) => sum + each.maxMw, 0) : state.demandMw;
  const decimals = decimalsFor(scaled(sizeMw, measures.perMw / 10));
  const isControl = state.controlMode === "control";
  const [first, ...others] = Object.entries(state.emissions ?? {});
  const reserveMw = state.reserveRequiredMw ?? plant.settings?.reserveMw;
  const cost = state.fuelCost;
  const objective = measures.of(state.objective);
  showBalance(state, measures, decimals);
  show("cost", figure(cost), measures.money("h"), state.units.some((unit) => isKnown(unit.measuredMw)) ? `At the meters ${figure(state.measuredFuelCost)}` : "At the setpoints");
  write("saving-title", !isControl ? "Could save" : state.flows ? "Sets' saving" : "Saving");
  show("saving", fixed(state.savingPerHour, decimalsFor((cost ?? 0) / 10)), measures.money("h"), savingNote(state, isControl));
  show("emission", figure(first?.[1]), first ? `${first[0]} ${plant.fleet?.emissionUnit ?? ""}` : "",
    first || !isKnown(cost) ? others.map(([name, value]) => `${name}\u00a0${figure(value)}`).join(" · ") : "No emission curves");
  write("marginal-title", objective.title);
  show("marginal", figure(scaled(state.marginalCost, objective.scale)), objective.marginal, capitalised(choiceWords("objective", state.objective ?? "")));
  write("gap", isKnown(state.gap) && state.gap > 0 && state.gap < 1e-5 ? "<0.001" : fixed(scaled(state.gap, 100), 3));
  write("gap-note", !state.foundBy ? "" : `${isKnown(state.gap) ? "By" : "No bound; by"} ${choiceWords("solver", state.foundBy)}`);
  write("reserve", measures.number(state.reserveAvailableMw, decimals));
  write("reserve-note", reserveMw ? `${measures.number(reserveMw, decimals)} ${measures.power} required` : "None required");
  for (const label of document.querySelectorAll(".power-unit")) write(label, measures.power);
}

/** @param {string} id @param {string} value @param {string} unit @param {string} note */
function show(id, value, unit, note) {
  write(id, value);
  write(`${id}-unit`, unit);
  write(`${id}-note`, note);
}

/** @param {PlantState} state @param {boolean} isControl */
function savingNote({ status, stopped }, isControl) {
  if (status === "unmet") return "None while unmet";
  if (!isControl) return "At the targets";
  return stopped ? `With ${counted(stopped.count, "set")} stopped` : "Against pro rata";
}

/** @param {PlantState} state @param {Measures} measures @param {number} decimals */
function showBalance({ demandMw, generationMw, lossMw, otherMw, flows }, measures, decimals) {
  const power = (/** @type {number} */ mw) => `${measures.number(mw, decimals)} ${measures.power}`;
  for (const id of ["generation-title", "generation-key"]) write(id, flows ? "Supply less losses" : "Generation less losses");
  write("demand", measures.number(demandMw, decimals));
  write("generation", measures.number(generationMw, decimals));
  const excessMw = isKnown(demandMw) && isKnown(generationMw) ? generationMw - demandMw : undefined;
  const percent = 50 * Math.max(-1, Math.min(1, (excessMw ?? 0) / (fullScale * Math.abs(demandMw || 1))));
  Object.assign(byId("deviation").style, { left: `${50 + Math.min(0, percent)}%`, width: `${Math.abs(percent)}%` });
  write("balance-note", [
    isKnown(excessMw) && (power(excessMw) === power(0) ? "In balance" : `${power(Math.abs(excessMw))} ${excessMw < 0 ? "short" : "over"}`),
    lossMw && `losses ${power(lossMw)}`,
    otherMw && `other sources ${power(otherMw)}`,
  ].filter(Boolean).join(" · "));
}
