import { arrowThrough, byId, fill, find, make, mark, write } from "./dom.js";
import { counted, decimalsFor, duration, figure, fixed, isKnown } from "./format.js";
import { scaled } from "./measures.js";
import { doubts, gravest, statusWords } from "./words.js";

/** @import { Level } from "./dom.js" */

const area = byId("plants");
const search = find("find", HTMLInputElement);
const onlyAbnormal = find("abnormal", HTMLInputElement);
const byName = new Intl.Collator("en", { numeric: true });
const byLetter = new Intl.Collator("en", { sensitivity: "base" });

/** A tile for each plant. Tiles keep their order, so that none moves from under a finger. @param {PlantSummary[]} plants */
export function showOverview(plants) {
  const sorted = [...plants].sort((a, b) => byName.compare(a.name, b.name));
  fill(area, sorted.map((plant) => plant.name), () => sorted.map(makeTile));
  area.querySelectorAll("a").forEach((tile, index) => showTile(tile, sorted[index]));
  byId("no-plants").hidden = area.querySelector("a:not([hidden])") !== null;
  write("no-plants", !plants.length ? "No plant has been heard." : search.value.trim() ? "No plant matches." : "No plant needs attention.");

  const live = plants.filter((plant) => plant.freshness === "live");
  const demandMw = live.reduce((sum, plant) => sum + (plant.demandMw ?? 0), 0);
  const isInKw = plants.length > 0 && plants.every((plant) => plant.isInKw);
  write("overview-totals", [
    counted(plants.length, "plant"),
    `${live.length} live`,
    `${plants.length - live.length} not live`,
    `${live.filter((plant) => plant.alarmCount).length} with alarms`,
    `live demand ${isInKw ? `${figure(1000 * demandMw)} kW` : `${figure(demandMw)} MW`}`,
  ].join(" · "));
}

/** @param {PlantSummary} plant */
function makeTile({ name }) {
  const tile = make("a", "", make("b", "", name), make("span", "power"), make("span"));
  tile.href = `?${new URLSearchParams({ plant: name })}`;
  return tile;
}

/** @param {HTMLAnchorElement} tile @param {PlantSummary} plant */
function showTile(tile, plant) {
  const [text, level] = condition(plant);
  const [generation, demand] = [plant.generationMw, plant.demandMw].map((mw) => scaled(mw, plant.isInKw ? 1000 : 1));
  write(tile.children[1], `${fixed(generation, decimalsFor(demand))} of ${fixed(demand, decimalsFor(demand))} ${plant.isInKw ? "kW" : "MW"}`);
  write(tile.children[2], text);
  mark(tile, level);
  tile.hidden = (onlyAbnormal.checked && !level) || !holds(plant.name, search.value.trim());
}

/** Whatever the case and the accents. @param {string} name @param {string} wanted */
function holds(name, wanted) {
  const [text, part] = [name, wanted].map((each) => each.normalize("NFKD").replace(/\p{M}/gu, ""));
  return !part || Array.from({ length: text.length }, (_, at) => text.slice(at, at + part.length)).some((piece) => byLetter.compare(piece, part) === 0);
}

/** @param {PlantSummary} plant @returns {[string, Level]} */
function condition({ freshness, ageS, status, controlMode, alarmCount, alarmCodes }) {
  if (freshness !== "live") return [`${doubts[freshness][0]}${isKnown(ageS) ? `, ${duration(ageS)}` : ""}`, "stale"];
  const [words, level] = statusWords(status ?? "");
  if (alarmCount) return [level ? `${words}, ${counted(alarmCount, "alarm")}` : counted(alarmCount, "alarm"), level === "alarm" ? level : gravest(alarmCodes)];
  return [level ? words : controlMode === "control" ? "In control" : "Advisory", level];
}

arrowThrough(area, "a:not([hidden])");
