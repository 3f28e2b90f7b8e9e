// Force-directed positions: the more load between two nodes, the closer they lie. Near nodes are about 1 apart.
import { cached } from "commview/memo.js";

/** @typedef {import("./graph.js").Graph} Graph */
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
 * Point k of `count` that fill the unit disc evenly.
 * @param {number} k
 * @param {number} count
 */
function sunflower(k, count) {
  const [radius, angle] = [count > 1 ? Math.sqrt((k + 0.5) / count) : 0, k * Math.PI * (3 - Math.sqrt(5))];
  return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
}

/**
 * Runs the forces in slices, so that the page stays alive, until they have settled or are no longer `wanted`.
 * @param {Body[]} bodies
 * @param {Spring[]} springs
 * @param {() => boolean} wanted
 */
async function relax(bodies, springs, wanted) {
  const degree = new Int32Array(bodies.length);
  for (const { source, target } of springs) [degree[source], degree[target]] = [degree[source] + 1, degree[target] + 1];
  const links = springs.map(({ source, target, weight }) => ({
    source,
    target,
    weight,
    strength: (0.05 + 1.5 * weight) / Math.min(degree[source], degree[target]),
  }));
  const pull = d3
    .forceLink(links)
    .strength((link) => link.strength)
    .distance((link) => unit * (1.6 - link.weight));
  const ticks = Math.round(Math.min(300, Math.max(30, 150000 / bodies.length)));
  const simulation = d3
    .forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.002 ** (1 / ticks))
    .force("pull", pull)
    .force(
      "push",
      d3
        .forceManyBody()
        .strength(-3 * unit)
        .theta(bodies.length > 500 ? 1.3 : 0.9),
    )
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
export async function layOut(graph, known, wanted) {
  const { nodes } = graph;
  if (nodes.some(({ key }) => !known.has(key))) {
    const reach = 0.6 * unit * Math.sqrt(nodes.length);
    const bodies = nodes.map(({ key }, k) => {
      const [fixed, start] = [known.get(key), sunflower(k, nodes.length)];
      return { x: start.x * reach, y: start.y * reach, fx: fixed && fixed.x * unit, fy: fixed && fixed.y * unit };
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
export async function openInPlace(graph, closed, known, wanted) {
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
  const bodies = nodes
    .map((_, k) => sunflower(k, nodes.length))
    .map(({ x, y }) => ({ x: 3 * unit * x, y: 3 * unit * y }));
  await relax(
    bodies,
    springs.map(({ source, target, weight }) => ({
      source: local.get(source) ?? 0,
      target: local.get(target) ?? 0,
      weight: weight / heaviest,
    })),
    wanted,
  );
  const [middleX, middleY] = [d3.mean(bodies, ({ x }) => x) ?? 0, d3.mean(bodies, ({ y }) => y) ?? 0];
  const reach = d3.max(bodies, ({ x, y }) => Math.hypot(x - middleX, y - middleY)) || 1;
  return bodies.map(({ x, y }) => ({ x: (x - middleX) / reach, y: (y - middleY) / reach }));
}
