// The routes that a drawn loop selects.
import { routesOver, routesThrough } from "commview/model/route_sets.js";

/** @typedef {import("commview/common/pane.js").Point} Point */

/** @type {(a: Point, b: Point, c: Point) => boolean} */
const turnsLeft = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);

/**
 * @param {Point[]} loop
 * @param {Point} from
 * @param {Point} to
 */
function crosses(loop, from, to) {
  return loop.some((a, k) => {
    const b = loop[(k + 1) % loop.length];
    return turnsLeft(from, to, a) !== turnsLeft(from, to, b) && turnsLeft(a, b, from) !== turnsLeft(a, b, to);
  });
}

/**
 * The routes that lie wholly within the loop or, if `touching`, those of which any part does.
 * @param {import("./graph_picture.js").GraphPicture} picture
 * @param {Point[]} loop
 * @param {boolean} touching
 */
export function lassoed({ pane: { run }, points, runGraph: { nodeOf, edges } }, loop, touching) {
  const inside = points.map((point) => d3.polygonContains(loop, point));
  const crossing = new Uint8Array(run.machine.links);
  for (const { from, to, links } of edges) {
    if (crosses(loop, points[from], points[to])) for (const link of links) crossing[link] = 1;
  }
  const over = routesOver(run, crossing);
  const through = routesThrough(
    run,
    Uint8Array.from(nodeOf, (node) => Number(inside[node] === touching)),
  );
  return through.map((flag, route) => Number(Boolean(flag | over[route]) === touching));
}

/**
 * Lets the user draw loops on a pane while `active` says so.
 * @param {import("commview/common/pane.js").Pane} pane
 * @param {() => boolean} active
 * @param {(loop: Point[], event: PointerEvent) => void} drawn
 */
export function listenForLoops(pane, active, drawn) {
  /** @type {Point[]} */
  let loop = [];
  pane.area.addEventListener("pointerdown", (event) => {
    if (!active() || event.button) return;
    loop = [pane.pointOf(event)];
    pane.area.setPointerCapture(event.pointerId);
  });
  pane.area.addEventListener("pointermove", (event) => {
    const [last, point] = [loop.at(-1), pane.pointOf(event)];
    if (!last || Math.hypot(point[0] - last[0], point[1] - last[1]) < 4) return;
    loop.push(point);
    const context = pane.clear(pane.overlay);
    for (const corner of loop) context.lineTo(...corner);
    context.closePath();
    [context.fillStyle, context.strokeStyle, context.lineWidth] = ["#d6336c18", "#d6336c", 1.5];
    context.fill();
    context.stroke();
  });
  pane.area.addEventListener("pointerup", (event) => {
    if (loop.length > 0) drawn(loop, event);
  });
  pane.area.addEventListener("lostpointercapture", () => {
    loop = [];
    pane.clear(pane.overlay);
  });
}
