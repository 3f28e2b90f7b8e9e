// Force-directed positions: the more load between two nodes, the closer they lie. Near nodes are about 1 apart.
import { Graph } from "commview/graph/graph.js";
import { cached } from "commview/model/memo.js";

/** @typedef {import("./graph.js").GraphNode} GraphNode */
/** @typedef {{x: number, y: number}} Position */
/** @typedef {Position & d3.SimulationNodeDatum} Body */
/** @typedef {{source: number, target: number, weight: number}} Spring The weight is from 0 to 1. */

/** d3's forces are tuned for lengths of about this. */
const unit = 40;

/**
 * One spring for each pair of joined nodes, over both directions and all runs.
 * @param {Graph} graph
 */
function springsOf({ nodes, ofRun }) {
  /** @type {Map<number, Spring>} */
  const springs = new Map();
  for (const { edges } of ofRun) {
    const heaviest = d3.max(edges, (edge) => edge.load) || 1;
    for (const { from, to, load } of edges) {
      const [source, target] = [Math.min(from, to), Math.max(from, to)];
      const spring = cached(springs, source * nodes.length + target, () => ({ source, target, weight: 0 }));
      spring.weight += load / heaviest / 2 / ofRun.length;
    }
  }
  return [...springs.values()];
}

/**
 * Starting points on a Z-order curve, so that nodes with near numbers, which are near in the machine, start near.
 * @param {number} count
 * @returns {Body[]}
 */
function startingPoints(count) {
  const bits = Math.ceil(Math.log2(count + 1));
  const everyOtherBit = (/** @type {number} */ k) =>
    d3.sum(d3.range(0, bits, 2), (bit) => ((k >> bit) & 1) << (bit / 2));
  // Off the grid, since nodes in one line would stay in it.
  const points = d3
    .range(count)
    .map((k) => ({
      x: unit * (everyOtherBit(k) + 0.3 * Math.cos(2.4 * k)),
      y: unit * (everyOtherBit(k >> 1) + 0.3 * Math.sin(2.4 * k)),
    }));
  return centred(points);
}

/** @param {Position[]} points */
function centred(points) {
  const [middleX, middleY] = [d3.mean(points, ({ x }) => x) ?? 0, d3.mean(points, ({ y }) => y) ?? 0];
  return points.map(({ x, y }) => ({ x: x - middleX, y: y - middleY }));
}

/**
 * Runs the forces in slices, so that the page stays alive, until they have settled or are no longer `wanted`.
 * @param {Body[]} bodies
 * @param {Spring[]} springs
 * @param {() => boolean} wanted
 */
async function relax(bodies, springs, wanted) {
  const strengthOf = (/** @type {Spring} */ { weight }) => 0.02 + weight ** 1.5;
  const held = new Float64Array(bodies.length);
  for (const spring of springs) for (const end of [spring.source, spring.target]) held[end] += strengthOf(spring);
  const links = springs.map((spring) => ({
    ...spring,
    strength: strengthOf(spring) / Math.max(0.3, Math.min(held[spring.source], held[spring.target])),
  }));
  const pull = d3.forceLink(links).strength((link) => link.strength);
  const push = d3.forceManyBody().theta(bodies.length > 500 ? 1.3 : 0.9);
  const ticks = Math.round(Math.min(300, Math.max(30, 150000 / bodies.length)));
  const simulation = d3
    .forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.002 ** (1 / ticks))
    .force(
      "pull",
      pull.distance((link) => unit * (1.8 - link.weight)),
    )
    .force("push", push.strength(-3 * unit))
    .force("x", d3.forceX().strength(0.06))
    .force("y", d3.forceY().strength(0.06))
    .force("apart", d3.forceCollide(unit / 2));
  for (let tick = 0, paused = performance.now(); tick < ticks && wanted(); tick++) {
    simulation.tick();
    if (performance.now() - paused < 50) continue;
    await new Promise((resume) => setTimeout(resume));
    paused = performance.now();
  }
}

/**
 * Places the nodes of a graph with no opened aggregate. Those in `known` stay, and the others are added to it.
 * @param {Graph} graph
 * @param {Map<string, Position>} known
 * @param {() => boolean} wanted
 */
