// What the pointer does in the node-link view: details, clicks, lassos, and opening aggregates.
import { count, counted } from "commview/model/format.js";
import { lassoed, listenForLoops } from "commview/graph/lasso.js";
import { routesThrough } from "commview/model/route_sets.js";
import { detailsOf, hideTooltip, showTooltip } from "commview/common/tooltip.js";

/** @typedef {import("commview/model/data.js").Run} Run */
/** @typedef {import("./graph_picture.js").Hit} Hit */
/** @typedef {import("commview/common/pane.js").Point} Point */

export class GraphPointer {
  /**
   * A double-click starts with a click, whose pick it takes back.
   * @type {import("commview/model/selection.js").Choice|null}
   */
  #pickBeforeClick = null;

  /** @param {import("./graph_view.js").GraphView} view */
  constructor(view) {
    this.view = view;
    this.workspace = view.workspace;
    for (const pane of view.panes) this.#listenTo(pane);
  }

  /** @param {import("commview/common/pane.js").Pane} pane */
  #listenTo(pane) {
    const pictureNow = () => this.view.pictures.at(pane.run.index);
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
      if (this.view.tool === "move") this.#pick(pane.run, hitOf(event), event.shiftKey);
    });
    pane.area.addEventListener("dblclick", (event) => {
      const hit = hitOf(event);
      const node = hit && "node" in hit ? this.view.graph?.nodes[hit.node] : null;
      const group = hit && "disc" in hit ? hit.disc : node?.group;
      if (!group) return;
      this.workspace.select({ pick: this.#pickBeforeClick });
      this.view.open(
        node?.isAggregate ? [...this.view.opened, group] : [...this.view.opened].filter((other) => other !== group),
      );
      hideTooltip();
    });
    listenForLoops(
      pane,
      () => this.view.tool !== "move",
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
    const { graph, pictures, workspace } = this.view;
    if (!graph || pictures.length === 0) return;
    const touching = this.view.tool === "touching";
    const nodes = graph.nodes
      .filter(({ index }) => d3.polygonContains(loop, pictures[0].points[index]))
      .map(({ key }) => key);
    workspace.pick(`${this.view.tool} a lasso`, (run) => lassoed(pictures[run.index], loop, touching), { add, nodes });
  }

  /**
   * @param {Run} clicked
   * @param {Hit|null} hit
   * @param {boolean} add
   */
  #pick(clicked, hit, add) {
    const { graph, workspace } = this.view;
    if (!graph) return;
    if (!hit || "disc" in hit) {
      if (!add) workspace.select({ pick: null });
    } else if ("node" in hit) {
      const { key, name } = graph.nodes[hit.node];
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
      const linksIn = (/** @type {Run} */ run) => {
        const { edges, edgeOf } = graph.ofRun[run.index];
        return Uint8Array.from(edgeOf, (edge) => Number(edges[edge]?.from === from && edges[edge].to === to));
      };
      workspace.pickLinks(`over ${graph.nodes[from].name} → ${graph.nodes[to].name}`, linksIn, add);
    }
  }

  /**
   * @param {import("./graph_picture.js").GraphPicture} picture
   * @param {Hit} hit
   * @returns {import("commview/common/tooltip.js").Details}
   */
  #details({ graph, runGraph, bands, pane: { run } }, hit) {
    const { workspace } = this;
    const { units } = workspace;
    if ("disc" in hit) return { title: `Aggregate ${hit.disc}`, rows: [], hint: "Double-click to close it" };
    if ("node" in hit) {
      const [vertices, ring] = [runGraph.verticesOf[hit.node], bands.rings[hit.node]];
      const within = ring.routes ? [["within", `${counted(ring.routes, "route")}, ${units.traffic(ring.bytes)}`]] : [];
      if (!graph.nodes[hit.node].isAggregate) {
        const { title, rows } = detailsOf.node(workspace, run, vertices[0]);
        return { title, rows: [...rows, ...within], hint: "Click to select its routes" };
      }
      return {
        title: `Aggregate ${run.machine.placeOf(vertices[0], run.machine.dimensionsNamed(this.view.aggregation))}`,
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
      title: `${graph.nodes[from].name} → ${graph.nodes[to].name}`,
      rows: [
        ["shown", `${counted(bands.edgeRoutes[hit.edge], "route")}, ${units.traffic(bands.edgeBytes[hit.edge])}`],
        ...loads,
      ],
      hint: "Click to select these routes",
    };
  }
}
