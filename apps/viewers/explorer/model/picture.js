// Cells with their colours: each is shaded by its mean.
import { cellCount, cellOf, clamp, firstIndex, firstUnit } from "explorer/model/cut.js";
import { Scale } from "explorer/model/scale.js";
import { categoryNames, legendNote, quantityOf } from "explorer/model/words.js";
/** @import {Cells, Choice, Cut, Look, PageData, Side} from "explorer/model/types.js" */

export const INK = 0x222222;
export const MUTED = 0x555555;
const SHADES = 256;

/** @type {(choice: Choice) => boolean} */
export const usesValues = (choice) =>
  Boolean(choice.function || choice.inside || choice.outside || choice.colour === "ranges");

/** @type {(colour: number) => string} */
export const hex = (colour) => `#${colour.toString(16).padStart(6, "0")}`;

/**
 * Categories keep their hue, and pale toward lower values.
 * @type {(hue: number, position: number) => number}
 */
export function paled(hue, position) {
  const channel = (/** @type {number} */ shift) =>
    Math.round(255 + (((hue >> shift) & 255) - 255) * (0.45 + 0.55 * position)) << shift;
  return channel(16) | channel(8) | channel(0);
}

/**
 * How many of each cell's indices are drawn.
 * @type {(side: Side, cut: Cut, every: number) => number[]}
 */
function cellLengths(side, cut, every) {
  const keptBefore = d3.range(cellCount(cut) + 1).map((k) => Math.ceil(firstIndex(side, firstUnit(cut, k)) / every));
  return d3.pairs(keptBefore, (first, next) => next - first);
}

export class Picture {
  /**
   * @param {PageData} data
   * @param {Choice} choice
   * @param {Cells} cells
   * @param {Look} look
   * @param {number} levels how many there are, if the colours are by level
   */
  constructor(data, choice, cells, look, levels) {
    this.choice = choice;
    this.cells = cells;
    this.across = cellCount(cells.columns);
    this.names = categoryNames(data, choice, levels);
    this.note = legendNote(choice);
    this.quantity = quantityOf(data, choice);

    const heights = cellLengths(data.rows, cells.rows, choice.every);
    const widths = cellLengths(data.columns, cells.columns, 1);
    this.means = new Float64Array(cells.keys.length);
    let drawn = 0;
    for (let k = 0; k < this.means.length; ++k) {
      const row = Math.floor(cells.keys[k] / this.across);
      const area = heights[row] * widths[cells.keys[k] - row * this.across];
      this.means[k] = clamp(cells.weights[k] / area, 2 ** -1022, Number.MAX_VALUE);
      drawn += cells.counts[k];
    }
    this.drawn = drawn;
    this.scale = new Scale(this.means, this.quantity === "density", look);
    /** Single entries that are only counted all have one shade, which needs no scale. */
    this.graded =
      drawn > 0 && (choice.function !== "" || data.blocks !== null || cells.rows.step > 1 || cells.columns.step > 1);
    this.colours = this.#shade(data.palette);
  }

  /**
   * Where a cell is in the lists, or -1 if it is empty.
   * @param {number} row a unit
   * @param {number} column
   */
  find(row, column) {
    const { rows, columns, keys } = this.cells;
    if (row < rows.begin || row >= rows.end || column < columns.begin || column >= columns.end) return -1;
    const key = cellOf(rows, row) * this.across + cellOf(columns, column);
    const found = d3.bisectLeft(keys, key);
    return keys[found] === key ? found : -1;
  }

  /** @param {PageData["palette"]} palette */
  #shade({ categories, ramp }) {
    const shades =
      this.names.length > 0
        ? categories.map((hue) => d3.range(SHADES).map((shade) => paled(hue, shade / (SHADES - 1))))
        : [ramp];
    const colours = new Uint32Array(this.means.length);
    for (let k = 0; k < colours.length; ++k) {
      const shade = this.scale.shade(this.scale.position(this.means[k]));
      colours[k] = shades[this.cells.categories[k]][Math.round(shade * (SHADES - 1))];
    }
    return colours;
  }
}
