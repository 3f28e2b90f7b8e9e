// Gathers what a standalone page carries into the cells on the screen.
import { cellCount } from "explorer/model/cut.js";
/** @import {Cells, Cut, Entries} from "explorer/model/types.js" */

const CATEGORIES = 8;

/** Takes one row of cells at a time, from the top. */
export class Bins {
  /** @type {number[]} */ #keys = [];
  /** @type {number[]} */ #counts = [];
  /** @type {number[]} */ #weights = [];
  /** @type {number[]} */ #categories = [];
  /** @type {number[]} What was added last to each cell. */ sources = [];
  #row = 0;
  #leftmost = Infinity;
  #rightmost = -1;

  /**
   * @param {Cut} rows
   * @param {Cut} columns
   */
  constructor(rows, columns) {
    this.rows = rows;
    this.columns = columns;
    this.across = cellCount(columns);
    this.rowCounts = new Float64Array(this.across);
    this.rowSources = new Uint32Array(this.across);
    this.rowWeights = new Float64Array(this.across * CATEGORIES);
  }

  /** @param {number} row */
  turnTo(row) {
    if (row === this.#row) return;
    for (let column = this.#leftmost; column <= this.#rightmost; ++column) {
      if (this.rowCounts[column] > 0) this.#close(column);
    }
    this.#row = row;
    this.#leftmost = this.across;
    this.#rightmost = -1;
  }

  /** @type {(column: number, category: number, count: number, weight: number, source: number) => void} */
  add(column, category, count, weight, source) {
    this.rowCounts[column] += count;
    this.rowWeights[column * CATEGORIES + category] += weight;
    this.rowSources[column] = source;
    if (column < this.#leftmost) this.#leftmost = column;
    if (column > this.#rightmost) this.#rightmost = column;
  }

  /**
   * @param {() => Entries | null} entries asked only if each cell is one unit
   * @returns {Cells}
   */
  finish(entries) {
    this.turnTo(-1);
    return {
      rows: this.rows,
      columns: this.columns,
      keys: this.#keys,
      counts: this.#counts,
      weights: this.#weights,
      categories: this.#categories,
      entries: this.rows.step === 1 && this.columns.step === 1 ? entries() : null,
    };
  }

  /**
   * For each cell, what `values` has for its source.
   * @param {ArrayLike<number> | null} values
   */
  pick(values) {
    return values && this.sources.map((source) => values[source]);
  }

  /** @param {number} column */
  #close(column) {
    let total = 0;
    let most = 0;
    let heaviest = 0;
    for (let category = 0; category < CATEGORIES; ++category) {
      const weight = this.rowWeights[column * CATEGORIES + category];
      this.rowWeights[column * CATEGORIES + category] = 0;
      total += weight;
      if (weight > most) [most, heaviest] = [weight, category];
    }
    this.#keys.push(this.#row * this.across + column);
    this.#counts.push(this.rowCounts[column]);
    this.#weights.push(total);
    this.#categories.push(heaviest);
    this.sources.push(this.rowSources[column]);
    this.rowCounts[column] = 0;
  }
}
