// Two ways to draw one figure: on a canvas, for the screen and PNG, and as SVG. Coordinates are the figure's units.
import { INK, hex } from "explorer/model/inks.js";
import { FONT, TEXT_SIZE, fontOf } from "explorer/text.js";
/** @import {Marks} from "explorer/figure/marks.js" */
/** @import {Size} from "explorer/model/types.js" */
/** @import {TextStyle} from "explorer/text.js" */

/** @typedef {CanvasPen | SvgPen} Pen Its `ratio` is the pixels of an image in a unit. */

/** Up to so many marks stay shapes, which an SVG can scale; more become one image, which keeps it small. */
const MOST_SHAPES = 20000;

/** @type {(canvas: HTMLCanvasElement) => CanvasRenderingContext2D} */
const contextOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

/** @type {(length: number) => number} */
const toThousandths = (length) => Math.round(length * 1000) / 1000;

export class CanvasPen {
  /**
   * Sizes the canvas, and makes it white.
   * @param {HTMLCanvasElement} canvas
   * @param {Size} size
   * @param {number} ratio
   */
  constructor(canvas, { width, height }, ratio) {
    const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
    this.ratio = ratio;
    this.context = contextOf(canvas);
    this.box(0, 0, width, height, 0xffffff);
  }

  /** @type {(x: number, y: number, width: number, height: number, colour: number) => void} */
  box(x, y, width, height, colour) {
    const [left, top, right, bottom] = [x, y, x + width, y + height].map((at) => Math.round(at * this.ratio));
    this.context.fillStyle = hex(colour);
    this.context.fillRect(left, top, Math.max(1, right - left), Math.max(1, bottom - top));
  }

  /** @type {(x: number, y: number, text: string, style?: TextStyle) => void} */
  text(x, y, text, style = {}) {
    const { context, ratio } = this;
    context.setTransform(ratio, 0, 0, ratio, x * ratio, y * ratio);
    if (style.upward) context.rotate(-Math.PI / 2);
    context.font = fontOf(style);
    context.textAlign = style.anchor === "middle" ? "center" : (style.anchor ?? "start");
    context.fillStyle = hex(style.colour ?? INK);
    context.fillText(text, 0, 0);
    context.resetTransform();
  }

  /** @type {(x: number, y: number, marks: Marks) => void} */
  marks(x, y, marks) {
    this.context.putImageData(marks.image(), Math.round(x * this.ratio), Math.round(y * this.ratio));
  }
}

/**
 * XML has no way to write most control characters.
 * @type {(text: string) => string}
 */
const writable = (text) => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");

export class SvgPen {
  /**
   * @param {Size} size
   * @param {number} ratio
   * @param {{length: number, name: string}} unit how long it is, in a unit of SVG's such as mm
   * @param {string} title
   */
  constructor({ width, height }, ratio, unit, title) {
    this.ratio = ratio;
    this.svg = d3
      .create("svg")
      .attr("width", `${toThousandths(width * unit.length)}${unit.name}`)
      .attr("height", `${toThousandths(height * unit.length)}${unit.name}`)
      .attr("viewBox", `0 0 ${toThousandths(width)} ${toThousandths(height)}`)
      .attr("font-family", FONT)
      .attr("font-size", TEXT_SIZE)
      .attr("shape-rendering", "crispEdges");
    this.svg.append("title").text(writable(title));
    this.box(0, 0, width, height, 0xffffff);
  }

  /** @type {CanvasPen["box"]} */
  box(x, y, width, height, colour) {
    this.#add("rect", { x, y, width, height, fill: hex(colour) });
  }

  /** @type {CanvasPen["text"]} */
  text(x, y, text, { size, bold, anchor, upward, colour = INK } = {}) {
    this.#add("text", {
      x,
      y,
      fill: hex(colour),
      "font-size": size,
      "font-weight": bold ? 600 : undefined,
      "text-anchor": anchor,
      transform: upward ? `rotate(-90 ${x} ${y})` : undefined,
    }).text(writable(text));
  }

  /** @type {CanvasPen["marks"]} */
  marks(x, y, marks) {
    const { width, height, picture } = marks;
    /** @type {(left: number, top: number, right: number, bottom: number) => Record<string, number>} */
    const inUnits = (left, top, right, bottom) => ({
      x: x + left / this.ratio,
      y: y + top / this.ratio,
      width: (right - left) / this.ratio,
      height: (bottom - top) / this.ratio,
    });
    if (picture.colours.length <= MOST_SHAPES) {
      marks.forEach((left, top, right, bottom, cell) => {
        this.#add("rect", { ...inUnits(left, top, right, bottom), fill: hex(picture.colours[cell]), class: "mark" });
      });
      return;
    }
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    contextOf(canvas).putImageData(marks.image(), 0, 0);
    const image = { "image-rendering": "optimizeSpeed", "xlink:href": canvas.toDataURL() };
    this.#add("image", { ...inUnits(0, 0, width, height), ...image });
  }

  file() {
    const text = new XMLSerializer().serializeToString(/** @type {SVGSVGElement} */ (this.svg.node()));
    return new Blob([`<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`], { type: "image/svg+xml" });
  }

  /**
   * @param {string} tag
   * @param {Record<string, string | number | undefined>} attributes
   */
  #add(tag, attributes) {
    const element = this.svg.append(tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== undefined) element.attr(name, typeof value === "number" ? toThousandths(value) : value);
    }
    return element;
  }
}
