// The head of the page: each run's totals.
import { byId, element } from "commview/common/dom.js";
import { change, count } from "commview/model/format.js";
import { runBadge } from "commview/common/pane.js";

/** @typedef {import("commview/model/workspace.js").Workspace} Workspace */

/**
 * The totals that a suggestion should lower.
 * @param {Workspace} workspace
 * @returns {{label: string, key: "hopBytes"|"maxLoad"|"hops", unit: (value: number) => string}[]}
 */
export function costsOf({ units, hasSizes }) {
  return [
    ...(hasSizes ? [{ label: "Hop-bytes", key: /** @type {const} */ ("hopBytes"), unit: units.hopTraffic }] : []),
    { label: "Heaviest link", key: "maxLoad", unit: units.traffic },
    { label: "Total length", key: "hops", unit: units.hops },
  ];
}

/**
 * @param {"small"|"td"} tag
 * @param {number} before
 * @param {number} after
 */
export function changeOfCost(tag, before, after) {
  return element(tag, { className: after < before ? "better" : after > before ? "worse" : "" }, change(before, after));
}

/** @param {Workspace} workspace */
function showTotals(workspace) {
  const { runs, units, hasSizes } = workspace;
  const costs = costsOf(workspace);
  const heads = [
    "Run",
    "Machine",
    "Pairs",
    ...(hasSizes ? ["Bytes"] : []),
    ...costs.map(({ label }) => label),
    "Links used",
  ];
  const rows = runs.map((run) => {
    const { about, machine, version } = run;
    const base = run.index > 0 ? runs[0].version : run.given;
    const cells = [
      [...(runs.length > 1 ? [runBadge(run)] : []), about.name],
      [machine.name],
      [count(about.pairs)],
      ...(hasSizes ? [[units.traffic(about.totalBytes)]] : []),
      ...costs.map(({ key, unit }) => {
        const difference = changeOfCost("small", base[key], version[key]);
        difference.title = run.index > 0 ? "Against run 1" : "Against the run as given";
        return [unit(version[key]), base[key] === version[key] ? "" : difference];
      }),
      [`${count(version.linksUsed)} of ${count(machine.links)}`],
    ];
    return element("tr", {}, ...cells.map((children) => element("td", {}, ...children)));
  });
  byId("summary").replaceChildren(element("tr", {}, ...heads.map((head) => element("th", {}, head))), ...rows);
}

/** @param {Workspace} workspace */
export function makeSummary(workspace) {
  workspace.onChange(() => showTotals(workspace));
}
