// The node-link view: its controls, and what the pointer does in it.
import { bandsOf } from "commview/bands.js";
import { distinctColours, suggestedColour } from "commview/colours.js";
import { byId, control, element, legendKey, legendRamp, oncePerFrame, setOptions } from "commview/dom.js";
import { count, counted } from "commview/format.js";
import { Graph, readableAggregation } from "commview/graph.js";
import { GraphPicture } from "commview/graph_picture.js";
import { lassoed, listenForLoops } from "commview/lasso.js";
import { layOut, openInPlace } from "commview/layout.js";
import { cached, memo } from "commview/memo.js";
import { descending, metrics, valuesOf } from "commview/metrics.js";
import { Pane, SharedZoom } from "commview/pane.js";
import { routesOver, routesThrough } from "commview/route_sets.js";
import { detailsOf, hideTooltip, showTooltip } from "commview/tooltip.js";

/** @typedef {import("./data.js").Run} Run */
/** @typedef {import("./graph_picture.js").Hit} Hit */
/** @typedef {import("./layout.js").Position} Position */
/** @typedef {import("./pane.js").Point} Point */

/**
 * The stops and the top are arguments so that a memo sees an edit of the scale.
 * @param {Float64Array} values
 * @param {import("./colours.js").ColourScale|null} scale Null gives each route a colour of its own.
 * @param {unknown[]} edition
 */
