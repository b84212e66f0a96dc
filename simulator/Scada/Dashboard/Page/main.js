import { showAlarms } from "./alarms.js";
import { offerControls } from "./controls.js";
import { showDay } from "./day.js";
import { byId, find, mark, remember, write } from "./dom.js";
import { showFigures } from "./figures.js";
import { showFlows } from "./flows.js";
import { counted, duration, isKnown } from "./format.js";
import { Measures } from "./measures.js";
import { showOverview } from "./overview.js";
import { follow } from "./stream.js";
import { showTrends } from "./trends.js";
import { showUnits } from "./units.js";
import { doubts, gravest, reasonWords, statusWords } from "./words.js";

/** @import { Level } from "./dom.js" */

const span = find("span", HTMLSelectElement);
const hasOwnSpan = remember(span);

/** A unit that is counted as off and reads more than this share of its maximum is still running. */
const auxiliaryShare = 0.03;

/** The last frame, with the parts that it left unchanged taken from the one before. @type {Frame | undefined} */
let shown;
let shownAtMs = 0;
let drawnFrom = "";

/** @param {Frame} frame */
function receive(frame) {
  const { state, fleet, plan, commands, settings } = frame.plant ?? {};
  const hasNews = Boolean(state ?? fleet ?? plan ?? commands) || JSON.stringify(settings ?? {}) !== drawnFrom;
  drawnFrom = JSON.stringify(settings ?? {});
  if (frame.isSimulated && !shown && !hasOwnSpan) span.value = "3600";
  shown = { ...frame, plant: frame.plant && { ...frame.plant, ...Object.fromEntries(frame.unchanged.map((part) => [part, shown?.plant?.[part]])) } };
  shownAtMs = Date.now();
  byId("plant").hidden = !shown.plant?.state;
  byId("overview").hidden = !shown.plants;
  byId("history-fault").hidden = !frame.historyFault;
  write("history-fault", frame.historyFault ? `Trends and events are not being saved: ${frame.historyFault}.` : "");
  if (hasNews) drawPlant();
  if (shown.plants) showOverview(shown.plants);
  showHeader(frame.isFinished ? "finished" : (shown.plant?.freshness ?? (shown.brokerFault ? "noBroker" : "live")));
}

function lose() {
  if (shown?.plants) showOverview(shown.plants.map((plant) => ({ ...plant, freshness: "silent", ageS: undefined })));
  showHeader(shown?.isFinished ? "finished" : "noServer");
}

function drawPlant() {
  const plant = shown?.plant;
  if (!plant?.state) return;
  const { state } = plant;
  const measures = new Measures(plant);
  find("download", HTMLAnchorElement).href = `events.csv?${new URLSearchParams({ plant: plant.name })}`;
  byId("hybrid").hidden = !state.flows;
  showFigures(plant, state, measures);
  showAlarms(plant, state, measures);
  showUnits(plant, state, measures);
  showTrends(plant, state, measures, Number(span.value));
  if (!state.flows) return;
  showFlows(plant, state, measures);
  showDay(plant, state, measures);
}

/** The controller's "ok" speaks of its setpoints, and is not passed on while the meters tell otherwise.
 * @param {Plant} plant @param {PlantState} state @returns {[string, Level]} */
function statusOf({ fleet }, { status, reason, alarms, units }) {
  const runsWhileOff = (/** @type {UnitReading} */ { id, state, outputMw = 0 }) =>
    state === "off" && outputMw > auxiliaryShare * (fleet?.units.find((unit) => unit.id === id)?.maxMw ?? Infinity);
  if (status === "ok" && (units.some(runsWhileOff) || alarms.some(({ code }) => code === "off-but-producing" || code === "meter-mismatch"))) return ["Meters disagree", "warning"];
  const [words, level] = statusWords(status);
  return [reason ? `${words}: ${reasonWords(reason)}` : words, level];
}

/** @param {keyof typeof doubts | "live"} freshness */
function showHeader(freshness) {
  const isLive = freshness === "live";
  const state = shown?.plant?.state;
  const name = shown?.plant?.name ?? (shown ? "All plants" : "");
  const [status, level] = shown?.plant && state ? statusOf(shown.plant, state) : [""];
  const alarms = isLive ? (state?.alarms ?? []) : [];
  write("title", name);
  write("status", isLive ? status : "Not live");
  mark(byId("status"), isLive ? level : "stale");
  write("mode", !isLive || !state ? "" : state.controlMode === "control" ? "In control" : "Advisory only");
  write("alarm-count", alarms.length ? counted(alarms.length, "alarm") : "");
  mark(byId("alarm-count"), gravest(alarms.map((alarm) => alarm.code)));
  write("clock", !state ? "" : state.time ? `${new Date(state.time).toISOString().slice(0, 19).replace("T", " ")} UTC` : "Clock unset");
  write("cycle", state ? `cycle ${state.cycle}` : "");
  document.title = `${isLive ? "" : "NOT LIVE · "}${name} · Basepoint`;
  showDoubt(freshness);
  if (shown) offerControls(shown, isLive);
}

/** @param {keyof typeof doubts | "live"} freshness */
function showDoubt(freshness) {
  document.body.classList.toggle("is-stale", freshness !== "live");
  byId("stale").hidden = freshness === "live";
  if (freshness === "live") return;
  const [title, cause] = doubts[freshness];
  const ageS = shown?.plant?.ageS;
  write("stale-title", title);
  write("stale-cause", freshness === "noBroker" ? `${cause} ${shown?.brokerFault ?? "connecting"}.` : cause);
  write("stale-age", isKnown(ageS) && freshness !== "finished" ? `Last live ${duration(ageS + (Date.now() - shownAtMs) / 1000)} ago.` : "");
}

remember(find("second-trend", HTMLSelectElement));
addEventListener("resize", drawPlant);
byId("second-trend").addEventListener("change", drawPlant);
byId("not-auto").addEventListener("change", drawPlant);
follow(() => span.value, receive, lose);
