// The one selection that all views share. It narrows in three steps: what was kept, the brush, and the pick.
import { memo } from "commview/model/memo.js";
import { ranking } from "commview/model/metrics.js";
import {
  both,
  changedRoutes,
  countOf,
  flagsOf,
  footprint,
  routesOver,
  routesThrough,
} from "commview/model/route_sets.js";

/** @typedef {import("./data.js").Mask} Mask */
/** @typedef {import("./data.js").Run} Run */
/** @typedef {import("./data.js").Version} Version */
/** @typedef {import("./metrics.js").Metric} Metric */
/**
 * @typedef {object} Choice
 * @property {string} label
 * @property {Mask[]} masks Of each run.
 * @property {Set<string>} [nodes] The keys of picked nodes.
 * @property {number[][]} [links] Those of each run that the routes were chosen by.
 * @property {boolean} [predatesApply] Whether its routes may have moved since it was made.
 */
/** @typedef {{metric: Metric, from: number, to: number}} Brush A stretch of a ranking, in percent from its top. */
/** @typedef {{kept: Choice|null, brush: Brush|null, pick: Choice|null}} Selection */

/** @type {Selection} */
export const noSelection = { kept: null, brush: null, pick: null };

/** @type {number[]} */
const noLinks = [];

/** @param {Choice|null} choice */
export const labelOf = (choice) => choice && `${choice.label}${choice.predatesApply ? ", before Apply" : ""}`;

/** More suggested routes than this would only hide the picture. */
export const mostSuggestedDrawn = 2000;

/**
 * The first place of the ranking under the brush, and the one after the last.
 * @param {Int32Array} ranked
 * @param {Brush} brush
 */
export function brushedPlaces({ length }, { from, to }) {
  return [Math.floor((length * from) / 100), Math.ceil((length * to) / 100)];
}

/**
 * @param {Int32Array} ranked
 * @param {Brush} brush
 */
export const brushedPart = (ranked, brush) => ranked.subarray(...brushedPlaces(ranked, brush));

/** What the selection comes to in one run. */
export class SelectedRoutes {
  /**
   * @param {Run} run
   * @param {() => Selection} current
   */
  constructor(run, current) {
    this.run = run;
    this.current = current;
  }

  #ranking = memo(ranking);
  #brushed = memo((/** @type {Int32Array} */ ranked, /** @type {Brush} */ brush) => {
    const { run } = this;
    const kind = brush.metric.of;
    const items = { route: run.routes, link: run.machine.links, node: run.machine.vertices }[kind];
    const flagged = flagsOf(items, brushedPart(ranked, brush));
    return kind === "route" ? flagged : (kind === "link" ? routesOver : routesThrough)(run, flagged);
  });
  #brushedLinks = memo((/** @type {Int32Array} */ ranked, /** @type {Brush} */ brush) => [
    ...brushedPart(ranked, brush),
  ]);
  #shown = memo(both);
  #selected = memo(both);
  #footprint = memo(footprint);
  #changed = memo(changedRoutes);
  #suggested = memo(
    (/** @type {Version} */ version, /** @type {Mask} */ changed, /** @type {Mask|null} */ selected) => {
      const mask = both(changed, selected) ?? changed;
      const routes = countOf(mask);
      return { routes, footprint: routes <= mostSuggestedDrawn ? footprint(this.run, version, mask) : null };
    },
  );

  /** The routes that are ranked; null is all. */
  get kept() {
    return this.current().kept?.masks[this.run.index] ?? null;
  }

  /**
   * What a brush is drawn over.
   * @param {Metric} metric
   */
  ranked(metric) {
    return this.#ranking(metric, this.run, this.run.version, this.kept);
  }

  /**
   * The links that the selection was last narrowed by, if any.
   * @returns {number[]}
   */
  get links() {
    const { kept, brush, pick } = this.current();
    const picked = pick?.links?.[this.run.index];
    if (picked?.length) return picked;
    if (brush?.metric.of === "link") return this.#brushedLinks(this.ranked(brush.metric), brush);
    return kept?.links?.[this.run.index] ?? noLinks;
  }

  /** The routes that are drawn. */
  get shown() {
    const { brush } = this.current();
    const brushed = brush && this.#brushed(this.ranked(brush.metric), brush);
    return this.#shown(this.kept, brushed);
  }

  /** Those of them that stand out, and that suggestions are for. */
  get selected() {
    return this.#selected(this.shown, this.current().pick?.masks[this.run.index] ?? null);
  }

  get footprint() {
    return this.#footprint(this.run, this.run.version, this.selected);
  }

  /** How many selected routes the pending suggestion changes, and where they would go if they are few. */
  get suggested() {
    const version = this.run.suggestion?.version;
    return version ? this.#suggested(version, this.#changed(this.run.version, version), this.selected) : null;
  }
}
