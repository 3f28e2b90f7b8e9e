// Where the parts of a figure go: around a plot of a given size, or within a figure of a given width.
import { SWATCH, barName, barWidth, keyOf } from "explorer/figure/legend.js";
import { boundsOf, clamp } from "explorer/model/cut.js";
import { MUTED } from "explorer/model/inks.js";
import { EDGE, fitted, marginsOf } from "explorer/model/layout.js";
import { grouped, subtitleOf } from "explorer/model/words.js";
import { LEADING, shortened, textWidth, widestOf, wrapped } from "explorer/text.js";
/** @import {Scene} from "explorer/figure/figure.js" */
/** @import {Key} from "explorer/figure/legend.js" */
/** @import {Frame, Saving, Side, Size, Span} from "explorer/model/types.js" */
/** @import {TextStyle} from "explorer/text.js" */

/** @typedef {{x: number, y: number, text: string, style: TextStyle}} Heading */
/** @typedef {Pick<Saving, "subtitle" | "colourBar">} Parts Those that may be left out. */

/**
 * @typedef {object} Sheet
 * @property {number} width
 * @property {number} height
 * @property {Heading[]} headings
 * @property {Frame} frame the plot's
 * @property {Key & {left: number, top: number}} key
 * @property {Frame | null} bar
 */

const TITLE = { size: 16, bold: true };
const TITLE_ON_PAPER = { size: 13, bold: true };
const SMALLEST_PLOT = 30;
/** For the ticks and the name of the columns. */
const BELOW_PLOT = 46;

/**
 * The width of the longest tick's text.
 * @type {(side: Side, span: Span) => number}
 */
export const tickWidth = (side, span) => widestOf([grouped(boundsOf(side, span)[1])]);

/** @type {(scene: Scene, parts: Parts) => string} */
const subtitleFor = ({ data, picture }, parts) => (parts.subtitle ? subtitleOf(data, picture.choice, picture) : "");

/** @type {(lines: string[], x: number, firstBaseline: number, style: TextStyle) => Heading[]} */
const paragraph = (lines, x, firstBaseline, style) =>
  lines.map((text, k) => ({ x, y: firstBaseline + LEADING * k, text, style }));

/** @type {(scene: Scene, parts: Parts) => number} */
const headingWidth = (scene, parts) =>
  Math.ceil(Math.max(textWidth(scene.look.title, TITLE), textWidth(subtitleFor(scene, parts))));

/**
 * With the legend beside the plot.
 * @type {(scene: Scene, frame: Frame, width: number, parts?: Parts) => Sheet}
 */
export function sheetAround(scene, frame, width, parts = { subtitle: true, colourBar: true }) {
  const { picture, look } = scene;
  const x = Math.max(EDGE, Math.min(frame.left, width - EDGE - headingWidth(scene, parts)));
  const subtitle = wrapped(subtitleFor(scene, parts), width - EDGE - x);
  const subtitleBaseline = frame.top + 1 - LEADING * subtitle.length;
  const headings = [
    ...paragraph([shortened(look.title, width - EDGE - x, TITLE)], x, subtitleBaseline - 20, TITLE),
    ...paragraph(subtitle, x, subtitleBaseline, { colour: MUTED }),
  ];
  const left = frame.left + frame.width + 18;
  const key = { ...keyOf(picture, width - left - 4, { ...parts, inRows: false }), left, top: frame.top };
  const aboveBar = key.height > 0 ? key.height + 16 : 0;
  const barHeight = clamp(frame.height - aboveBar, 110, 320);
  const hasBar = picture.graded && parts.colourBar;
  const bar = hasBar ? { left, top: frame.top + aboveBar, width: SWATCH, height: barHeight } : null;
  const height = frame.top + Math.max(frame.height + BELOW_PLOT + 6, aboveBar + (hasBar ? barHeight + 16 : 0));
  return { width, height, headings, frame, key, bar };
}

/**
 * The same, with no more room than its parts need.
 * @type {(scene: Scene, plot: Size, parts: Parts) => Sheet}
 */
export function sheetForPlot(scene, plot, parts) {
  const { data, picture } = scene;
  const { left, right } = marginsOf(data, picture.choice, Infinity);
  const beside = Math.max(right, 18 + barWidth(picture.scale)) + 30;
  const width = left + Math.max(plot.width + beside, Math.min(headingWidth(scene, parts) + EDGE, 1200));
  const { top } = marginsOf(data, picture.choice, width);
  return sheetAround(scene, { ...plot, left, top }, width, parts);
}

/**
 * Margins are tight, the categories go below, and the plot takes what is left. With no height, that follows from it.
 * Throws if the words leave no room.
 * @type {(scene: Scene, size: Size, parts: Parts) => Sheet}
 */
export function sheetOnPaper(scene, { width, height }, parts) {
  const { data, picture, view, look } = scene;
  const room = width - 4;
  const title = wrapped(look.title, room, TITLE_ON_PAPER).map((line) => shortened(line, room, TITLE_ON_PAPER));
  const subtitle = wrapped(subtitleFor(scene, parts), room);
  const headings = [
    ...paragraph(title, 2, 13, TITLE_ON_PAPER),
    ...paragraph(subtitle, 2, 13 + LEADING * title.length, { colour: MUTED }),
  ];
  const key = keyOf(picture, room, { ...parts, inRows: true });
  const hasBar = picture.graded && parts.colourBar;

  const tickOverhang = Math.max(10, Math.ceil(tickWidth(data.columns, view.columns) / 2) + 2);
  const left = Math.max(tickWidth(data.rows, view.rows) + 30, tickOverhang);
  const top = LEADING * headings.length + 9;
  const across = width - left - tickOverhang - (hasBar ? barWidth(picture.scale) : 0);
  const down = height > 0 ? height - top - BELOW_PLOT - key.height : 1.25 * width;
  const shortestBar = hasBar ? widestOf([barName(picture)]) : 0;
  const wordsFit = Math.max(key.width, widestOf(subtitle)) <= room && shortestBar <= down + BELOW_PLOT / 2;
  if (Math.min(across, down) < SMALLEST_PLOT || !wordsFit) {
    throw new Error("The figure is too small for its text. Make it larger, or the text smaller.");
  }
  const frame = { ...fitted(view, across, down), left, top };
  const barHeight = Math.max(frame.height, shortestBar);
  const keyTop = top + Math.max(frame.height + BELOW_PLOT, barHeight + 10);
  const bar = hasBar ? { left: left + frame.width + tickOverhang, top, width: SWATCH, height: barHeight } : null;
  return { width, height: height || keyTop + key.height, headings, frame, key: { ...key, left: 2, top: keyTop }, bar };
}
