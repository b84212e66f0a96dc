import { byId, fill, make, mark } from "./dom.js";
import { figure, moment } from "./format.js";
import { scaled } from "./measures.js";
import { alarmWords, capitalised, choiceWords, outcomeWords, reasonWords, settingWords } from "./words.js";

/** @import { Measures } from "./measures.js" */
/** What happened, when, and what more there is to say. @typedef {[string, string, string]} Line */

/** Alarms in force, the gravest first, the advice that stands, and the logs of cleared alarms, advice and commands. @param {Plant} plant @param {PlantState} state @param {Measures} measures */
export function showAlarms(plant, state, measures) {
  const nowMs = state.time ? Date.parse(state.time) : Date.now();
  const when = (/** @type {LogEntry} */ entry) => moment(entry.sinceMs, nowMs);
  const spells = plant.alarms ?? [];
  const active = spells.filter((spell) => spell.clearedMs === undefined).sort((a, b) => gravity(b) - gravity(a));
  fill(byId("alarms"), [active, active.map(when)], () => (active.length ? active.map((spell) => alarmLine(spell, when(spell))) : [line(["No alarms", "", ""])]));
  list("cleared", spells.flatMap((spell) => (spell.clearedMs === undefined ? [] : [[
    describe(spell), `${when(spell)}–${moment(spell.clearedMs, spell.sinceMs)}`, spell.outcome === "cleared-unseen" ? "It cleared while the dashboard was stopped" : "",
  ]])));
  const adviceLine = (/** @type {LogEntry} */ advice) => /** @type {Line} */ ([`${capitalised(advice.code)} ${advice.unit}`, when(advice), adviceNote(advice, state, measures)]);
  list("advised", (plant.advice ?? []).filter((advice) => !advice.outcome).map(adviceLine));
  list("advice", (plant.advice ?? []).map(adviceLine));
  list("sent", (plant.commands ?? []).map((command) => [commandWords(command, measures), when(command), commandNote(command)]));
}

/** @param {string} id @param {Line[]} lines */
function list(id, lines) {
  fill(byId(id), lines, () => lines.map(line));
  byId(`${id}-box`).hidden = !lines.length;
}

/** @param {Line} parts */
const line = ([text, time, note]) => make("li", "", make("span", "", text), make("time", "", time), ...(note ? [make("small", "", note)] : []));

/** @param {LogEntry} spell */
const gravity = (spell) => Number(alarmWords(spell.code)[1] === "alarm");

/** @param {LogEntry} spell */
function describe({ code, unit, reason }) {
  const words = alarmWords(code)[0];
  return `${unit === undefined ? "" : `${unit}${/^[a-z]/.test(words) ? "" : ":"} `}${words}${reason ? `: ${reasonWords(reason)}` : ""}`;
}

/** The shape tells the two levels apart without their colours. @param {LogEntry} spell @param {string} time */
function alarmLine(spell, time) {
  const item = line([`${gravity(spell) ? "■" : "▲"} ${describe(spell)}`, time, ""]);
  mark(item, alarmWords(spell.code)[1]);
  return item;
}

/** Advice that stands shows its present saving, and the rest that with which it was given. @param {LogEntry} advice @param {PlantState} state @param {Measures} measures */
function adviceNote(advice, state, measures) {
  const standing = advice.outcome ? undefined : state.advice?.find(({ unit, action }) => unit === advice.unit && action === advice.code);
  const saving = (standing ?? advice).savingPerHour;
  const { rate, rateScale } = measures.of(advice.detail);

  // A plant that plans its day also starts and stops sets for a saving that no single hour shows.
  const need = state.runHours ? "for the day's plan or the reserve" : advice.code === "start" && saving === 0 ? "needed for the load or the reserve" : "";
  const why = saving ? `saves ${figure(scaled(saving, rateScale))} ${rate}` : need;
  return [capitalised(outcomeWords(advice.outcome ?? "advised now")), why].filter(Boolean).join(" · ");
}

/** @param {LogEntry} command @param {Measures} measures */
function commandWords({ code, unit, detail }, measures) {
  if (code !== "set") return { fleet: "Load a new fleet", setup: "Change the network's access keys", restart: "Restart the controller" }[code] ?? "A command";
  /** @type {Record<string, unknown>} */
  const set = JSON.parse(detail ?? "{}");

  // Any new override also clears the manual output.
  const changes = Object.entries(set).filter(([key, value]) => key !== "mw" || value !== null || !("mode" in set)).map(([key, value]) => `${keyWords(key)} to ${valueWords(key, value, measures)}`);
  return `${unit === undefined ? "Set" : `${unit}: set`} ${changes.join(", ") || "nothing"}`;
}

/** A key may name its unit, and a power's may be the twin in kW. @param {string} key */
function keyWords(key) {
  const [, unit, field] = /^(?:unit\.(.+)\.)?(.*)$/s.exec(key) ?? [];
  return `${settingWords(field.replace(/Kw$/, "Mw").replace(/^kw$/, "mw"))}${unit ? ` of ${unit}` : ""}`;
}

/** @param {string} key @param {unknown} value @param {Measures} measures */
function valueWords(key, value, measures) {
  if (value === null) return "its default";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "number" || !/[km]w$/i.test(key)) return choiceWords(key, String(value));
  return `${measures.exact(/kw$/i.test(key) ? value / 1000 : value)} ${measures.power}`;
}

/** @param {LogEntry} command */
const commandNote = ({ outcome, reason, by }) => `${capitalised(outcomeWords(outcome ?? ""))}${reason ? `: ${reason}` : ""} · from ${by ?? "an unnamed sender"}`;
