import { byId, write } from "./dom.js";
import { decimalsFor, figure, fixed, isKnown, moneyPer } from "./format.js";

/** The share of demand at either end of the balance bar. */
const fullScale = 0.05;

/** @param {Plant} plant @param {PlantState} state */
export function showFigures(plant, state) {
  const decimals = decimalsFor((plant.fleet?.units.reduce((sum, unit) => sum + unit.maxMw, 0) ?? state.demandMw ?? 0) / 10);
  const isControl = state.controlMode === "control";
  const [first, ...others] = Object.entries(state.emissions ?? {});
  const reserveMw = plant.settings?.reserveMw;
  const cost = state.fuelCost;
  showBalance(state, decimals);
  show("cost", figure(cost), moneyPer(plant, "h"), `At the meters ${figure(state.measuredFuelCost)}`);
  write("saving-title", isControl ? "Saving" : "Could save");
  show("saving", fixed(state.savingPerHour, decimalsFor((cost ?? 0) / 10)), moneyPer(plant, "h"), savingNote(state, isControl));
  show("emission", figure(first?.[1]), first ? `${first[0]} ${plant.fleet?.emissionUnit ?? ""}` : "",
    first || !isKnown(cost) ? others.map(([name, value]) => `${name}\u00a0${figure(value)}`).join(" · ") : "No emission curves");
  show("marginal", figure(state.marginalCost), moneyPer(plant, "MWh"), `Objective: ${plant.settings?.objective ?? "–"}`);
  write("gap", isKnown(state.gap) && state.gap > 0 && state.gap < 1e-5 ? "<0.001" : fixed(isKnown(state.gap) ? 100 * state.gap : undefined, 3));
  write("gap-note", !state.foundBy ? "" : `${isKnown(state.gap) ? "By" : "No bound; by"} ${state.foundBy}`);
  write("reserve", fixed(state.reserveAvailableMw, decimals));
  write("reserve-note", reserveMw ? `${fixed(reserveMw, decimals)} MW required` : "None required");
}

/** @param {string} id @param {string} value @param {string} unit @param {string} note */
function show(id, value, unit, note) {
  write(id, value);
  write(`${id}-unit`, unit);
  write(`${id}-note`, note);
}

/** @param {PlantState} state @param {boolean} isControl */
function savingNote(state, isControl) {
  if (state.status === "unmet") return "None while unmet";
  return isControl ? "Against pro rata" : "At the targets";
}

/** @param {PlantState} state @param {number} decimals */
function showBalance({ demandMw, generationMw, lossMw, otherMw }, decimals) {
  write("demand", fixed(demandMw, decimals));
  write("generation", fixed(generationMw, decimals));
  const excessMw = isKnown(demandMw) && isKnown(generationMw) ? generationMw - demandMw : undefined;
  const percent = 50 * Math.max(-1, Math.min(1, (excessMw ?? 0) / (fullScale * Math.abs(demandMw || 1))));
  Object.assign(byId("deviation").style, { left: `${50 + Math.min(0, percent)}%`, width: `${Math.abs(percent)}%` });
  write("balance-note", [
    isKnown(excessMw) && `${fixed(Math.abs(excessMw), decimals)} MW ${excessMw < 0 ? "short" : "over"}`,
    lossMw && `losses ${fixed(lossMw, decimals)} MW`,
    otherMw && `other sources ${fixed(otherMw, decimals)} MW`,
  ].filter(Boolean).join(" · "));
}
