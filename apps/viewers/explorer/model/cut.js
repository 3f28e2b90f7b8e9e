// The arithmetic of cells and units, as in the library's Cut and BlockMap.
/** @import {Cut, Side} from "explorer/model/types.js" */

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(cut: Cut, unit: number) => number} */
export const cellOf = (cut, unit) => Math.floor(unit / cut.step) - Math.floor(cut.begin / cut.step);

/** @type {(cut: Cut) => number} */
export const cellCount = (cut) => (cut.begin < cut.end ? cellOf(cut, cut.end - 1) + 1 : 0);

/** @type {(cut: Cut, cell: number) => number} */
export const firstUnit = (cut, cell) => clamp((Math.floor(cut.begin / cut.step) + cell) * cut.step, cut.begin, cut.end);

/**
 * Widens a cut to whole cells, within limits.
 * @type {(cut: Cut, low: number, high: number) => Cut}
 */
export const widened = ({ begin, end, step }, low, high) => ({
  begin: Math.max(low, Math.floor(begin / step) * step),
  end: Math.min(high, Math.ceil(end / step) * step),
  step,
});

/** @type {(side: Side, unit: number) => number} */
export function firstIndex({ size, units }, unit) {
  if (size === units) return unit;
  return Number((2n * BigInt(size) * BigInt(unit) + BigInt(units) - 1n) / (2n * BigInt(units)));
}

/** @type {(side: Side, index: number) => number} */
export function unitOf({ size, units }, index) {
  if (size === units) return index;
  return Number(((2n * BigInt(index) + 1n) * BigInt(units)) / (2n * BigInt(size)));
}

/**
 * Where an index, which may have a fraction, lies among the units.
 * @type {(side: Side, index: number) => number}
 */
export function positionOf(side, index) {
  if (side.size === side.units) return index;
  const unit = unitOf(side, clamp(Math.floor(index), 0, side.size - 1));
  const first = firstIndex(side, unit);
  return unit + (index - first) / (firstIndex(side, unit + 1) - first);
}

/**
 * The inverse of `positionOf`.
 * @type {(side: Side, position: number) => number}
 */
export function indexAt(side, position) {
  const unit = Math.floor(position);
  const first = firstIndex(side, unit);
  return first + (position - unit) * (firstIndex(side, unit + 1) - first);
}

/**
 * The first and last index, counting from 1, of the units that a span touches.
 * @type {(side: Side, span: {begin: number, end: number}) => [number, number]}
 */
export const boundsOf = (side, { begin, end }) => [
  firstIndex(side, Math.floor(begin)) + 1,
  firstIndex(side, Math.ceil(end)),
];
