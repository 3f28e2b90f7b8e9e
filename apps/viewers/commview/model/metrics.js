// What routes, links and nodes are ranked and coloured by.
import { cached } from "commview/model/memo.js";
import { footprint } from "commview/model/route_sets.js";

/** @typedef {import("./data.js").Run} Run */
/** @typedef {import("./data.js").Version} Version */

/**
 * @typedef {object} Metric
 * @property {"route"|"link"|"node"} of
 * @property {string} label
 * @property {keyof ReturnType<typeof import("./format.js").units>} unit
 * @property {string} palette
 * @property {(run: Run, version: Version) => Float64Array} measure
 */

/** @type {WeakMap<Version, Map<Metric, Float64Array>>} */
const knownValues = new WeakMap();
/** @type {WeakMap<Float64Array, Int32Array>} */
const knownOrders = new WeakMap();

/**
 * @param {Metric} metric
 * @param {Run} run
 * @returns {Float64Array}
 */
export function valuesOf(metric, run, version = run.version) {
  return cached(
    cached(knownValues, version, () => new Map()),
    metric,
    () => metric.measure(run, version),
  );
}

/**
 * The positions from the highest value down; among equals the earliest is first, as for --top-percent.
 * @param {Float64Array} values
 */
export function descending(values) {
  return cached(knownOrders, values, () =>
    new Int32Array(values.length).map((_, k) => k).sort((a, b) => values[b] - values[a] || a - b),
  );
}

/**
 * Counts the routes over each vertex's links, passing ones too.
 * @param {"linkFrom"|"linkTo"} end
 * @returns {Metric["measure"]}
 */
const degreeAt = (end) => (run, version) => {
  const degrees = new Float64Array(run.machine.vertices);
  footprint(run, version, null).onLink.forEach((routes, link) => (degrees[run.machine[end][link]] += routes));
  return degrees;
};

/**
 * @param {(a: number, b: number) => number} combine
 * @returns {Metric["measure"]}
 */
const ofDegrees = (combine) => (run, version) => {
  const leaving = valuesOf(metrics.outDegree, run, version);
  return valuesOf(metrics.inDegree, run, version).map((entering, vertex) => combine(entering, leaving[vertex]));
};

/**
 * @param {number} entering
 * @param {number} leaving
 */
export const inShare = (entering, leaving) => (entering + leaving > 0 ? entering / (entering + leaving) : 0.5);

/** @type {Record<string, Metric>} */
export const metrics = {
  bytes: { of: "route", label: "bytes", unit: "traffic", palette: "greens", measure: (run) => run.bytes },
  length: {
    of: "route",
    label: "length",
    unit: "hops",
    palette: "purples",
    measure: (run, { begin }) => run.bytes.map((_, route) => begin[route + 1] - begin[route]),
  },
  hopBytes: {
    of: "route",
    label: "hop-bytes",
    unit: "hopTraffic",
    palette: "teals",
    measure: (run, { begin }) => run.bytes.map((bytes, route) => bytes * (begin[route + 1] - begin[route])),
  },
  heaviestLink: {
    of: "route",
    label: "heaviest link",
    unit: "traffic",
    palette: "heat",
    measure: (run, { begin, links, loads }) =>
      run.bytes.map((_, route) => {
        let heaviest = 0;
        for (let hop = begin[route]; hop < begin[route + 1]; hop++) heaviest = Math.max(heaviest, loads[links[hop]]);
        return heaviest;
      }),
  },
  load: { of: "link", label: "load", unit: "traffic", palette: "heat", measure: (_, version) => version.loads },
  degree: { of: "node", label: "degree", unit: "routes", palette: "greys", measure: ofDegrees((a, b) => a + b) },
  inDegree: { of: "node", label: "in-degree", unit: "routes", palette: "greys", measure: degreeAt("linkTo") },
  outDegree: { of: "node", label: "out-degree", unit: "routes", palette: "greys", measure: degreeAt("linkFrom") },
  inShare: {
    of: "node",
    label: "share of in-degree",
    unit: "share",
    palette: "blue to red",
    measure: ofDegrees(inShare),
  },
};

/**
 * The items whose flag is set. A typed array's own filter takes many times as long.
 * @param {Int32Array} items
 * @param {ArrayLike<number>} flags
 */
function flaggedOf(items, flags) {
  const result = new Int32Array(items.length);
  let count = 0;
  for (let k = 0; k < items.length; k++) if (flags[items[k]] > 0) result[count++] = items[k];
  return result.subarray(0, count);
}

/**
 * The routes, links or nodes that the routes of `mask` put on the network, highest first.
 * @param {Metric} metric
 * @param {Run} run
 * @param {Version} version
 * @param {import("./data.js").Mask|null} mask
 */
export function ranking(metric, run, version, mask) {
  const order = descending(valuesOf(metric, run, version));
  if (metric.of === "route")
    return flaggedOf(mask ? flaggedOf(order, mask) : order, valuesOf(metrics.length, run, version));
  return flaggedOf(order, footprint(run, version, mask)[metric.of === "link" ? "used" : "vertices"]);
}
