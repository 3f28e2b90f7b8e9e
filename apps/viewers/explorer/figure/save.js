// Saves the figure as it is on the screen.
import { download } from "shared/bridge.js";
import { drawFigure, headingWidth } from "explorer/figure/figure.js";
import { marginsOf } from "explorer/model/layout.js";
import { scaleBeside } from "explorer/figure/legend.js";
import { CanvasPen, SvgPen } from "explorer/figure/pens.js";
/** @import {Explorer} from "explorer/model/explorer.js" */

/** A PNG has this many pixels across each of the screen's, to be sharp in print. */
const PNG_RATIO = 2;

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
  const scale = scaleBeside(scene.picture, frame.height);
  const size = {
    width: left + Math.max(frame.width + right + 30, Math.min(headingWidth(scene) + 12, 1200)),
    height: top + Math.max(frame.height + bottom, scale.top + scale.height + 16),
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
