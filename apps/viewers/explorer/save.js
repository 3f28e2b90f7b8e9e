// Saves the figure as it is on the screen.
import { download } from "shared/bridge.js";
import { drawFigure, headingWidth } from "explorer/figure.js";
import { marginsOf } from "explorer/layout.js";
import { CanvasPen, SvgPen } from "explorer/pens.js";
/** @import {Explorer} from "explorer/explorer.js" */

/** A PNG has this many pixels for each of the screen's, to be sharp in print. */
const PNG_RATIO = 2;
const LEGEND_HEIGHT = 300;

/**
 * @param {Explorer} explorer
 * @param {"png" | "svg"} format
 */
export async function save(explorer, format) {
  await explorer.settled();
  const scene = explorer.scene();
  if (!scene) return;
  const { left, top, right, bottom } = marginsOf(scene.data);
  const frame = { ...explorer.frame(), left, top };
  const size = {
    width: left + Math.max(frame.width + right + 30, Math.min(headingWidth(scene) + 12, 1200)),
    height: top + Math.max(frame.height + bottom, LEGEND_HEIGHT + 10),
  };
  const stem = scene.data.name.replace(/(\.(mtx|h5|gz|bz2|xz|zst|tar))+$/i, "").replace(/[^\p{L}\p{N}.-]+/gu, "_");
  const name = `${stem || "matrix"}.${format}`;
  if (format === "svg") {
    const pen = new SvgPen(size, scene.look.title);
    drawFigure(pen, scene, frame, size.width);
    download(name, pen.file());
  } else {
    const canvas = document.createElement("canvas");
    drawFigure(new CanvasPen(canvas, size, PNG_RATIO), scene, frame, size.width);
    canvas.toBlob((blob) => blob && download(name, blob));
  }
}
