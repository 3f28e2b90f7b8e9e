// The categories' colours, and the scale of the shades.
import { INK, MUTED, shadeAt } from "explorer/model/inks.js";
import { brief, digitsFor, exact } from "explorer/model/words.js";
import { LEADING, widestOf, wrapped } from "explorer/text.js";
/** @import {Pen} from "explorer/figure/pens.js" */
/** @import {Picture} from "explorer/model/picture.js" */
/** @import {Scale} from "explorer/model/scale.js" */
/** @import {Frame} from "explorer/model/types.js" */

/**
 * The categories' names, with their places from its top left corner. A note has no colour.
 * @typedef {{items: {x: number, y: number, colour?: number, lines: string[]}[], width: number, height: number}} Key
 */

export const SWATCH = 14;
/** From a swatch's left to its name's. */
const INDENT = SWATCH + 7;
const GAP_BELOW_NAME = 6;
const GAP_AFTER_NAME = 12;
/** The foot of a scale from zero is white, as an empty cell is. */
const ZERO_HEIGHT = 6;

/**
 * Just outside, so that it covers nothing.
 * @type {(pen: Pen, frame: Frame, colour?: number) => void}
 */
export function outline(pen, { left, top, width, height }, colour = INK) {
  for (const y of [top - 1, top + height]) pen.box(left - 1, y, width + 2, 1, colour);
  for (const x of [left - 1, left + width]) pen.box(x, top, 1, height, colour);
}

/**
 * Round values that keep clear of each other and of the ends.
 * @param {Scale} scale
 * @param {number} gap the least, as a share of the scale
 */
function ticksOf(scale, gap) {
  const { foot, lowest, highest } = scale;
  const multiples = highest < 1000 * lowest ? [1, 3] : [1];
  const round = scale.logarithmic
    ? d3
        .range(Math.floor(Math.log10(lowest)), Math.log10(highest))
        .flatMap((power) => multiples.map((multiple) => multiple * 10 ** power))
    : d3.ticks(foot, highest, 5);
  const ticks = [foot];
  for (const value of round) {
    const position = scale.position(value);
    if (position - scale.position(ticks[ticks.length - 1]) > gap && position < 1 - gap) ticks.push(value);
  }
  return [...ticks, highest];
}

/**
 * A limit that was given keeps its digits.
 * @type {(scale: Scale, tick: number) => string}
 */
function tickText(scale, tick) {
  const beyond = tick === scale.foot && scale.hasLower ? "≤ " : tick === scale.highest && scale.hasHigher ? "≥ " : "";
  return beyond + (scale.limits.includes(tick) ? exact(tick) : brief(tick, digitsFor(scale.foot, scale.highest)));
}

/**
 * With its ticks and its name.
 * @type {(scale: Scale) => number}
 */
export const barWidth = (scale) => SWATCH + 26 + widestOf(ticksOf(scale, 0).map((tick) => tickText(scale, tick)));

/** @type {(picture: Picture) => string} */
export const barName = ({ quantity, scale }) => quantity + (scale.logarithmic ? " (log scale)" : "");

/** @type {(pen: Pen, picture: Picture, bar: Frame) => void} */
export function drawBar(pen, picture, bar) {
  const { left, top, width } = bar;
  const { scale, inks } = picture;
  const height = bar.height - (scale.fromZero ? ZERO_HEIGHT : 0);
  // Each shade runs on under the next, so that no viewer shows a hairline between them.
  for (let y = 0; y < height; y += 2) {
    pen.box(left, top + y, width, Math.min(4, height - y), shadeAt(inks.bar, scale.shade(1 - y / height)));
  }
  outline(pen, bar);
  for (const tick of ticksOf(scale, 20 / height)) {
    const y = Math.round(top + (tick === 0 ? height + ZERO_HEIGHT / 2 : height * (1 - scale.position(tick))));
    pen.box(left + width + 1, y, 4, 1, INK);
    pen.text(left + width + 8, y + 4, tickText(scale, tick));
  }
  pen.text(left + barWidth(scale) - 4, top + bar.height / 2, barName(picture), { anchor: "middle", upward: true });
}

/**
 * A name that is too long for the room takes several lines, so it keeps every digit.
 * @param {Picture} picture
 * @param {number} room
 * @param {{inRows: boolean, colourBar: boolean}} style in rows, names stand side by side where they fit
 * @returns {Key}
 */
export function keyOf({ names, note, inks, isPattern, drawn }, room, { inRows, colourBar }) {
  const replacesBar = colourBar && names.length === 0 && isPattern && drawn > 0;
  /** @type {{name: string, colour?: number}[]} */
  const all = (replacesBar ? ["stored entry"] : names).map((name, k) => ({ name, colour: inks.shades[k].at(-1) }));
  if (note) all.push({ name: note });
  /** @type {Key} */
  const key = { items: [], width: 0, height: 0 };
  let [x, y] = [Infinity, 0];
  for (const { name, colour } of all) {
    const indent = colour === undefined ? 0 : INDENT;
    const lines = wrapped(name, room - indent);
    const width = indent + widestOf(lines);
    if (!inRows || x + width > room) [x, y] = [0, key.height];
    key.items.push({ x, y, colour, lines });
    key.width = Math.max(key.width, x + width);
    key.height = Math.max(key.height, y + LEADING * lines.length + GAP_BELOW_NAME);
    x += width + GAP_AFTER_NAME;
  }
  return key;
}

/** @type {(pen: Pen, key: Key & {left: number, top: number}) => void} */
export function drawKey(pen, { items, left, top }) {
  for (const { x, y, colour, lines } of items) {
    if (colour !== undefined) pen.box(left + x, top + y, SWATCH, SWATCH, colour);
    const [indent, style] = colour === undefined ? [0, { colour: MUTED }] : [INDENT, {}];
    lines.forEach((line, k) => pen.text(left + x + indent, top + y + 11 + LEADING * k, line, style));
  }
}
