// The categories' colours, and the scale of the shades.
import { clamp } from "explorer/model/cut.js";
import { shortened, textWidth } from "explorer/figure/pens.js";
import { INK, MUTED, paled } from "explorer/model/picture.js";
import { brief } from "explorer/model/words.js";
/** @import {Pen} from "explorer/figure/pens.js" */
/** @import {Picture} from "explorer/model/picture.js" */
/** @import {Scale} from "explorer/model/scale.js" */
/** @import {Frame, PageData} from "explorer/model/types.js" */

const SWATCH = 14;
const LINE = 21;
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

/** @type {(pen: Pen, data: PageData, picture: Picture, bar: Frame) => void} */
function drawScale(pen, data, picture, bar) {
  const { ramp } = data.palette;
  const { left, top, width } = bar;
  const { scale } = picture;
  const height = bar.height - (scale.fromZero ? ZERO_HEIGHT : 0);
  for (let y = 0; y < height; y += 2) {
    const shade = scale.shade(1 - y / height);
    const colour = picture.names.length > 0 ? paled(INK, shade) : ramp[Math.round(shade * (ramp.length - 1))];
    pen.box(left, top + y, width, Math.min(2, height - y), colour);
  }
  outline(pen, bar);
  let widest = 0;
  for (const tick of ticksOf(scale, 20 / height)) {
    const y = Math.round(top + (tick === 0 ? height + ZERO_HEIGHT / 2 : height * (1 - scale.position(tick))));
    pen.box(left + width + 1, y, 4, 1, INK);
    const beyond =
      tick === scale.foot && scale.hasLower ? "≤ " : tick === scale.highest && scale.hasHigher ? "≥ " : "";
    pen.text(left + width + 8, y + 4, beyond + brief(tick));
    widest = Math.max(widest, textWidth(beyond + brief(tick)));
  }
  const label = picture.quantity + (scale.logarithmic ? " (log scale)" : "");
  pen.text(Math.round(left + width + 26 + widest), top + height / 2, label, { anchor: "middle", upward: true });
}

/** @type {(picture: Picture) => string[]} */
const swatchNames = ({ names, graded, drawn }) =>
  names.length === 0 && !graded && drawn > 0 ? ["stored entry"] : names;

/**
 * Where the scale begins and how high it is, beside a plot of some height.
 * @type {(picture: Picture, height: number) => {top: number, height: number}}
 */
export function scaleBeside(picture, height) {
  const lines = swatchNames(picture).length + (picture.note ? 1 : 0);
  const top = lines > 0 ? LINE * lines + 16 : 0;
  return { top, height: picture.graded ? clamp(height - top, 110, 320) : 0 };
}

/** @type {(pen: Pen, data: PageData, picture: Picture, room: Frame) => void} */
export function drawLegend(pen, data, picture, { left, top, width, height }) {
  const plain = picture.names.length === 0;
  swatchNames(picture).forEach((name, k) => {
    const colour = plain ? data.palette.ramp[data.palette.ramp.length - 1] : data.palette.categories[k];
    pen.box(left, top + LINE * k, SWATCH, SWATCH, colour);
    pen.text(left + SWATCH + 7, top + LINE * k + 11, shortened(name, width - SWATCH - 7));
  });
  if (picture.note) pen.text(left, top + LINE * picture.names.length + 11, picture.note, { colour: MUTED });
  const scale = scaleBeside(picture, height);
  if (picture.graded)
    drawScale(pen, data, picture, { left, top: top + scale.top, width: SWATCH, height: scale.height });
}
