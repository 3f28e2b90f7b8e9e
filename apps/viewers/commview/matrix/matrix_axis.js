// The rows of the adjacency matrix, which are also its columns: their order, their folds, and their cells.
import { cached } from "commview/model/memo.js";

/**
 * @typedef {object} Cells The rows, joined where they agree in the first `level` dimensions or are folded together.
 * @property {number} level
 * @property {Int32Array} of Each vertex's cell, or -1 if it has no row.
 * @property {number[]} first Each cell's first row; one more marks the end.
 * @property {number[]} edge Where each cell starts, from 0 to 1; one more marks the end.
 * @property {boolean[]} folded
 * @property {number} meanSize Of those that are not folded.
 */

/** The vertices sorted by their coordinates. */
export class RowOrder {
  /**
   * @param {import("commview/model/data.js").Machine} machine
   * @param {string[]} names
   * @param {Uint8Array|null} part Flags for the vertices that get a row; null is all.
   */
  constructor(machine, names, part) {
    this.machine = machine;
    const dimensions = (this.dimensions = machine.dimensionsNamed(names));
    /** @type {(a: number, b: number) => number} */
    const agreeing = (a, b) => {
      let d = 0;
      while (d < dimensions.length && dimensions[d].coordinates[a] === dimensions[d].coordinates[b]) d++;
      return d;
    };
    this.vertices = new Int32Array(machine.vertices)
      .map((_, vertex) => vertex)
      .filter((vertex) => !part || part[vertex])
      .sort((a, b) => {
        const coordinates = dimensions.at(agreeing(a, b))?.coordinates;
        return coordinates ? coordinates[a] - coordinates[b] : a - b;
      });
    /** In how many leading dimensions each row agrees with the one before. */
    this.agreement = this.vertices.map((vertex, row) => (row > 0 ? agreeing(vertex, this.vertices[row - 1]) : -1));
    /** The level at which each vertex has a cell of its own. */
    this.finest = dimensions.length + Number(dimensions.length === 0 || this.agreement.includes(dimensions.length));
  }

  /**
   * Flags for the rows of the blocks at `level` that have no touched vertex.
   * @param {number} level
   * @param {Uint8Array} touched
   */
  untouchedBlocks(level, touched) {
    const flags = new Uint8Array(this.vertices.length);
    for (const [first, end] of this.blocks(level)) {
      if (!this.vertices.subarray(first, end).some((vertex) => touched[vertex])) flags.fill(1, first, end);
    }
    return flags;
  }

  /**
   * The first row, and the one after the last, of each stretch that agrees in the first `level` dimensions.
   * @param {number} level
   */
  *blocks(level) {
    for (let first = 0, row = 1; row <= this.vertices.length; row++) {
      if (row < this.vertices.length && this.agreement[row] >= level) continue;
      yield [first, row];
      first = row;
    }
  }
}

export class Axis {
  /** @type {Map<number, Cells>} */
  #cells = new Map();

  /**
   * @param {RowOrder} order
   * @param {number} foldLevel 0 folds nothing.
   * @param {Uint8Array|null} touched
   */
  constructor(order, foldLevel, touched) {
    const rows = order.vertices.length;
    this.order = order;
    this.folded =
      foldLevel > 0 && touched?.includes(1) ? order.untouchedBlocks(foldLevel, touched) : new Uint8Array(rows);
    const startsFold = (/** @type {number} */ row) => this.folded[row] && !this.folded[row - 1];
    this.openRows = this.folded.filter((flag) => !flag).length;
    const folds = this.folded.filter((_, row) => startsFold(row)).length;
    // A fold is a thin strip, and never wider than one open row.
    const strip = Math.min(1, this.openRows * Math.min(0.012, 0.2 / folds));
    const total = this.openRows + folds * strip;
    /** Where each row starts, from 0 to 1. */
    this.edge = new Float64Array(rows + 1);
    for (let row = 0; row < rows; row++) {
      this.edge[row + 1] = this.edge[row] + (startsFold(row) ? strip : 1 - this.folded[row]) / total;
    }
    this.openShare = this.openRows / total;
  }

  /**
   * @param {number} level
   * @returns {Cells}
   */
  cells(level) {
    return cached(this.#cells, level, () => {
      const { vertices, machine } = this.order;
      const of = new Int32Array(machine.vertices).fill(-1);
      /** @type {Cells} */
      const cells = { level, of, first: [], edge: [], folded: [], meanSize: 0 };
      for (const [first, end] of this.order.blocks(level)) {
        const folded = !this.folded.subarray(first, end).includes(0);
        if (!folded || !cells.folded.at(-1)) {
          cells.first.push(first);
          cells.folded.push(folded);
        }
        for (let row = first; row < end; row++) cells.of[vertices[row]] = cells.first.length - 1;
      }
      cells.first.push(vertices.length);
      cells.edge = cells.first.map((row) => this.edge[row]);
      cells.meanSize = this.openShare / cells.folded.filter((flag) => !flag).length;
      return cells;
    });
  }

  /**
   * The finest cells that get `least` pixels when the whole axis has `size`.
   * @param {number} size
   * @param {number} least
   */
  cellsOfAtLeast(size, least) {
    let level = 1;
    while (level < this.order.finest && this.cells(level + 1).meanSize * size >= least) level++;
    return this.cells(level);
  }

  /**
   * Cells that are easy to see, unless those are so coarse that barely visible ones say more.
   * @param {number} size
   */
  visibleCells(size) {
    const easy = this.cellsOfAtLeast(size, 3);
    return easy.meanSize * size > 14 ? this.cellsOfAtLeast(size, 1.2) : easy;
  }
}
