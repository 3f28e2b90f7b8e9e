// Sets of routes, and the links and vertices that they touch. A null mask is every route.
import { cached } from "commview/model/memo.js";

/** @typedef {import("./data.js").Mask} Mask */
/** @typedef {import("./data.js").Run} Run */
/** @typedef {import("./data.js").Version} Version */

/**
 * @param {Mask|null} a
 * @param {Mask|null} b
 */
export function both(a, b) {
  if (!a || !b) return a ?? b;
  const result = a.slice();
  for (let k = 0; k < result.length; k++) result[k] &= b[k];
  return result;
}

/** @param {Uint8Array} flags */
export function countOf(flags) {
  let count = 0;
  for (let k = 0; k < flags.length; k++) count += flags[k];
  return count;
}

/**
 * The routes that take one of the flagged links.
 * @param {Run} run
 * @param {Uint8Array} flagged
 */
export function routesOver(run, flagged) {
  const { begin, links } = run.version;
  const mask = new Uint8Array(run.routes);
  for (let route = 0; route < run.routes; route++) {
    for (let hop = begin[route]; hop < begin[route + 1] && !mask[route]; hop++) mask[route] = flagged[links[hop]];
  }
  return mask;
}

/**
 * @param {number} length
 * @param {Iterable<number>} items
 */
export function flagsOf(length, items) {
  const flags = new Uint8Array(length);
  for (const item of items) flags[item] = 1;
  return flags;
}

/**
 * The routes that start at, pass or end at one of the flagged vertices.
 * @param {Run} run
 * @param {Uint8Array} flagged
 */
export function routesThrough(run, flagged) {
  const { machine, sources, version } = run;
  const mask = routesOver(
    run,
    new Uint8Array(machine.links).map((_, link) => flagged[machine.linkTo[link]]),
  );
  for (let route = 0; route < run.routes; route++) mask[route] |= flagged[version.mapping[sources[route]]];
  return mask;
}

/**
 * How many of the routes take each link, flags for the links that they use, and flags for the vertices that they touch,
 * start at and end at. With no mask, the links and vertices that only left-out pairs use are flagged too.
 * @param {Run} run
 * @param {Version} version
 * @param {Mask|null} mask
 */
export function footprint(run, version, mask) {
  return mask ? traced(run, version, mask) : cached(wholeFootprints, version, () => traced(run, version, null));
}

/**
 * @param {Run} run
 * @param {Version} version
 * @param {Mask|null} mask
 */
function traced({ machine, routes, sources, destinations }, { begin, links, loads, mapping }, mask) {
  const onLink = new Int32Array(machine.links);
  const [vertices, starts, ends] = [0, 1, 2].map(() => new Uint8Array(machine.vertices));
  for (let route = 0; route < routes; route++) {
    if (mask && !mask[route]) continue;
    vertices[mapping[sources[route]]] = 1;
    if (begin[route] < begin[route + 1]) starts[mapping[sources[route]]] = ends[mapping[destinations[route]]] = 1;
    for (let hop = begin[route]; hop < begin[route + 1]; hop++) onLink[links[hop]]++;
  }
  const used = new Uint8Array(machine.links);
  for (let link = 0; link < machine.links; link++) {
    if (onLink[link] || (!mask && loads[link] > 0))
      used[link] = vertices[machine.linkFrom[link]] = vertices[machine.linkTo[link]] = 1;
  }
  return { onLink, used, vertices, starts, ends };
}

/** @typedef {ReturnType<typeof traced>} Footprint */

/** @type {WeakMap<Version, Footprint>} */
const wholeFootprints = new WeakMap();

/**
 * The routes that differ between two versions.
 * @param {Version} a
 * @param {Version} b
 */
export function changedRoutes(a, b) {
  return new Uint8Array(a.begin.length - 1).map((_, route) => {
    const length = a.begin[route + 1] - a.begin[route];
    if (length !== b.begin[route + 1] - b.begin[route]) return 1;
    for (let k = 0; k < length; k++) if (a.links[a.begin[route] + k] !== b.links[b.begin[route] + k]) return 1;
    return 0;
  });
}

/**
 * The form that the server takes: each digit has four routes, the first in its lowest bit.
 * @param {Mask} mask
 */
export function hexadecimal(mask) {
  let text = "";
  for (let k = 0; k < mask.length; k += 4) {
    text += (mask[k] | (mask[k + 1] << 1) | (mask[k + 2] << 2) | (mask[k + 3] << 3)).toString(16);
  }
  return text;
}
