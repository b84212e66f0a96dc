import { arrowThrough, byId, fill, find, make, mark, write } from "./dom.js";
import { counted, decimalsFor, duration, figure, fixed, isKnown } from "./format.js";
import { doubts, statusWords } from "./words.js";

/** @import { Level } from "./dom.js" */

const area = byId("plants");
const search = find("find", HTMLInputElement);
const onlyAbnormal = find("abnormal", HTMLInputElement);
const byName = new Intl.Collator("en", { numeric: true });

/** A tile for each plant. Tiles keep their order, so that none moves from under a finger. @param {PlantSummary[]} plants */
export function showOverview(plants) {
  const sorted = [...plants].sort((a, b) => byName.compare(a.name, b.name));
  fill(area, sorted.map((plant) => plant.name), () => sorted.map(makeTile));
  area.querySelectorAll("a").forEach((tile, index) => showTile(tile, sorted[index]));

  const live = plants.filter((plant) => plant.freshness === "live");
  const demandMw = live.reduce((sum, plant) => sum + (plant.demandMw ?? 0), 0);
  write("overview-totals", [
    counted(plants.length, "plant"),
    `${live.length} live`,
    `${plants.length - live.length} not live`,
    `${live.filter((plant) => plant.alarmCount).length} with alarms`,
    `live demand ${figure(demandMw)} MW`,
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
  const decimals = decimalsFor(plant.demandMw);
  write(tile.children[1], `${fixed(plant.generationMw, decimals)} of ${fixed(plant.demandMw, decimals)} MW`);
  write(tile.children[2], text);
  mark(tile, level);
  tile.hidden = (onlyAbnormal.checked && !level) || !plant.name.toLowerCase().includes(search.value.trim().toLowerCase());
}

/** @param {PlantSummary} plant @returns {[string, Level]} */
function condition({ freshness, ageS, status, controlMode, alarmCount }) {
  if (freshness !== "live") return [`${doubts[freshness][0]}${isKnown(ageS) ? `, ${duration(ageS)}` : ""}`, "stale"];
  const [words, level] = statusWords(status ?? "");
  if (alarmCount) return [level ? `${words}, ${counted(alarmCount, "alarm")}` : counted(alarmCount, "alarm"), level ?? "warning"];
  return [level ? words : controlMode === "control" ? "In control" : "Advisory", level];
}

arrowThrough(area, "a:not([hidden])");
