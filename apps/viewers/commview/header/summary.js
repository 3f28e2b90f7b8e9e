// The head of the page: each run's totals, and what the reader must know about them.
import { byId, element } from "commview/common/dom.js";
import { change, count, counted } from "commview/model/format.js";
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

/** @param {import("commview/model/data.js").Run} run */
function notesOn({ about }) {
  const notes = [];
  if (!about.hasSizes) notes.push("A route file has no message sizes, so each route counts one.");
  const modelled = counted(about.modelled, "route");
  if (about.modelled)
    notes.push(`Shortest paths stand in for ${modelled}: a model, as the machine may route adaptively.`);
  if (about.leftOut.length > 0) notes.push(about.leftOut.join(" "));
  return notes;
}

/** @param {Workspace} workspace */
export function makeSummary(workspace) {
  const notes = workspace.runs.map(notesOn);
  const lines = notes.flatMap((ofRun, k) =>
    ofRun.map((note) => (notes.every((other) => other.includes(note)) ? note : `Run ${k + 1}: ${note}`)),
  );
  byId("notes").append(...[...new Set(lines)].map((line) => element("li", {}, line)));
  workspace.onChange(() => showTotals(workspace));
}
