// Keeps the figure, and the line of status below it, up to date.
import { canvas, element, place, say, whenChanged } from "explorer/dom.js";
import { drawFigure } from "explorer/figure/figure.js";
import { CanvasPen } from "explorer/figure/pens.js";
import { sheetAround } from "explorer/figure/sheet.js";
import { boundsOf } from "explorer/model/cut.js";
import { cutOf } from "explorer/model/layout.js";
import { usesValues } from "explorer/model/picture.js";
import { countedEntries, grouped } from "explorer/model/words.js";
/** @import {Explorer} from "explorer/model/explorer.js" */
/** @import {Picture} from "explorer/model/picture.js" */
/** @import {Cut, Side} from "explorer/model/types.js" */

/** @type {(side: Side, cut: Cut) => string} */
const cellSize = (side, { step }) => grouped(boundsOf(side, { begin: 0, end: Math.min(step, side.units) })[1]);

/** @type {(explorer: Explorer, picture: Picture) => string} */
function statusOf(explorer, picture) {
  const { data, view, look } = explorer;
  const { rows, columns, entries } = picture.cells;
  const size = `${data.blocks ? "about " : ""}${cellSize(data.rows, rows)} × ${cellSize(data.columns, columns)}`;
  if (picture.drawn === 0) return data.entries === 0 ? "The matrix has no entries." : "Nothing to draw in this window.";
  if (entries) return data.blocks ? `Each mark is a block of ${size}, the file's finest.` : "Each mark is one entry.";
  const zoomedPastCells = rows.step > 2 * cutOf(view.rows, explorer.frame().height, look.mark).step;
  const coarse = data.layers && zoomedPastCells && !explorer.busy;
  return `Each cell is ${size}. ${coarse ? "Finer detail needs --serve." : "Zoom in for more detail."}`;
}

/** @type {(explorer: Explorer, picture: Picture) => string} */
function warningOf({ data }, { choice }) {
  const { notFinite } = data.values;
  return usesValues(choice) && notFinite > 0 ? `Left out as NaN or infinite: ${countedEntries(data, notFinite)}.` : "";
}

/**
 * @param {Explorer} explorer
 * @returns {() => void} what updates it
 */
export function setUpStage(explorer) {
  const stage = element("stage");
  const measure = () => explorer.resize({ width: stage.clientWidth, height: stage.clientHeight });
  new ResizeObserver(measure).observe(stage);
  measure();
  const draw = whenChanged(() => {
    const scene = explorer.scene();
    const frame = explorer.frame();
    const pen = new CanvasPen(canvas("figure"), explorer.stage, devicePixelRatio);
    if (scene) drawFigure(pen, scene, sheetAround(scene, frame, explorer.stage.width));
    place(element("figure"), { left: 0, top: 0, ...explorer.stage });
    place(element("plot"), frame);
  });
  return () => {
    const { picture, outdated } = explorer;
    draw(picture, explorer.choice, explorer.view, explorer.look, explorer.stage);
    stage.classList.toggle("outdated", outdated);
    const status = picture ? `${statusOf(explorer, picture)} ${warningOf(explorer, picture)}`.trim() : "";
    say("status", picture && outdated ? "This figure is out of date: it is not of the settings shown." : status);
    say("activity", explorer.activity);
    say("problem", explorer.problem);
  };
}
