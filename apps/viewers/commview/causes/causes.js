// Answers "who causes this?": the hosts and the pairs of ranks that send the selected routes' bytes.
import { Subject } from "commview/causes/subject.js";
import { byId, element, oncePerFrame } from "commview/common/dom.js";
import { runBadge } from "commview/common/pane.js";
import { counted, percent, ranges } from "commview/model/format.js";
import { memo } from "commview/model/memo.js";

/** @typedef {import("commview/model/data.js").Mask} Mask */
/** @typedef {import("commview/model/data.js").Run} Run */
/** @typedef {import("commview/model/workspace.js").Workspace} Workspace */

const mostRows = 30;

/**
 * The positions of the highest few values above 0, highest first.
 * @param {Float64Array} values
 */
function highestOf(values) {
  /** @type {number[]} */
  const top = [];
  for (let k = 0, bar = 0; k < values.length; k++) {
    if (values[k] <= bar) continue;
    top.splice(top.filter((other) => values[other] >= values[k]).length, 0, k);
    if (top.length > mostRows) top.pop();
    if (top.length === mostRows) bar = values[top[mostRows - 1]];
  }
  return top;
}

/**
 * Of the routes of `mask` that leave their node.
 * @param {Run} run
 * @param {import("commview/model/data.js").Version} version
 * @param {Mask|null} mask
 */
function causesOf({ machine, routes, sources, bytes }, { begin, mapping }, mask) {
  const ofRoute = new Float64Array(routes);
  const ofNode = new Float64Array(machine.nodes);
  const sends = new Uint8Array(mapping.length);
  let [total, pairs] = [0, 0];
  for (let route = 0; route < routes; route++) {
    if ((mask && !mask[route]) || begin[route] === begin[route + 1]) continue;
    ofRoute[route] = bytes[route];
    ofNode[mapping[sources[route]]] += bytes[route];
    sends[sources[route]] = 1;
    total += bytes[route];
    pairs++;
  }
  /** @type {Map<number, number[]>} */
  const ranksOn = new Map(highestOf(ofNode).map((node) => [node, []]));
  sends.forEach((flag, rank) => flag && ranksOn.get(mapping[rank])?.push(rank));
  const hosts = ofNode.reduce((sum, sent) => sum + Number(sent > 0), 0);
  return { total, pairs, hosts, ofNode, ranksOn, topRoutes: highestOf(ofRoute) };
}

/**
 * @param {string} className
 * @param {string[]} heads
 * @param {{cells: string[], onclick: () => void}[]} rows
 */
function tableOf(className, heads, rows) {
  const row = (/** @type {"th"|"td"} */ tag, /** @type {string[]} */ cells, properties = {}) =>
    element("tr", properties, ...cells.map((cell) => element(tag, {}, cell)));
  return element(
    "table",
    { className },
    row("th", heads),
    ...rows.map(({ cells, onclick }) => row("td", cells, { onclick, title: "Click to pick these routes" })),
  );
}

export class Causes {
  /** @param {Workspace} workspace */
  constructor(workspace) {
    this.workspace = workspace;
    this.subjects = workspace.routesOf.map((routes) => new Subject(routes));
    this.memos = workspace.runs.map(() => memo(causesOf));
    workspace.onChange(oncePerFrame(() => byId("causes-runs").replaceChildren(...this.subjects.map(this.#figureOf))));
  }

  /** @param {Subject} subject */
  #figureOf = ({ routes: { run }, mask, caption }) => {
    const badge = this.workspace.runs.length > 1 ? runBadge(run) : "";
    const tables = element("div", { className: "tables" }, ...this.#tablesOf(run, mask));
    return element("figure", {}, element("p", { className: "muted" }, badge, caption), tables);
  };

  /**
   * @param {Run} run
   * @param {Mask|null} mask
   */
  #tablesOf(run, mask) {
    const { workspace } = this;
    const { total, pairs, hosts, ofNode, ranksOn, topRoutes } = this.memos[run.index](run, run.version, mask);
    const share = (/** @type {number} */ bytes) => [
      workspace.units.traffic(bytes),
      bytes < total / 1e4 ? "<0.01%" : `${percent((100 * bytes) / total)}%`,
    ];
    const hostOf = (/** @type {number} */ rank) => run.machine.nameOf(run.version.mapping[rank]);
    const senders = [...ranksOn].map(([node, ranks]) => {
      const isSender = new Set(ranks);
      const name = run.machine.nameOf(node);
      const onclick = () => this.#pick(`from ${name}`, (source) => isSender.has(source));
      return { cells: [name, ranges(ranks), ...share(ofNode[node])], onclick };
    });
    const heaviest = topRoutes.map((route) => {
      const [from, to] = [run.sources[route], run.destinations[route]];
      const onclick = () => this.#pick(`rank ${from} → rank ${to}`, (a, b) => a === from && b === to);
      return { cells: [`${from} → ${to}`, `${hostOf(from)} → ${hostOf(to)}`, ...share(run.bytes[route])], onclick };
    });
    return [
      tableOf("senders", [counted(hosts, "sender"), "Ranks", "Sent", "Share"], senders),
      tableOf("pairs", [counted(pairs, "pair"), "Hosts", "Sent", "Share"], heaviest),
    ];
  }

  /**
   * Picks among the listed routes.
   * @param {string} label
   * @param {(source: number, destination: number) => boolean} isWanted
   */
  #pick(label, isWanted) {
    const { workspace } = this;
    const routesIn = (/** @type {Run} */ { index, sources, destinations }) => {
      const { mask } = this.subjects[index];
      return Uint8Array.from(sources, (source, k) => (mask?.[k] ?? 1) & Number(isWanted(source, destinations[k])));
    };
    workspace.pick(label, routesIn, { links: workspace.selection.pick?.links });
  }
}
