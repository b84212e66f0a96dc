import { Chart } from "./chart.js";
import { find, write } from "./dom.js";
import { scaled } from "./measures.js";

/** @import { Measures } from "./measures.js" */

const second = find("second-trend", HTMLSelectElement);

/** @param {Plant} plant @param {PlantState} state @param {Measures} measures @param {number} spanS */
export function showTrends(plant, state, measures, spanS) {
  const field = /** @type {TrendField} */ (second.value);
  const samples = plant.trend ?? [];
  const objective = measures.of(state.objective);
  const isMarginal = field === "marginalCost";
  write(second.options[2], objective.title);
  write("second-caption", `${second.selectedOptions[0].text}, ${isMarginal ? objective.marginal : measures.money("h")}`);
  draw(find("power-trend", SVGSVGElement), samples, spanS, ["generationMw", "demandMw"], measures.perMw);

  // Another objective's marginal figure is in another unit.
  const comparable = samples.map((sample) => (!isMarginal || (sample.objective ?? undefined) === state.objective ? sample : { atMs: sample.atMs, run: sample.run, peaks: {} }));
  draw(find("cost-trend", SVGSVGElement), comparable, spanS, [field], isMarginal ? objective.scale : 1);
}

/** Each figure's mean is a line, over a band from its lowest to its highest.
 * @param {SVGSVGElement} svg @param {TrendSample[]} samples @param {number} spanS @param {TrendField[]} fields @param {number} factor */
function draw(svg, samples, spanS, fields, factor) {
  const means = fields.map((field) => samples.map(({ atMs, run, [field]: mean }) => ({ atMs, run, value: scaled(mean, factor) })));
  const peaks = fields.map((field) => samples.map(({ atMs, run, [field]: mean, peaks: { [field]: [low, high] = [mean, mean] } }) => (
    { atMs, run, base: scaled(low, factor), value: scaled(high, factor) })));
  const endMs = samples.at(-1)?.atMs ?? 0;
  const chart = Chart.begin(svg, endMs - 1000 * spanS, endMs, peaks.flat().flatMap(({ base, value }) => [base, value]));
  peaks.forEach((points) => chart?.band("peaks", points));
  means.forEach((points, index) => chart?.line(fields[index] === "demandMw" ? "dashed" : "", points));
}
