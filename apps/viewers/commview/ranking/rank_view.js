// The ranking of routes, links or nodes by one metric, highest at the top, with a brush that filters the other views.
import { inkColour, suggestedColour } from "commview/model/colours.js";
import { byId, control, element, oncePerFrame, setOptions } from "commview/common/dom.js";
import { count, counted } from "commview/model/format.js";
import { memo } from "commview/model/memo.js";
import { metrics, ranking, valuesOf } from "commview/model/metrics.js";
import { Pane } from "commview/common/pane.js";
import { ScaleEditor } from "commview/ranking/scale_editor.js";
import { brushedPart, brushedPlaces } from "commview/model/selection.js";
import { detailsOf, hideTooltip, showTooltip } from "commview/common/tooltip.js";

/** @typedef {import("commview/model/workspace.js").Workspace} Workspace */
/** @typedef {import("commview/model/metrics.js").Metric} Metric */
/** @typedef {(value: number) => number} Scale d3's own type allows for undefined. */

/** The top margin counts as the first place, which may itself be too thin to hit. */
const margin = { top: 22, right: 22, bottom: 18, left: 46 };

/** One run's ranking. */
class RankPlot {
  /** @type {Int32Array} */
  ranked = new Int32Array();
  /** From a share of the ranking, in percent, to pixels. */
  y = /** @type {Scale & d3.ScalePower<number, number>} */ (d3.scalePow().domain([0, 100]).clamp(true));
  #ranking = memo(ranking);
  #suggestedRanking = memo(ranking);
  #dragged = false;

  /**
   * @param {Workspace} workspace
   * @param {import("commview/model/data.js").Run} run
   * @param {RankView} view
   */
  constructor(workspace, run, view) {
    this.workspace = workspace;
    this.view = view;
    this.pane = new Pane(byId("rank-panes"), workspace, run, view.redraw);
    this.readout = element("output");
    this.pane.area.after(this.readout);
    const svg = d3.select(this.pane.area).append("svg");
    this.valueAxis = svg.append("g");
    this.rankAxis = svg.append("g");
    this.brushLayer = svg.append("g");
    this.brush = d3.brushY().on("start brush end", () => this.#brushed(d3.event));
    this.pane.area.onpointermove = (event) => {
      const item = this.ranked.at(Math.floor((this.y.invert(this.pane.pointOf(event)[1]) / 100) * this.ranked.length));
      showTooltip(event, event.buttons || item === undefined ? null : detailsOf[view.metric.of](workspace, run, item));
    };
    this.pane.area.onpointerleave = hideTooltip;
  }

  /** @param {d3.D3BrushEvent<unknown>} event */
  #brushed({ type, sourceEvent, selection }) {
    if (!sourceEvent) return;
    this.#dragged = type !== "end";
    if (type === "start") return;
    const pixels = selection?.map(Number) ?? [0, 0].fill(this.pane.pointOf(sourceEvent)[1]);
    const places = Math.max(1, ...this.view.plots.map(({ ranked }) => ranked.length));
    const firstPlace = [0, 99.99 / places];
    const [from, to] = pixels[1] <= margin.top ? firstPlace : pixels.map(this.y.invert);
    this.workspace.select({ brush: to > from ? { metric: this.view.metric, from, to } : null, pick: null });
  }

  /** @param {import("commview/model/colours.js").ColourScale} scale */
  draw(scale) {
    const { pane } = this;
    const { run, routes } = pane;
    const { metric } = scale;
    if (pane.height <= margin.top + margin.bottom) return;
    this.ranked = this.#ranking(metric, run, run.version, routes.kept);
    const values = valuesOf(metric, run);
    const x = /** @type {Scale & d3.ScaleLinear<number, number>} */ (d3.scaleLinear().clamp(true));
    x.domain([0, scale.top]).range([margin.left, pane.width - margin.right]);
    // A square root gives the few highest the room to be seen and brushed.
    this.y.exponent(this.ranked.length > 60 ? 0.5 : 1).range([margin.top, pane.height - margin.bottom]);

    const context = pane.clear(pane.picture);
    this.#drawHandle(context, metric);
    const picked = this.#picked(metric);
    const brush = this.workspace.selection.brush?.metric === metric ? this.workspace.selection.brush : null;
    const [from, to] = brush ? brushedPlaces(this.ranked, brush) : [0, Infinity];
    for (const { top, bottom, first, items } of this.#bars(this.ranked)) {
      const value = values[items[0]];
      context.globalAlpha = first + items.length <= from || first >= to ? 0.4 : 1;
      context.fillStyle = scale.colour(value);
      context.fillRect(
        margin.left,
        top,
        x(value) - margin.left,
        bottom - top - Number(this.y.exponent() === 1 && bottom - top > 3),
      );
      context.fillStyle = inkColour;
      if (picked && items.some((item) => picked[item]))
        context.fillRect(x(value) + 2, top, 6, Math.max(2, bottom - top - 1));
    }
    context.globalAlpha = 1;
    const suggested = run.suggestion?.version;
    if (suggested) {
      const after = valuesOf(metric, run, suggested);
      for (const { top, bottom, items } of this.#bars(this.#suggestedRanking(metric, run, suggested, routes.kept))) {
        for (const y of [top, bottom]) context.lineTo(x(after[items[0]]), y);
      }
      [context.strokeStyle, context.fillStyle, context.lineWidth, context.textAlign] = [
        suggestedColour,
        suggestedColour,
        1.5,
        "right",
      ];
      context.stroke();
      context.fillText("— suggested", pane.width - margin.right, pane.height - margin.bottom - 6);
    }
    this.#drawAxes(x, metric);
    this.#showBrush(brush, metric, values);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Metric} metric
   */
  #drawHandle(context, { of }) {
    context.fillStyle = "#eef1f6";
    context.fillRect(0, 0, this.pane.width - margin.right, margin.top - 4);
    context.fillStyle = "#5d6877";
    context.fillText(`Click for the top ${of}, or drag down`, 5, margin.top - 9);
  }

