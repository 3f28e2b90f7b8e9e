// Stacks the shown routes on each edge of the graph. A few routes get a stripe each; many share stripes.
import { distinctColours } from "commview/model/colours.js";
import { descending } from "commview/model/metrics.js";

/** @typedef {import("commview/model/data.js").Mask} Mask */

/**
 * @typedef {object} Stripe
 * @property {number} route -1 if it stands for several.
 * @property {number} bytes
 * @property {number} level Of the colour.
 * @property {boolean} selected
 */

/** Up to this many routes each have a stripe of their own, however small they are. */
const mostSeparate = 500;

/** With more edges than this, each has room for one line only. */
export const manyEdges = 3000;

/**
 * The routes in stacking order, each with its edges. A brush passes over them all, which is quick if it goes in order.
 * @param {import("commview/model/data.js").Run} run
 * @param {import("./graph.js").RunGraph} graph
 * @param {Float64Array} values The routes are stacked and coloured by these.
 * @param {((value: number) => number)|undefined} level Without it, each route has a colour of its own.
 */
export function pathsOf(run, { edges, edgeOf, nodeOf, verticesOf }, values, level) {
  const { version } = run;
  const routes = descending(values);
  const paths = {
    routes,
    all: routes.map((_, k) => k),
    bytes: new Float64Array(routes.length),
    levels: new Uint8Array(routes.length),
    starts: new Int32Array(routes.length),
    begin: new Int32Array(routes.length + 1),
    edges: new Int32Array(version.links.length),
    edgeCount: edges.length,
    nodeCount: verticesOf.length,
  };
  for (let k = 0, taken = 0; k < routes.length; k++) {
    const route = routes[k];
    paths.bytes[k] = run.bytes[route];
    paths.levels[k] = level ? level(values[route]) : route % distinctColours.length;
    paths.starts[k] = nodeOf[version.mapping[run.sources[route]]];
    for (let hop = version.begin[route]; hop < version.begin[route + 1]; hop++) {
      if (edgeOf[version.links[hop]] >= 0) paths.edges[taken++] = edgeOf[version.links[hop]];
    }
    paths.begin[k + 1] = taken;
  }
  return paths;
}

/** @typedef {ReturnType<typeof pathsOf>} Paths */

/**
 * The bytes and the number of some paths on each edge, and of those that stay within each node.
 * @param {Paths} paths
 * @param {Int32Array} some
 */
function tally({ bytes, levels, starts, begin, edges, edgeCount, nodeCount }, some) {
  const [edgeBytes, edgeRoutes] = [new Float64Array(edgeCount), new Float64Array(edgeCount)];
  const [innerBytes, innerLevels, innerRoutes] = [0, 1, 2].map(() => new Float64Array(nodeCount));
  for (let k = 0; k < some.length; k++) {
    const path = some[k];
    for (let step = begin[path]; step < begin[path + 1]; step++) {
      edgeBytes[edges[step]] += bytes[path];
      edgeRoutes[edges[step]]++;
    }
    if (begin[path] < begin[path + 1]) continue;
    innerBytes[starts[path]] += bytes[path];
    innerLevels[starts[path]] += bytes[path] * levels[path];
    innerRoutes[starts[path]]++;
  }
  return { edgeBytes, edgeRoutes, innerBytes, innerLevels, innerRoutes };
}

/**
 * Adds a layer's stripes to each edge's. Routes share a stripe, of their mean colour, until it has `least` bytes.
 * @param {Stripe[][]} stripes
 * @param {Paths} paths
 * @param {{some: Int32Array, selected: boolean}} layer
 * @param {number} least
 */
function stack(stripes, { routes, bytes, levels, begin, edges, edgeCount }, { some, selected }, least) {
  const [openBytes, openLevels] = [new Float64Array(edgeCount), new Float64Array(edgeCount)];
  const [openRoutes, lastPath] = [new Int32Array(edgeCount), new Int32Array(edgeCount)];
  const close = (/** @type {number} */ edge) => {
    const level = openBytes[edge] > 0 ? Math.round(openLevels[edge] / openBytes[edge]) : levels[lastPath[edge]];
    const route = openRoutes[edge] === 1 ? routes[lastPath[edge]] : -1;
    stripes[edge].push({ route, bytes: openBytes[edge], level, selected });
    openBytes[edge] = openLevels[edge] = openRoutes[edge] = 0;
  };
  for (let k = 0; k < some.length; k++) {
    const path = some[k];
    for (let step = begin[path]; step < begin[path + 1]; step++) {
      const edge = edges[step];
      openBytes[edge] += bytes[path];
      openLevels[edge] += bytes[path] * levels[path];
      openRoutes[edge]++;
      lastPath[edge] = path;
      if (openBytes[edge] >= least) close(edge);
    }
  }
  openRoutes.forEach((count, edge) => count > 0 && close(edge));
}

/**
 * The paths whose routes are in `mask`, and the others.
 * @param {Paths} paths
 * @param {Int32Array} some
 * @param {Mask} mask
 */
function split({ routes }, some, mask) {
  const [inside, outside] = [new Int32Array(some.length), new Int32Array(some.length)];
  let count = 0;
  for (let k = 0; k < some.length; k++) {
    if (mask[routes[some[k]]]) inside[count++] = some[k];
    else outside[k - count] = some[k];
  }
  return [inside.subarray(0, count), outside.subarray(0, some.length - count)];
}

/**
 * @param {Paths} paths
 * @param {Mask|null} shown
 * @param {Mask|null} selected
 */
export function bandsOf(paths, shown, selected) {
  const drawn = shown ? split(paths, paths.all, shown)[0] : paths.all;
  const parts = selected && selected !== shown ? split(paths, drawn, selected) : [drawn];
  const layers = parts.map((some, k) => ({ some, selected: k === 0, ...tally(paths, some) }));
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
  const stripes = Array.from({ length: paths.edgeCount }, () => []);
  for (const layer of layers) {
    const least = layer.some.length <= mostSeparate ? 0 : edgesDrawn > manyEdges ? Infinity : heaviest / 6;
    stack(stripes, paths, layer, least);
  }
  // The most selected routes that lie side by side, if they are kept apart.
  const abreast = layers[0].some.length <= mostSeparate ? (d3.max(layers[0].edgeRoutes) ?? 0) : 0;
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
