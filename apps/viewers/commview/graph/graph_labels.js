// Names the graph's nodes, as many as have room.
import { inkColour } from "commview/model/colours.js";

/** @typedef {{text: string, x: number, y: number, radius: number}} Label Of a node, in pixels. */

const lineHeight = 12;
const mostLabels = 200;
const longLabel = 24;
const shortestEnd = 10;

/**
 * Gives what shortens a long label by the beginning that all long ones share.
 * @param {string[]} labels
 * @returns {(label: string) => string}
 */
export function shortenerOf(labels) {
  const long = labels.filter((label) => label.length > longLabel);
  const isShared = (/** @type {number} */ k) =>
    long.length > 0 && long.every((label) => label[k] === long[0][k] && k < label.length - shortestEnd);
  let shared = 0;
  while (isShared(shared)) shared++;
  return (label) => (label.length > longLabel && shared > 1 ? `…${label.slice(shared)}` : label);
}

/**
 * Each goes below its node, or else above, unless it would cover an earlier one.
 * None runs off the sides. Gives the texts that it wrote.
 * @param {CanvasRenderingContext2D} context
 * @param {Label[]} labels The most wanted first.
 * @param {number} width
 */
export function drawLabels(context, labels, width) {
  /** @type {{text: string, x: number, top: number, half: number}[]} */
  const written = [];
  [context.globalAlpha, context.textAlign, context.textBaseline] = [1, "center", "top"];
  [context.strokeStyle, context.lineWidth, context.lineJoin, context.fillStyle] = ["#fff", 3, "round", inkColour];
  for (const { text, x: centre, y, radius } of labels.slice(0, mostLabels)) {
    const half = context.measureText(text).width / 2 + 3;
    const x = Math.min(Math.max(centre, half), width - half);
    const isFree = (/** @type {number} */ top) =>
      written.every((other) => Math.abs(other.x - x) >= other.half + half || Math.abs(other.top - top) >= lineHeight);
    const top = [y + radius + 5, y - radius - 3 - lineHeight].find(isFree);
    if (top === undefined || centre < 0 || centre > width) continue;
    written.push({ text, x, top, half });
    context.strokeText(text, x, top);
    context.fillText(text, x, top);
  }
  return written.map(({ text }) => text);
}
