// Draws a machine's adjacency matrix with routes on it. A hop runs from the diagonal along its row to the link's cell,
// and along that column back to the diagonal.
import { inkColour, suggestedColour } from "commview/model/colours.js";
import { cached } from "commview/model/memo.js";

/** @typedef {import("./matrix_axis.js").Cells} Cells */
/** @typedef {import("commview/model/route_sets.js").Footprint} Footprint */
/** @typedef {{x: number, y: number, size: number}} Square In pixels. */

/**
 * @typedef {object} LinkCell The links from one row of cells to one column.
 * @property {number} row
 * @property {number} column
 * @property {number[]} links
 * @property {number} load The heaviest.
 * @property {number} routeLoad The heaviest under a drawn route, or -1.
 * @property {number} suggestedLoad The heaviest under a suggested route, or -1.
 */

export const matrixColours = { link: "#c9cfd8", source: "#1f4fa8", destination: "#d92b2b", fold: "#e6e0d4" };

/** With more hops than this, outlines would cover each other. */
const mostOutlined = 120;

export class MatrixPicture {
  /** @type {Map<Cells, Map<number, LinkCell>>} */
  #linkCells = new Map();

  /**
   * @param {import("commview/model/data.js").Machine} machine
   * @param {import("./matrix_axis.js").Axis} axis
   * @param {Float64Array} loads
   * @param {Footprint|null} routes Null draws none, and colours every link by its load instead.
   * @param {Footprint|null} suggested
   * @param {Float64Array} suggestedLoads
   */
  constructor(machine, axis, loads, routes, suggested, suggestedLoads) {
    this.machine = machine;
    this.axis = axis;
    this.loads = loads;
    this.routes = routes;
    this.suggested = suggested;
    this.suggestedLoads = suggestedLoads;
  }

