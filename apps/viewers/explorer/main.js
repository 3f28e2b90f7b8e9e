// The matrix explorer: puts the parts of the page together.
import { pageData, served } from "shared/bridge.js";
import { setUpActions } from "explorer/controls/actions.js";
import { setUpAddress } from "explorer/controls/address.js";
import { setUpControls } from "explorer/controls/controls.js";
import { setUpSaving } from "explorer/controls/saving.js";
import { element, say } from "explorer/dom.js";
import { entrySource } from "explorer/model/entry_source.js";
import { Explorer } from "explorer/model/explorer.js";
import { layerSource } from "explorer/model/layer_source.js";
import { servedSource } from "explorer/model/served_source.js";
import { counted, grouped } from "explorer/model/words.js";
import { setUpOverview } from "explorer/overview/overview.js";
import { setUpPointer } from "explorer/stage/pointer.js";
import { setUpStage } from "explorer/stage/stage.js";
import { updateTooltip } from "explorer/stage/tooltip.js";
/** @import {PageData} from "explorer/model/types.js" */

/** @param {PageData} data */
function introduce(data) {
  const { rows, columns, blocks } = data;
  const entries = counted(blocks?.entries ?? data.entries, "entry", "entries");
  const kind = blocks ? `in ${grouped(rows.units)} × ${grouped(columns.units)} blocks` : `(${data.field})`;
  say("name", data.name);
  say("summary", `${grouped(rows.size)} × ${grouped(columns.size)}, ${entries} ${kind}`);
  say("mode", served ? "Served" : "Standalone");
  say("left-out", data.leftOut ?? "");
}

/** @param {PageData} data */
function sourceOf(data) {
  if (data.allEntries) return entrySource(data, data.allEntries);
  return data.layers ? layerSource(data, data.layers) : servedSource;
}

const data = /** @type {PageData} */ (pageData());
introduce(data);
const explorer = new Explorer(data, await sourceOf(data));
const address = setUpAddress(explorer);
if (address.refused.length > 0) {
  const refused = `This page cannot show what its address asks for: ${address.refused.slice(0, 9).join(", ")}.`;
  say("left-out", `${data.leftOut ?? ""} ${refused}`.trim());
}
const updates = [
  setUpControls(explorer),
  setUpSaving(explorer),
  setUpStage(explorer),
  setUpOverview(explorer),
  () => updateTooltip(explorer),
  address.update,
];
setUpPointer(explorer);
setUpActions(explorer);

let frame = 0;
function updateSoon() {
  element("stage").ariaBusy = "true";
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    for (const update of updates) update();
    element("stage").ariaBusy = String(explorer.busy);
  });
}
explorer.onChange(updateSoon);
updateSoon();
