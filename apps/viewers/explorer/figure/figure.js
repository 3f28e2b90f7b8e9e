// The figure as it is shown and saved: headings, cells, lines, axes and legend.
import { drawBar, drawKey, outline } from "explorer/figure/legend.js";
import { Marks } from "explorer/figure/marks.js";
import { tickWidth } from "explorer/figure/sheet.js";
import { boundsOf, positionOf } from "explorer/model/cut.js";
import { INK, MUTED, hex } from "explorer/model/inks.js";
import { scalesOf } from "explorer/model/layout.js";
import { brief, grouped } from "explorer/model/words.js";
import { textWidth } from "explorer/text.js";
/** @import {Pen} from "explorer/figure/pens.js" */
/** @import {Sheet} from "explorer/figure/sheet.js" */
/** @import {Picture} from "explorer/model/picture.js" */
/** @import {Frame, Look, PageData, Side, Span, View} from "explorer/model/types.js" */

/** @typedef {{data: PageData, picture: Picture, view: View, look: Look, levelStarts: Float64Array | null}} Scene */

const GRID = 0xbbbbbb;
const LEVEL = 0x8e8e8e;
/** Lines nearer than this would hide the matrix. */
const NEAREST_LINES = 4;

/**
 * Round indices, counting from 1, about `spacing` pixels apart, and the first if there is room.
 * @type {(side: Side, span: Span, pixels: number, spacing: number) => number[]}
 */
function indexTicks(side, span, pixels, spacing) {
  const [first, last] = boundsOf(side, span);
  const least = Math.max(1, ((last - first + 1) * spacing) / pixels);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
  const ticks = d3.range(Math.ceil(first / step) * step, last + 1, step);
  if (ticks.length === 0 || (first === 1 && ticks[0] - first >= 0.7 * least)) ticks.unshift(first);
  return ticks.filter((tick) => positionOf(side, tick - 0.5) >= span.begin && positionOf(side, tick - 0.5) <= span.end);
}

/** @type {(pen: Pen, scene: Scene, frame: Frame) => void} */
function drawAxes(pen, { data, view }, frame) {
  const { x, y } = scalesOf(view, frame);
  const { left, top, width, height } = frame;
  for (const tick of indexTicks(data.rows, view.rows, height, 44)) {
    const at = Math.floor(y(positionOf(data.rows, tick - 0.5)) ?? 0);
    pen.box(left - 6, at, 5, 1, INK);
    pen.text(left - 9, at + 4, grouped(tick), { anchor: "end" });
  }
  const widest = tickWidth(data.columns, view.columns);
  for (const tick of indexTicks(data.columns, view.columns, width, widest + 26)) {
    const at = Math.floor(x(positionOf(data.columns, tick - 0.5)) ?? 0);
    pen.box(at, top + height + 1, 1, 5, INK);
    pen.text(at, top + height + 20, grouped(tick), { anchor: "middle" });
  }
  pen.text(left - tickWidth(data.rows, view.rows) - 18, top + height / 2, "row", {
    anchor: "middle",
    upward: true,
    colour: MUTED,
  });
  pen.text(left + width / 2, top + height + 40, "column", { anchor: "middle", colour: MUTED });
}

/**
 * The indices that grid lines come after. Where they would crowd, only every so many.
 * @type {(side: Side, span: Span, pixels: number, grid: number) => number[]}
 */
function gridLines(side, span, pixels, grid) {
  if (grid === 0) return [];
  const [first, last] = boundsOf(side, span);
  const step = grid * Math.ceil(((last - first + 1) * NEAREST_LINES) / pixels / grid);
  return d3.range(Math.ceil(first / step) * step, last, step);
}

/**
 * The starts of the levels in sight, but for those between two levels that are too thin to show.
 * @type {(starts: Float64Array, span: Span, pixels: number) => number[]}
 */
function levelLines(starts, span, pixels) {
  const thinnest = ((span.end - span.begin) * NEAREST_LINES) / pixels;
  const lines = [];
  for (let k = d3.bisectRight(starts, span.begin); starts[k] < span.end; ++k) {
    if (Math.max(starts[k] - starts[k - 1], starts[k + 1] - starts[k]) >= thinnest) lines.push(starts[k]);
  }
  return lines;
}

/** @type {(pen: Pen, scene: Scene, frame: Frame) => void} */
function drawLines(pen, { data, view, look, levelStarts }, frame) {
  const { x, y } = scalesOf(view, frame);
  /** @type {(side: Side, span: Span, after: number[]) => number[]} */
  const inSight = (side, span, after) =>
    after.map((index) => positionOf(side, index)).filter((at) => at > span.begin && at < span.end);
  /** @type {(rows: number[], columns: number[], colour: number) => void} */
  const rule = (rows, columns, colour) => {
    for (const row of inSight(data.rows, view.rows, rows)) {
      pen.box(frame.left, Math.round(y(row) ?? 0) - 1, frame.width, 1, colour);
    }
    for (const column of inSight(data.columns, view.columns, columns)) {
      pen.box(Math.round(x(column) ?? 0) - 1, frame.top, 1, frame.height, colour);
    }
  };
  rule(
    gridLines(data.rows, view.rows, frame.height, look.grid),
    gridLines(data.columns, view.columns, frame.width, look.grid),
    GRID,
  );
  if (levelStarts && look.levelLines) rule(levelLines(levelStarts, view.rows, frame.height), [], LEVEL);
  rule(look.rowLines, look.columnLines, INK);
}

/**
 * Writes each value on its mark, where there is room.
 * @type {(pen: Pen, marks: Marks, frame: Frame) => void}
 */
function drawValues(pen, marks, frame) {
  const { entries } = marks.picture.cells;
  const real = entries?.real;
  if (!real || marks.width / marks.picture.across < 28 * pen.ratio) return;
  marks.forEach((left, top, right, bottom, cell) => {
    const imag = entries.imag?.[cell];
    const text = brief(real[cell]) + (imag ? `${imag < 0 ? "" : "+"}${brief(imag)}i` : "");
    const style = { size: 11, anchor: /** @type {const} */ ("middle") };
    if (textWidth(text, style) + 4 > (right - left) / pen.ratio || bottom - top < 14 * pen.ratio) return;
    const colour = d3.lab(hex(marks.picture.colours[cell])).l > 60 ? 0x000000 : 0xffffff;
    const [x, y] = [(left + right) / 2 / pen.ratio, (top + bottom) / 2 / pen.ratio];
    pen.text(frame.left + x, frame.top + y + 4, text, { ...style, colour });
  });
}

/** @type {(pen: Pen, scene: Scene, sheet: Sheet) => void} */
export function drawFigure(pen, scene, { headings, frame, key, bar }) {
  const { picture, view, look } = scene;
  for (const { x, y, text, style } of headings) pen.text(x, y, text, style);
  const marks = new Marks(picture, view, frame, look.mark, pen.ratio);
  pen.marks(frame.left, frame.top, marks);
  drawValues(pen, marks, frame);
  drawLines(pen, scene, frame);
  drawAxes(pen, scene, frame);
  outline(pen, frame);
  drawKey(pen, key);
  if (bar) drawBar(pen, picture, bar);
}