  /**
   * By row * cells + column, the lightest first.
   * @param {Cells} cells
   */
  linkCells(cells) {
    return cached(this.#linkCells, cells, () => {
      const {
        machine: { links, linkFrom, linkTo },
        loads,
        routes,
        suggested,
        suggestedLoads,
      } = this;
      /** @type {Map<number, LinkCell>} */
      const found = new Map();
      for (let link = 0; link < links; link++) {
        const [row, column] = [cells.of[linkFrom[link]], cells.of[linkTo[link]]];
        if (row < 0 || column < 0 || cells.folded[row] || cells.folded[column]) continue;
        const cell = cached(found, row * cells.folded.length + column, () => ({
          row,
          column,
          links: [],
          load: 0,
          routeLoad: -1,
          suggestedLoad: -1,
        }));
        cell.links.push(link);
        cell.load = Math.max(cell.load, loads[link]);
        if (routes?.onLink[link]) cell.routeLoad = Math.max(cell.routeLoad, loads[link]);
        if (suggested?.onLink[link]) cell.suggestedLoad = Math.max(cell.suggestedLoad, suggestedLoads[link]);
      }
      return new Map([...found].sort(([, a], [, b]) => a.routeLoad - b.routeLoad));
    });
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Square} frame What is seen.
   * @param {Square} whole Where the whole matrix would lie.
   * @param {Cells} cells
   * @param {import("commview/model/colours.js").ColourScale|null} loadScale
   */
  draw(context, frame, whole, cells, loadScale) {
    context.save();
    context.beginPath();
    context.rect(frame.x, frame.y, frame.size, frame.size);
    context.clip();
    context.fillStyle = "#fff";
    context.fillRect(frame.x, frame.y, frame.size, frame.size);
    const brush = new CellBrush(context, frame, whole, cells);
    const linkCells = [...this.linkCells(cells).values()];
    this.#drawBlocks(context, frame, whole, cells);
    for (const { row, column, load } of linkCells) {
      context.fillStyle = loadScale && !this.routes && load > 0 ? loadScale.colour(load) : matrixColours.link;
      brush.cell(row, column);
    }
    this.#drawHops(brush, linkCells, loadScale);
    for (const routes of [this.routes, this.suggested]) if (routes) this.#drawEnds(brush, routes);
    context.restore();
  }

  /**
   * The folds, and lines between the blocks that are large enough.
   * @param {CanvasRenderingContext2D} context
   * @param {Square} frame
   * @param {Square} whole
   * @param {Cells} cells
   */
  #drawBlocks(context, frame, whole, cells) {
    /** @type {(from: number, width: number) => void} */
    const cross = (from, width) => {
      const [x, y] = [Math.round(whole.x + from * whole.size), Math.round(whole.y + from * whole.size)];
      if (x + width > frame.x && x < frame.x + frame.size) context.fillRect(x, frame.y, width, frame.size);
      if (y + width > frame.y && y < frame.y + frame.size) context.fillRect(frame.x, y, frame.size, width);
    };
    for (let level = this.axis.cellsOfAtLeast(whole.size, 14).level; level > 0; level--) {
      context.fillStyle = level === 1 ? "#cfd5de" : level === 2 ? "#e8ebf0" : "#f2f4f7";
      for (const edge of this.axis.cells(level).edge) cross(edge, 1);
    }
    context.fillStyle = matrixColours.fold;
    cells.folded.forEach(
      (folded, k) => folded && cross(cells.edge[k], (cells.edge[k + 1] - cells.edge[k]) * whole.size),
    );
  }

  /**
   * @param {CellBrush} brush
   * @param {LinkCell[]} linkCells
   * @param {import("commview/model/colours.js").ColourScale|null} loadScale
   */
  #drawHops(brush, linkCells, loadScale) {
    const { context } = brush;
    const taken = linkCells.filter((cell) => cell.routeLoad >= 0);
    const suggested = linkCells.filter((cell) => cell.suggestedLoad >= 0);
    const [takenInSight, suggestedInSight] = [taken, suggested].map(
      (hops) => hops.filter((hop) => brush.sees(hop)).length,
    );
    const outlined = takenInSight <= mostOutlined;
    const boldSuggestion = suggestedInSight <= mostOutlined / 4;
    /** @type {(hops: LinkCell[], width: number, colourOf: (cell: LinkCell) => string, alpha?: number) => void} */
    const lines = (hops, width, colourOf, alpha = 1) => {
      context.globalAlpha = Math.min(1, Math.max(0.3, alpha));
      for (const hop of hops) {
        context.fillStyle = colourOf(hop);
        brush.hop(hop, width);
      }
      context.globalAlpha = 1;
    };
    const loadColour = (/** @type {LinkCell} */ cell) => loadScale?.colour(cell.routeLoad) ?? "#5d6877";
    const outline = brush.cellSize >= 10 ? 5 : 3;
    if (!outlined) lines(taken, 1, loadColour, mostOutlined / takenInSight);
    else if (loadScale) lines(taken, outline, loadColour);
    if (loadScale && boldSuggestion) lines(suggested, 5, (cell) => loadScale.colour(cell.suggestedLoad));
    for (const cell of [...suggested, ...taken]) {
      context.fillStyle = cell.routeLoad < 0 ? suggestedColour : loadColour(cell);
      brush.cell(cell.row, cell.column, outlined ? outline + 2 : 1);
    }
    if (outlined) lines(taken, 1, () => inkColour);
    lines(suggested, boldSuggestion ? 3 : 1, () => suggestedColour, mostOutlined / suggestedInSight);
  }

  /**
   * @param {CellBrush} brush
   * @param {Footprint} routes
   */
  #drawEnds(brush, { starts, ends }) {
    const { context, cells } = brush;
    const [sources, destinations] = [starts, ends].map(
      (flags) => new Set(cells.of.filter((_, vertex) => flags[vertex])),
    );
    // Among many, small marks leave the loads on the diagonal in sight.
    const size =
      sources.size + destinations.size > 48
        ? Math.min(10, Math.max(2, 0.55 * brush.cellSize))
        : Math.min(14, Math.max(8, 0.7 * brush.cellSize));
    [context.fillStyle, context.strokeStyle] = [matrixColours.source, size >= 8 ? "#fff" : "transparent"];
    for (const cell of sources) {
      context.fillRect(brush.x(cell) - size / 2, brush.y(cell) - size / 2, size, size);
      context.strokeRect(brush.x(cell) - size / 2, brush.y(cell) - size / 2, size, size);
    }
    context.fillStyle = matrixColours.destination;
    for (const cell of destinations) {
      context.beginPath();
      context.arc(brush.x(cell), brush.y(cell), size * (sources.has(cell) ? 0.34 : 0.55), 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
  }

  /**
   * Writes the blocks' coordinates above and to the left of the frame, as finely as there is room.
   * @param {CanvasRenderingContext2D} context
   * @param {Square} frame
   * @param {Square} whole
   */
  drawLabels(context, frame, whole) {
    const { axis } = this;
    const { dimensions, vertices } = axis.order;
    let level = 1;
    while (level < dimensions.length && axis.cells(level + 1).meanSize * whole.size > 14 * (level + 1) + 8) level++;
    const { edge, first, folded } = axis.cells(level);
    [context.fillStyle, context.textAlign, context.textBaseline] = ["#5d6877", "center", "bottom"];
    for (const down of [false, true]) {
      const [start, origin] = down ? [frame.y, whole.y] : [frame.x, whole.x];
      let free = start;
      folded.forEach((isFolded, k) => {
        const [from, to] = [
          Math.max(start, origin + edge[k] * whole.size),
          Math.min(start + frame.size, origin + edge[k + 1] * whole.size),
        ];
        if (isFolded || to <= from) return;
        const at = dimensions
          .slice(0, level)
          .map(({ coordinates }) => coordinates[vertices[first[k]]])
          .filter((c) => c >= 0);
        const name =
          level === 1 && at.length > 0 && to - from > 16 + 7 * dimensions[0].name.length
            ? `${dimensions[0].name} `
            : "";
        const [text, middle] = [name + at.join(","), (from + to) / 2];
        const half = context.measureText(text).width / 2;
        if (middle - half < free || middle + half > start + frame.size) return;
        free = middle + half + 4;
        context.save();
        context.translate(down ? frame.x : middle, down ? middle : frame.y);
        context.rotate(down ? -Math.PI / 2 : 0);
        context.fillText(text, 0, -3);
        context.restore();
      });
    }
  }
}

