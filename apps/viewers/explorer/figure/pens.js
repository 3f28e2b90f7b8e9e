// Two ways to draw one figure: on a canvas, for the screen and PNG, and as SVG. Coordinates are CSS pixels.
import { INK, hex } from "explorer/model/picture.js";
/** @import {Marks} from "explorer/figure/marks.js" */

/**
 * @typedef {object} TextStyle
 * @property {number} [size]
 * @property {boolean} [bold]
 * @property {"start" | "middle" | "end"} [anchor]
 * @property {boolean} [upward]
 * @property {number} [colour]
 */
/** @typedef {CanvasPen | SvgPen} Pen */

const FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
const SIZE = 12;
/** Up to so many marks stay shapes, which an SVG can scale; more become one image, which keeps it small. */
const MOST_SHAPES = 20000;

/** @type {(style: TextStyle) => string} */
const fontOf = ({ size = SIZE, bold }) => `${bold ? 600 : 400} ${size}px ${FONT}`;

/** @type {(canvas: HTMLCanvasElement) => CanvasRenderingContext2D} */
const contextOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

const ruler = contextOf(document.createElement("canvas"));

/** @type {(text: string, style?: TextStyle) => number} */
export function textWidth(text, style = {}) {
  ruler.font = fontOf(style);
  return ruler.measureText(text).width;
}

/**
 * Drops the middle of a text that is too long.
 * @type {(text: string, room: number, style?: TextStyle) => string}
 */
export function shortened(text, room, style = {}) {
  const letters = [...text];
  let result = text;
  for (let half = Math.min(200, letters.length >> 1); half > 0 && textWidth(result, style) > room; --half) {
    result = `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
  }
  return result;
}

export class CanvasPen {
  /**
   * Sizes the canvas, and makes it white.
   * @param {HTMLCanvasElement} canvas
   * @param {{width: number, height: number}} size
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
  ratio = 1;

  /**
   * @param {{width: number, height: number}} size
   * @param {string} title
   */
  constructor({ width, height }, title) {
    this.svg = d3
      .create("svg")
      .attr("width", width)
      .attr("height", height)
      .attr("viewBox", `0 0 ${width} ${height}`)
      .attr("font-family", FONT)
      .attr("font-size", SIZE)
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
    if (picture.colours.length <= MOST_SHAPES) {
      marks.forEach((left, top, right, bottom, cell) => {
        const shape = { x: x + left, y: y + top, width: right - left, height: bottom - top };
        this.#add("rect", { ...shape, fill: hex(picture.colours[cell]), class: "mark" });
      });
      return;
    }
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    contextOf(canvas).putImageData(marks.image(), 0, 0);
    this.#add("image", { x, y, width, height, "image-rendering": "optimizeSpeed", "xlink:href": canvas.toDataURL() });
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
      if (value !== undefined) element.attr(name, value);
    }
    return element;
  }
}
