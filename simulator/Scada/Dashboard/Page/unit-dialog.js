import { propose } from "./controls.js";
import { byId, fill, find, make, write } from "./dom.js";
import { figure, fixed, moneyPer } from "./format.js";
import { rampWindow } from "./range.js";

const dialog = find("unit-dialog", HTMLDialogElement);
const form = find("override-form", HTMLFormElement);
const mode = find("override-mode", HTMLSelectElement);
const mw = find("override-mw", HTMLInputElement);

let id = "";
/** @type {Plant | undefined} */
let plant;
let decimals = 1;

/** Every figure of one unit, including those for which a narrow table has no room. @param {string} unitId */
export function openUnit(unitId) {
  id = unitId;
  form.reset();
  offerMw();
  draw();
  dialog.showModal();
}

/** @param {Plant} latest @param {number} powerDecimals */
export function refreshUnit(latest, powerDecimals) {
  [plant, decimals] = [latest, powerDecimals];
  if (dialog.open) draw();
}

function draw() {
  const unit = plant?.state?.units.find((candidate) => candidate.id === id);
  const outline = plant?.fleet?.units.find((candidate) => candidate.id === id);
  const power = (/** @type {(number | undefined)[]} */ ...mws) => `${mws.map((value) => fixed(value, decimals)).join(" to ")} MW`;
  const reach = unit && outline && rampWindow(outline, unit, plant?.settings?.lookAheadMinutes);
  const facts = !plant || !unit ? [["State", "no longer in the fleet"]] : [
    ["State", unit.state],
    ["Measured", power(unit.measuredMw)],
    ["Setpoint", power(unit.setpointMw)],
    ["Target", power(unit.targetMw)],
    ["Binding limit", unit.limit ?? "none"],
    ["Incremental cost", `${figure(unit.state === "off" ? undefined : unit.incrementalCost)} ${moneyPer(plant, "MWh")}`],
    ["Range", power(outline?.minMw, outline?.maxMw)],
    ["Ramp window", reach ? power(...reach) : "–"],
    ["Prohibited zones", outline?.zonesMw.map((zone) => power(...zone)).join(", ") || "none"],
  ];
  write("unit-title", id);
  fill(byId("unit-facts"), facts, () => facts.flatMap(([name, value]) => [make("dt", "", name), make("dd", "", value)]));
}

function offerMw() {
  byId("override-mw-field").hidden = mode.value !== "manual";
}

mode.addEventListener("change", offerMw);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  dialog.close();
  const atMw = mode.value === "manual" && mw.value ? mw.valueAsNumber : null;
  const ordered = mode.value === "none" ? null : mode.value;
  const text = ordered ? `count ${id} as ${ordered}${atMw === null ? "" : ` at ${atMw} MW`}` : `remove the override of ${id}`;
  propose(text, { mode: ordered, mw: atMw }, id);
});
