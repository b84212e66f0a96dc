import { fixed, isKnown } from "./format.js";

const margin = { left: 58, right: 16, top: 10, bottom: 20 };
const dayS = 86400;
const timeStepsS = [60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 21600, 43200, dayS, 2 * dayS, 4 * dayS, 7 * dayS, 14 * dayS];

/** The least share of its values that an axis spans, so that a meter's noise looks as small as it is. */
const leastSpread = 0.02;

/** Below this height, more than three values crowd an axis. */
const lowChartPx = 70;

/** Axes of time and value in an SVG element, on which lines and bands are drawn. */
export class Chart {
  /** Empties the element and draws the axes, or says that there is nothing to draw.
   * @param {SVGSVGElement} svg @param {number} fromMs @param {number} toMs @param {(number | undefined)[]} values What the value axis must hold. */
  static begin(svg, fromMs, toMs, values) {
    const known = values.filter(isKnown);
    if (known.length) return new Chart(svg, fromMs, toMs, Math.min(...known), Math.max(...known));
    svg.replaceChildren(shape("text", { x: "50%", y: "50%", "text-anchor": "middle" }, "No values yet"));
    return undefined;
  }

  /** @param {SVGSVGElement} svg @param {number} fromMs @param {number} toMs @param {number} least @param {number} most */
  constructor(svg, fromMs, toMs, least, most) {
    const { width, height } = svg.getBoundingClientRect();
    const [right, bottom] = [width - margin.right, height - margin.bottom];
    const { low, high, step } = axis(least, most, bottom - margin.top < lowChartPx ? 2 : 4);
    const stepS = timeStepsS.find((each) => ((1000 * each) / (toMs - fromMs)) * (right - margin.left) >= 60) ?? (toMs - fromMs) / 1000;
    this.svg = svg;
    this.bottom = bottom;
    this.x = (/** @type {number} */ atMs) => margin.left + (right - margin.left) * Math.max(0, (atMs - fromMs) / (toMs - fromMs));
    this.y = (/** @type {number} */ value) => bottom - ((bottom - margin.top) * (value - low)) / (high - low);
    svg.replaceChildren(
      ...multiples(step, low, high).flatMap((value) => [
        shape("line", { x1: margin.left, x2: right, y1: this.y(value), y2: this.y(value) }),
        shape("text", { x: margin.left - 6, y: this.y(value) + 4, "text-anchor": "end" }, fixed(value, Math.max(0, -Math.floor(Math.log10(step))))),
      ]),
      ...multiples(1000 * stepS, fromMs, toMs).map((atMs) => shape("text", { x: this.x(atMs), y: height - 4, "text-anchor": "middle" }, tick(atMs, stepS))));
  }

  /** The pen is lifted over every silence and unknown value. @param {string} className @param {Point[]} points */
  line(className, points) {
    const d = stretches(points).map((stretch) => `M${stretch.map((point) => this.#at(point.atMs, point.value)).join("L")}h0`).join("");
    this.svg.append(shape("path", { class: className, d }));
  }

  /** Fills between each point's base and its value. @param {string} className @param {Point[]} points */
  band(className, points) {
    const outline = (/** @type {Point[]} */ stretch) => [...stretch.map((point) => this.#at(point.atMs, point.value)), ...stretch.map((point) => this.#at(point.atMs, point.base)).reverse()];
    this.svg.append(shape("path", { class: `band ${className}`, d: stretches(points).map((stretch) => `M${outline(stretch).join("L")}Z`).join("") }));
  }

  /** Marks the present, and names what lies on either side. @param {number} atMs @param {string} before @param {string} after */
  divide(atMs, before, after) {
    const x = this.x(atMs);
    this.svg.append(
      shape("line", { class: "now", x1: x, x2: x, y1: 0, y2: this.bottom }),
      shape("text", { x: x - 5, y: margin.top - 1, "text-anchor": "end" }, before),
      shape("text", { x: x + 5, y: margin.top - 1 }, after));
  }

  /** @param {number} atMs @param {number} [value] */
  #at(atMs, value = 0) {
    return `${this.x(atMs).toFixed(1)} ${this.y(value).toFixed(1)}`;
  }
}

/** The runs of known points that may be joined. @param {Point[]} points */
function stretches(points) {
  /** @type {Point[][]} */
  const found = [];
  points.forEach((point, index) => {
    if (!isKnown(point.value)) return;
    if (points[index - 1]?.run !== point.run || !isKnown(points[index - 1].value)) found.push([]);
    found[found.length - 1].push(point);
  });
  return found;
}

/** @param {number} atMs @param {number} stepS */
const tick = (atMs, stepS) => new Date(atMs).toUTCString().slice(...(stepS >= dayS / 2 && atMs % (1000 * dayS) === 0 ? [5, 11] : [17, 22]));

/** Round ends and a step of 1, 2 or 5 times a power of ten. @param {number} least @param {number} most @param {number} steps */
function axis(least, most, steps) {
  const middle = least === 0 && most === 0 ? 0.5 : (least + most) / 2;
  const spread = Math.max(most - least, leastSpread * Math.abs(middle)) || 1;
  const power = 10 ** Math.floor(Math.log10(spread / steps));
  const step = power * ([1, 2, 2.5, 5].filter((factor) => factor !== 2.5 || power >= 10).find((factor) => factor * power >= spread / steps) ?? 10);
  return { low: step * Math.floor((middle - spread / 2) / step + 1e-6), high: step * Math.ceil((middle + spread / 2) / step - 1e-6), step };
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
