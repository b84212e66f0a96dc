import { propose } from "./controls.js";
import { byId, fill, find, make, write } from "./dom.js";
import { figure, fixed, isKnown } from "./format.js";
import { Measures, scaled } from "./measures.js";
import { rampWindow } from "./range.js";
import { outlinesOf, overrideWords, readingsOf, settingsOf, stateWords } from "./resources.js";
import { alarmWords, limitWords } from "./words.js";

const dialog = find("unit-dialog", HTMLDialogElement);
const form = find("override-form", HTMLFormElement);
const mode = find("override-mode", HTMLSelectElement);
const output = find("override-mw", HTMLInputElement);

let id = "";
/** @type {Plant | undefined} */
let plant;
let measures = new Measures({ isInKw: false });

/** Every figure of one unit, including those for which a narrow table has no room. @param {string} unitId */
export function openUnit(unitId) {
  id = unitId;
  form.reset();
  offerOutput();
  draw();
  dialog.showModal();
}

/** @param {Plant} latest @param {Measures} itsMeasures */
export function refreshUnit(latest, itsMeasures) {
  [plant, measures] = [latest, itsMeasures];
  if (dialog.open) draw();
}

function draw() {
  const unit = plant?.state && readingsOf(plant.state).find((candidate) => candidate.id === id);
  const facts = plant?.state && unit ? factsOf(unit, plant, plant.state) : [["State", "no longer in the fleet"]];
  write("unit-title", id);
  fill(byId("unit-facts"), facts, () => facts.flatMap(([name, value]) => [make("dt", "", name), make("dd", "", value)]));

  // Only a controller that can start sets locks them out.
  byId("service").hidden = !plant?.settings?.startStop;
}

/** @param {UnitReading} unit @param {Plant} owner @param {PlantState} state */
function factsOf(unit, owner, state) {
  const outline = outlinesOf(owner).find((candidate) => candidate.id === id);
  const reach = outline && rampWindow(outline, unit, owner.settings?.lookAheadMinutes);
  const own = settingsOf(owner, id);
  const objective = measures.of(state.objective);
  const hours = state.runHours?.[state.units.indexOf(unit)];
  return [
    ["State", `${stateWords(unit)}${own.outOfService ? ", and out of service" : ""}`],
    ["Alarms", state.alarms.filter((alarm) => alarm.unit === id).map((alarm) => alarmWords(alarm.code)[0]).join("; ")],
    ["Override", overrideWords(unit, own, measures)],
    ["Measured", measures.text(unit.measuredMw)],
    [state.renewables?.includes(unit) ? "Limited to" : "Setpoint", measures.text(unit.setpointMw)],
    ["Target", measures.text(unit.targetMw)],
    ["Held by", limitWords(unit.limit ?? "nothing")],
    [objective.title.replace("Marginal", "Incremental"), `${figure(unit.state === "off" ? undefined : scaled(unit.incrementalCost, objective.scale))} ${objective.marginal}`],
    ["Cost factor", isKnown(own.costFactor) ? String(own.costFactor) : ""],
    ["Swing margin", isKnown(own.marginMw) ? measures.text(own.marginMw) : ""],
    ["Run hours", isKnown(hours) ? fixed(hours, 1) : ""],
    ["Range", measures.text(outline?.minMw, outline?.maxMw)],
    ["Ramp window", reach ? measures.text(...reach) : ""],
    ["Prohibited zones", outline?.zonesMw.map((zone) => measures.text(...zone)).join(", ") ?? ""],
  ].filter(([, value]) => value);
}

function offerOutput() {
  byId("override-mw-field").hidden = mode.value !== "manual";
}

function proposeOverride() {
  if (mode.value === "out") return propose(`take ${id} out of service`, { outOfService: true }, id);
  if (mode.value === "in") return propose(`put ${id} in service, and clear any lock-out`, { outOfService: false }, id);
  if (mode.value === "none") return propose(`remove the override of ${id}`, { mode: null, mw: null }, id);
  const typed = mode.value === "manual" && output.value ? output.valueAsNumber : null;
  return propose(`count ${id} as ${mode.value}${typed === null ? "" : ` at ${typed} ${measures.power}`}`, { mode: mode.value, mw: typed === null ? null : measures.toMw(typed) }, id);
}

mode.addEventListener("change", offerOutput);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  dialog.close();
  proposeOverride();
});