async function layOut(graph, known, wanted) {
  const { nodes } = graph;
  if (nodes.some(({ key }) => !known.has(key))) {
    const bodies = startingPoints(nodes.length).map((start, k) => {
      const fixed = known.get(nodes[k].key);
      return fixed ? { ...start, fx: fixed.x * unit, fy: fixed.y * unit } : start;
    });
    await relax(bodies, springsOf(graph), wanted);
    if (!wanted()) return;
    nodes.forEach(({ key }, k) => known.set(key, { x: bodies[k].x / unit, y: bodies[k].y / unit }));
  }
  for (const node of nodes) Object.assign(node, known.get(node.key));
}

/**
 * Lays each opened aggregate's vertices out in a disc where it stood in `closed`. Nothing else moves.
 * @param {Graph} graph
 * @param {Graph} closed
 * @param {Map<string, Position[]>} known The places in the unit disc, by the vertices' keys joined.
 * @param {() => boolean} wanted
 */
async function openInPlace(graph, closed, known, wanted) {
  /** @type {Map<string, GraphNode[]>} */
  const members = new Map();
  for (const node of graph.nodes) cached(members, node.group, () => []).push(node);
  /** @type {Map<string, Spring[]>} */
  const inner = new Map();
  for (const spring of springsOf(graph)) {
    const { group } = graph.nodes[spring.source];
    if (group === graph.nodes[spring.target].group) cached(inner, group, () => []).push(spring);
  }
  for (const { key, x, y } of closed.nodes) {
    const nodes = members.get(key) ?? [];
    if (nodes[0].isAggregate) {
      Object.assign(nodes[0], { x, y });
      continue;
    }
    const name = nodes.map((node) => node.key).join(" ");
    const places = known.get(name) ?? (await discLayout(nodes, inner.get(key) ?? [], wanted));
    if (!wanted()) return;
    known.set(name, places);
    const nearest =
      d3.min(closed.nodes, (other) => (other.key === key ? 2 : Math.hypot(other.x - x, other.y - y))) ?? 2;
    const radius = nearest / 2;
    const room = Math.min(1, (1.6 * radius) / Math.sqrt(nodes.length));
    const reach = radius - 0.4 * room;
    nodes.forEach((node, k) => Object.assign(node, { x: x + reach * places[k].x, y: y + reach * places[k].y, room }));
    graph.discs.push({ group: key, x, y, radius });
  }
}

/**
 * @param {GraphNode[]} nodes
 * @param {Spring[]} springs
 * @param {() => boolean} wanted
 */
async function discLayout(nodes, springs, wanted) {
  const local = new Map(nodes.map((node, k) => [node.index, k]));
  const heaviest = d3.max(springs, (spring) => spring.weight) || 1;
  const bodies = startingPoints(nodes.length);
  await relax(
    bodies,
    springs.map(({ source, target, weight }) => ({
      source: local.get(source) ?? 0,
      target: local.get(target) ?? 0,
      weight: weight / heaviest,
    })),
    wanted,
  );
  const points = centred(bodies);
  const reach = d3.max(points, ({ x, y }) => Math.hypot(x, y)) || 1;
  return points.map(({ x, y }) => ({ x: x / reach, y: y / reach }));
}

/** Remembers positions, so that the picture holds still while routes change and aggregates open and close. */
export class Layouts {
  /** @type {Map<string, {places: Map<string, Position>, discs: Map<string, Position[]>}>} */
  #known = new Map();

  /**
   * The graph with its nodes placed, unless it stops being `wanted` on the way.
   * @param {import("commview/model/data.js").Run[]} runs
   * @param {string[]} aggregation
   * @param {Set<string>} opened
   * @param {() => boolean} wanted
   */
  async placedGraph(runs, aggregation, opened, wanted) {
    // Another mapping is another graph, and gets a layout of its own.
    const mappings = runs.map((run) => run.applied.filter(({ kind }) => kind === "mapping").at(-1)?.version?.number);
    const key = JSON.stringify([aggregation, mappings]);
    const { places, discs } = cached(this.#known, key, () => ({ places: new Map(), discs: new Map() }));
    const closed = new Graph(runs, aggregation, new Set());
    await layOut(closed, places, wanted);
    if (opened.size === 0 || !wanted()) return closed;
    const graph = new Graph(runs, aggregation, opened);
    await openInPlace(graph, closed, discs, wanted);
    return graph;
  }
}
