// Cells with their colours: each is shaded by its mean.
import { cellCount, cellOf, clamp, firstIndex, firstUnit, widened } from "explorer/model/cut.js";
import { colourInks, greyInks, shadeAt } from "explorer/model/inks.js";
import { Scale } from "explorer/model/scale.js";
import { categoryNames, legendNote, quantityOf } from "explorer/model/words.js";
/** @import {Cells, Choice, Cut, Look, PageData, Request, Side} from "explorer/model/types.js" */

/** @type {(choice: Choice) => boolean} */
export const usesValues = (choice) =>
  Boolean(choice.function || choice.inside || choice.outside || choice.colour === "ranges");

/**
 * How many of each cell's indices are drawn.
 * @type {(side: Side, cut: Cut, every: number) => number[]}
 */
function cellLengths(side, cut, every) {
  const keptBefore = d3.range(cellCount(cut) + 1).map((k) => Math.ceil(firstIndex(side, firstUnit(cut, k)) / every));
  return d3.pairs(keptBefore, (first, next) => next - first);
}

/**
 * Tells whether the window leaves a cell whole.
 * @type {(side: Side, cut: Cut) => (cell: number) => boolean}
 */
function wholeCells(side, cut) {
  const wide = widened(cut, 0, side.units);
  const [first, last] = [cut.begin > wide.begin ? 1 : 0, cellCount(cut) - (cut.end < wide.end ? 2 : 1)];
  return (cell) => cell >= first && cell <= last;
}

/** @type {(cut: Cut, window: Cut) => boolean} */
const reachesBeyond = (cut, window) => cut.begin < window.begin || cut.end > window.end;

export class Picture {
  /**
   * @param {PageData} data
   * @param {Request} request
   * @param {Cells} cells
   * @param {Look & {blackAndWhite?: boolean}} look
   * @param {number} levels how many there are, if the colours are by level
   */
  constructor(data, request, cells, look, levels) {
    /** @type {Choice} */
    this.choice = request;
    this.cells = cells;
    this.across = cellCount(cells.columns);
    this.names = categoryNames(data, request, levels);
    this.note = legendNote(data, request);
    this.quantity = quantityOf(data, request);
    this.drawn = d3.sum(/** @type {number[]} */ (cells.counts));
    /** Cells that were summed beforehand may count entries outside the window. */
    this.overhangs = reachesBeyond(cells.rows, request.rows) || reachesBeyond(cells.columns, request.columns);

    const { all, ofWholeCells } = this.#means(data);
    const counts = this.quantity === "density";
    this.means = all;
    this.scale = new Scale(all, ofWholeCells.length > 0 ? ofWholeCells : all, counts, look);
    /** Single entries that are only counted all have one shade, which needs no scale. */
    this.isPattern = request.function === "" && !data.blocks && cells.rows.step === 1 && cells.columns.step === 1;
    const needsGreys = this.names.length === 0 && (!counts || look.limits !== null || this.scale.isWide);
    this.graded = this.drawn > 0 && !this.isPattern && (!look.blackAndWhite || needsGreys);
    this.inks = look.blackAndWhite
      ? greyInks(this.graded, this.names.length)
      : colourInks(data.palette, this.names.length);
    this.colours = new Uint32Array(all.length);
    for (let k = 0; k < all.length; ++k) {
      this.colours[k] = shadeAt(this.inks.shades[cells.categories[k]], this.scale.shade(this.scale.position(all[k])));
    }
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

  /**
   * The window may leave only a sliver of a cell at its edge, whose mean would make the scale jump as one scrolls.
   * @param {PageData} data
   */
  #means(data) {
    const { rows, columns, keys, weights } = this.cells;
    const [heights, widths] = [cellLengths(data.rows, rows, this.choice.every), cellLengths(data.columns, columns, 1)];
    const [isWholeRow, isWholeColumn] = [wholeCells(data.rows, rows), wholeCells(data.columns, columns)];
    const [all, ofWholeCells] = [new Float64Array(keys.length), new Float64Array(keys.length)];
    let whole = 0;
    for (let k = 0; k < all.length; ++k) {
      const row = Math.floor(keys[k] / this.across);
      const column = keys[k] - row * this.across;
      all[k] = clamp(weights[k] / (heights[row] * widths[column]), 2 ** -1022, Number.MAX_VALUE);
      if (isWholeRow(row) && isWholeColumn(column)) ofWholeCells[whole++] = all[k];
    }
    return { all, ofWholeCells: ofWholeCells.subarray(0, whole) };
  }
}
