// Cells from a page that carries every entry, and where each order puts its row and column.
import { Bins } from "explorer/model/bins.js";
import { cellOf, firstIndex } from "explorer/model/cut.js";
import { decodeColours, decodeValues, remembered, wholeNumbers } from "explorer/model/decode.js";
import { usesValues } from "explorer/model/picture.js";
/** @import {Choice, PackedEntries, PageData, Range, Side, Source} from "explorer/model/types.js" */

/** @type {(range: Range) => [number, number]} */
const limits = ([low, high]) => [low ?? -Infinity, high ?? Infinity];

/** @type {(side: Side, unit: number) => number} */
const lengthOf = (side, unit) => firstIndex(side, unit + 1) - firstIndex(side, unit);

/** @typedef {{real: Float64Array, imag: Float64Array | null, plain: Float64Array}} Values `plain` is for ranges. */

/** @type {(real: Float64Array, imag: Float64Array | null) => Values} */
const valuesOf = (real, imag) => ({
  real,
  imag,
  plain: imag ? real.map((part, k) => Math.hypot(part, imag[k])) : real,
});

/**
 * Gives an entry's weight, which is 0 if it is not drawn.
 * @type {(choice: Choice, values: Values) => (entry: number) => number}
 */
function weigher(choice, { real, imag, plain }) {
  const [least, most] = limits(choice.inside ?? [null, null]);
  const [gapFrom, gapTo] = limits(choice.outside ?? [Infinity, -Infinity]);
  const part = choice.function === "real" ? real : choice.function === "imag" ? imag : plain;
  if (!part) return () => 0;
  const counts = choice.function === "";
  const countsNonzeros = choice.function === "density";
  return (entry) => {
    const value = plain[entry];
    if (!Number.isFinite(value) || value < least || value > most || (value >= gapFrom && value <= gapTo)) return 0;
    return counts ? 1 : countsNonzeros ? Number(value !== 0) : Math.abs(part[entry]);
  };
}

/** @param {PackedEntries["places"][string]} packed */
async function decodePlaces(packed) {
  const rows = await wholeNumbers(packed.rows);
  const columns = packed.columns ? await wholeNumbers(packed.columns) : rows;
  const fromTop = Uint32Array.from(rows.keys());
  // A permutation of all rows is inverted; only one with gaps needs a sort.
  if (rows.every((place) => place < rows.length)) rows.forEach((place, row) => (fromTop[place] = row));
  else fromTop.sort((a, b) => rows[a] - rows[b]);
  return { rows, columns, fromTop };
}

/**
 * @param {PageData} data
 * @param {PackedEntries} packed
 * @returns {Promise<Source>}
 */
export async function entrySource(data, packed) {
  const starts = Uint32Array.from(await wholeNumbers(packed.starts));
  const columnOf = Uint32Array.from(await wholeNumbers(packed.columnOf));
  const { real, imag } = await decodeValues(packed.values);
  /** A pattern seldom needs its ones, so they are made when it does. */
  let allValues = real && valuesOf(real, imag);
  const placesIn = remembered((order) => decodePlaces(packed.places[order]));
  const coloursBy = remembered((colour) => decodeColours(packed.colours[colour]));
  const stored = await placesIn("original");
  const heights = data.blocks && stored.rows.map((unit) => lengthOf(data.rows, unit));
  const widths = data.blocks && stored.columns.map((unit) => lengthOf(data.columns, unit));

  /** @type {Source["cells"]} */
  async function cells(request) {
    const places = await placesIn(request.order);
    const { categories, labels } = await coloursBy(request.colour);
    const { rows, columns } = request;
    const cellColumns = new Int16Array(places.columns.length);
    for (let k = 0; k < cellColumns.length; ++k) {
      const place = places.columns[k];
      cellColumns[k] = place >= columns.begin && place < columns.end ? cellOf(columns, place) : -1;
    }
    const choice = data.blocks ? { ...request, function: "abs" } : request;
    const values = usesValues(choice)
      ? (allValues ??= valuesOf(new Float64Array(columnOf.length).fill(1), null))
      : null;
    const weightOf = values && weigher(choice, values);
    const bounds = request.colour === "ranges" ? request.bounds : [];
    const byTriangle = request.colour === "triangle";
    const looksAtSide = byTriangle || request.part !== "whole";
    const hiddenSide = { lower: 2, upper: 0 }[request.part] ?? -1;

    const bins = new Bins(rows, columns);
    for (const row of places.fromTop) {
      const place = places.rows[row];
      if (place >= rows.end) break;
      if (place < rows.begin || place % request.every !== 0) continue;
      bins.turnTo(cellOf(rows, place));
      for (let entry = starts[row]; entry < starts[row + 1]; ++entry) {
        const column = columnOf[entry];
        if (cellColumns[column] < 0) continue;
        const side = looksAtSide ? 1 + Math.sign(stored.columns[column] - stored.rows[row]) : 1;
        let weight = weightOf ? weightOf(entry) : 1;
        if (weight === 0 || side === hiddenSide) continue;
        if (heights && widths) weight *= heights[row] * widths[column];
        let category = byTriangle ? side : categories ? categories[row] : 0;
        while (values && category < bounds.length && values.plain[entry] >= bounds[category]) ++category;
        bins.add(cellColumns[column], category, 1, weight, entry);
      }
    }
    return bins.finish(() => {
      const rowsOfCells = bins.sources.map((entry) => d3.bisectRight(starts, entry) - 1);
      return {
        rows: rowsOfCells.map((row) => stored.rows[row]),
        columns: bins.sources.map((entry) => stored.columns[columnOf[entry]]),
        real: bins.pick(real),
        imag: bins.pick(imag),
        labels: labels && rowsOfCells.map((row) => labels[row]),
      };
    });
  }

  const magnitudes = imag && allValues?.plain.filter(Number.isFinite);
  return {
    magnitudes: magnitudes ? d3.extent(magnitudes).map(Number) : undefined,
    hasValues: real !== null || data.field === "pattern",
    hasEntries: true,
    facts: async (order) => data.orders[order],
    cells,
  };
}
