// Where the plot lies in the figure, and where the matrix lies in the plot.
import { clamp } from "explorer/model/cut.js";
import { lengthOf } from "explorer/model/view.js";
import { categoryNames, grouped, subtitleOf } from "explorer/model/words.js";
import { LEADING, widestOf, wrapped } from "explorer/text.js";
/** @import {Choice, Cut, Frame, PageData, Size, Span, View} from "explorer/model/types.js" */

/** The program answers for up to 2,048 cells a side, and a cut may gain one at each end. */
const MOST_CELLS = 2046;
const SMALLEST_CELL = 2;

/** Between the figure's edge and its headings. */
export const EDGE = 12;

/**
 * Around the plot of a figure on a screen. They hold its words whatever the window, so the plot stays put in a zoom.
 * @param {PageData} data
 * @param {Choice} choice
 * @param {number} width the figure's
 */
export function marginsOf(data, choice, width) {
  const longestSubtitle = subtitleOf(data, choice, { drawn: data.entries, overhangs: Boolean(data.layers) });
  return {
    top: 47 + LEADING * wrapped(longestSubtitle, width - 2 * EDGE).length,
    right: clamp(44 + widestOf(categoryNames(data, choice, Infinity)), 170, 240),
    bottom: 52,
    left: 44 + Math.ceil(6.8 * grouped(data.rows.size).length),
  };
}

/**
 * Keeps the window's proportions, but stretches a side that would be under an eighth of the other.
 * @type {(view: View, width: number, height: number) => Size}
 */
export function fitted(view, width, height) {
  const aspect = Math.min(8, Math.max(1 / 8, lengthOf(view.columns) / lengthOf(view.rows)));
  const across = Math.min(width, height * aspect);
  return { width: Math.max(1, Math.floor(across)), height: Math.max(1, Math.floor(across / aspect)) };
}

/**
 * In the middle of a stage.
 * @type {(data: PageData, choice: Choice, view: View, stage: Size) => Frame}
 */
export function frameOf(data, choice, view, stage) {
  const { top, right, bottom, left } = marginsOf(data, choice, stage.width);
  const across = Math.max(64, stage.width - left - right);
  const down = Math.max(64, stage.height - top - bottom);
  const most = data.start.size ?? Infinity;
  const { width, height } = fitted(view, Math.min(across, most), Math.min(down, most));
  return { left: left + Math.floor((across - width) / 2), top: top + Math.floor((down - height) / 2), width, height };
}

/**
 * The finest cells that are no smaller than a mark.
 * @type {(span: Span, pixels: number, mark: number) => Cut}
 */
export function cutOf(span, pixels, mark) {
  const cells = Math.max(1, Math.min(MOST_CELLS, pixels / (mark || SMALLEST_CELL)));
  const step = Math.max(1, Math.ceil(lengthOf(span) / cells));
  return { begin: Math.floor(span.begin), end: Math.ceil(span.end), step };
}

/**
 * From units to pixels, and back with `invert`.
 * @param {View} view
 * @param {Frame} frame
 */
export const scalesOf = ({ rows, columns }, { left, top, width, height }) => ({
  x: d3.scaleLinear([columns.begin, columns.end], [left, left + width]),
  y: d3.scaleLinear([rows.begin, rows.end], [top, top + height]),
});
