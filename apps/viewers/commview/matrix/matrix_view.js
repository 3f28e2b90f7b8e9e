// The detailed route view: its order, resolution, folds and lens, and what the pointer does in it.
import { inkColour, suggestedColour } from "commview/model/colours.js";
import { button, byId, control, legendKey, legendRamp, oncePerFrame, setOptions } from "commview/common/dom.js";
import { count, counted } from "commview/model/format.js";
import { Axis, RowOrder } from "commview/matrix/matrix_axis.js";
import { MatrixPicture, matrixColours } from "commview/matrix/matrix_picture.js";
import { memo } from "commview/model/memo.js";
import { metrics } from "commview/model/metrics.js";
import { Pane, SharedZoom } from "commview/common/pane.js";
import { countOf, footprint, routesThrough } from "commview/model/route_sets.js";
import { detailsOf, hideTooltip, showTooltip } from "commview/common/tooltip.js";

/** @typedef {import("./matrix_axis.js").Cells} Cells */
/** @typedef {import("./matrix_picture.js").Square} Square */
/** @typedef {import("commview/common/pane.js").Point} Point */
/** @typedef {{picture: MatrixPicture, frame: Square, whole: Square, cells: Cells}} Sight A matrix as it is seen. */

const labelRoom = 18;
const lensSize = 200;
const largeMachine = 64;
/** With no selection, more routes than this are not drawn: the links' loads say more. */
const mostUnselectedRoutes = 100;

/** @type {(a: Uint8Array, b: Uint8Array|undefined) => Uint8Array} */
const either = (a, b) => (b ? a.map((flag, k) => flag | b[k]) : a);

/**
 * Flags for the vertices that the run touches, or would under a suggestion.
 * @param {import("commview/model/data.js").Run} run
 * @param {import("commview/model/data.js").Version} version
 * @param {import("commview/model/data.js").Version|null} [suggested]
 */
const jobPart = (run, version, suggested) =>
  either(footprint(run, version, null).vertices, suggested ? footprint(run, suggested, null).vertices : undefined);

/** What one run's picture is made by, each step kept until its inputs change. */
function makers() {
  return {
    order: memo((/** @type {ConstructorParameters<typeof RowOrder>} */ ...args) => new RowOrder(...args)),
    jobPart: memo(jobPart),
    touched: memo(either),
    axis: memo((/** @type {ConstructorParameters<typeof Axis>} */ ...args) => new Axis(...args)),
    picture: memo((/** @type {ConstructorParameters<typeof MatrixPicture>} */ ...args) => new MatrixPicture(...args)),
  };
}

export class MatrixView {
  /** @type {Sight[]} */
  sights = [];

