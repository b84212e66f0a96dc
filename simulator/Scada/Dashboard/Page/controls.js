import { byId, fill, find, mark, write } from "./dom.js";
import { isKnown } from "./format.js";
import { Measures } from "./measures.js";
import { readingsOf } from "./resources.js";
import { capitalised, choiceWords, settingWords } from "./words.js";

const leverUnit = find("lever-unit", HTMLSelectElement);
const settingsDialog = find("settings-dialog", HTMLDialogElement);
const settingsForm = find("settings-form", HTMLFormElement);
const confirmDialog = find("confirm-dialog", HTMLDialogElement);
const load = find("load", HTMLInputElement);
const token = find("token", HTMLInputElement);
const accessWords = { readOnly: "Read-only", localOnly: "Read-only from this machine", token: "Commands need the token", open: "Commands allowed" };

/** @type {Plant | undefined} */
let plant;
let measures = new Measures({ isInKw: false });
/** What waits for confirmation. @type {{ text: string, command: object } | undefined} */
let proposal;
/** The settings as they were when the form opened, so that only what the operator changed is sent. @type {Record<string, string>} */
let opened = {};

/** Shows the controls that this viewer may use, and disables them while the data is not live. @param {Frame} frame @param {boolean} isLive */
export function offerControls(frame, isLive) {
  plant = frame.plant;
  measures = new Measures(plant ?? { isInKw: false });
  const mayCommand = frame.access === "open" || frame.access === "token";
  const ids = plant?.state ? readingsOf(plant.state).map((unit) => unit.id) : [];
  write("access", frame.isSimulated ? "Simulation" : accessWords[frame.access]);
  byId("operate").hidden = !mayCommand;
  byId("levers").hidden = !frame.isSimulated;
  byId("override-form").hidden = !mayCommand || !isLive;
  byId("token-field").hidden = frame.access !== "token";
  token.required = frame.access === "token";
  for (const id of ["levers", "commands"]) find(id, HTMLFieldSetElement).disabled = !isLive;
  fill(leverUnit, ids, () => ids.map((id) => new Option(id, id)));

  // The default shows until the operator types, and so survives a reload.
  const held = isKnown(frame.heldLoadMw) ? String(measures.exact(frame.heldLoadMw)) : "";
  if (load.defaultValue !== held) load.defaultValue = held;
  write("held", held && `Held at ${held} ${measures.power}`);
}

/** Asks for confirmation, with the focus on Cancel: a second Enter must not send. @param {string} text @param {object} set @param {string} [unit] */
export function propose(text, set, unit) {
  proposal = { text, command: { plant: plant?.name, unit, set } };
  write("confirm-text", `On ${plant?.name}: ${text}.`);
  confirmDialog.showModal();
  byId("confirm-cancel").focus();
}

/** @param {"command" | "simulation"} path @param {object} request @param {string} text */
async function send(path, request, text) {
  const output = byId("answer");
  write(output, `Sending: ${text}…`);
  mark(output, undefined);
  const headers = { "Content-Type": "application/json", ...(token.value ? { Authorization: `Bearer ${token.value}` } : {}) };
  token.value = "";
  /** @type {{ ok?: boolean, reason?: string }} */
  const answer = await fetch(path, { method: "POST", headers, body: JSON.stringify(request) })
    .then((response) => response.json())
    .catch(() => ({ reason: "the server was lost, and the command may still have been applied" }));
  const accepted = path === "command" ? "Acknowledged" : "From the next cycle";
  write(output, answer.ok ? `${accepted}: ${text}.` : `${answer.ok === false ? "Refused" : "No answer"} (${text}): ${answer.reason}.`);
  mark(output, answer.ok ? undefined : "warning");
  output.scrollIntoView({ block: "nearest" });
}

function openSettings() {
  const { reserveMw = 0, objective = "fuel", solver = "auto", startStop } = plant?.settings ?? {};
  const pollutants = Object.keys(plant?.state?.emissions ?? {}).map((name) => `emission:${name}`);
  const choices = {
    controlMode: ["advisory", "control"], objective: ["fuel", "loss", "emission", ...pollutants, "combined", objective],
    solver: ["auto", "exact", "gwo", "mfo-bat"], startStop: ["advise", "command"],
  };
  for (const [key, values] of Object.entries(choices)) {
    settingsForm.querySelector(`[name=${key}]`)?.replaceChildren(...[...new Set(values)].map((value) => new Option(capitalised(choiceWords(key, value)), value)));
  }

  byId("start-stop-field").hidden = !startStop;
  opened = { controlMode: plant?.state?.controlMode ?? "advisory", reserveMw: String(measures.exact(reserveMw)), objective, solver, startStop: startStop ?? "advise" };
  for (const [key, value] of Object.entries(opened)) Object.assign(settingsForm.elements.namedItem(key) ?? {}, { value });
  settingsDialog.showModal();
}

function proposeSettings() {
  const changes = [...new FormData(settingsForm)].filter(([key, value]) => value !== opened[key]);
  settingsDialog.close();
  if (!changes.length) return;
  const words = (/** @type {string} */ key, /** @type {string} */ value) => (key === "reserveMw" ? `${value} ${measures.power}` : choiceWords(key, value));
  propose(
    `change ${changes.map(([key, value]) => `${settingWords(key)} from ${words(key, opened[key])} to ${words(key, String(value))}`).join(", ")}`,
    Object.fromEntries(changes.map(([key, value]) => [key, key === "reserveMw" ? measures.toMw(Number(value)) : value])));
}

function confirmProposal() {
  confirmDialog.close();
  if (proposal) send("command", proposal.command, proposal.text);
  proposal = undefined;
}

function holdLoad() {
  send("simulation", { action: "holdLoad", mw: measures.toMw(load.valueAsNumber) }, `hold the load at ${load.valueAsNumber} ${measures.power}`);
}

for (const [id, submit] of Object.entries({ "load-form": holdLoad, "settings-form": proposeSettings, "confirm-form": confirmProposal })) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
}

for (const action of ["trip", "restore"]) {
  byId(action).addEventListener("click", () => send("simulation", { action, unit: leverUnit.value }, `${action} ${leverUnit.value}`));
}

for (const button of document.querySelectorAll("[data-close]")) button.addEventListener("click", () => button.closest("dialog")?.close());
byId("release-load").addEventListener("click", () => send("simulation", { action: "releaseLoad" }, "follow the load curve"));
byId("open-settings").addEventListener("click", openSettings);
