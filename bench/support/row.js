/**
 * @typedef {object} Row
 * @property {string} work
 * @property {string} ours
 * @property {string} [beside] The peer, and its figure.
 * @property {number} [value] What the goal is about.
 * @property {string} [unit] Written after `value` and the goal.
 * @property {number} [atLeast]
 * @property {number} [atMost]
 */

export function rounded(value) {
  return Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString("en", { maximumFractionDigits: 3 });
}

export function duration(nanoseconds) {
  const [unit, size] = [
    ["s", 1e9],
    ["ms", 1e6],
    ["µs", 1e3],
  ].find(([, least]) => nanoseconds >= least) ?? ["ns", 1];
  return `${rounded(nanoseconds / size)} ${unit}`;
}

export const FASTER = "× faster";

/** @returns {Row} For two times in nanoseconds. */
export function faster(work, ours, peer, theirs, atLeast) {
  return {
    work,
    ours: duration(ours),
    beside: `${peer}: ${duration(theirs)}`,
    value: theirs / ours,
    unit: FASTER,
    atLeast,
  };
}

export function isMissed({ value, atLeast = -Infinity, atMost = Infinity }) {
  return value < atLeast || value > atMost;
}
