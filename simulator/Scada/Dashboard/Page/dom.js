// Everything that reaches the page goes through these, as text and never as markup.

/**
 * @template {Element} T
 * @param {string} id
 * @param {{ new (): T }} type
 */
export function find(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`The page has no ${type.name} "${id}".`);
  return element;
}

/** @param {string} id */
export const byId = (id) => find(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** Leaves equal text alone, so that a selection lasts. @param {Element | string} target @param {string} text */
export function write(target, text) {
  const element = typeof target === "string" ? byId(target) : target;
  if (element.textContent !== text) element.textContent = text;
}

/** @typedef {"alarm" | "warning" | "stale" | undefined} Level */

/** The only way in which anything gets a colour. @param {HTMLElement} element @param {Level} level */
export function mark(element, level) {
  if (level) element.dataset.level = level;
  else delete element.dataset.level;
}

/** @type {WeakMap<Element, string>} */
const builtFrom = new WeakMap();

/** Rebuilds only when the source has changed, so that focus and screen readers are not disturbed.
 * @param {Element} parent @param {unknown} source @param {() => Node[]} build */
export function fill(parent, source, build) {
  const key = JSON.stringify(source);
  if (builtFrom.get(parent) === key) return;
  builtFrom.set(parent, key);
  parent.replaceChildren(...build());
}

/** Lets the arrow keys, Home and End move between the items of a long list. @param {HTMLElement} parent @param {string} selector */
export function arrowThrough(parent, selector) {
  parent.addEventListener("keydown", (event) => {
    const items = [...parent.querySelectorAll(selector)];
    const at = items.findIndex((item) => item === event.target);
    const next = items[{ ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1, Home: 0, End: items.length - 1 }[event.key] ?? -1];
    if (!(next instanceof HTMLElement) || event.altKey) return;
    event.preventDefault();
    next.focus();
  });
}

/** Keeps a choice across reloads. A browser may forbid storage, and then it is not kept.
 * @param {HTMLSelectElement} select @returns {boolean} True if an earlier choice was restored. */
export function remember(select) {
  try {
    const storage = localStorage;
    select.addEventListener("change", () => storage.setItem(select.id, select.value));
    const earlier = [...select.options].find((option) => option.value === storage.getItem(select.id));
    if (earlier) earlier.selected = true;
    return Boolean(earlier);
  } catch {
    return false;
  }
}
