// Numbers and times read the same in every locale.

/** @param {number | undefined} value @returns {value is number} */
export const isKnown = (value) => Number.isFinite(value);

/** A dash stands for an unknown value, which is never shown as 0. @param {number | undefined} value @param {number} decimals */
export function fixed(value, decimals) {
  if (!isKnown(value)) return "–";
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split(".");
  const digits = (whole.length > 4 ? whole.replace(/\B(?=(\d{3})+$)/g, "\u202f") : whole) + (fraction ? `.${fraction}` : "");
  return value < 0 && /[1-9]/.test(digits) ? `−${digits}` : digits;
}

/** Decimals that show about four digits of something this large: 50 kW as well as 500 MW. @param {number | undefined} size */
export const decimalsFor = (size) => (size ? Math.max(0, Math.min(4, 3 - Math.floor(Math.log10(Math.abs(size))))) : 1);

/** @param {number | undefined} value */
export const figure = (value) => fixed(value, decimalsFor(value));

/** The time of day, after the date unless that is the other time's too. @param {number} unixMs @param {number} otherMs */
export function moment(unixMs, otherMs) {
  const [text, other] = [unixMs, otherMs].map((ms) => new Date(ms).toISOString());
  return text.slice(text.slice(0, 10) === other.slice(0, 10) ? 11 : 5, 19).replace("T", " ");
}

/** @param {number} seconds */
export const duration = (seconds) => (seconds < 120 ? `${Math.floor(seconds)} s` : seconds < 7200 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`);

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
