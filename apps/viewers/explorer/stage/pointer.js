// The wheel, drags and hovering on the plot.
import { element, field, place } from "explorer/dom.js";
import { clamp } from "explorer/model/cut.js";
import { scalesOf } from "explorer/model/layout.js";
import { alongDiagonal, centred, lengthOf, shifted, spanBetween, zoomed } from "explorer/model/view.js";
/** @import {Explorer} from "explorer/model/explorer.js" */

/** @typedef {{x: number, y: number}} Point On the stage, in pixels. */

/** A notch of a wheel is about 100 pixels. */
const PIXELS_TO_DOUBLE = 200;
const PIXELS_IN_A_LINE = 33;
/** A shorter drag is a click. */
const SHORTEST_DRAG = 4;

/** @type {(event: MouseEvent) => Point} */
function pointOf(event) {
  const { left, top } = element("stage").getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** @type {(explorer: Explorer, point: Point) => {row: number, column: number}} */
function positionAt(explorer, point) {
  const { x, y } = scalesOf(explorer.view, explorer.frame());
  return { row: y.invert(point.y), column: x.invert(point.x) };
}

/**
 * Keeps what is under the pointer there, though the plot may change its shape.
 * @type {(explorer: Explorer, point: Point, factor: number, gesture: boolean) => void}
 */
function zoomAt(explorer, point, factor, gesture) {
  const { row, column } = positionAt(explorer, point);
  const view = zoomed(explorer.view, explorer.whole, factor);
  const { left, top, width, height } = explorer.frame(view);
  const [down, right] = [(point.y - top) / height, (point.x - left) / width].map((share) => clamp(share, 0, 1));
  explorer.moveTo(centred(view, explorer.whole, row, column, down, right), gesture);
}

/** @type {(explorer: Explorer, right: number, down: number) => void} */
function panBy(explorer, right, down) {
  const { view, whole } = explorer;
  const { width, height } = explorer.frame();
  explorer.moveTo(
    shifted(view, whole, (down / height) * lengthOf(view.rows), (right / width) * lengthOf(view.columns)),
    true,
  );
}

/** @type {(explorer: Explorer, event: MouseEvent) => void} */
function hover(explorer, event) {
  const { row, column } = positionAt(explorer, pointOf(event));
  const { rows, columns } = explorer.view;
  const within = row >= rows.begin && row < rows.end && column >= columns.begin && column < columns.end;
  explorer.point(within ? { row: Math.floor(row), column: Math.floor(column) } : null);
}

/** @type {(explorer: Explorer, event: WheelEvent) => void} */
function turnWheel(explorer, event) {
  event.preventDefault();
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_IN_A_LINE;
  const [right, down] = [event.deltaX * unit, event.deltaY * unit];
  if (event.shiftKey) {
    // With Shift, some systems report a vertical turn as a horizontal one.
    explorer.moveTo(alongDiagonal(explorer.view, explorer.whole, (right + down) / explorer.frame().height), true);
  } else if (Math.abs(right) > Math.abs(down)) {
    panBy(explorer, right, 0);
  } else {
    zoomAt(explorer, pointOf(event), 2 ** (-down / PIXELS_TO_DOUBLE), true);
  }
  hover(explorer, event);
}

/** @param {Explorer} explorer */
function dragBehaviour(explorer) {
  const box = element("box");
  let origin = { x: 0, y: 0 };
  let pans = false;
  const corner = () => {
    const { left, top, width, height } = explorer.frame();
    return { x: clamp(d3.event.x, left, left + width), y: clamp(d3.event.y, top, top + height) };
  };
  const start = () => {
    const { shiftKey, button } = d3.event.sourceEvent;
    origin = corner();
    pans = button === 1 || field("tool-pan").checked !== shiftKey;
    element("plot").focus();
  };
  const move = () => {
    if (pans) return panBy(explorer, -d3.event.dx, -d3.event.dy);
    const { x, y } = corner();
    const [width, height] = [Math.abs(x - origin.x), Math.abs(y - origin.y)];
    place(box, { left: Math.min(x, origin.x), top: Math.min(y, origin.y), width, height });
    box.hidden = Math.min(width, height) < SHORTEST_DRAG;
    explorer.point(null);
  };
  const end = () => {
    if (box.hidden) return;
    box.hidden = true;
    const [a, b] = [origin, corner()].map((point) => positionAt(explorer, point));
    const { rows, columns } = explorer.whole;
    explorer.moveTo({ rows: spanBetween(a.row, b.row, rows), columns: spanBetween(a.column, b.column, columns) });
  };
  return d3
    .drag()
    .filter(() => !d3.event.ctrlKey && d3.event.button !== 2)
    .container(element("stage"))
    .on("start", start)
    .on("drag", move)
    .on("end", end);
}

/** @param {Explorer} explorer */
export function setUpPointer(explorer) {
  const plot = element("plot");
  plot.addEventListener("wheel", (event) => turnWheel(explorer, event), { passive: false });
  plot.addEventListener("dblclick", (event) => zoomAt(explorer, pointOf(event), event.shiftKey ? 1 / 2 : 2, false));
  plot.addEventListener("mousemove", (event) => hover(explorer, event));
  plot.addEventListener("mouseleave", () => explorer.point(null));
  d3.select(/** @type {Element} */ (plot)).call(dragBehaviour(explorer));
}
