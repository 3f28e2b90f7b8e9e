// The node-link view's graph. Its nodes are vertices or aggregates of them, and compared runs share the nodes.
import { cached } from "commview/model/memo.js";
import { footprint } from "commview/model/route_sets.js";

/** @typedef {import("commview/model/data.js").Run} Run */

/**
 * @typedef {object} GraphNode
 * @property {number} index
 * @property {string} key The same for the same place in every run and version.
 * @property {string} group The key of the aggregate that it is, or is in.
 * @property {string} label In the drawing.
 * @property {string} name In a sentence.
 * @property {boolean} isAggregate
 * @property {boolean} isSwitch
 * @property {number} x
 * @property {number} y
 * @property {number} room The usual distance to the next node, as a share of that among closed aggregates.
 */

/**
 * @param {import("commview/model/data.js").Dimension[]} dimensions
 * @param {number} vertex
 */
const coordinatesOf = (dimensions, vertex) =>
  dimensions.map(({ coordinates }) => (coordinates[vertex] < 0 ? "·" : coordinates[vertex])).join(",");

/**
 * The vertices that the run's routes touch, or would under the pending suggestion.
 * @param {Run} run
 */
function activeVertices(run) {
  const touched = run.versionsInSight.map((version) => footprint(run, version, null).vertices);
  return d3.range(run.machine.vertices).filter((vertex) => touched.some((flags) => flags[vertex]));
}

/**
 * The first dimensions, as many as leave a picture that can be read. None if no aggregation is needed.
 * @param {Run[]} runs
 * @param {string[]} names
 */
export function readableAggregation(runs, names) {
  const active = runs.map(activeVertices);
  if (active.every((vertices) => vertices.length <= 160)) return [];
  const groups = (/** @type {number} */ used) => {
    const keys = runs.flatMap(({ machine }, k) => {
      const dimensions = machine.dimensionsNamed(names.slice(0, used));
      return active[k].map((vertex) => coordinatesOf(dimensions, vertex));
    });
    return new Set(keys).size;
  };
  let used = 1;
  while (used + 1 < names.length && groups(used + 1) <= 128) used++;
  return names.slice(0, used);
}

/** One run's links, summed between the graph's nodes as directed edges. */
export class RunGraph {
  /**
   * @param {Run} run
   * @param {Int32Array} nodeOf Each vertex's node, or -1.
   * @param {number} nodes
   */
  constructor(run, nodeOf, nodes) {
    const { machine, version } = run;
    const { onLink, used } = footprint(run, version, null);
    this.nodeOf = nodeOf;
    /** Each link's edge; -1 if no route takes it, or it lies within a node. */
    this.edgeOf = new Int32Array(machine.links).fill(-1);
    /** @type {{from: number, to: number, load: number, links: number[]}[]} */
    this.edges = [];
    this.entering = new Float64Array(nodes);
    this.leaving = new Float64Array(nodes);
    /** @type {number[][]} */
    this.verticesOf = Array.from({ length: nodes }, () => []);
    nodeOf.forEach((node, vertex) => this.verticesOf[node]?.push(vertex));
    /** @type {Map<number, number>} */
    const numbers = new Map();
    for (let link = 0; link < machine.links; link++) {
      const [from, to] = [nodeOf[machine.linkFrom[link]], nodeOf[machine.linkTo[link]]];
      if (!used[link] || from === to) continue;
      const edge = cached(numbers, from * nodes + to, () => this.edges.push({ from, to, load: 0, links: [] }) - 1);
      this.edgeOf[link] = edge;
      this.edges[edge].load += version.loads[link];
      this.edges[edge].links.push(link);
      this.leaving[from] += onLink[link];
      this.entering[to] += onLink[link];
    }
  }
}

export class Graph {
  /** @type {GraphNode[]} */
  nodes = [];
  /** The discs of the opened aggregates. @type {{group: string, x: number, y: number, radius: number}[]} */
  discs = [];

  /**
   * @param {Run[]} runs
   * @param {string[]} aggregation Vertices that agree in these dimensions become one node.
   * @param {Set<string>} opened The aggregates whose vertices stay apart.
   */
  constructor(runs, aggregation, opened) {
    /** @type {Map<string, GraphNode>} */
    const byKey = new Map();
    const nodeOfs = runs.map((run) => {
      const { machine } = run;
      const shared = machine.dimensionsNamed(aggregation);
      const nodeOf = new Int32Array(machine.vertices).fill(-1);
      for (const vertex of activeVertices(run)) {
        const group = coordinatesOf(shared, vertex);
        const isAggregate = shared.length > 0 && !opened.has(group);
        const isSwitch = !isAggregate && vertex >= machine.nodes;
        const key = isAggregate ? group : machine.keyOf(vertex);
        nodeOf[vertex] = cached(byKey, key, () => {
          const label = isAggregate ? group : `${machine.labelOf(vertex)}`;
          const name = isAggregate ? `aggregate ${group}` : machine.nameOf(vertex);
          const index = this.nodes.length;
          const node = { index, key, group, label, name, isAggregate, isSwitch, x: 0, y: 0, room: 1 };
          this.nodes.push(node);
          return node;
        }).index;
      }
      return nodeOf;
    });
    this.ofRun = runs.map((run, k) => new RunGraph(run, nodeOfs[k], this.nodes.length));
  }
}
