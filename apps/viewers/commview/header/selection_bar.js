// Says what is selected, and lets the user take any step of it back.
import { button, byId, control, oncePerFrame } from "commview/common/dom.js";
import { count, percent } from "commview/model/format.js";
import { metrics, valuesOf } from "commview/model/metrics.js";
import { labelOf, noSelection } from "commview/model/selection.js";
import { download } from "shared/bridge.js";

/** @typedef {import("commview/model/workspace.js").Workspace} Workspace */

/**
 * @param {Workspace} workspace
 * @param {import("commview/model/selection.js").SelectedRoutes} routes
 */
function sizeOf({ runs, units }, { run, selected }) {
  let [routes, bytes] = [0, 0];
  for (let route = 0; selected && route < run.routes; route++) {
    routes += selected[route];
    bytes += selected[route] * run.bytes[route];
  }
  const share = `, ${units.traffic(bytes)} (${percent((100 * bytes) / (run.about.totalBytes || 1))}%)`;
  const size = `${count(routes)} of ${units.routes(run.routes)}${run.about.hasSizes ? share : ""}`;
  return runs.length > 1 ? `Run ${run.index + 1}: ${size}` : size;
}

/**
 * As the program's own tables have it: text is quoted, and a spreadsheet is kept from taking it for a formula.
 * @param {string|number} cell
 */
const csvField = (cell) =>
  typeof cell === "number" ? cell : `"${cell.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;

/** @param {Workspace} workspace */
function selectionTable({ routesOf }) {
  const lines = ["run,source,destination,bytes,hops,hop_bytes,heaviest_link,source_node,destination_node"];
  for (const { run, selected } of routesOf) {
    const measures = [metrics.bytes, metrics.length, metrics.hopBytes, metrics.heaviestLink];
    const columns = [run.sources, run.destinations, ...measures.map((metric) => valuesOf(metric, run))];
    selected?.forEach((flag, route) => {
      if (!flag) return;
      const cells = columns.map((column) => column[route]);
      const nodes = cells.slice(0, 2).map((rank) => csvField(run.machine.labelOf(run.version.mapping[rank])));
      lines.push([run.index + 1, ...cells, ...nodes].join(","));
    });
  }
  return new Blob([`${lines.join("\n")}\n`], { type: "text/csv" });
}

/** @param {Workspace} workspace */
function show(workspace) {
  const { hasSelection } = workspace;
  const { kept, brush, pick } = workspace.selection;
  const labels = {
    kept: kept && `only: ${labelOf(kept)}`,
    brush: brush && workspace.brushLabel(brush),
    pick: labelOf(pick),
  };
  const chips = Object.entries(labels).flatMap(([part, label]) =>
    label ? button(`${label} ×`, () => workspace.select({ [part]: null }), { className: "chip" }) : [],
  );
  byId("chips").replaceChildren(...chips);
  byId("hint").hidden = hasSelection;
  byId("selection-actions").hidden = !hasSelection;
  byId("selected").textContent = hasSelection
    ? workspace.routesOf.map((routes) => sizeOf(workspace, routes)).join(" · ")
    : "";
  control("keep").disabled = !brush && !pick;
}

/** @param {Workspace} workspace */
export function makeSelectionBar(workspace) {
  byId("keep").onclick = () => workspace.keepSelected();
  byId("save-selection").onclick = () => download("selection.csv", selectionTable(workspace));
  byId("clear").onclick = () => workspace.select(noSelection);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !byId("help").hasAttribute("open")) workspace.select(noSelection);
  });
  workspace.onChange(oncePerFrame(() => show(workspace)));
}
