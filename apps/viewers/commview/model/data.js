// Machines, runs and their versions, unpacked from what feed.cpp sends.
import { unpack } from "shared/bridge.js";

/** @typedef {import("shared/bridge.js").Packed} Packed */
/** @typedef {{name: string, coordinates: Int32Array}} Dimension A switch above this level has -1. */
/** @typedef {{name: string, text: Packed, launch: string[]}} TextFile */
/** @typedef {Uint8Array} Mask 1 for each route that is in a set. */

/**
 * @typedef {object} Assumptions Of a run as it was given.
 * @property {number} leaving How many routes leave their node.
 * @property {number} modelled How many of those were computed, and not recorded.
 * @property {string|null} dimensionOrder Empty for the default, and null off a torus or mesh.
 * @property {boolean} inferred Whether the machine is known only from recorded routes.
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Suggestion
 * @property {string} title
 * @property {"routes"|"mapping"} kind
 * @property {Version|null} version Null if nothing better was found.
 * @property {boolean} stoppedEarly
 * @property {Record<"selected"|"rerouted"|"lighter"|"meanPercent"|"maxPercent"|"maxBytes", number>} [gain]
 * @property {Record<string, TextFile>} [files] By format, on a standalone page.
 */

const integers = (/** @type {Packed} */ packed) => /** @type {Promise<Int32Array>} */ (unpack(packed));
const reals = (/** @type {Packed} */ packed) => /** @type {Promise<Float64Array>} */ (unpack(packed));

/** @param {Int32Array} counts */
function offsetsOf(counts) {
  const offsets = new Int32Array(counts.length + 1);
  for (let k = 0; k < counts.length; k++) offsets[k + 1] = offsets[k] + counts[k];
  return offsets;
}

/** Compute nodes, then switches, and the directed links between these vertices. */
export class Machine {
  /** @param {any} json */
  static async from(json) {
    const dimensions = await Promise.all(
      json.dimensions.map(async (/** @type {any} */ { name, coordinates }) => ({
        name,
        coordinates: await integers(coordinates),
      })),
    );
    return new Machine(json, dimensions, await integers(json.degrees), await integers(json.steps));
  }

  /**
   * @param {{name: string, kind: "numbered"|"named"|"learnt", nodes: number, labels: Record<number, string>}} json
   * @param {Dimension[]} dimensions
   * @param {Int32Array} degrees
   * @param {Int32Array} steps
   */
  constructor({ name, kind, nodes, labels }, dimensions, degrees, steps) {
    this.name = name;
    this.kind = kind;
    this.nodes = nodes;
    this.labels = labels;
    this.dimensions = dimensions;
    this.vertices = degrees.length;
    this.links = steps.length;
    this.linkBegin = offsetsOf(degrees);
    this.linkFrom = new Int32Array(this.links);
    for (let v = 0; v < this.vertices; v++) this.linkFrom.fill(v, this.linkBegin[v], this.linkBegin[v + 1]);
    this.linkTo = steps.map((step, link) => this.linkFrom[link] + step);
  }

  /** @param {string[]} names Those that the machine lacks are skipped. */
  dimensionsNamed(names) {
    return names.flatMap((name) => this.dimensions.filter((dimension) => dimension.name === name));
  }

  /**
   * What names a vertex in compared runs too, whose machines may have been learnt from other routes.
   * @param {number} vertex
   */
  keyOf(vertex) {
    return `${this.dimensions.map(({ coordinates }) => coordinates[vertex])}:${vertex < this.nodes ? "" : vertex}`;
  }

  /**
   * Flags for this machine's counterparts of some vertices of `other`.
   * @param {Int32Array} vertices
   * @param {Machine} other
   */
  flagsFor(vertices, other) {
    const keys = new Set(Array.from(vertices, (vertex) => other.keyOf(vertex)));
    return new Uint8Array(this.vertices).map((_, vertex) => Number(keys.has(this.keyOf(vertex))));
  }

  /**
   * What `semigrid routes` calls a vertex. The page does not know the site's other hosts.
   * @param {number} vertex
   * @returns {string|number}
   */
  labelOf(vertex) {
    return this.labels[vertex] ?? (this.kind === "named" ? "a host outside the job" : vertex);
  }

  /**
   * The label, and what it stands for if it is a mere number.
   * @param {number} vertex
   */
  nameOf(vertex) {
    const label = this.labelOf(vertex);
    return typeof label === "string" ? label : `${vertex < this.nodes ? "node" : "switch"} ${label}`;
  }

