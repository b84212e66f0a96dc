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

/** @type {Map<string, [string, Level]>} */
const alarms = new Map([
  ["unmet", ["Demand or reserve is not met", "alarm"]],
  ["stale-demand", ["The demand meter is silent", "alarm"]],
  ["check-failed", ["Setpoints failed the final check", "alarm"]],
  ["too-many-messages", ["The meters publish more often than the board can read", "warning"]],
  ["duplicate", ["A second controller is running", "warning"]],
  ["overrun", ["A cycle ran late", "warning"]],
  ["bad-input", ["A message or command was refused", "warning"]],
  ["off", ["has tripped or stopped", "alarm"]],
  ["not-following", ["is not following its setpoint", "alarm"]],
  ["stale", ["has a silent meter", "warning"]],
]);

/** @param {string} code @returns {[string, Level]} */
export const statusWords = (code) => statuses.get(code) ?? [code, "warning"];

/** @param {string} code @returns {[string, Level]} */
export const alarmWords = (code) => alarms.get(code) ?? [code, "warning"];

/** A title and a cause for each way in which data is not live. */
export const doubts = {
  unheard: ["No data", "Nothing has been heard from this plant."],
  retained: ["Stale data", "This is the broker's last copy, of unknown age."],
  silent: ["Stale data", "The controller has fallen silent."],
  offline: ["Offline", "The controller has stopped or lost the broker."],
  unreadable: ["Stale data", "The plant's last message could not be read."],
  noBroker: ["Stale data", "No broker:"],
  noServer: ["Stale data", "This page has lost the dashboard's server, and keeps trying."],
};
