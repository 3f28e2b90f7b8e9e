// The details under the pointer.
import { byId, element } from "commview/common/dom.js";
import { count, ranges } from "commview/model/format.js";
import { metrics, valuesOf } from "commview/model/metrics.js";

/** @typedef {{title: string, rows: string[][], hint?: string}} Details Each row is a label and a value. */
/** @typedef {import("commview/model/workspace.js").Workspace} Workspace */
/** @typedef {import("commview/model/data.js").Run} Run */

export function hideTooltip() {
  byId("tooltip").hidden = true;
}

/**
 * @param {MouseEvent} event
 * @param {Details|null} details
 */
export function showTooltip(event, details, distance = 14) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !details;
  if (!details) return;
  const rows = details.rows.flatMap(([label, value]) => [element("dt", {}, label), element("dd", {}, value)]);
  tooltip.replaceChildren(
    element("b", {}, details.title),
    element("dl", {}, ...rows),
    element("small", {}, details.hint ?? ""),
  );
  /** @type {(at: number, size: number, room: number, gap: number) => string} */
  const beside = (at, size, room, gap) => `${Math.max(0, at + gap + size > room ? at - gap - size : at + gap)}px`;
  tooltip.style.left = beside(event.clientX, tooltip.offsetWidth, innerWidth, distance);
  tooltip.style.top = beside(event.clientY, tooltip.offsetHeight, innerHeight, 14);
}

/**
 * @param {Run} run
 * @param {number} vertex
 */
function whereIs({ machine }, vertex) {
  const nameHasPlace = machine.kind === "learnt";
  return nameHasPlace ? machine.nameOf(vertex) : `${machine.nameOf(vertex)} (${machine.placeOf(vertex)})`;
}

/** @type {Record<"route"|"link"|"node", (workspace: Workspace, run: Run, item: number) => Details>} */
export const detailsOf = {
  route({ units }, run, route) {
    const [source, destination] = [run.sources[route], run.destinations[route]];
    const measures = [metrics.bytes, metrics.length, metrics.hopBytes, metrics.heaviestLink];
    return {
      title: `Rank ${source} → rank ${destination}`,
      rows: [
        ["from", whereIs(run, run.version.mapping[source])],
        ["to", whereIs(run, run.version.mapping[destination])],
        ...measures.map((metric) => [metric.label, units[metric.unit](valuesOf(metric, run)[route])]),
      ],
    };
  },

  link({ units }, run, link) {
    return {
      title: "Link",
      rows: [
        ["from", whereIs(run, run.machine.linkFrom[link])],
        ["to", whereIs(run, run.machine.linkTo[link])],
        ["load", units.traffic(run.version.loads[link])],
      ],
    };
  },

  node(_, run, vertex) {
    return {
      title: run.machine.nameOf(vertex),
      rows: [
        ["place", run.machine.placeOf(vertex)],
        ["ranks", ranges(run.ranksOn(vertex)) || "none"],
        ...[metrics.inDegree, metrics.outDegree].map((metric) => [metric.label, count(valuesOf(metric, run)[vertex])]),
      ],
    };
  },
};
