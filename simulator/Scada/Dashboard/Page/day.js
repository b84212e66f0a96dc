import { Chart } from "./chart.js";
import { byId, find, write } from "./dom.js";
import { isKnown } from "./format.js";
import { scaled } from "./measures.js";

/** @import { Measures } from "./measures.js" */

const hourMs = 3600000;
const pastHours = 12;
const planHours = 24;

/** From the axis outwards. @type {[TrendField, string][]} */
const layers = [["unitsMw", "unit"], ["gridMw", "grid"], ["renewablesMw", "renewable"], ["batteriesMw", "battery"]];

/** What happened, and beside it what the controller plans. @param {Plant} plant @param {PlantState} state @param {Measures} measures */
export function showDay(plant, state, measures) {
  const nowMs = state.time ? Date.parse(state.time) : (plant.day?.at(-1)?.atMs ?? Date.now());
  const past = (plant.day ?? []).filter((sample) => sample.atMs >= nowMs - pastHours * hourMs && sample.atMs <= nowMs);
  const { powers, charges } = planned(plant, state, nowMs);
  const [fromMs, toMs] = [nowMs - pastHours * hourMs, nowMs + planHours * hourMs];
  const [pastBands, planBands] = [stack(past, measures.perMw), stack(powers, measures.perMw)];
  const line = (/** @type {TrendSample[]} */ samples, /** @type {TrendField} */ field, /** @type {number} */ factor) =>
    samples.map(({ atMs, run, [field]: value }) => ({ atMs, run, value: scaled(value, factor) }));

  const loads = [line(past, "demandMw", measures.perMw), line(powers, "demandMw", measures.perMw)];
  const power = Chart.begin(find("day-power", SVGSVGElement), fromMs, toMs, [0, ...[...pastBands, ...planBands].flatMap(({ points }) => points).concat(loads.flat()).map(({ value }) => value)]);
  pastBands.forEach(({ kind, points }) => power?.band(kind, points));
  planBands.forEach(({ kind, points }) => power?.band(`${kind} planned`, points));
  loads.forEach((points) => power?.line("dashed", points));
  power?.divide(nowMs, "Happened", powers.length ? "Planned" : "No plan");

  const kinds = { unit: state.units.length, grid: state.grid, renewable: state.renewables?.length, battery: state.batteries?.length };
  for (const [kind, has] of Object.entries(kinds)) byId("day-keys").querySelector(`[data-kind=${kind}]`)?.toggleAttribute("hidden", !has);
  byId("day-charge-box").hidden = !state.batteries?.length;
  const charge = state.batteries?.length ? Chart.begin(find("day-charge", SVGSVGElement), fromMs, toMs, [0, 100]) : undefined;
  charge?.line("charge", line(past, "socShare", 100));
  charge?.line("charge planned", line(charges, "socShare", 100));
  charge?.divide(nowMs, "", "");
  write("day-note", !powers.length ? "" : plant.plan?.forecast === "given" ? "Planned on the forecast given" : "Planned on the controller's own forecast");
}

/** What supplies is piled above the axis, and what takes power below it. @param {TrendSample[]} samples @param {number} factor */
function stack(samples, factor) {
  return [Math.max, Math.min].flatMap((side) => {
    const tops = samples.map(() => 0);
    return layers.map(([field, kind]) => ({
      kind,
      points: samples.map(({ atMs, run, [field]: mw }, at) => {
        const base = tops[at];
        tops[at] += side(0, mw ?? 0) * factor;
        return /** @type {Point} */ ({ atMs, run, base, value: tops[at] });
      }),
    })).filter(({ points }) => points.some(({ base, value }) => base !== value));
  });
}

/** The plan from now on, by kind of resource: power as steps, and charge at each interval's end. @param {Plant} plant @param {PlantState} state @param {number} nowMs */
function planned({ plan, fleet }, state, nowMs) {
  const endMs = nowMs + planHours * hourMs;
  const kindOf = new Map(fleet?.resources.map(({ id, kind }) => [id, kind]));
  const capacities = fleet?.resources.map(({ capacityMwh }) => capacityMwh).filter(isKnown) ?? [];
  /** @type {TrendSample[]} */
  const powers = [];
  /** @type {TrendSample[]} */
  const charges = [{ atMs: nowMs, run: 0, peaks: {}, socShare: state.flows?.socShare }];
  let toMs = plan?.start ? Date.parse(plan.start) : nowMs;
  plan?.minutes.forEach((minutes, interval) => {
    const fromMs = Math.max(toMs, nowMs);
    toMs += 60000 * minutes;
    if (toMs <= nowMs || fromMs >= endMs) return;
    const totals = Object.fromEntries(layers.map(([field, kind]) => [field, sum(plan.outputsMw[interval].filter((_, at) => (kindOf.get(plan.ids[at]) ?? "unit") === kind))]));
    powers.push(...[fromMs, Math.min(toMs, endMs)].map((atMs) => ({ atMs, run: 0, peaks: {}, demandMw: plan.load[interval], ...totals })));
    const shares = plan.socShare?.[interval];
    if (shares && toMs <= endMs) charges.push({ atMs: toMs, run: 0, peaks: {}, socShare: sum(shares.map((share, at) => share * capacities[at])) / sum(capacities) });
  });
  return { powers, charges };
}

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);
