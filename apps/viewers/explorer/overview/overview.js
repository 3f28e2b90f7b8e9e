// The map of the whole matrix, with the window on it. A click or a drag moves the window.
import { canvas, element, place, whenChanged } from "explorer/dom.js";
import { Marks } from "explorer/figure/marks.js";
import { CanvasPen } from "explorer/figure/pens.js";
import { OVERVIEW_SIDE } from "explorer/model/explorer.js";
import { fitted, scalesOf } from "explorer/model/layout.js";
import { centred } from "explorer/model/view.js";
/** @import {Explorer} from "explorer/model/explorer.js" */

/** The window stays visible however far one zooms in. */
const SMALLEST_WINDOW = 8;

/**
 * @param {Explorer} explorer
 * @returns {() => void} what updates it
 */
export function setUpOverview(explorer) {
  const { whole } = explorer;
  const size = fitted(whole, OVERVIEW_SIDE, OVERVIEW_SIDE);
  const { x, y } = scalesOf(whole, { left: 0, top: 0, ...size });
  const map = element("overview");
  Object.assign(map.style, { width: `${size.width}px`, height: `${size.height}px` });

  const follow = () => {
    explorer.moveTo(centred(explorer.view, whole, y.invert(d3.event.y), x.invert(d3.event.x)), true);
  };
  d3.select(/** @type {Element} */ (map)).call(d3.drag().container(map).on("start drag", follow));

  const draw = whenChanged(() => {
    const pen = new CanvasPen(canvas("overview-figure"), size, devicePixelRatio);
    if (explorer.overview) pen.marks(0, 0, new Marks(explorer.overview, whole, size, 0, pen.ratio));
  });
  return () => {
    draw(explorer.overview);
    const { rows, columns } = explorer.view;
    const [left, right, top, bottom] = [x(columns.begin), x(columns.end), y(rows.begin), y(rows.end)].map(Number);
    const [width, height] = [right - left, bottom - top].map((length) => Math.max(length, SMALLEST_WINDOW));
    const frame = { left: (left + right - width) / 2, top: (top + bottom - height) / 2, width, height };
    place(element("overview-window"), frame);
  };
}