  /**
   * Flags for the items that the picked routes are or touch.
   * @param {Metric} metric
   */
  #picked({ of }) {
    const { routes } = this.pane;
    if (!this.workspace.selection.pick) return null;
    return of === "route" ? routes.selected : routes.footprint[of === "link" ? "onLink" : "vertices"];
  }

  /**
   * A bar for each item, or for all those that share a row of pixels.
   * @param {Int32Array} ranked
   */
  *#bars(ranked) {
    const pixelOf = (/** @type {number} */ place) => Math.round(this.y((100 * place) / ranked.length));
    for (let first = 0, last; first < ranked.length; first = last) {
      const top = pixelOf(first);
      last = Math.min(ranked.length, Math.max(first + 1, Math.ceil((this.y.invert(top + 0.5) / 100) * ranked.length)));
      yield { top, bottom: Math.max(top + 1, pixelOf(last)), first, items: ranked.subarray(first, last) };
    }
  }

  /**
   * @param {Scale & d3.ScaleLinear<number, number>} x
   * @param {Metric} metric
   */
  #drawAxes(x, { unit }) {
    const inBytes = this.workspace.hasSizes && (unit === "traffic" || unit === "hopTraffic");
    const format = inBytes || unit === "share" ? this.workspace.units[inBytes ? "traffic" : unit] : count;
    const round = x.ticks(4).filter((tick) => unit === "share" || Number.isInteger(tick));
    const ticks = round.filter((_, k) => k % Math.ceil(48 / (x(round[1] ?? Infinity) - x(0))) === 0);
    this.valueAxis.attr("transform", `translate(0,${this.pane.height - margin.bottom})`).call(
      d3
        .axisBottom(x)
        .tickValues(ticks)
        .tickFormat((tick) => format(Number(tick)))
        .tickSize(3),
    );
    const shares = this.y.exponent() < 1 ? [0, 1, 5, 10, 25, 50, 100] : [0, 25, 50, 75, 100];
    const roomy = shares.filter((share, k) => k === 0 || this.y(share) - this.y(shares[k - 1]) > 11);
    this.rankAxis.attr("transform", `translate(${margin.left - 1},0)`).call(
      d3
        .axisLeft(this.y)
        .tickValues(roomy)
        .tickFormat((share) => (share ? `${share}%` : "top"))
        .tickSize(3),
    );
  }

  /**
   * @param {import("commview/model/selection.js").Brush|null} brush
   * @param {Metric} metric
   * @param {Float64Array} values
   */
  #showBrush(brush, metric, values) {
    const { pane, ranked } = this;
    const { units } = this.workspace;
    if (!this.#dragged) {
      this.brush.extent([
        [0, 0],
        [pane.width - margin.right, pane.height - margin.bottom],
      ]);
      this.brushLayer.call(this.brush).call(this.brush.move, brush && [this.y(brush.from), this.y(brush.to)]);
    }
    const part = brush ? brushedPart(ranked, brush) : ranked;
    const span = [part.at(-1), part.at(0)].flatMap((item) =>
      item === undefined ? [] : units[metric.unit](values[item]),
    );
    const size = `${brush ? `${count(part.length)} of ` : ""}${counted(ranked.length, metric.of)}`;
    this.readout.textContent = `${size}\n${[...new Set(span)].join(" to ")}`;
  }
}

export class RankView {
  /** @param {Workspace} workspace */
  constructor(workspace) {
    this.workspace = workspace;
    this.redraw = oncePerFrame(() => this.#draw());
    this.plots = workspace.runs.map((run) => new RankPlot(workspace, run, this));
    this.editor = new ScaleEditor(workspace, () => workspace.scale(this.metric));
    setOptions(
      "rank-metric",
      Object.entries(metrics).map(([key, { of, label }]) => [key, `${of[0].toUpperCase()}${of.slice(1)}s by ${label}`]),
    );
    control("rank-metric").value = "load";
    byId("rank-metric").onchange = this.redraw;
    const typed = control("top-percent");
    typed.onchange = () => {
      const to = Math.min(100, typed.valueAsNumber);
      workspace.select({ brush: to > 0 ? { metric: this.metric, from: 0, to } : null, pick: null });
    };
    workspace.onChange(this.redraw);
  }

  get metric() {
    return metrics[control("rank-metric").value];
  }

  #draw() {
    const { metric, workspace } = this;
    for (const plot of this.plots) plot.draw(workspace.scale(metric));
    this.editor.show();
    const { kept, brush } = workspace.selection;
    byId("rank-note").textContent = kept ? "of the kept routes only" : "";
    const top = brush?.metric === metric && brush.from === 0 ? `${Number(brush.to.toPrecision(3))}` : "";
    // Other redraws must not disturb what the user is typing.
    const typed = control("top-percent");
    if (typed.dataset.shown !== top) typed.value = typed.dataset.shown = top;
  }
}
