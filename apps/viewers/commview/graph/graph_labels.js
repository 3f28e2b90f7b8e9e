// Names the graph's nodes, as many as have room.
import { inkColour } from "commview/model/colours.js";

/** @typedef {{text: string, x: number, y: number, radius: number}} Label Of a node, in pixels. */

const lineHeight = 12;
const mostLabels = 200;

/**
 * Each goes below its node, or else above, unless it would cover an earlier one. Gives the texts that it wrote.
 * @param {CanvasRenderingContext2D} context
 * @param {Label[]} labels The most wanted first.
 */
export function drawLabels(context, labels) {
  /** @type {{text: string, x: number, top: number, half: number}[]} */
  const written = [];
  [context.globalAlpha, context.textAlign, context.textBaseline] = [1, "center", "top"];
  [context.strokeStyle, context.lineWidth, context.lineJoin, context.fillStyle] = ["#fff", 3, "round", inkColour];
  for (const { text, x, y, radius } of labels.slice(0, mostLabels)) {
    const half = context.measureText(text).width / 2 + 3;
    const isFree = (/** @type {number} */ top) =>
      written.every((other) => Math.abs(other.x - x) >= other.half + half || Math.abs(other.top - top) >= lineHeight);
    const top = [y + radius + 5, y - radius - 3 - lineHeight].find(isFree);
    if (top === undefined) continue;
    written.push({ text, x, top, half });
    context.strokeText(text, x, top);
    context.fillText(text, x, top);
  }
  return written.map(({ text }) => text);
}
