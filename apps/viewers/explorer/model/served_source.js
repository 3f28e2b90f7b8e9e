// Cells that the program computes on request.
import { ask } from "shared/bridge.js";
import { widened } from "explorer/model/cut.js";
import { decodeCells } from "explorer/model/decode.js";
/** @import {PageData, Source} from "explorer/model/types.js" */

/** @type {(data: PageData) => Source} */
export const servedSource = (data) => ({
  hasValues: true,
  hasEntries: true,
  facts: (order) => ask("order", { order }),
  async cells(request) {
    const rows = widened(request.rows, 0, data.rows.units);
    const columns = widened(request.columns, 0, data.columns.units);
    return decodeCells(await ask("cells", { ...request, rows, columns }), request.colour);
  },
});
