// Cells from a page that has no room for the entries, and carries layers of cells that were summed beforehand.
import { Bins } from "explorer/model/bins.js";
import { cellCount, cellOf, firstUnit, widened } from "explorer/model/cut.js";
import { decodeCells, remembered } from "explorer/model/decode.js";
/** @import {Cells, Cut, PackedCells, PageData, Request, Source} from "explorer/model/types.js" */

/** @type {(layer: Cut, wanted: Cut) => boolean} */
const covers = (layer, wanted) => layer.begin <= wanted.begin && wanted.end <= layer.end;

/** @type {(layer: Cut, wanted: Cut) => Cut} */
const inWholeCellsOf = (layer, wanted) => ({
  ...widened({ ...wanted, step: layer.step }, layer.begin, layer.end),
  step: Math.ceil(wanted.step / layer.step) * layer.step,
});

/** @type {(layer: Cells, request: Request) => Cells} */
function merged(layer, request) {
  const rows = inWholeCellsOf(layer.rows, request.rows);
  const columns = inWholeCellsOf(layer.columns, request.columns);
  const across = cellCount(layer.columns);
  const cellColumns = Int32Array.from({ length: across }, (_, column) => {
    const unit = firstUnit(layer.columns, column);
    return unit >= columns.begin && unit < columns.end ? cellOf(columns, unit) : -1;
  });
  const bins = new Bins(rows, columns);
  let row = cellOf(layer.rows, rows.begin);
  for (let k = d3.bisectLeft(layer.keys, row * across); firstUnit(layer.rows, row) < rows.end; ++row) {
    bins.turnTo(cellOf(rows, firstUnit(layer.rows, row)));
    for (; k < layer.keys.length && layer.keys[k] < (row + 1) * across; ++k) {
      const column = cellColumns[layer.keys[k] - row * across];
      if (column >= 0) bins.add(column, layer.categories[k], layer.counts[k], layer.weights[k], k);
    }
  }
  const { entries } = layer;
  return bins.finish(
    () =>
      entries && {
        rows: bins.pick(entries.rows) ?? [],
        columns: bins.pick(entries.columns) ?? [],
        real: bins.pick(entries.real),
        imag: bins.pick(entries.imag),
        labels: bins.pick(entries.labels),
      },
  );
}

/**
 * @param {PageData} data
 * @param {PackedCells[]} layers each order has one of the whole matrix, after any finer one of a window
 * @returns {Source}
 */
export function layerSource(data, layers) {
  const decoders = layers.map((layer) => remembered((colour) => decodeCells(layer, colour)));
  return {
    hasValues: false,
    hasEntries: false,
    facts: async (order) => data.orders[order],
    async cells(request) {
      const finest = layers.findIndex(
        ({ order, rows, columns }) =>
          order === request.order && covers(rows, request.rows) && covers(columns, request.columns),
      );
      return merged(await decoders[finest](request.colour), request);
    },
  };
}
