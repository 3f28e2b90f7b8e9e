// Cells that the program computes on request.
import { ask } from "shared/bridge.js";
import { decodeCells } from "explorer/model/decode.js";
/** @import {Source} from "explorer/model/types.js" */

/** @type {Source} */
export const servedSource = {
  hasValues: true,
  hasEntries: true,
  facts: (order) => ask("order", { order }),
  cells: async (request) => decodeCells(await ask("cells", request), request.colour),
};
