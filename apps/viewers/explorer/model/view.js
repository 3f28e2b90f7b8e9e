// Moving and zooming a window within the matrix. Every function gives a new view.
import { clamp } from "explorer/model/cut.js";
/** @import {Span, View} from "explorer/model/types.js" */

/** Zooming stops here; typed bounds and a box may go on to a single entry. */
const NARROWEST = 4;

/** @type {(span: Span) => number} */
export const lengthOf = (span) => span.end - span.begin;

/** @type {(span: Span, share: number) => number} */
export const along = (span, share) => span.begin + share * lengthOf(span);

/** @type {(begin: number, length: number, whole: Span) => Span} */
function placed(begin, length, whole) {
  // Rounding must not let a sliver of the next row in.
  const snapped = (/** @type {number} */ at) => (Math.abs(at - Math.round(at)) < 1e-6 ? Math.round(at) : at);
  const kept = clamp(begin, 0, Math.max(0, whole.end - length));
  return { begin: snapped(kept), end: Math.min(snapped(kept + length), whole.end) };
}

/** @type {(view: View, whole: View, down: number, right: number) => View} */
export const shifted = ({ rows, columns }, whole, down, right) => ({
  rows: placed(rows.begin + down, lengthOf(rows), whole.rows),
  columns: placed(columns.begin + right, lengthOf(columns), whole.columns),
});

/**
 * By a share of the window. A view that shows whole rows and columns goes on doing so.
 * @type {(view: View, whole: View, down: number, right: number) => View}
 */
export function scrolled(view, whole, down, right) {
  return shifted(view, whole, unitsIn(view.rows, down), unitsIn(view.columns, right));
}

/** @type {(span: Span, share: number) => number} */
const unitsIn = (span, share) => Math.sign(share) * Math.ceil(Math.abs(share) * lengthOf(span));

/**
 * Moves as many rows as columns, and stops when either meets the edge, so the diagonal stays where it is on the screen.
 * @type {(view: View, whole: View, share: number) => View}
 */
export function alongDiagonal(view, whole, share) {
  const { rows, columns } = view;
  const distance = clamp(
    unitsIn(lengthOf(rows) < lengthOf(columns) ? rows : columns, share),
    -Math.min(rows.begin, columns.begin),
    Math.min(whole.rows.end - rows.end, whole.columns.end - columns.end),
  );
  return shifted(view, whole, distance, distance);
}

/**
 * Brings a point of the matrix to shares of the window's height and width; by default, to its middle.
 * @type {(view: View, whole: View, row: number, column: number, down?: number, right?: number) => View}
 */
export const centred = (view, whole, row, column, down = 0.5, right = 0.5) =>
  shifted(view, whole, row - along(view.rows, down), column - along(view.columns, right));

/**
 * About the middle. Zooming in shortens the longer side first, so that a thin window comes to fill the screen.
 * @type {(view: View, whole: View, factor: number) => View}
 */
export function zoomed(view, whole, factor) {
  const longest = Math.max(NARROWEST, Math.max(lengthOf(view.rows), lengthOf(view.columns)) / factor);
  const side = (/** @type {Span} */ span, /** @type {Span} */ all) => {
    const length = factor > 1 ? Math.min(lengthOf(span), longest) : Math.min(lengthOf(span) / factor, all.end);
    return placed(along(span, 0.5) - length / 2, length, all);
  };
  return { rows: side(view.rows, whole.rows), columns: side(view.columns, whole.columns) };
}

/**
 * The whole units that lie between two points.
 * @type {(a: number, b: number, whole: Span) => Span}
 */
export function spanBetween(a, b, whole) {
  const begin = clamp(Math.floor(Math.min(a, b)), 0, whole.end - 1);
  return { begin, end: clamp(Math.ceil(Math.max(a, b)), begin + 1, whole.end) };
}
