// Saves the figure: as it is on the screen, or fitted to a size on paper.
import { download } from "shared/bridge.js";
import { drawFigure } from "explorer/figure/figure.js";
import { CanvasPen, SvgPen } from "explorer/figure/pens.js";
import { pngOf } from "explorer/figure/png.js";
import { sheetForPlot, sheetOnPaper } from "explorer/figure/sheet.js";
import { fitted } from "explorer/model/layout.js";
import { millimetres } from "explorer/model/parse.js";
import { grouped } from "explorer/model/words.js";
import { TEXT_SIZE } from "explorer/text.js";
/** @import {Scene} from "explorer/figure/figure.js" */
/** @import {Sheet} from "explorer/figure/sheet.js" */
/** @import {Explorer} from "explorer/model/explorer.js" */
/** @import {View} from "explorer/model/types.js" */

/** @typedef {"png" | "svg"} Format */

/**
 * A figure that is laid out.
 * @typedef {object} Print
 * @property {Scene} scene
 * @property {Sheet} sheet
 * @property {number} plotWidth in the pixels that the mark size is given in
 * @property {{length: number, name: string}} unit the sheet's, for an SVG
 * @property {number} unitsAnInch
 * @property {number} dpi
 */

const SCREEN_DPI = 96;
const MM_AN_INCH = 25.4;
const POINTS_AN_INCH = 72;
const ON_PAPER = { fontSize: 8, dpi: 600 };
/** A cell has two of these pixels, so the smallest mark is about a quarter of a millimetre, which still prints. */
const PLOT_PIXELS_AN_INCH = 150;
/** Browsers draw no larger image. */
const MOST_DOTS = 16384;

/** @type {(fontSize: number) => number} */
const unitsAnInchFor = (fontSize) => (POINTS_AN_INCH * TEXT_SIZE) / fontSize;

/**
 * A PNG has two pixels across each of the screen's, to be sharp.
 * @type {(explorer: Explorer, format: Format) => Promise<Print>}
 */
async function asOnScreen(explorer, format) {
  const { saving } = explorer;
  const scene = await explorer.sceneToSave((view) => explorer.frame(view));
  const plot = explorer.frame(scene.view);
  const unitsAnInch = saving.fontSize ? unitsAnInchFor(saving.fontSize) : SCREEN_DPI;
  const unit = { length: SCREEN_DPI / unitsAnInch, name: "" };
  const [width, height] = [plot.width, plot.height].map((pixels) => Math.ceil(pixels / unit.length));
  const sheet = sheetForPlot(scene, { width, height }, saving);
  return { scene, sheet, plotWidth: plot.width, unit, unitsAnInch, dpi: SCREEN_DPI * (format === "png" ? 2 : 1) };
}

/** @type {(explorer: Explorer) => Promise<Print>} */
async function onPaper(explorer) {
  const { saving } = explorer;
  const dpi = saving.dpi ?? ON_PAPER.dpi;
  const unitsAnInch = unitsAnInchFor(saving.fontSize ?? ON_PAPER.fontSize);
  const [width, height] = millimetres(saving.size).map((mm) => mm / MM_AN_INCH);
  const pixels = width * Math.min(PLOT_PIXELS_AN_INCH, dpi);
  const plotFor = (/** @type {View} */ view) => fitted(view, pixels, pixels);
  const scene = await explorer.sceneToSave(plotFor);
  const sheet = sheetOnPaper(scene, { width: width * unitsAnInch, height: height * unitsAnInch }, saving);
  const unit = { length: MM_AN_INCH / unitsAnInch, name: "mm" };
  return { scene, sheet, plotWidth: plotFor(scene.view).width, unit, unitsAnInch, dpi };
}

/** @type {(print: Print, format: Format) => Promise<Blob>} */
async function fileOf({ scene, sheet, plotWidth, unit, unitsAnInch, dpi }, format) {
  const ratio = dpi / unitsAnInch;
  if (Math.max(sheet.width, sheet.height) * ratio > MOST_DOTS) {
    throw new Error(`A page saves up to ${grouped(MOST_DOTS)} dots a side. Take fewer dots per inch.`);
  }
  const canvas = document.createElement("canvas");
  const pen = format === "svg" ? new SvgPen(sheet, ratio, unit, scene.look.title) : new CanvasPen(canvas, sheet, ratio);
  const mark = (scene.look.mark * sheet.frame.width) / plotWidth;
  drawFigure(pen, { ...scene, look: { ...scene.look, mark } }, sheet);
  return pen instanceof SvgPen ? pen.file() : pngOf(canvas, dpi);
}

/** @type {(explorer: Explorer, format: Format) => Promise<void>} */
export async function save(explorer, format) {
  const stem = explorer.data.name.replace(/(\.(mtx|h5|gz|bz2|xz|zst|tar))+$/i, "").replace(/[^\p{L}\p{N}.-]+/gu, "_");
  try {
    const print = await (explorer.saving.size ? onPaper(explorer) : asOnScreen(explorer, format));
    download(`${stem || "matrix"}.${format}`, await fileOf(print, format));
  } catch (error) {
    explorer.complain(`Nothing was saved. ${error instanceof Error ? error.message : error}`);
  }
}
