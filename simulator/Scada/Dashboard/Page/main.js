import { showAlarms } from "./alarms.js";
import { offerControls } from "./controls.js";
import { byId, find, mark, write } from "./dom.js";
import { showFigures } from "./figures.js";
import { counted, duration, isKnown } from "./format.js";
import { showOverview } from "./overview.js";
import { follow } from "./stream.js";
import { showTrends } from "./trends.js";
import { showUnits } from "./units.js";
import { alarmWords, doubts, statusWords } from "./words.js";

const span = find("span", HTMLSelectElement);

/** The last frame, with the parts that it left out taken from those before. @type {Frame | undefined} */
let shown;
let shownAtMs = 0;

/** @param {Frame} frame */
function receive(frame) {
  const hasNews = Boolean(frame.plant?.state ?? frame.plant?.fleet) || !shown;
  if (frame.isSimulated && !shown) span.value = "3600";
  shown = { ...frame, plant: frame.plant && { ...shown?.plant, ...frame.plant } };
  shownAtMs = Date.now();
  byId("plant").hidden = !shown.plant?.state;
  byId("overview").hidden = !shown.plants;
  if (hasNews) drawPlant();
  if (shown.plants) showOverview(shown.plants);
  showHeader(shown.plant?.freshness ?? (shown.brokerFault ? "noBroker" : "live"));
}

function lose() {
  if (shown?.plants) showOverview(shown.plants.map((plant) => ({ ...plant, freshness: "silent", ageS: undefined })));
  showHeader("noServer");
}

function drawPlant() {
  const plant = shown?.plant;
  if (!plant?.state) return;
  showFigures(plant, plant.state);
  showAlarms(plant, plant.state);
  showUnits(plant, plant.state);
  showTrends(plant, Number(span.value));
}

/** @param {Freshness | "noServer"} freshness */
function showHeader(freshness) {
  const isLive = freshness === "live";
  const state = shown?.plant?.state;
  const name = shown?.plant?.name ?? (shown ? "All plants" : "");
  const [status, level] = state ? statusWords(state.status) : [""];
  const alarms = isLive ? (state?.alarms ?? []) : [];
  write("title", name);
  write("status", !isLive ? "Not live" : state?.reason ? `${status}: ${state.reason}` : status);
  mark(byId("status"), isLive ? level : "stale");
  write("mode", !isLive || !state ? "" : state.controlMode === "control" ? "In control" : "Advisory only");
  write("alarm-count", alarms.length ? counted(alarms.length, "alarm") : "");
  mark(byId("alarm-count"), alarms.some((alarm) => alarmWords(alarm.code)[1] === "alarm") ? "alarm" : "warning");
  write("clock", !state ? "" : state.time ? `${new Date(state.time).toISOString().slice(0, 19).replace("T", " ")} UTC` : "Clock unset");
  write("cycle", state ? `cycle ${state.cycle}` : "");
  document.title = `${isLive ? "" : "NOT LIVE · "}${name} · Basepoint`;
  showDoubt(freshness);
  if (shown) offerControls(shown, isLive);
}

/** @param {Freshness | "noServer"} freshness */
function showDoubt(freshness) {
  document.body.classList.toggle("is-stale", freshness !== "live");
  byId("stale").hidden = freshness === "live";
  if (freshness === "live") return;
  const [title, cause] = doubts[freshness];
  const ageS = shown?.plant?.ageS;
  write("stale-title", title);
  write("stale-cause", freshness === "noBroker" ? `${cause} ${shown?.brokerFault ?? "connecting"}.` : cause);
  write("stale-age", isKnown(ageS) ? `Last live ${duration(ageS + (Date.now() - shownAtMs) / 1000)} ago.` : "");
}

addEventListener("resize", drawPlant);
byId("second-trend").addEventListener("change", drawPlant);
byId("not-auto").addEventListener("change", drawPlant);
follow(() => span.value, receive, lose);
