// The shapes of what the program sends, and of the page's state. Indices count from 0, and ends are exclusive.
// A unit is what the page indexes: a row of a matrix, or a block row of a visualization matrix.

/** @typedef {Parameters<typeof import("shared/bridge.js").unpack>[0]} Packed */

/** @typedef {{size: number, units: number}} Side */
/** @typedef {{begin: number, end: number}} Span */
/** @typedef {{rows: Span, columns: Span}} View In units, with fractions. */
/** @typedef {{begin: number, end: number, step: number}} Cut A span of units, cut at every multiple of `step`. */
/** @typedef {{width: number, height: number}} Size */
/** @typedef {{left: number, top: number, width: number, height: number}} Frame In CSS pixels. */
/** @typedef {[number | null, number | null]} Range Closed; null is no limit. */

/**
 * What decides the cells' contents.
 * @typedef {object} Choice
 * @property {string} order "original", "given", "rcm", or the wavefronts "lower" and "upper"
 * @property {string} colour "none", "triangle", "group", "ranges", or the levels "lower" and "upper"
 * @property {number[]} bounds
 * @property {string} function "" counts the entries
 * @property {string} part "whole", "lower" or "upper"
 * @property {Range | null} inside
 * @property {Range | null} outside
 * @property {number} every
 */

/**
 * What decides how they are drawn.
 * @typedef {object} Look
 * @property {string} title
 * @property {string} scale "auto", "linear" or "log"
 * @property {Range | null} limits of the shades
 * @property {number} mark in pixels; 0 fills the cells
 * @property {number} grid 0 for none
 * @property {number[]} rowLines
 * @property {number[]} columnLines
 * @property {boolean} levelLines
 */

/**
 * How a figure is saved, as by the options of `spy` with these names. Null is the default.
 * @typedef {object} Saving
 * @property {string} size on paper, such as "85mm"; "" for that on the screen
 * @property {number | null} fontSize in points
 * @property {number | null} dpi
 * @property {boolean} blackAndWhite
 * @property {boolean} subtitle
 * @property {boolean} colourBar
 */

/** @typedef {Choice & {rows: Cut, columns: Cut}} Request */

/**
 * The cells of a window that are not empty, by ascending key: row × cells across + column.
 * @typedef {object} Cells
 * @property {Cut} rows
 * @property {Cut} columns
 * @property {ArrayLike<number>} keys
 * @property {ArrayLike<number>} counts
 * @property {ArrayLike<number>} weights
 * @property {ArrayLike<number>} categories
 * @property {Entries | null} entries where each cell is one unit
 */

/**
 * By cell. Rows and columns are those before any permutation, and a label is the row's group or level.
 * @typedef {object} Entries
 * @property {ArrayLike<number>} rows
 * @property {ArrayLike<number>} columns
 * @property {ArrayLike<number> | null} real
 * @property {ArrayLike<number> | null} imag
 * @property {ArrayLike<number> | null} labels
 */

/** @typedef {{real?: Packed, imag?: Packed}} PackedValues */
/** @typedef {Record<string, {categories: Packed, labels?: Packed}>} PackedColours */

/**
 * @typedef {object} PackedCells
 * @property {string} order
 * @property {Cut} rows
 * @property {Cut} columns
 * @property {Packed} keys
 * @property {Packed} counts
 * @property {Packed} [weights]
 * @property {PackedColours} colours
 * @property {PackedValues & {rows: Packed, columns: Packed}} [entries]
 */

/**
 * Every entry, by row. `columnOf` points into the lists of columns, and all but it and the values go by row or column.
 * @typedef {object} PackedEntries
 * @property {Packed} starts
 * @property {Packed} columnOf
 * @property {PackedValues} values
 * @property {Record<string, {rows: Packed, columns?: Packed}>} places by order; with no columns, they are as the rows
 * @property {PackedColours} colours
 */

/** @typedef {{unavailable?: string, bandwidth?: number, levelStarts?: Packed}} PackedFacts */
/** @typedef {{bandwidth: number, levelStarts: Float64Array | null}} OrderFacts The last start is the end. */

/**
 * @typedef {object} PageData
 * @property {string} name
 * @property {Side} rows
 * @property {Side} columns
 * @property {number} entries
 * @property {string} field "pattern", "integer", "real" or "complex"
 * @property {{function: string, entries: number} | null} blocks of a visualization matrix
 * @property {{lowest: number, highest: number, leastMagnitude: number, notFinite: number}} values
 * @property {Record<string, PackedFacts>} orders those that apply; a server gives their facts when asked
 * @property {string[] | null} groups the names of their categories
 * @property {{categories: number[], ramp: number[]}} palette as 0xRRGGBB
 * @property {{choice: Choice, look: Look, view: View, saving: Saving, size: number | null}} start
 * @property {PackedEntries} [allEntries]
 * @property {PackedCells[]} [layers]
 * @property {string} [leftOut]
 */

/**
 * Where the cells come from. It may give coarser cells, or a wider window, than were asked for.
 * @typedef {object} Source
 * @property {(request: Request) => Promise<Cells>} cells
 * @property {(order: string) => Promise<PackedFacts>} facts
 * @property {boolean} hasValues whether other ranges and functions can be had than those at the start
 * @property {boolean} hasEntries the same for parts and rows
 * @property {number[]} [magnitudes] the least and the greatest, if the page computes them and may differ in a last bit
 */

export {};