// eslint-disable-next-line no-unused-vars
function colouringBy(values, scale, ...edition) {
  const levelOf = new Uint8Array(values.length).map((_, k) =>
    scale ? scale.level(values[k]) : k % distinctColours.length,
  );
  return { order: descending(values), levelOf };
}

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
  /** @type {Map<string, {places: Map<string, Position>, discs: Map<string, Position[]>}>} */
  #layouts = new Map();
  /** @type {import("./selection.js").Choice|null} */
  #pickBeforeClick = null;

  /** @param {import("./workspace.js").Workspace} workspace */
  constructor(workspace) {
    this.workspace = workspace;
    this.aggregation = readableAggregation(workspace.runs, workspace.dimensions);
    this.redraw = oncePerFrame(() => this.#draw());
    this.panes = workspace.runs.map((run) => new Pane(byId("graph-panes"), workspace, run, this.redraw));
    this.memos = this.panes.map(() => ({ colouring: memo(colouringBy), bands: memo(bandsOf) }));
    this.zoom = new SharedZoom(this.panes, this.redraw, () => this.tool === "move");
    this.panes.forEach((pane) => this.#listenTo(pane));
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
    for (const button of byId("tools").querySelectorAll("button")) {
      button.onclick = () => {
        this.tool = button.value;
        this.redraw();
      };
    }
    byId("aggregation").append(
      ...workspace.dimensions.map((name) =>
        element(
          "button",
          {
            value: name,
            onclick: () => {
              this.aggregation = workspace.dimensions.filter(
                (other) => this.aggregation.includes(other) !== (other === name),
              );
              this.#open([]);
              this.zoom.moveTo(d3.zoomIdentity);
            },
          },
          name,
        ),
      ),
    );
    byId("open").onclick = () => this.#open([...this.opened, ...this.#selectedAggregates()]);
    byId("close-all").onclick = () => this.#open([]);
    byId("fit").onclick = () => this.#fit();
  }

  /** @param {string[]} groups */
  #open(groups) {
    this.opened = new Set(groups);
    this.#update();
  }

  /** Builds and lays out the graph if it is no longer the right one. */
  async #update() {
    const { runs, dimensions } = this.workspace;
    const mappings = runs.map((run) => run.applied.filter(({ kind }) => kind === "mapping").at(-1)?.version?.number);
    const versions = runs.map((run) => [run.version.number, run.suggestion?.version?.number]);
    const wanted = JSON.stringify([this.aggregation, [...this.opened], versions]);
    this.redraw();
    if (wanted === this.#wanted) return;
    this.#wanted = wanted;
    const isWanted = () => wanted === this.#wanted;
    [this.graph, this.pictures] = [null, []];
    byId("graph-view").ariaBusy = "true";
    const hasSwitches = runs.some(({ machine }) => machine.vertices > machine.nodes);
    const aggregation = this.aggregation.length === dimensions.length && !hasSwitches ? [] : this.aggregation;
    // Other routes keep the picture; another mapping is another graph.
    const layout = cached(this.#layouts, JSON.stringify([aggregation, mappings]), () => ({
      places: new Map(),
      discs: new Map(),
    }));
    const closed = new Graph(runs, aggregation, new Set());
    await layOut(closed, layout.places, isWanted);
    if (!isWanted()) return;
    const graph = this.opened.size > 0 ? new Graph(runs, aggregation, this.opened) : closed;
    if (graph !== closed) await openInPlace(graph, closed, layout.discs, isWanted);
    if (!isWanted()) return;
    [this.graph, this.#bounds] = [graph, boundsOf(closed.nodes)];
    this.redraw();
  }

  /** The nodes that were picked, or else those that the selected routes touch. */
  #selectedNodes() {
    const {
      graph,
      workspace: {
        selection: { pick, kept },
        routesOf,
      },
    } = this;
    const keys = (pick ?? kept)?.nodes;
    const picked = graph?.nodes.filter((node) => keys?.has(node.key)) ?? [];
    if (!graph || picked.length > 0) return picked;
    const touched = routesOf.map((routes) => routes.footprint.vertices);
    return graph.nodes.filter(({ index }) =>
      graph.ofRun.some(({ verticesOf }, run) => verticesOf[index].some((vertex) => touched[run][vertex])),
    );
  }

  #selectedAggregates() {
    return this.workspace.hasSelection
      ? this.#selectedNodes()
          .filter((node) => node.isAggregate)
          .map(({ key }) => key)
      : [];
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
    const scale = Math.min(width / (bounds.width - 0.8), height / (bounds.height - 0.8)) / home.unit;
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
      const colouring = this.memos[k].colouring(
        valuesOf(metric ?? metrics.bytes, run),
        scale,
        scale?.stops,
        scale?.top,
      );
      return this.memos[k].bands(run, graph.ofRun[k], routes.shown, routes.selected, colouring);
    });
    const style = this.#style(graph, bands, scale?.ramp ?? distinctColours);
    this.pictures = this.panes.map((pane, k) => new GraphPicture(graph, pane, bands[k], style));
    for (const picture of this.pictures) {
      picture.draw(workspace.selection.pick?.nodes ?? new Set());
      picture.highlight(null);
    }
    this.#showLegend(graph, style, scale);
    byId("graph-view").ariaBusy = "false";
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
    const [ofVertices, ofAggregates] = [false, true].map(
      (isAggregate) =>
        d3.max(graph.nodes, (node) =>
          node.isAggregate === isAggregate
            ? d3.max(graph.ofRun, (of) => of.entering[node.index] + of.leaving[node.index])
            : 0,
        ) || 1,
    );
    // The more edges there are to a node, the less room each has.
    const crowding = Math.max(
      1,
      Math.sqrt(Math.max(...bands.map(({ edgesDrawn }) => edgesDrawn)) / graph.nodes.length / 3),
    );
    const room = d3.mean(this.#selectedNodes(), (node) => node.room) ?? 1;
    return {
      project: ({ x, y }) => transform.apply([home.x + home.unit * x, home.y + home.unit * y]),
      unit,
      bandWidth: Math.min(14, Math.max(1.5, (0.17 * unit * Math.sqrt(room)) / crowding)),
      bandBytes: Math.max(...bands.map(({ heaviest }) => heaviest)),
      ringBytes: Math.max(...bands.map(({ heaviestRing }) => heaviestRing)),
      topDegree: (node) => (node.isAggregate ? ofAggregates : ofVertices),
      ramp,
      shareScale: this.workspace.scale(metrics.inShare),
    };
  }

  #showControls() {
    for (const button of byId("tools").querySelectorAll("button")) button.ariaPressed = `${button.value === this.tool}`;
    for (const button of byId("aggregation").querySelectorAll("button")) {
      button.ariaPressed = `${this.aggregation.includes(button.value)}`;
    }
    byId("graph-panes").dataset.tool = this.tool;
    control("open").disabled = this.#selectedAggregates().length === 0;
    control("close-all").disabled = this.opened.size === 0;
  }

  /**
   * @param {Graph} graph
   * @param {import("./graph_picture.js").Style} style
   * @param {import("./colours.js").ColourScale|null} scale
   */
  #showLegend({ nodes }, style, scale) {
    const { units } = this.workspace;
    const aggregates = nodes.filter((node) => node.isAggregate).length;
    const switches = nodes.filter((node) => node.isSwitch).length;
    const kinds = [
      [aggregates, "aggregate"],
      [nodes.length - aggregates - switches, "node"],
      [switches, "switch"],
    ];
    byId("graph-note").textContent = kinds
      .filter(([number]) => number)
      .map(([number, noun]) => counted(Number(number), `${noun}`).replace("switchs", "switches"))
      .join(", ");
    const width = legendKey("band", `${units.traffic(style.bandBytes)}, right of its direction`);
    width.style.setProperty("--band", `${style.bandWidth}px`);
    const hasRings = this.pictures.some(({ bands }) => bands.rings.some((ring) => ring.routes));
    const suggests = this.workspace.routesOf.some(({ suggested }) => suggested?.footprint);
    byId("graph-legend").replaceChildren(
      ...(scale ? [legendRamp(`Route ${scale.metric.label}`, scale, units[scale.metric.unit])] : []),
      width,
      legendRamp("Node in-degree", style.shareScale, units.share),
      legendKey("dot", "size: degree"),
      ...(switches ? [legendKey("square", "switch")] : []),
      ...(hasRings ? [legendKey("ring", `traffic within, to ${units.traffic(style.ringBytes)}`)] : []),
      ...(suggests ? [legendKey("line", "suggested", suggestedColour)] : []),
    );
  }

  /** @param {Pane} pane */
  #listenTo(pane) {
    const pictureNow = () => this.pictures.at(pane.run.index);
    const hitOf = (/** @type {MouseEvent} */ event) => pictureNow()?.hitAt(pane.pointOf(event)) ?? null;
    pane.area.addEventListener("pointermove", (event) => {
      const picture = pictureNow();
      if (event.buttons || !picture) return hideTooltip();
      const hit = hitOf(event);
      picture.highlight(hit);
      showTooltip(event, hit && this.#details(picture, hit));
    });
    pane.area.addEventListener("pointerleave", () => {
      pictureNow()?.highlight(null);
      hideTooltip();
    });
    pane.area.addEventListener("click", (event) => {
      if (event.detail > 1) return;
      this.#pickBeforeClick = this.workspace.selection.pick;
      if (this.tool === "move") this.#pick(pane.run, hitOf(event), event.shiftKey);
    });
    pane.area.addEventListener("dblclick", (event) => {
      const hit = hitOf(event);
      const node = hit && "node" in hit ? this.graph?.nodes[hit.node] : null;
      const group = hit && "disc" in hit ? hit.disc : node?.group;
      if (!group) return;
      this.workspace.select({ pick: this.#pickBeforeClick });
      this.#open(node?.isAggregate ? [...this.opened, group] : [...this.opened].filter((other) => other !== group));
      hideTooltip();
    });
    listenForLoops(
      pane,
      () => this.tool !== "move",
      (loop, event) => {
        if (loop.length < 3) this.#pick(pane.run, hitOf(event), event.shiftKey);
        else this.#pickByLoop(loop, event.shiftKey);
      },
    );
  }

  /**
   * @param {Point[]} loop
   * @param {boolean} add
   */
  #pickByLoop(loop, add) {
    const { graph, pictures, workspace } = this;
    if (!graph || pictures.length === 0) return;
    const touching = this.tool === "touching";
    const nodes = graph.nodes
      .filter(({ index }) => d3.polygonContains(loop, pictures[0].points[index]))
      .map(({ key }) => key);
    workspace.pick(`${this.tool} a lasso`, (run) => lassoed(pictures[run.index], loop, touching), { add, nodes });
  }

  /**
   * @param {Run} clicked
   * @param {Hit|null} hit
   * @param {boolean} add
   */
  #pick(clicked, hit, add) {
    const { graph, workspace } = this;
    if (!graph) return;
    if (!hit || "disc" in hit) {
      if (!add) workspace.select({ pick: null });
    } else if ("node" in hit) {
      const { key, label, isAggregate } = graph.nodes[hit.node];
      const { machine } = clicked;
      const name = isAggregate
        ? `aggregate ${label}`
        : machine.nameOf(graph.ofRun[clicked.index].verticesOf[hit.node][0]);
      const through = (/** @type {Run} */ run) =>
        routesThrough(
          run,
          Uint8Array.from(graph.ofRun[run.index].nodeOf, (node) => Number(node === hit.node)),
        );
      workspace.pick(`through ${name}`, through, { add, nodes: [key] });
    } else if (hit.route >= 0) {
      const [source, destination] = [clicked.sources[hit.route], clicked.destinations[hit.route]];
      const same = (/** @type {Run} */ run) =>
        Uint8Array.from(run.sources, (from, route) =>
          Number(from === source && run.destinations[route] === destination),
        );
      workspace.pick(`rank ${source} → rank ${destination}`, same, { add });
    } else {
      const { from, to } = graph.ofRun[clicked.index].edges[hit.edge];
      workspace.pick(
        `over ${graph.nodes[from].label} → ${graph.nodes[to].label}`,
        (run) => {
          const { edges, edgeOf } = graph.ofRun[run.index];
          return routesOver(
            run,
            Uint8Array.from(edgeOf, (edge) => Number(edges[edge]?.from === from && edges[edge].to === to)),
          );
        },
        { add },
      );
    }
  }

  /**
   * @param {GraphPicture} picture
   * @param {Hit} hit
   * @returns {import("./tooltip.js").Details}
   */
  #details({ graph, runGraph, bands, pane: { run } }, hit) {
    const {
      workspace,
      workspace: { units },
    } = this;
    if ("disc" in hit) return { title: `Aggregate ${hit.disc}`, rows: [], hint: "Double-click to close it" };
    if ("node" in hit) {
      const [vertices, ring] = [runGraph.verticesOf[hit.node], bands.rings[hit.node]];
      const within = ring.routes ? [["within", `${counted(ring.routes, "route")}, ${units.traffic(ring.bytes)}`]] : [];
      if (!graph.nodes[hit.node].isAggregate) {
        const { title, rows } = detailsOf.node(workspace, run, vertices[0]);
        return { title, rows: [...rows, ...within], hint: "Click to select its routes" };
      }
      return {
        title: `Aggregate ${run.machine.placeOf(vertices[0], run.machine.dimensionsNamed(this.aggregation))}`,
        rows: [
          ["members", count(vertices.length)],
          ["in-degree", count(runGraph.entering[hit.node])],
          ["out-degree", count(runGraph.leaving[hit.node])],
          ...within,
        ],
        hint: "Click to select its routes; double-click to open it",
      };
    }
    const { from, to, load, links } = runGraph.edges[hit.edge];
    const loads =
      links.length === 1
        ? [["load here", units.traffic(load)]]
        : [
            ["load here", `${units.traffic(load)} on ${counted(links.length, "link")}`],
            ["heaviest here", units.traffic(d3.max(links, (link) => run.version.loads[link]) ?? 0)],
          ];
    if (hit.route >= 0) {
      const { title, rows } = detailsOf.route(workspace, run, hit.route);
      return { title, rows: [...rows, ...loads], hint: "Click to select it" };
    }
    return {
      title: `${graph.nodes[from].label} → ${graph.nodes[to].label}`,
      rows: [
        ["shown", `${counted(bands.edgeRoutes[hit.edge], "route")}, ${units.traffic(bands.edgeBytes[hit.edge])}`],
        ...loads,
      ],
      hint: "Click to select these routes",
    };
  }
}
