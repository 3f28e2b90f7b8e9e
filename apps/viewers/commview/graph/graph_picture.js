// Draws one run's graph, and finds what lies under a point.
import { manyEdges } from "commview/graph/bands.js";
import { inkColour, selectionColour, suggestedColour } from "commview/model/colours.js";
import { drawLabels, shortenerOf } from "commview/graph/graph_labels.js";
import { inShare } from "commview/model/metrics.js";

/** @typedef {import("commview/common/pane.js").Point} Point */
/** @typedef {{node: number}|{edge: number, route: number}|{disc: string}} Hit The route is -1 on a shared stripe. */

/**
 * What compared runs have in common, so that their pictures can be read against each other.
 * @typedef {object} Style
 * @property {(position: {x: number, y: number}) => Point} project
 * @property {number} unit The pixels between near nodes.
 * @property {number} bandWidth In pixels, of `bandBytes`.
 * @property {number} bandBytes
 * @property {number} ringBytes
 * @property {(node: import("./graph.js").GraphNode) => number} topDegree Of the nodes of its kind.
 * @property {string[]} ramp
 * @property {import("commview/model/colours.js").ColourScale} shareScale
 */

const faint = 0.13;
/** More marked links than this would mark nothing out. */
export const mostMarkedLinks = 24;

export class GraphPicture {
  /** @type {string[]} */
  labels = [];

  /**
   * @param {import("./graph.js").Graph} graph
   * @param {import("commview/common/pane.js").Pane} pane
   * @param {import("./bands.js").Bands} bands
   * @param {Style} style
   */
  constructor(graph, pane, bands, style) {
    this.graph = graph;
    this.pane = pane;
    this.bands = bands;
    this.style = style;
    this.runGraph = graph.ofRun[pane.run.index];
    const { entering, leaving } = this.runGraph;
    this.points = graph.nodes.map(style.project);
    this.radii = graph.nodes.map((node, k) => {
      const largest = Math.min(18, Math.max(2, 0.26 * style.unit * node.room));
      return largest * Math.max(0.3, Math.sqrt((entering[k] + leaving[k]) / style.topDegree(node)));
    });
  }

