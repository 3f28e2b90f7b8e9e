// Stacks the shown routes on each edge of the graph. A few routes get a stripe each; many share stripes.
import { flaggedOf } from "commview/route_sets.js";

/** @typedef {import("./data.js").Mask} Mask */

/**
 * @typedef {object} Stripe
 * @property {number} route -1 if it stands for several.
 * @property {number} bytes
 * @property {number} level Of the colour.
 * @property {boolean} selected
 */

/** @typedef {{order: Int32Array, levelOf: Uint8Array}} Colouring The routes in stacking order, and their colours. */

/** Up to this many routes each have a stripe of their own, however small they are. */
const mostSeparate = 500;

/** With more edges than this, each has room for one line only. */
export const manyEdges = 3000;

/**
 * The bytes and the number of the routes on each edge, and the bytes of those that stay within each node.
 * @param {import("./data.js").Run} run
 * @param {import("./graph.js").RunGraph} graph
 * @param {Int32Array} routes
 * @param {Uint8Array} levelOf
 */
function tally(
  { bytes, sources, version: { begin, links, mapping } },
  { edges, edgeOf, nodeOf, entering },
  routes,
  levelOf,
) {
  const [edgeBytes, edgeRoutes] = [new Float64Array(edges.length), new Float64Array(edges.length)];
  const [innerBytes, innerLevels, innerRoutes] = [0, 1, 2].map(() => new Float64Array(entering.length));
  for (let k = 0; k < routes.length; k++) {
    const route = routes[k];
    let leaves = false;
    for (let hop = begin[route]; hop < begin[route + 1]; hop++) {
      const edge = edgeOf[links[hop]];
      if (edge < 0) continue;
      leaves = true;
      edgeBytes[edge] += bytes[route];
      edgeRoutes[edge]++;
    }
    if (leaves) continue;
    const node = nodeOf[mapping[sources[route]]];
    innerBytes[node] += bytes[route];
    innerLevels[node] += bytes[route] * levelOf[route];
    innerRoutes[node]++;
  }
  return { edgeBytes, edgeRoutes, innerBytes, innerLevels, innerRoutes };
}

/**
 * Adds the routes' stripes to each edge's. Routes share a stripe, of their mean colour, until it has `least` bytes.
 * @param {Stripe[][]} stripes
 * @param {import("./data.js").Run} run
 * @param {Int32Array} edgeOf
 * @param {{routes: Int32Array, selected: boolean}} layer
 * @param {Uint8Array} levelOf
 * @param {number} least
 */
function stack(stripes, { bytes, version: { begin, links } }, edgeOf, { routes, selected }, levelOf, least) {
  const [openBytes, openLevels] = [new Float64Array(stripes.length), new Float64Array(stripes.length)];
  const [openRoutes, lastRoute] = [new Int32Array(stripes.length), new Int32Array(stripes.length)];
  const close = (/** @type {number} */ edge) => {
    const level = openBytes[edge] > 0 ? Math.round(openLevels[edge] / openBytes[edge]) : levelOf[lastRoute[edge]];
    stripes[edge].push({
      route: openRoutes[edge] === 1 ? lastRoute[edge] : -1,
      bytes: openBytes[edge],
      level,
      selected,
    });
    openBytes[edge] = openLevels[edge] = openRoutes[edge] = 0;
  };
  for (let k = 0; k < routes.length; k++) {
    const route = routes[k];
    for (let hop = begin[route]; hop < begin[route + 1]; hop++) {
      const edge = edgeOf[links[hop]];
      if (edge < 0) continue;
      openBytes[edge] += bytes[route];
      openLevels[edge] += bytes[route] * levelOf[route];
      openRoutes[edge]++;
      lastRoute[edge] = route;
      if (openBytes[edge] >= least) close(edge);
    }
  }
  openRoutes.forEach((count, edge) => count > 0 && close(edge));
}

/**
 * @param {import("./data.js").Run} run
 * @param {import("./graph.js").RunGraph} graph
 * @param {Mask|null} shown
 * @param {Mask|null} selected
 * @param {Colouring} colouring
 */
export function bandsOf(run, graph, shown, selected, { order, levelOf }) {
  const drawn = shown ? flaggedOf(order, shown) : order;
  const parts =
    selected && selected !== shown ? [flaggedOf(drawn, selected), flaggedOf(drawn, selected, false)] : [drawn];
  const layers = parts.map((routes, k) => ({ routes, selected: k === 0, ...tally(run, graph, routes, levelOf) }));
  const summed = (/** @type {"edgeBytes"|"edgeRoutes"|"innerBytes"|"innerLevels"|"innerRoutes"} */ name) =>
    layers.map((layer) => layer[name]).reduce((a, b) => a.map((value, k) => value + b[k]));
  const [edgeBytes, edgeRoutes, innerBytes, innerLevels] = [
    summed("edgeBytes"),
    summed("edgeRoutes"),
    summed("innerBytes"),
    summed("innerLevels"),
  ];
  const heaviest = d3.max(edgeBytes) || 1;
  const edgesDrawn = edgeRoutes.reduce((edges, routes) => edges + Number(routes > 0), 0);
  /** @type {Stripe[][]} */
  const stripes = graph.edges.map(() => []);
  for (const layer of layers) {
    const least = layer.routes.length <= mostSeparate ? 0 : edgesDrawn > manyEdges ? Infinity : heaviest / 6;
    stack(stripes, run, graph.edgeOf, layer, levelOf, least);
  }
  // The most selected routes that lie side by side, if they are kept apart.
  const abreast = layers[0].routes.length <= mostSeparate ? (d3.max(layers[0].edgeRoutes) ?? 0) : 0;
  const rings = Array.from(summed("innerRoutes"), (routes, node) => ({
    routes,
    bytes: innerBytes[node],
    level: Math.round(innerLevels[node] / (innerBytes[node] || 1)),
    selected: layers[0].innerRoutes[node] > 0,
  }));
  return {
    stripes,
    edgeBytes,
    edgeRoutes,
    edgesDrawn,
    abreast,
    heaviest,
    rings,
    heaviestRing: d3.max(innerBytes) || 1,
  };
}

/** @typedef {ReturnType<typeof bandsOf>} Bands */
