// The state that the views share: the runs, the selection and the colour scales.
import { ColourScale } from "commview/model/colours.js";
import { count, units } from "commview/model/format.js";
import { cached } from "commview/model/memo.js";
import { valuesOf } from "commview/model/metrics.js";
import { routesOver } from "commview/model/route_sets.js";
import { SelectedRoutes, brushedPlaces, labelOf, noSelection } from "commview/model/selection.js";

/** @typedef {import("./data.js").Mask} Mask */
/** @typedef {import("./data.js").Run} Run */
/** @typedef {import("./metrics.js").Metric} Metric */
/** @typedef {import("./selection.js").Selection} Selection */

/**
 * The links of two picks, for each run. None, unless both picks were made by links.
 * @param {number[][]} first
 * @param {number[][]} second
 */
const joinedLinks = (first, second) =>
  first.length === second.length ? first.map((links, run) => [...new Set([...links, ...second[run]])]) : [];

export class Workspace {
  /** @type {(() => void)[]} */
  #listeners = [];
  /** @type {Map<Metric, ColourScale>} */
  #scales = new Map();
  /** @type {WeakMap<Float64Array, number>} */
  #tops = new WeakMap();
  /** @type {WeakMap<import("./data.js").Suggestion, Selection>} */
  #selectionBefore = new WeakMap();

  /** @param {Run[]} runs */
  constructor(runs) {
    this.runs = runs;
    this.selection = noSelection;
    this.routesOf = runs.map((run) => new SelectedRoutes(run, () => this.selection));
    this.hasSizes = runs.some((run) => run.about.hasSizes);
    this.units = units(this.hasSizes);
    const dimensions = runs.flatMap((run) => run.machine.dimensions);
    const varying = dimensions.filter(({ coordinates }) => coordinates.some((at) => at !== coordinates[0]));
    /** The names of the dimensions that tell vertices apart, the coarsest first. */
    this.dimensions = [...new Set(dimensions.map(({ name }) => name))].filter((name) =>
      varying.some((dimension) => dimension.name === name),
    );
  }

  /** @param {() => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  changed() {
    for (const listener of this.#listeners) listener();
  }

  /**
   * The scale spans all runs, as given, as they are and as suggested, so that equal colours mean equal values.
   * @param {Metric} metric
   */
  scale(metric) {
    const scale = cached(this.#scales, metric, () => new ColourScale(metric));
    const all = this.runs.flatMap((run) =>
      [run.given, ...run.versionsInSight].map((version) => valuesOf(metric, run, version)),
    );
    const tops = all.map((values) => cached(this.#tops, values, () => values.reduce((a, b) => Math.max(a, b), 0)));
    scale.top = Math.max(1, ...tops);
    return scale;
  }

  /**
   * As "top 3 links by load". Compared runs may have different numbers under one brush.
   * @param {import("./selection.js").Brush} brush
   */
  brushLabel(brush) {
    const { of, label } = brush.metric;
    const parts = this.routesOf.map((routes) => {
      const [first, end] = brushedPlaces(routes.ranked(brush.metric), brush);
      if (first === 0) return end === 1 ? `top ${of}` : `top ${count(end)} ${of}s`;
      return end - first === 1 ? `${of} no. ${count(end)}` : `${of}s no. ${count(first + 1)} to ${count(end)}`;
    });
    return `${[...new Set(parts)].join(" / ")} by ${label}`;
  }

  get hasSelection() {
    return Object.values(this.selection).some(Boolean);
  }

  /** @param {Partial<Selection>} parts */
  select(parts) {
    this.selection = { ...this.selection, ...parts };
    this.changed();
  }

  /**
   * @param {string} label
   * @param {(run: Run) => Mask} routesIn
   * @param {{add?: boolean, nodes?: string[], links?: number[][]}} [options] `add` joins them to the last pick.
   */
  pick(label, routesIn, { add = false, nodes = [], links = [] } = {}) {
    const last = add ? this.selection.pick : null;
    const masks = this.runs.map((run) =>
      routesIn(run).map((flag, route) => flag | (last?.masks[run.index][route] ?? 0)),
    );
    this.select({
      pick: {
        label: last ? "several picks" : label,
        masks,
        nodes: new Set([...(last?.nodes ?? []), ...nodes]),
        links: last ? joinedLinks(last.links ?? [], links) : links,
      },
    });
  }

  /**
   * Picks the routes over some links.
   * @param {string} label
   * @param {(run: Run) => Uint8Array} linksIn Flags.
   * @param {boolean} add
   */
  pickLinks(label, linksIn, add) {
    const flags = this.runs.map(linksIn);
    const links = flags.map((ofRun) => d3.range(ofRun.length).filter((link) => ofRun[link]));
    this.pick(label, (run) => routesOver(run, flags[run.index]), { add, links });
  }

  /**
   * The selected routes as one choice, which has the labels of some steps.
   * @param {(string|null|undefined)[]} labels
   * @returns {import("./selection.js").Choice}
   */
  #selectedAs(labels) {
    const { kept, pick } = this.selection;
    return {
      label: labels.filter(Boolean).join(", then "),
      masks: this.routesOf.flatMap(({ selected }) => (selected ? [selected] : [])),
      nodes: pick?.nodes ?? kept?.nodes,
      links: this.routesOf.map((routes) => routes.links),
    };
  }

  /** Hides all other routes, so that the next brush or pick chooses among these. */
  keepSelected() {
    const { kept, brush, pick } = this.selection;
    const labels = [labelOf(kept), brush && this.brushLabel(brush), labelOf(pick)];
    if (this.hasSelection) this.select({ ...noSelection, kept: this.#selectedAs(labels) });
  }

  /** @param {Run} run */
  apply(run) {
    if (!run.suggestion?.version) return;
    this.#selectionBefore.set(run.suggestion, this.selection);
    // A brush would move on to other routes, and it is these that the user wants to see changed.
    const { kept, brush, pick } = this.selection;
    const picked = brush ? this.#selectedAs([this.brushLabel(brush), pick?.label]) : pick;
    run.applied.push(run.suggestion);
    run.suggestion = null;
    this.select({
      kept: kept && { ...kept, predatesApply: true },
      brush: null,
      pick: picked && { ...picked, predatesApply: true },
    });
  }

  /** @param {Run} run */
  undo(run) {
    const last = run.applied.pop();
    run.suggestion = null;
    this.select((last && this.#selectionBefore.get(last)) ?? {});
  }
}
