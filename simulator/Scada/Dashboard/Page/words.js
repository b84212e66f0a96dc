// What the controller's codes mean to an operator. A code that is not here is shown as it came.

/** @import { Level } from "./dom.js" */

/** @type {Map<string, [string, Level]>} */
const statuses = new Map([
  ["ok", ["Demand met", undefined]],
  ["waiting", ["Waiting for inputs", "warning"]],
  ["holding", ["Holding", "warning"]],
  ["unmet", ["Unmet", "alarm"]],
  ["stopped", ["Stopped", "alarm"]],
]);

/** Those that begin in lower case follow a unit's name. @type {Map<string, [string, Level]>} */
const alarms = new Map([
  ["unmet", ["Demand or reserve is not met", "alarm"]],
  ["stale-demand", ["The demand meter is silent", "alarm"]],
  ["check-failed", ["Setpoints failed the final check", "alarm"]],
  ["no-swing", ["Nothing holds the frequency", "alarm"]],
  ["meter-mismatch", ["The meters do not add up to the demand", "warning"]],
  ["islanded", ["The plant is cut off from the grid", "warning"]],
  ["no-clock", ["The controller's clock is not set", "warning"]],
  ["duplicate", ["A second controller is running", "warning"]],
  ["overrun", ["A cycle ran late", "warning"]],
  ["bad-input", ["A message or command was refused", "warning"]],
  ["too-many-messages", ["The meters publish more often than the board can read", "warning"]],
  ["tripped", ["has tripped", "alarm"]],
  ["off", ["has tripped or stopped", "alarm"]],
  ["not-following", ["is not following its setpoint", "alarm"]],
  ["overload", ["is overloaded", "alarm"]],
  ["reverse-power", ["is drawing power", "alarm"]],
  ["off-but-producing", ["is counted as off, but is producing", "alarm"]],
  ["failed-start", ["failed to start", "alarm"]],
  ["locked-out", ["is locked out until an operator clears it", "warning"]],
  ["stale", ["has a silent meter", "warning"]],
]);

/** @param {Record<string, string>} words */
const lookUp = (words) => (/** @type {string} */ code) => (Object.hasOwn(words, code) ? words[code] : code);

/** @param {string} code @returns {[string, Level]} */
export const statusWords = (code) => statuses.get(code) ?? [code, "warning"];

/** @param {string} code @returns {[string, Level]} */
export const alarmWords = (code) => alarms.get(code) ?? [code, "warning"];

/** @param {string[]} codes @returns {Level} */
export const gravest = (codes) => (codes.some((code) => alarmWords(code)[1] === "alarm") ? "alarm" : codes.length ? "warning" : undefined);

export const reasonWords = lookUp({
  capacity: "too little capacity is running",
  minimum: "the units cannot go low enough",
  ramp: "the units cannot ramp fast enough",
  zone: "a prohibited zone is in the way",
  reserve: "the reserve is short",
});

export const limitWords = lookUp({
  min: "its minimum", max: "its maximum", ramp: "its ramp", zone: "a prohibited zone", reserve: "the reserve", charge: "its state of charge", peak: "the peak charge",
});

export const outcomeWords = lookUp({ unloading: "being unloaded", unanswered: "no answer" });

export const settingWords = lookUp({
  controlMode: "the mode", reserveMw: "the reserve", objective: "the objective", solver: "the solver", startStop: "starts and stops", telemetry: "the need for meters",
  demandFrom: "the demand's source", cycleMs: "the cycle (ms)", validForS: "a setpoint's life (s)", emissionPrice: "the emission price", seed: "the swarm's seed",
  population: "the swarm's size", staleAfterS: "the age of a stale input (s)", holdDemandS: "the hold of a stale demand (s)", followToleranceShare: "the following tolerance",
  followAfterS: "the following delay (s)", meterToleranceShare: "the meters' tolerance", minSavingShare: "the least saving", dwellS: "the dwell (s)",
  lookAheadMinutes: "the look-ahead (min)", deadbandMw: "the deadband", reserveLoadShare: "the reserve's share of load", coverLargestUnit: "cover for the largest unit",
  importPricePerMwh: "the import price per MWh", exportPricePerMwh: "the export price per MWh", paidPeakMw: "the peak paid for",
  mode: "the override", mw: "the manual output", marginMw: "the swing margin", costFactor: "the cost factor", outOfService: "out of service",
});

const choices = new Map([
  ["controlMode", lookUp({ advisory: "advisory only", control: "in control" })],
  ["objective", lookUp({ fuel: "least fuel cost", loss: "least losses", emission: "least emission", combined: "least fuel and priced emission" })],
  ["solver", lookUp({ auto: "automatic", gwo: "grey wolf swarm", "mfo-bat": "moth-flame and bat swarm" })],
  ["startStop", lookUp({ advise: "advised", command: "automatic" })],
]);

/** @param {string} key @param {string} value */
export const choiceWords = (key, value) => (key === "objective" && value.startsWith("emission:") ? `least ${value.slice("emission:".length)}` : (choices.get(key)?.(value) ?? value));

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A title and a cause for each way in which data is not live. */
export const doubts = {
  unheard: ["No data", "Nothing has been heard from this plant."],
  retained: ["Stale data", "This is the broker's last copy, of unknown age."],
  silent: ["Stale data", "The controller has fallen silent."],
  offline: ["Offline", "The controller has stopped or lost the broker."],
  unreadable: ["Stale data", "The plant's last message could not be read."],
  noBroker: ["Stale data", "No broker:"],
  noServer: ["Stale data", "This page has lost the dashboard's server, and keeps trying."],
  finished: ["Finished", "The simulation has ended. These are its last figures."],
};