/** Paints cells and hops on whole pixels, and skips those that are out of sight. */
class CellBrush {
  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Square} frame
   * @param {Square} whole
   * @param {Cells} cells
   */
  constructor(context, frame, whole, cells) {
    this.context = context;
    this.frame = frame;
    this.cells = cells;
    this.cellSize = cells.meanSize * whole.size;
    this.left = cells.edge.map((edge) => Math.round(whole.x + edge * whole.size));
    this.top = cells.edge.map((edge) => Math.round(whole.y + edge * whole.size));
  }

  /** @param {number} column */
  x(column) {
    return Math.floor((this.left[column] + this.left[column + 1]) / 2) + 0.5;
  }

  /** @param {number} row */
  y(row) {
    return Math.floor((this.top[row] + this.top[row + 1]) / 2) + 0.5;
  }

  /** @type {(left: number, top: number, right: number, bottom: number) => boolean} */
  #overlaps = (left, top, right, bottom) => {
    const { x, y, size } = this.frame;
    return right > x && left < x + size && bottom > y && top < y + size;
  };

  /** @param {LinkCell} hop */
  sees({ row, column }) {
    const [low, high] = [Math.min(row, column), Math.max(row, column) + 1];
    return (
      this.#overlaps(this.left[low], this.top[row], this.left[high], this.top[row + 1]) ||
      this.#overlaps(this.left[column], this.top[low], this.left[column + 1], this.top[high])
    );
  }

  /**
   * @param {number} row
   * @param {number} column
   */
  cell(row, column, least = 1) {
    const [x, y] = [this.left[column], this.top[row]];
    const [width, height] = [this.left[column + 1] - x, this.top[row + 1] - y];
    if (!this.#overlaps(x - least, y - least, x + width + least, y + height + least)) return;
    const gap = Number(this.cellSize > 5);
    if (width - gap >= least) this.context.fillRect(x + gap, y + gap, width - gap, Math.max(1, height - gap));
    else this.context.fillRect(this.x(column) - least / 2, this.y(row) - least / 2, least, least);
  }

  /**
   * @param {LinkCell} hop
   * @param {number} width
   */
  hop(hop, width) {
    const { row, column } = hop;
    if (row === column || !this.sees(hop)) return;
    const [startX, x, y, endY] = [this.x(row), this.x(column), this.y(row), this.y(column)];
    this.context.fillRect(Math.min(startX, x) - width / 2, y - width / 2, Math.abs(x - startX) + width, width);
    this.context.fillRect(x - width / 2, Math.min(y, endY) - width / 2, width, Math.abs(endY - y) + width);
  }
}
