import { arrowThrough, byId, fill, find, make, mark, write } from "./dom.js";
import { figure, fixed, isKnown } from "./format.js";
import { scaled } from "./measures.js";
import { RangeBar } from "./range.js";
import { isUnheard, outlinesOf, overrideTag, readingsOf, settingsOf, stateWords } from "./resources.js";
import { openUnit, refreshUnit } from "./unit-dialog.js";
import { gravest } from "./words.js";

/** @import { Measures } from "./measures.js" */

const area = byId("units");
const onlyNotAuto = find("not-auto", HTMLInputElement);
const rowsPerTable = 20;
const narrowestTablePx = 350;
const letterPx = 9.5;

const columns = [
  ["name", "Unit"], ["state", "State"], ["end low", "Min"], ["bar", "Range"], ["end high", "Max"],
  ["number", "Measured"], ["number", "Setpoint"], ["number aim", "Target"], ["limit", "Limit"], ["number increment", "Incremental"], ["number hours", "Run hours"],
];

/** @type {UnitRow[]} */
let rows = [];

class UnitRow {
  /** @param {string} id @param {UnitOutline | undefined} outline @param {Measures} measures */
  constructor(id, outline, measures) {
    this.cells = columns.map(([className], index) => make(index ? "td" : "th", className));
    this.cells[0].scope = "row";
    this.cells[0].append(make("button", "", id));
    this.cells[1].append(make("span"), make("small"));
    this.element = make("tr", "", ...this.cells);
    this.element.addEventListener("click", () => openUnit(id));
    if (!outline) return;
    this.bar = new RangeBar(outline);
    this.cells[2].append(endText(outline.minMw, measures));
    this.cells[3].append(this.bar.element);
    this.cells[4].append(endText(outline.maxMw, measures));
  }

  /** @param {UnitReading} unit @param {Plant} plant @param {PlantState} now @param {Measures} measures @param {boolean} isTightest */
  show(unit, plant, now, measures, isTightest) {
    const [, state, , , , measured, setpoint, target, limit, increment, hours] = this.cells;
    write(state.children[0], unit.state === "auto" && isTightest && unit.limit ? `${unit.limit} limit` : stateWords(unit));
    write(state.children[1], overrideTag(unit, settingsOf(plant, unit.id)));
    state.classList.toggle("unusual", unit.state !== "auto");
    mark(state, gravest(now.alarms.filter((alarm) => alarm.unit === unit.id).map((alarm) => alarm.code)));
    write(measured, measures.number(unit.measuredMw));
    write(setpoint, measures.number(unit.setpointMw));
    write(target, measures.number(unit.targetMw));
    write(limit, unit.limit ?? "");
    write(increment, figure(unit.state === "off" ? undefined : scaled(unit.incrementalCost, measures.of(now.objective).scale)));
    write(hours, fixed(now.runHours?.[now.units.indexOf(unit)], 1));
    this.bar?.show(unit, plant.settings?.lookAheadMinutes);
  }
}

/** @param {Plant} plant @param {PlantState} state @param {Measures} measures */
export function showUnits(plant, state, measures) {
  const units = readingsOf(state).filter((unit) => !onlyNotAuto.checked || unit.state !== "auto");
  const outlines = outlinesOf(plant);
  const lookAheadMinutes = plant.settings?.lookAheadMinutes;
  const nameLetters = Math.min(24, Math.max(4, ...units.map((unit) => lettersWide(unit.id))));
  const tables = Math.max(1, Math.min(Math.ceil(units.length / rowsPerTable), Math.floor(area.clientWidth / (narrowestTablePx + nameLetters * letterPx))));
  const widthPx = area.clientWidth / tables - nameLetters * letterPx - (state.runHours ? 80 : 0);
  const isTightest = widthPx < 570;
  area.classList.toggle("compact", units.length > 10 || widthPx < 1000);
  area.classList.toggle("tight", widthPx < 780);
  area.classList.toggle("tightest", isTightest);
  area.classList.toggle("folded", tables === 1 && widthPx < 480);
  area.classList.toggle("timed", Boolean(state.runHours));
  area.style.setProperty("--name", `${nameLetters * letterPx + 14}px`);
  area.style.setProperty("--end", `${Math.max(3, ...outlines.flatMap(({ minMw, maxMw }) => [minMw, maxMw].map((mw) => endText(mw, measures).length))) + 2}ch`);
  fill(area, [units.map((unit) => unit.id), outlines, tables, measures.power], () => build(units, outlines, tables, measures));
  units.forEach((unit, index) => rows[index].show(unit, plant, state, measures, isTightest));

  write("units-heading", `${plant.fleet?.name ?? "Fleet"}${state.units.length ? `: ${running(state.units)}` : ""}`);
  write("window-key", isKnown(lookAheadMinutes) ? `Ramp window, ${lookAheadMinutes} min` : "Ramp window");
  refreshUnit(plant, measures);
}

/** @param {UnitReading[]} units */
function running(units) {
  const unheard = units.filter(isUnheard).length;
  if (unheard === units.length) return "no unit has been heard";
  return `${units.filter((unit) => unit.state !== "off").length - unheard} of ${units.length} units running${unheard ? `, ${unheard} not heard` : ""}`;
}

/** Chinese, Japanese and Korean letters take two places. @param {string} name */
const lettersWide = (name) => name.length + (name.match(/[\u2e80-\ud7a3\uff01-\uff60]/g)?.length ?? 0);

/** @param {number} mw @param {Measures} measures */
const endText = (mw, measures) => String(Number((mw * measures.perMw).toPrecision(4))).replace("-", "−");

/** @param {UnitReading[]} units @param {UnitOutline[]} outlines @param {number} tables @param {Measures} measures */
function build(units, outlines, tables, measures) {
  const outlineOf = new Map(outlines.map((outline) => [outline.id, outline]));
  const perTable = Math.ceil(units.length / tables);
  rows = units.map((unit) => new UnitRow(unit.id, outlineOf.get(unit.id), measures));
  if (!rows.length) return [make("p", "empty", onlyNotAuto.checked ? "Every unit is in auto." : "The plant lists no units.")];
  return Array.from({ length: tables }, (_, table) => make("table", "",
    make("thead", "", make("tr", "", ...columns.map(([className, title]) => make("th", className, className === "bar" ? `${title}, ${measures.power}` : title)))),
    make("tbody", "", ...rows.slice(table * perTable, (table + 1) * perTable).map((row) => row.element))));
}

arrowThrough(area, "button");