  /**
   * An edge's start, its direction, and its length.
   * @param {number} edge
   */
  #axisOf(edge) {
    const { from, to } = this.runGraph.edges[edge];
    const [[x, y], [endX, endY]] = [this.points[from], this.points[to]];
    const length = Math.hypot(endX - x, endY - y) || 1;
    return { x, y, dx: (endX - x) / length, dy: (endY - y) / length, length };
  }

  /**
   * Each stripe with its distance to the right of the edge's middle line, seen along the edge.
   * @param {number} edge
   */
  #placed(edge) {
    const { stripes, abreast, edgesDrawn } = this.bands;
    const { bandBytes, bandWidth } = this.style;
    const hairline = (edgesDrawn > manyEdges ? 0.04 : 0.5) / stripes[edge].length;
    const apart = abreast && Math.min(1.5, bandWidth / abreast);
    let outer = 0.3;
    return stripes[edge].map((stripe) => {
      const least = stripe.selected && abreast ? Math.max(apart, 1 / stripes[edge].length) : hairline;
      const width = Math.max(least, (stripe.bytes / bandBytes) * bandWidth);
      const offset = outer + width / 2;
      const gap = stripe.selected && apart > 1 ? 0.6 : 0;
      outer += width + gap;
      // Stripes that meet must overlap a little, or the ground shows between them.
      return { stripe, width: gap || stripes[edge].length === 1 ? width : width + 0.4, offset };
    });
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} edge
   * @param {number} offset
   */
  #traceEdge(context, edge, offset) {
    const { x, y, dx, dy, length } = this.#axisOf(edge);
    // An outer stripe bends in to its nodes, so that a route's hops join up.
    const bend = offset > 2 ? Math.min(length / 3, 2 * offset) : 0;
    const [sideX, sideY] = [x - dy * offset, y + dx * offset];
    context.moveTo(bend ? x : sideX, bend ? y : sideY);
    if (bend) context.lineTo(sideX + dx * bend, sideY + dy * bend);
    context.lineTo(sideX + dx * (length - bend), sideY + dy * (length - bend));
    if (bend) context.lineTo(x + dx * length, y + dy * length);
  }

  /** @param {Set<string>} pickedNodes */
  draw(pickedNodes) {
    const context = this.pane.clear(this.pane.picture);
    for (const disc of this.graph.discs) {
      context.beginPath();
      context.arc(...this.style.project(disc), disc.radius * this.style.unit, 0, 2 * Math.PI);
      [context.fillStyle, context.strokeStyle] = ["#f0f3f8", "#c3cbd7"];
      context.fill();
      context.stroke();
    }
    this.#drawStripes(context);
    this.#drawSuggested(context);
    const marked = this.#markLinks(context);
    const labels = this.#drawNodes(context, pickedNodes);
    const wanted = labels.map((label) => ({ ...label, isMarked: marked.has(label.node) }));
    wanted.sort((a, b) => Number(b.isMarked) - Number(a.isMarked) || b.radius - a.radius);
    // In a crowd, labels would hide the routes.
    const isReadable = (/** @type {typeof wanted[0]} */ { node, isMarked }) =>
      isMarked || wanted.length <= 64 || this.style.unit * this.graph.nodes[node].room >= 40;
    this.labels = drawLabels(context, wanted.filter(isReadable), this.pane.width);
  }

  /**
   * An arrow on the left of each selected link, where its routes are not; a ring if it lies within an aggregate.
   * Gives the nodes at their ends.
   * @param {CanvasRenderingContext2D} context
   */
  #markLinks(context) {
    const { links } = this.pane.routes;
    const { linkFrom, linkTo } = this.pane.run.machine;
    const { nodeOf, edgeOf } = this.runGraph;
    /** @type {Set<number>} */
    const ends = new Set();
    [context.globalAlpha, context.strokeStyle, context.lineWidth] = [1, selectionColour, 2.5];
    for (const link of links.length <= mostMarkedLinks ? links : []) {
      const [from, to] = [nodeOf[linkFrom[link]], nodeOf[linkTo[link]]];
      if (from < 0 || to < 0 || (from !== to && edgeOf[link] < 0)) continue;
      ends.add(from).add(to);
      context.beginPath();
      if (from === to) {
        context.arc(...this.points[from], this.radii[from] + 9, 0, 2 * Math.PI);
      } else {
        const { x, y, dx, dy, length } = this.#axisOf(edgeOf[link]);
        const [start, end] = [this.radii[from] + 2, length - this.radii[to] - 2];
        const at = (/** @type {number} */ along, /** @type {number} */ left) =>
          context.lineTo(x + dx * along + dy * left, y + dy * along - dx * left);
        at(start, 4);
        at(end, 4);
        at(end - 9, 10);
      }
      context.stroke();
    }
    return ends;
  }

  /** @param {CanvasRenderingContext2D} context */
  #drawStripes(context) {
    const { width, height } = this.pane;
    const { ramp } = this.style;
    /** The faint ones first, and high values on top. @type {{edge: number, width: number, offset: number}[][]} */
    const layers = Array.from({ length: 2 * ramp.length }, () => []);
    this.runGraph.edges.forEach(({ from, to }, edge) => {
      const [[x, y], [endX, endY]] = [this.points[from], this.points[to]];
      if (Math.max(x, endX) < 0 || Math.min(x, endX) > width || Math.max(y, endY) < 0 || Math.min(y, endY) > height)
        return;
      for (const { stripe, width, offset } of this.#placed(edge)) {
        layers[stripe.level + (stripe.selected ? ramp.length : 0)].push({ edge, width, offset });
      }
    });
    layers.forEach((lines, layer) => {
      context.globalAlpha = layer < ramp.length ? faint : 1;
      context.strokeStyle = ramp[layer % ramp.length];
      for (const { edge, width, offset } of lines) {
        context.lineWidth = width;
        context.beginPath();
        this.#traceEdge(context, edge, offset);
        context.stroke();
      }
    });
  }

  /** @param {CanvasRenderingContext2D} context */
  #drawSuggested(context) {
    const { machine } = this.pane.run;
    const { nodeOf } = this.runGraph;
    const drawn = new Set();
    [context.strokeStyle, context.lineWidth] = [suggestedColour, 1.5];
    context.setLineDash([5, 3]);
    this.pane.routes.suggested?.footprint?.onLink.forEach((routes, link) => {
      const ends = [nodeOf[machine.linkFrom[link]], nodeOf[machine.linkTo[link]]].sort((a, b) => a - b);
      if (!routes || ends[0] === ends[1] || drawn.has(`${ends}`)) return;
      drawn.add(`${ends}`);
      context.beginPath();
      for (const node of ends) context.lineTo(...this.points[node]);
      context.stroke();
    });
    context.setLineDash([]);
  }

  /**
   * Gives the labels of those that the selected routes touch.
   * @param {CanvasRenderingContext2D} context
   * @param {Set<string>} pickedNodes
   */
  #drawNodes(context, pickedNodes) {
    const { entering, leaving, verticesOf } = this.runGraph;
    const { vertices } = this.pane.routes.footprint;
    const { ramp, ringBytes, shareScale, unit } = this.style;
    /** @type {(import("./graph_labels.js").Label & {node: number})[]} */
    const labels = [];
    const shortened = shortenerOf(this.graph.nodes.map((node) => node.label));
    this.graph.nodes.forEach((node, k) => {
      const [[x, y], radius, ring] = [this.points[k], this.radii[k], this.bands.rings[k]];
      if (verticesOf[k].length === 0 || x < -40 || y < -40 || x > this.pane.width + 40 || y > this.pane.height + 40)
        return;
      const touched = verticesOf[k].some((vertex) => vertices[vertex]);
      const ringWidth = ring.routes ? 0.8 + (ring.bytes / ringBytes) * Math.min(5, 0.09 * unit * node.room) : 0;
      if (ring.routes && radius > 2.5) {
        [context.globalAlpha, context.strokeStyle, context.lineWidth] = [
          ring.selected ? 1 : faint,
          ramp[ring.level],
          ringWidth,
        ];
        context.beginPath();
        context.arc(x, y, radius + 2 + ringWidth / 2, 0, 2 * Math.PI);
        context.stroke();
      }
      context.globalAlpha = touched ? 1 : 0.25;
      context.fillStyle = shareScale.colour(inShare(entering[k], leaving[k]));
      context.strokeStyle = pickedNodes.has(node.key) ? inkColour : "#5d6877";
      context.lineWidth = pickedNodes.has(node.key) ? 2.2 : Math.min(1, radius / 4);
      context.beginPath();
      if (node.isSwitch) context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
      else context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
      if (touched) labels.push({ node: k, text: shortened(node.label), x, y, radius: radius + ringWidth });
    });
    return labels;
  }

  /**
   * Outlines a node, an edge, or the whole of a route.
   * @param {Hit|null} hit
   */
  highlight(hit) {
    const context = this.pane.clear(this.pane.overlay);
    if (!hit || "disc" in hit) return;
    [context.strokeStyle, context.fillStyle, context.lineWidth] = [inkColour, inkColour, 2];
    context.beginPath();
    if ("node" in hit) {
      context.arc(...this.points[hit.node], this.radii[hit.node] + 1, 0, 2 * Math.PI);
      return context.stroke();
    }
    const { edgeOf } = this.runGraph;
    const edges =
      hit.route < 0 ? [hit.edge] : [...this.pane.run.version.linksOf(hit.route)].map((link) => edgeOf[link]);
    for (const edge of edges.filter((edge) => edge >= 0)) {
      const offset = this.#placed(edge).find(({ stripe }) => stripe.route === hit.route)?.offset ?? 1;
      const { x, y, dx, dy, length } = this.#axisOf(edge);
      const [tipX, tipY] = [x - dy * offset + dx * length * 0.6, y + dx * offset + dy * length * 0.6];
      this.#traceEdge(context, edge, offset);
      context.moveTo(tipX - 7 * dx - 4 * dy, tipY - 7 * dy + 4 * dx);
      context.lineTo(tipX, tipY);
      context.lineTo(tipX - 7 * dx + 4 * dy, tipY - 7 * dy - 4 * dx);
    }
    context.stroke();
  }

  /**
   * @param {Point} point
   * @returns {Hit|null}
   */
  hitAt([px, py]) {
    /** @type {Hit|null} */
    let hit = null;
    let nearest = 3;
    this.points.forEach(([x, y], node) => {
      const distance = Math.hypot(px - x, py - y) - this.radii[node];
      if (distance < nearest && this.runGraph.verticesOf[node].length > 0) [hit, nearest] = [{ node }, distance];
    });
    if (hit) return hit;
    this.bands.stripes.forEach((stripes, edge) => {
      if (stripes.length === 0) return;
      const { x, y, dx, dy, length } = this.#axisOf(edge);
      const [along, right] = [(px - x) * dx + (py - y) * dy, (py - y) * dx - (px - x) * dy];
      if (along < 0 || along > length || right < -3 || right > 60) return;
      for (const { stripe, width, offset } of this.#placed(edge)) {
        const distance = Math.abs(right - offset) - width / 2 + (stripe.selected ? 0 : 1);
        if (distance < nearest) [hit, nearest] = [{ edge, route: stripe.route }, distance];
      }
    });
    const disc = this.graph.discs.find((disc) => {
      const [x, y] = this.style.project(disc);
      return Math.hypot(px - x, py - y) < disc.radius * this.style.unit;
    });
    return hit ?? (disc ? { disc: disc.group } : null);
  }
}
