import { arrowThrough, byId, fill, find, make, mark, write } from "./dom.js";
import { decimalsFor, figure, fixed, isKnown } from "./format.js";
import { RangeBar } from "./range.js";
import { openUnit, refreshUnit } from "./unit-dialog.js";
import { alarmWords } from "./words.js";

const area = byId("units");
const onlyNotAuto = find("not-auto", HTMLInputElement);
const rowsPerTable = 20;
const narrowestTablePx = 350;
const letterPx = 8;

const columns = [
  ["name", "Unit"], ["state", "State"], ["end low", "Min"], ["", "Range, MW"], ["end", "Max"],
  ["number", "Measured"], ["number", "Setpoint"], ["number aim", "Target"], ["limit", "Limit"], ["number increment", "Incr. cost"],
];

/** @type {UnitRow[]} */
let rows = [];

class UnitRow {
  /** @param {string} id @param {UnitOutline | undefined} outline */
  constructor(id, outline) {
    const name = make("button", "", id);
    name.title = id;
    this.cells = columns.map(([className], index) => make(index ? "td" : "th", className));
    this.cells[0].scope = "row";
    this.cells[0].append(name);
    this.element = make("tr", "", ...this.cells);
    this.element.addEventListener("click", () => openUnit(id));
    if (!outline) return;
    this.bar = new RangeBar(outline);
    this.cells[2].append(String(Number(outline.minMw.toPrecision(4))));
    this.cells[3].append(this.bar.element);
    this.cells[4].append(String(Number(outline.maxMw.toPrecision(4))));
  }

  /** @param {UnitReading} unit @param {{ decimals: number, lookAheadMinutes?: number, alarmed: Set<string | undefined>, isTightest: boolean }} view */
  show(unit, { decimals, lookAheadMinutes, alarmed, isTightest }) {
    const [, state, , , , measured, setpoint, target, limit, increment] = this.cells;
    write(state, unit.state !== "auto" ? unit.state.replace("-", " ") : isTightest && unit.limit ? `at ${unit.limit}` : "auto");
    state.classList.toggle("unusual", unit.state !== "auto");
    mark(state, alarmed.has(unit.id) ? alarmWords(unit.state)[1] : undefined);
    write(measured, fixed(unit.measuredMw, decimals));
    write(setpoint, fixed(unit.setpointMw, decimals));
    write(target, fixed(unit.targetMw, decimals));
    write(limit, unit.limit ?? "");
    write(increment, figure(unit.state === "off" ? undefined : unit.incrementalCost));
    this.bar?.show(unit, lookAheadMinutes);
  }
}

/** @param {Plant} plant @param {PlantState} state */
export function showUnits(plant, state) {
  const units = state.units.filter((unit) => !onlyNotAuto.checked || unit.state !== "auto");
  const outlines = plant.fleet?.units ?? [];
  const lookAheadMinutes = plant.settings?.lookAheadMinutes;
  const nameLetters = Math.min(24, Math.max(4, ...units.map((unit) => unit.id.length)));
  const tables = Math.max(1, Math.min(Math.ceil(units.length / rowsPerTable), Math.floor(area.clientWidth / (narrowestTablePx + nameLetters * letterPx))));
  const widthPx = area.clientWidth / tables - nameLetters * letterPx;
  const isTightest = widthPx < 570;
  area.classList.toggle("compact", units.length > 10 || widthPx < 900);
  area.classList.toggle("tight", widthPx < 730);
  area.classList.toggle("tightest", isTightest);
  area.style.setProperty("--name", `${nameLetters + 3}ch`);
  fill(area, [units.map((unit) => unit.id), outlines, tables], () => build(units, outlines, tables));

  const decimals = decimalsFor(Math.min(999, Math.max(0, ...outlines.map((outline) => outline.maxMw))));
  const alarmed = new Set(state.alarms.map((alarm) => alarm.unit));
  units.forEach((unit, index) => rows[index].show(unit, { decimals, lookAheadMinutes, alarmed, isTightest }));
  write("units-heading", `${plant.fleet?.name ?? "Fleet"}: ${state.units.filter((unit) => unit.state !== "off").length} of ${state.units.length} units running`);
  write("window-key", isKnown(lookAheadMinutes) ? `Ramp window, ${lookAheadMinutes} min` : "Ramp window");
  refreshUnit(plant, decimals);
}

/** @param {UnitReading[]} units @param {UnitOutline[]} outlines @param {number} tables */
function build(units, outlines, tables) {
  const outlineOf = new Map(outlines.map((outline) => [outline.id, outline]));
  const perTable = Math.ceil(units.length / tables);
  rows = units.map((unit) => new UnitRow(unit.id, outlineOf.get(unit.id)));
  return Array.from({ length: tables }, (_, table) => make("table", "",
    make("thead", "", make("tr", "", ...columns.map(([className, title]) => make("th", className, title)))),
    make("tbody", "", ...rows.slice(table * perTable, (table + 1) * perTable).map((row) => row.element))));
}

arrowThrough(area, "button");