  /** @param {import("commview/model/workspace.js").Workspace} workspace */
  constructor(workspace) {
    this.workspace = workspace;
    this.order = workspace.dimensions;
    this.redraw = oncePerFrame(() => this.#draw());
    this.panes = workspace.runs.map((run) => new Pane(byId("matrix-panes"), workspace, run, this.redraw));
    this.makers = this.panes.map(makers);
    this.zoom = new SharedZoom(this.panes, this.redraw);
    this.zoom.behaviour.scaleExtent([1, 4096]);
    this.panes.forEach((pane) => this.#listenTo(pane));
    for (const id of ["resolution", "fold", "job-only", "outlines", "lens"]) byId(id).onchange = this.redraw;
    byId("matrix-fit").onclick = () => this.zoom.moveTo(d3.zoomIdentity);
    this.#offerJobOnly();
    this.#showOrder();
    workspace.onChange(this.redraw);
  }

  /** A large machine of which the job uses under half opens with the job's part alone. */
  #offerJobOnly() {
    const parts = this.workspace.runs.map((run) => ({ all: run.machine.vertices, used: countOf(this.#jobPartOf(run)) }));
    byId("job-only-label").hidden = parts.every(({ all, used }) => used === all);
    control("job-only").checked = parts.some(({ all, used }) => all > largeMachine && used < all / 2);
  }

  /** @param {import("commview/model/data.js").Run} run */
  #jobPartOf(run) {
    return this.makers[run.index].jobPart(run, run.version, run.suggestion?.version);
  }

  /** @param {string} name The first goes to the end. */
  #moveForward(name) {
    const others = this.order.filter((other) => other !== name);
    const place = (this.order.indexOf(name) + others.length) % this.order.length;
    this.order = [...others.slice(0, place), name, ...others.slice(place)];
    this.#showOrder();
    byId("matrix-order").querySelectorAll("button")[place].focus();
    this.redraw();
  }

  #showOrder() {
    const { order } = this;
    byId("matrix-order").replaceChildren(...order.map((name) => button(name, () => this.#moveForward(name))));
    const levels = order.map((_, k) => [`${k + 1}`, this.#levelName(k + 1)]);
    setOptions("resolution", [["0", "auto"], ...levels]);
    setOptions("fold", [["0", "none"], ...levels]);
  }

  /** @param {number} level */
  #levelName(level) {
    const names = this.order.slice(0, level);
    return names.every((name) => name.length === 1) ? names.join("") : `${names.at(-1)}`;
  }

  get #loadScale() {
    return control("outlines").checked ? this.workspace.scale(metrics.load) : null;
  }

  /** @param {Pane} pane */
  #pictureOf({ run, routes }) {
    const make = this.makers[run.index];
    const suggested = routes.suggested?.footprint ?? null;
    const foldLevel = Number(control("fold").value);
    const touched = foldLevel ? make.touched(routes.footprint.vertices, suggested?.vertices) : null;
    const part = control("job-only").checked ? this.#jobPartOf(run) : null;
    const axis = make.axis(make.order(run.machine, this.order, part), foldLevel, touched);
    const drawn = routes.selected || run.routes <= mostUnselectedRoutes ? routes.footprint : null;
    return make.picture(
      run.machine,
      axis,
      run.version.loads,
      drawn,
      suggested,
      (run.suggestion?.version ?? run.version).loads,
    );
  }

  #draw() {
    const [{ width, height }, { transform }] = [this.panes[0], this.zoom];
    const size = Math.min(width, height) - labelRoom - 2;
    if (size <= 0) return;
    const frame = { x: Math.round((width - size + labelRoom) / 2) - 1, y: labelRoom, size };
    /** @type {[Point, Point]} */
    const extent = [
      [frame.x, frame.y],
      [frame.x + size, frame.y + size],
    ];
    this.zoom.behaviour.extent(extent).translateExtent(extent);
    const whole = { x: transform.applyX(frame.x), y: transform.applyY(frame.y), size: size * transform.k };
    const level = Number(control("resolution").value);
    this.sights = this.panes.map((pane) => {
      const picture = this.#pictureOf(pane);
      const { axis } = picture;
      const cells = level
        ? axis.cells(level < this.order.length ? level : axis.order.finest)
        : axis.visibleCells(whole.size);
      const context = pane.clear(pane.picture);
      picture.draw(context, frame, whole, cells, this.#loadScale);
      picture.drawLabels(context, frame, whole);
      context.strokeStyle = "#b6bfcb";
      context.strokeRect(frame.x + 0.5, frame.y + 0.5, size, size);
      pane.clear(pane.overlay);
      return { picture, frame, whole, cells };
    });
    this.#showLegend();
  }

  #showLegend() {
    const [
      {
        picture: { axis, routes, machine },
        cells,
      },
      scale,
    ] = [this.sights[0], this.#loadScale];
    const joined = cells.level < axis.order.finest;
    const rows = axis.order.vertices.length;
    const folded = rows - axis.openRows;
    byId("matrix-note").textContent =
      (rows < machine.vertices ? `${count(rows)} of ${count(machine.vertices)} rows, ` : "") +
      (joined ? `cells by ${this.#levelName(cells.level)}` : "single links") +
      (folded ? `, ${counted(folded, "row")} folded` : "");
    const suggested = this.workspace.routesOf.flatMap((routes) => routes.suggested ?? []);
    byId("matrix-legend").replaceChildren(
      ...(scale ? [legendRamp(joined ? "Heaviest load" : "Link load", scale, this.workspace.units.traffic)] : []),
      legendKey("cell", scale && !routes ? "idle link" : "link", matrixColours.link),
      ...(routes
        ? [
            legendKey("line", "route", inkColour),
            legendKey("cell", "source", matrixColours.source),
            legendKey("disc", "destination", matrixColours.destination),
          ]
        : ["Select routes to draw them here."]),
      ...(folded ? [legendKey("cell", "folded", matrixColours.fold)] : []),
      ...suggested
        .slice(0, 1)
        .map(({ footprint, routes }) =>
          legendKey(
            "line",
            footprint ? "suggested" : `${count(routes)} suggested: select fewer to draw them`,
            suggestedColour,
          ),
        ),
    );
  }

  /**
   * The matrix as it is seen at a point: through the lens if that is on. Null outside it.
   * @param {Pane} pane
   * @param {Point} point
   * @returns {Sight|null}
   */
  sightAt(pane, [x, y]) {
    const sight = this.sights.at(pane.run.index);
    if (!sight) return null;
    const { picture, frame, whole } = sight;
    const { axis } = picture;
    if (x < frame.x || y < frame.y || x >= frame.x + frame.size || y >= frame.y + frame.size) return null;
    if (!control("lens").checked) return sight;
    const power = Math.min(24, Math.max(3, 4 / (axis.cells(axis.order.finest).meanSize * whole.size)));
    return {
      picture,
      frame: { x: Math.round(x - lensSize / 2), y: Math.round(y - lensSize / 2), size: lensSize },
      whole: { x: x + (whole.x - x) * power, y: y + (whole.y - y) * power, size: whole.size * power },
      cells: axis.visibleCells(whole.size * power),
    };
  }

  /** @param {Pane} pane */
  #listenTo(pane) {
    pane.area.addEventListener("pointermove", (event) => {
      const point = pane.pointOf(event);
      const sight = event.buttons ? null : this.sightAt(pane, point);
      const context = pane.clear(pane.overlay);
      if (!sight) return hideTooltip();
      const { picture, frame, whole, cells } = sight;
      const throughLens = control("lens").checked;
      if (throughLens) {
        picture.draw(context, frame, whole, cells, this.#loadScale);
        [context.strokeStyle, context.lineWidth] = ["#e8890c", 2];
        context.strokeRect(frame.x, frame.y, frame.size, frame.size);
      }
      showTooltip(event, this.#details(pane.run, sight, point), throughLens ? lensSize / 2 + 8 : undefined);
    });
    pane.area.addEventListener("pointerleave", () => {
      pane.clear(pane.overlay);
      hideTooltip();
    });
    pane.area.addEventListener("click", (event) => {
      const sight = this.sightAt(pane, pane.pointOf(event));
      if (sight) this.#pick(pane.run, cellAt(sight, pane.pointOf(event)), event.shiftKey);
    });
  }

  /**
   * @param {import("commview/model/data.js").Run} run
   * @param {Sight} sight
   * @param {Point} point
   * @returns {import("commview/common/tooltip.js").Details|null}
   */
  #details(run, sight, point) {
    const { workspace } = this;
    const { from, to, links, onDiagonal, folded, dimensions } = cellAt(sight, point);
    const hint = "Click to select its routes";
    if (folded) return { title: "Folded", rows: [], hint: "No selected route comes here" };
    if (onDiagonal && from.length === 1) return { ...detailsOf.node(workspace, run, from[0]), hint };
    if (links.length === 1) return { ...detailsOf.link(workspace, run, links[0]), hint };
    if (links.length === 0 && !onDiagonal) return null;
    const places = [from[0], to[0]].map((vertex) => run.machine.placeOf(vertex, dimensions));
    const loads = links.map((link) => run.version.loads[link]);
    return {
      title: counted(links.length, "link"),
      rows: [
        ...(onDiagonal
          ? [["within", places[0]]]
          : [
              ["from", places[0]],
              ["to", places[1]],
            ]),
        ["heaviest", workspace.units.traffic(d3.max(loads) ?? 0)],
        ["idle", count(loads.filter((load) => load === 0).length)],
      ],
      hint: "Click to select their routes",
    };
  }

  /**
   * @param {import("commview/model/data.js").Run} clicked
   * @param {ReturnType<typeof cellAt>} cell
   * @param {boolean} add
   */
  #pick(clicked, { from, to, links, onDiagonal, folded, dimensions }, add) {
    const { workspace } = this;
    if (folded || (links.length === 0 && !onDiagonal)) return void (add || workspace.select({ pick: null }));
    const { machine } = clicked;
    const [start, end] = [from, to].map((vertices) =>
      vertices.length === 1 ? machine.nameOf(vertices[0]) : machine.placeOf(vertices[0], dimensions),
    );
    if (onDiagonal) {
      return workspace.pick(`through ${start}`, (run) => routesThrough(run, run.machine.flagsFor(from, machine)), {
        add,
      });
    }
    const linksIn = (/** @type {import("commview/model/data.js").Run} */ run) => {
      const [leaves, reaches] = [from, to].map((vertices) => run.machine.flagsFor(vertices, machine));
      const { linkFrom, linkTo } = run.machine;
      return Uint8Array.from(linkFrom, (vertex, link) => leaves[vertex] & reaches[linkTo[link]]);
    };
    workspace.pickLinks(`over ${start} → ${end}`, linksIn, add);
  }
}

/**
 * The vertices of the row and the column under a point, and the links from the one to the other.
 * @param {Sight} sight
 * @param {Point} point
 */
function cellAt({ picture, whole, cells }, [x, y]) {
  const { vertices, dimensions } = picture.axis.order;
  const [row, column] = [y - whole.y, x - whole.x].map(
    (offset) => d3.bisectRight(cells.edge, offset / whole.size, 1, cells.folded.length) - 1,
  );
  const [from, to] = [row, column].map((cell) => vertices.subarray(cells.first[cell], cells.first[cell + 1]));
  return {
    from,
    to,
    links: picture.linkCells(cells).get(row * cells.folded.length + column)?.links ?? [],
    onDiagonal: row === column,
    folded: cells.folded[row] || cells.folded[column],
    dimensions: dimensions.slice(0, cells.level),
  };
}