  /** @param {number} link */
  nameOfLink(link) {
    return `${this.nameOf(this.linkFrom[link])} → ${this.nameOf(this.linkTo[link])}`;
  }

  /**
   * As "A 1, B 0".
   * @param {number} vertex
   */
  placeOf(vertex, dimensions = this.dimensions) {
    const known = dimensions.filter(({ coordinates }) => coordinates[vertex] >= 0);
    return known.map(({ name, coordinates }) => `${name} ${coordinates[vertex]}`).join(", ") || "top level";
  }
}

/** A mapping and its routes. Route r takes links[begin[r]] up to links[begin[r + 1]]. */
export class Version {
  /**
   * @param {any} json
   * @param {Machine} machine
   * @param {Int32Array} sources
   */
  static async from(json, machine, sources) {
    const [mapping, lengths, links] = await Promise.all([json.mapping, json.lengths, json.ports].map(integers));
    const begin = offsetsOf(lengths);
    for (let route = 0; route < lengths.length; route++) {
      for (let hop = begin[route], at = mapping[sources[route]]; hop < begin[route + 1]; hop++) {
        links[hop] += machine.linkBegin[at];
        at = machine.linkTo[links[hop]];
      }
    }
    return new Version(json, mapping, begin, links, await reals(json.loads));
  }

  /**
   * @param {Record<"number"|"hops"|"hopBytes"|"maxLoad", number>} json
   * @param {Int32Array} mapping
   * @param {Int32Array} begin
   * @param {Int32Array} links
   * @param {Float64Array} loads
   */
  constructor({ number, hops, hopBytes, maxLoad }, mapping, begin, links, loads) {
    this.number = number;
    this.hops = hops;
    this.hopBytes = hopBytes;
    this.maxLoad = maxLoad;
    this.mapping = mapping;
    this.begin = begin;
    this.links = links;
    this.loads = loads;
    this.linksUsed = loads.reduce((count, load) => count + Number(load > 0), 0);
  }

  /** @param {number} route */
  linksOf(route) {
    return this.links.subarray(this.begin[route], this.begin[route + 1]);
  }
}

export class Run {
  /**
   * @param {any} json
   * @param {number} index
   */
  static async from(json, index) {
    const [machine, sources, destinations, bytes] = await Promise.all([
      Machine.from(json.machine),
      integers(json.sources),
      integers(json.destinations),
      reals(json.bytes),
    ]);
    return new Run(
      json,
      index,
      machine,
      sources,
      destinations,
      bytes,
      await Version.from(json.given, machine, sources),
    );
  }

  /**
   * @param {any} json
   * @param {number} index
   * @param {Machine} machine
   * @param {Int32Array} sources
   * @param {Int32Array} destinations
   * @param {Float64Array} bytes
   * @param {Version} given
   */
  constructor(json, index, machine, sources, destinations, bytes, given) {
    /**
     * @type {{name: string, pairs: number, totalBytes: number, hasSizes: boolean, recorded: boolean,
     *   assumptions: Assumptions, formats: string[], leftOut: string[], suggestions: any[]}}
     */
    this.about = json;
    this.index = index;
    this.machine = machine;
    this.sources = sources;
    this.destinations = destinations;
    this.bytes = bytes;
    this.routes = bytes.length;
    this.given = given;
    /** @type {Suggestion[]} */
    this.applied = [];
    /** @type {Suggestion|null} Shown, but not yet applied. */
    this.suggestion = null;
  }

  get version() {
    return this.applied.at(-1)?.version ?? this.given;
  }

  /** Whether the page lacks some of its pairs. */
  get isCut() {
    return this.routes < this.about.pairs;
  }

  /** The present one, and the pending suggestion's. */
  get versionsInSight() {
    return [this.version, this.suggestion?.version ?? []].flat();
  }

  /**
   * @param {any} json
   * @returns {Promise<Suggestion>}
   */
  async suggestionFrom(json) {
    return { ...json, version: json.version && (await Version.from(json.version, this.machine, this.sources)) };
  }

  /** @param {number} vertex */
  ranksOn(vertex) {
    /** @type {number[]} */
    const ranks = [];
    this.version.mapping.forEach((node, rank) => node === vertex && ranks.push(rank));
    return ranks;
  }
}
