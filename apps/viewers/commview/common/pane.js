// One run's drawing area in a view.
import { element } from "commview/common/dom.js";

/** @typedef {[number, number]} Point */

const font = `11px ${getComputedStyle(document.body).fontFamily}`;

export class Pane {
  width = 0;
  height = 0;

  /**
   * @param {HTMLElement} parent
   * @param {import("commview/model/workspace.js").Workspace} workspace
   * @param {import("commview/model/data.js").Run} run
   * @param {() => void} resized
   */
  constructor(parent, workspace, run, resized) {
    this.run = run;
    this.routes = workspace.routesOf[run.index];
    this.picture = element("canvas", { className: "picture" });
    /** For what follows the pointer, so that the picture need not be drawn again. */
    this.overlay = element("canvas");
    this.area = element("div", { className: "area" }, this.picture, this.overlay);
    const name = element("span", { className: "keeps-end" }, element("bdi", {}, run.about.name));
    const caption = element("figcaption", { hidden: workspace.runs.length === 1 }, runBadge(run), name);
    parent.append(element("figure", {}, caption, this.area));
    new ResizeObserver(() => {
      [this.width, this.height] = [this.area.clientWidth, this.area.clientHeight];
      resized();
    }).observe(this.area);
  }

  /**
   * Empties a canvas, and gives its context in CSS pixels.
   * @param {HTMLCanvasElement} canvas
   */
  clear(canvas) {
    const [width, height] = [this.width, this.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = font;
    return context;
  }

  /**
   * From whole pixels, as a click has them, so that it hits what the tooltip has just described.
   * @param {MouseEvent} event
   * @returns {Point}
   */
  pointOf(event) {
    const box = this.area.getBoundingClientRect();
    return [Math.floor(event.clientX) - box.left, Math.floor(event.clientY) - box.top];
  }
}

/** @param {import("commview/model/data.js").Run} run */
export const runBadge = (run) => element("span", { className: "badge" }, `${run.index + 1}`);

/** Zooming and panning by wheel, drag and keys, alike in all of a view's panes. */
export class SharedZoom {
  transform = d3.zoomIdentity;

  /**
   * @param {Pane[]} panes
   * @param {() => void} moved
   * @param {() => boolean} dragPans
   */
  constructor(panes, moved, dragPans = () => true) {
    this.areas = d3.selectAll(panes.map((pane) => /** @type {Element} */ (pane.area)));
    this.behaviour = d3
      .zoom()
      .scaleExtent([0.5, 4096])
      .clickDistance(3)
      .filter(() => d3.event.type === "wheel" || (!d3.event.button && dragPans()))
      .on("zoom", () => {
        this.transform = d3.event.transform;
        this.areas.property("__zoom", this.transform);
        moved();
      });
    this.areas
      .call(this.behaviour)
      .on("dblclick.zoom", null)
      .attr("tabindex", 0)
      .on("keydown", () => this.#key(d3.event));
  }

  get #first() {
    return this.areas.filter((_, k) => k === 0);
  }

  /** @param {d3.ZoomTransform} transform */
  moveTo(transform) {
    this.#first.call(this.behaviour.transform, transform);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = 60 / this.transform.k;
    const shift = { ArrowLeft: [step, 0], ArrowRight: [-step, 0], ArrowUp: [0, step], ArrowDown: [0, -step] }[
      event.key
    ];
    const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
    if (shift) this.#first.call(this.behaviour.translateBy, shift[0], shift[1]);
    else if (factor) this.#first.call(this.behaviour.scaleBy, factor);
    else if (event.key === "0") this.moveTo(d3.zoomIdentity);
    else return;
    event.preventDefault();
  }
}
