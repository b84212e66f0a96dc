import { find, write } from "./dom.js";
import { fixed, isKnown, moneyPer, timeOfDay } from "./format.js";

const second = find("second-trend", HTMLSelectElement);
const margin = { left: 66, right: 16, top: 10, bottom: 20 };
const timeStepsS = [60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 21600, 43200];

/** The least share of its values that an axis spans, so that a meter's noise looks as small as it is. */
const leastSpread = 0.02;

/** @param {Plant} plant @param {number} spanS */
export function showTrends(plant, spanS) {
  const field = /** @type {TrendField} */ (second.value);
  write("second-caption", `${second.selectedOptions[0].text}, ${moneyPer(plant, field === "marginalCost" ? "MWh" : "h")}`);
  draw(find("power-trend", SVGSVGElement), plant.trend ?? [], spanS, ["generationMw", "demandMw"]);
  draw(find("cost-trend", SVGSVGElement), plant.trend ?? [], spanS, [field]);
}

/** @param {SVGSVGElement} chart @param {TrendSample[]} samples @param {number} spanS @param {TrendField[]} fields */
function draw(chart, samples, spanS, fields) {
  const { width, height } = chart.getBoundingClientRect();
  const values = samples.flatMap((sample) => fields.map((field) => sample[field])).filter(isKnown);
  if (!values.length) {
    chart.replaceChildren(shape("text", { x: width / 2, y: height / 2, "text-anchor": "middle" }, "No values yet"));
    return;
  }

  const [right, bottom] = [width - margin.right, height - margin.bottom];
  const endMs = samples[samples.length - 1].atMs;
  const { low, high, step } = axis(Math.min(...values), Math.max(...values));
  const x = (/** @type {number} */ atMs) => right - ((right - margin.left) * (endMs - atMs)) / (1000 * spanS);
  const y = (/** @type {number} */ value) => bottom - ((bottom - margin.top) * (value - low)) / (high - low);
  const stepMs = 1000 * (timeStepsS.find((stepS) => (stepS / spanS) * (right - margin.left) >= 64) ?? spanS);
  chart.replaceChildren(
    ...multiples(step, low, high).flatMap((value) => [
      shape("line", { x1: margin.left, x2: right, y1: y(value), y2: y(value) }),
      shape("text", { x: margin.left - 6, y: y(value) + 4, "text-anchor": "end" }, fixed(value, Math.max(0, -Math.floor(Math.log10(step))))),
    ]),
    ...multiples(stepMs, endMs - 1000 * spanS, endMs).map((atMs) => shape("text", { x: x(atMs), y: height - 4, "text-anchor": "middle" }, timeOfDay(atMs).slice(0, 5))),
    ...fields.map((field) => shape("path", { class: field === "demandMw" ? "dashed" : "", d: trace(samples, field, x, y) })));
}

/** The pen is lifted over every silence and unknown value.
 * @param {TrendSample[]} samples @param {TrendField} field @param {(atMs: number) => number} x @param {(value: number) => number} y */
function trace(samples, field, x, y) {
  return samples.map((sample, index) => {
    const [value, before] = [sample[field], samples[index - 1]];
    if (!isKnown(value)) return "";
    const point = `${x(sample.atMs).toFixed(1)} ${y(value).toFixed(1)}`;
    return before?.run === sample.run && isKnown(before[field]) ? `L${point}` : `M${point}h0`;
  }).join("");
}

/** Round ends and a step of 1, 2 or 5 times a power of ten. @param {number} least @param {number} most */
function axis(least, most) {
  const middle = (least + most) / 2;
  const spread = Math.max(most - least, leastSpread * Math.abs(middle), 1e-3);
  const power = 10 ** Math.floor(Math.log10(spread / 4));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= spread / 4) ?? 10);
  return { low: step * Math.floor((middle - spread / 2) / step), high: step * Math.ceil((middle + spread / 2) / step), step };
}

/** @param {number} step @param {number} from @param {number} to */
function multiples(step, from, to) {
  const first = Math.ceil(from / step - 1e-9);
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}

/** @param {string} tag @param {Record<string, string | number>} attributes */
function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}
