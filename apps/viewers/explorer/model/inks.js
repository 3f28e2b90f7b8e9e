// The colours of a picture's cells and legend, by the same rules as in a picture that `spy` writes.
/** @import {PageData} from "explorer/model/types.js" */

export const INK = 0x222222;
export const MUTED = 0x555555;
const SHADES = 256;

/**
 * Each run of shades goes from the lowest mean to the highest.
 * @typedef {{shades: number[][], bar: number[]}} Inks `shades` go by category.
 */

/** @type {(colour: number) => string} */
export const hex = (colour) => `#${colour.toString(16).padStart(6, "0")}`;

/** @type {(from: number, to: number, share: number) => number} */
function blend(from, to, share) {
  const channel = (/** @type {number} */ shift) =>
    Math.round(((from >> shift) & 255) * (1 - share) + ((to >> shift) & 255) * share) << shift;
  return channel(16) | channel(8) | channel(0);
}

/** @type {(colourAt: (position: number) => number) => number[]} */
const runOf = (colourAt) => d3.range(SHADES).map((shade) => colourAt(shade / (SHADES - 1)));

/**
 * Categories keep their hue, and pale toward lower values.
 * @type {(palette: PageData["palette"], categories: number) => Inks}
 */
export function colourInks(palette, categories) {
  if (categories === 0) return { shades: [palette.ramp], bar: palette.ramp };
  const paled = (/** @type {number} */ hue) => runOf((position) => blend(0xffffff, hue, 0.45 + 0.55 * position));
  return { shades: palette.categories.map(paled), bar: paled(INK) };
}

/**
 * Greys tell either means or categories apart, and never both.
 * @type {(graded: boolean, categories: number) => Inks}
 */
export function greyInks(graded, categories) {
  const bar = runOf((position) => blend(0xc0c0c0, 0, position));
  const solid = (/** @type {number} */ k) => runOf(() => blend(0, 0xb8b8b8, k / Math.max(categories - 1, 1)));
  return { shades: graded ? [bar] : d3.range(Math.max(categories, 1)).map(solid), bar };
}

/** @type {(run: number[], position: number) => number} */
export const shadeAt = (run, position) => run[Math.round(position * (run.length - 1))];
