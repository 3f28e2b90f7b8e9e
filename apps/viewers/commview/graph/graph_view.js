// The node-link view: its controls, its sizes and its legend.
import { bandsOf, manyEdges, pathsOf } from "commview/graph/bands.js";
import { distinctColours, selectionColour, suggestedColour } from "commview/model/colours.js";
import { button, byId, control, legendKey, legendRamp, oncePerFrame, setOptions } from "commview/common/dom.js";
import { counted } from "commview/model/format.js";
import { readableAggregation } from "commview/graph/graph.js";
import { GraphPicture, mostMarkedLinks } from "commview/graph/graph_picture.js";
import { GraphPointer } from "commview/graph/graph_pointer.js";
import { Layouts } from "commview/graph/layout.js";
import { memo } from "commview/model/memo.js";
import { metrics, valuesOf } from "commview/model/metrics.js";
import { Pane, SharedZoom } from "commview/common/pane.js";

/** @typedef {import("./graph.js").Graph} Graph */
/** @typedef {import("./layout.js").Position} Position */

/** @param {Position[]} positions */
function boundsOf(positions) {
  const [[left = 0, right = 0], [top = 0, bottom = 0]] = [
    d3.extent(positions, ({ x }) => x),
    d3.extent(positions, ({ y }) => y),
  ];
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left + 1.4, height: bottom - top + 1.4 };
}

export class GraphView {
  /** @type {Graph|null} */
  graph = null;
  /** @type {GraphPicture[]} */
  pictures = [];
  /** @type {Set<string>} */
  opened = new Set();
  tool = "move";
  #bounds = boundsOf([]);
  #wanted = "";
  #layouts = new Layouts();

