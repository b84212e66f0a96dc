import { byId, fill, make, mark } from "./dom.js";
import { figure, moneyPer, timeOfDay } from "./format.js";
import { alarmWords } from "./words.js";

/** Alarms in force, the gravest first; then advice; then what has cleared. @param {Plant} plant @param {PlantState} state */
export function showAlarms(plant, state) {
  const spells = plant.alarms ?? [];
  const active = spells.filter((spell) => spell.clearedMs === undefined).sort((a, b) => gravity(b) - gravity(a));
  const cleared = spells.filter((spell) => spell.clearedMs !== undefined);
  const advice = (state.advice ?? []).map(({ unit, action, savingPerHour }) => [
    `${action.charAt(0).toUpperCase()}${action.slice(1)} ${unit}`,
    savingPerHour === 0 ? "needed for the load or the reserve" : `saves ${figure(savingPerHour)} ${moneyPer(plant, "h")}`,
  ]);
  fill(byId("alarms"), active, () => (active.length ? active.map(alarmLine) : [line("No alarms", "")]));
  fill(byId("cleared"), cleared, () => cleared.map((spell) => line(describe(spell), `${timeOfDay(spell.sinceMs)}–${timeOfDay(spell.clearedMs ?? 0)}`)));
  fill(byId("advice"), advice, () => advice.map(([text, saving]) => line(text, saving)));
  byId("cleared-box").hidden = !cleared.length;
  byId("advice-box").hidden = !advice.length;
}

/** @param {AlarmSpell} spell */
const gravity = (spell) => Number(alarmWords(spell.code)[1] === "alarm");

/** @param {AlarmSpell} spell */
const describe = (spell) => `${spell.unit ?? ""} ${alarmWords(spell.code)[0]}`.trim();

/** @param {string} text @param {string} aside */
const line = (text, aside) => make("li", "", make("span", "", text), make("span", "", aside));

/** The shape tells the two levels apart without their colours. @param {AlarmSpell} spell */
function alarmLine(spell) {
  const item = line(`${gravity(spell) ? "■" : "▲"} ${describe(spell)}`, timeOfDay(spell.sinceMs));
  mark(item, alarmWords(spell.code)[1]);
  return item;
}