  /** @param {import("commview/model/workspace.js").Workspace} workspace */
  constructor(workspace) {
    this.workspace = workspace;
    this.aggregation = readableAggregation(workspace.runs, workspace.dimensions);
    this.redraw = oncePerFrame(() => this.#draw());
    this.panes = workspace.runs.map((run) => new Pane(byId("graph-panes"), workspace, run, this.redraw));
    this.memos = this.panes.map(() => ({ paths: memo(pathsOf), bands: memo(bandsOf) }));
    this.zoom = new SharedZoom(this.panes, this.redraw, () => this.tool === "move");
    this.pointer = new GraphPointer(this);
    this.#makeControls();
    workspace.onChange(() => this.#update());
    this.#update();
  }

  #makeControls() {
    const { workspace } = this;
    const byRoute = Object.entries(metrics).filter(([, metric]) => metric.of === "route");
    setOptions("route-colour", [...byRoute.map(([key, { label }]) => [key, label]), ["each", "one for each route"]]);
    control("route-colour").value = workspace.hasSizes ? "bytes" : "heaviestLink";
    byId("route-colour").onchange = this.redraw;
    for (const tool of byId("tools").querySelectorAll("button")) {
      tool.onclick = () => {
        this.tool = tool.value;
        this.redraw();
      };
    }
    byId("aggregation").append(
      ...workspace.dimensions.map((name) => button(name, () => this.#toggle(name), { value: name })),
    );
    byId("open").onclick = () => this.open([...this.opened, ...this.#selectedAggregates()]);
    byId("close-all").onclick = () => this.open([]);
    byId("fit").onclick = () => this.#fit();
  }

  /** @param {string} dimension */
  #toggle(dimension) {
    const chosen = (/** @type {string} */ name) => this.aggregation.includes(name) !== (name === dimension);
    this.aggregation = this.workspace.dimensions.filter(chosen);
    this.open([]);
    this.zoom.moveTo(d3.zoomIdentity);
  }

  /** @param {string[]} groups All the aggregates that are to be open. */
  open(groups) {
    this.opened = new Set(groups);
    this.#update();
  }

  /** Builds and lays out the graph if it is no longer the right one. */
  async #update() {
    const { runs, dimensions } = this.workspace;
    const versions = runs.map((run) => [run.version.number, run.suggestion?.version?.number]);
    const wanted = JSON.stringify([this.aggregation, [...this.opened], versions]);
    this.redraw();
    if (wanted === this.#wanted) return;
    this.#wanted = wanted;
    const isWanted = () => wanted === this.#wanted;
    [this.graph, this.pictures] = [null, []];
    byId("graph-view").setAttribute("aria-busy", "true");
    const hasSwitches = runs.some(({ machine }) => machine.vertices > machine.nodes);
    const aggregation = this.aggregation.length === dimensions.length && !hasSwitches ? [] : this.aggregation;
    const graph = await this.#layouts.placedGraph(runs, aggregation, this.opened, isWanted);
    if (!isWanted()) return;
    [this.graph, this.#bounds] = [
      graph,
      boundsOf([...graph.discs, ...graph.nodes.filter((node) => !this.opened.has(node.group))]),
    ];
    this.redraw();
  }

  /** The nodes that were picked, or else those that the selected routes touch. */
  #selectedNodes() {
    const { graph, workspace } = this;
    const keys = (workspace.selection.pick ?? workspace.selection.kept)?.nodes;
    const picked = graph?.nodes.filter((node) => keys?.has(node.key)) ?? [];
    if (!graph || picked.length > 0) return picked;
    const touched = workspace.routesOf.map((routes) => routes.footprint.vertices);
    return graph.nodes.filter(({ index }) =>
      graph.ofRun.some(({ verticesOf }, run) => verticesOf[index].some((vertex) => touched[run][vertex])),
    );
  }

  #selectedAggregates() {
    if (!this.workspace.hasSelection) return [];
    return this.#selectedNodes().flatMap((node) => (node.isAggregate ? node.key : []));
  }

  /** Where the layout lies in a pane before any zoom. */
  #home() {
    const [{ width, height }, bounds] = [this.panes[0], this.#bounds];
    const unit = Math.min(width / bounds.width, height / bounds.height);
    return { unit, x: width / 2 - unit * bounds.x, y: height / 2 - unit * bounds.y };
  }

  #fit() {
    const nodes = this.#selectedNodes();
    if (!this.workspace.hasSelection || nodes.length === 0) return this.zoom.moveTo(d3.zoomIdentity);
    const [{ width, height }, home, bounds] = [this.panes[0], this.#home(), boundsOf(nodes)];
    const scale = Math.min(width / (bounds.width - 0.5), height / (bounds.height - 0.5)) / home.unit;
    this.zoom.moveTo(
      d3.zoomIdentity
        .translate(width / 2, height / 2)
        .scale(scale)
        .translate(-home.x - home.unit * bounds.x, -home.y - home.unit * bounds.y),
    );
  }

  #draw() {
    const { graph, workspace } = this;
    this.#showControls();
    if (!graph || this.panes[0].width === 0) return;
    const metric = metrics[control("route-colour").value];
    const scale = metric ? workspace.scale(metric) : null;
    const bands = this.panes.map(({ run, routes }, k) => {
      const paths = this.memos[k].paths(run, graph.ofRun[k], valuesOf(metric ?? metrics.bytes, run), scale?.level);
      return this.memos[k].bands(paths, routes.shown, routes.selected);
    });
    const style = this.#style(graph, bands, scale?.ramp ?? distinctColours);
    this.pictures = this.panes.map((pane, k) => new GraphPicture(graph, pane, bands[k], style));
    for (const picture of this.pictures) {
      picture.draw(workspace.selection.pick?.nodes ?? new Set());
      picture.highlight(null);
    }
    this.#showLegend(graph, style, scale);
    byId("graph-view").setAttribute("aria-busy", "false");
  }

  /**
   * @param {Graph} graph
   * @param {import("./bands.js").Bands[]} bands
   * @param {string[]} ramp
   * @returns {import("./graph_picture.js").Style}
   */
  #style(graph, bands, ramp) {
    const [home, { transform }] = [this.#home(), this.zoom];
    const unit = home.unit * transform.k;
    const [ofVertices, ofAggregates] = [false, true].map((isAggregate) => {
      const nodes = graph.nodes.filter((node) => node.isAggregate === isAggregate);
      return d3.max(nodes, ({ index }) => d3.max(graph.ofRun, (of) => of.entering[index] + of.leaving[index])) || 1;
    });
    // The more edges there are to a node, and the smaller the nodes, the less room a band has.
    const edges = Math.max(...bands.map(({ edgesDrawn }) => edgesDrawn));
    const crowding = Math.max(1, edges / graph.nodes.length / 3);
    const room = d3.mean(this.#selectedNodes(), (node) => node.room) ?? 1;
    const width = (0.17 * unit * room ** 0.8) / Math.sqrt(crowding);
    return {
      project: ({ x, y }) => transform.apply([home.x + home.unit * x, home.y + home.unit * y]),
      unit,
      bandWidth: Math.min(14, edges > manyEdges ? Math.max(1, width / 2) : Math.max(3, width)),
      bandBytes: Math.max(...bands.map(({ heaviest }) => heaviest)),
      ringBytes: Math.max(...bands.map(({ heaviestRing }) => heaviestRing)),
      topDegree: (node) => (node.isAggregate ? ofAggregates : ofVertices),
      ramp,
      shareScale: this.workspace.scale(metrics.inShare),
    };
  }

  #showControls() {
    for (const tool of byId("tools").querySelectorAll("button"))
      tool.setAttribute("aria-pressed", `${tool.value === this.tool}`);
    for (const dimension of byId("aggregation").querySelectorAll("button")) {
      dimension.setAttribute("aria-pressed", `${this.aggregation.includes(dimension.value)}`);
    }
    byId("graph-panes").dataset.tool = this.tool;
    control("open").disabled = this.#selectedAggregates().length === 0;
    control("close-all").disabled = this.opened.size === 0;
  }

  /**
   * @param {Graph} graph
   * @param {import("./graph_picture.js").Style} style
   * @param {import("commview/model/colours.js").ColourScale|null} scale
   */
  #showLegend({ nodes }, style, scale) {
    const { units } = this.workspace;
    const aggregates = nodes.filter((node) => node.isAggregate).length;
    const switches = nodes.filter((node) => node.isSwitch).length;
    const plain = nodes.length - aggregates - switches;
    const kinds = [counted(aggregates, "aggregate"), counted(plain, "node"), counted(switches, "switch", "switches")];
    byId("graph-note").textContent = kinds.filter((kind) => !kind.startsWith("0")).join(", ");
    const width = legendKey("band", `${units.traffic(style.bandBytes)}; traffic keeps right`);
    width.style.setProperty("--band", `${style.bandWidth}px`);
    const hasRings = this.pictures.some(({ bands }) => bands.rings.some((ring) => ring.routes));
    const suggests = this.workspace.routesOf.some(({ suggested }) => suggested?.footprint);
    const marks = this.workspace.routesOf.some(({ links }) => links.length > 0 && links.length <= mostMarkedLinks);
    byId("graph-legend").replaceChildren(
      ...(scale ? [legendRamp(`Route ${scale.metric.label}`, scale, units[scale.metric.unit])] : []),
      width,
      legendRamp("In-degree share", style.shareScale, units.share),
      legendKey("dot", "size: degree"),
      ...(switches ? [legendKey("square", "switch")] : []),
      ...(hasRings ? [legendKey("ring", `traffic within, to ${units.traffic(style.ringBytes)}`)] : []),
      ...(marks ? [legendKey("line", "selected link", selectionColour)] : []),
      ...(suggests ? [legendKey("line", "suggested", suggestedColour)] : []),
    );
  }
}
