// The rectangles of a picture's cells, on whole pixels so that they are crisp.
import { cellCount, clamp, firstUnit } from "explorer/model/cut.js";
import { lengthOf } from "explorer/model/view.js";
/** @import {Picture} from "explorer/model/picture.js" */
/** @import {Cut, Span, View} from "explorer/model/types.js" */

/** From this size on, a gap tells neighbours apart. */
const GAP_FROM = 8;

/**
 * Where each cell's mark begins and ends along one side. Both are 0 if it is out of sight.
 * @type {(cut: Cut, span: Span, pixels: number, mark: number, ratio: number) => {from: Int32Array, to: Int32Array}}
 */
function extents(cut, span, pixels, mark, ratio) {
  const scale = pixels / lengthOf(span);
  const gap = mark === 0 && cut.step === 1 && scale >= GAP_FROM * ratio ? Math.round(ratio) : 0;
  const from = new Int32Array(cellCount(cut));
  const to = new Int32Array(from.length);
  for (let cell = 0; cell < from.length; ++cell) {
    const begin = (firstUnit(cut, cell) - span.begin) * scale;
    const end = (firstUnit(cut, cell + 1) - span.begin) * scale;
    const margin = mark > 0 ? Math.max(0, end - begin - mark * ratio) / 2 : 0;
    if (end - margin <= 0 || begin + margin >= pixels) continue;
    from[cell] = clamp(Math.round(begin + margin), 0, pixels - 1);
    to[cell] = clamp(Math.round(end - margin) - gap, from[cell] + 1, pixels);
  }
  return { from, to };
}

export class Marks {
  /**
   * @param {Picture} picture
   * @param {View} view
   * @param {{width: number, height: number}} plot
   * @param {number} mark
   * @param {number} ratio device pixels in a CSS pixel; the marks are in device pixels
   */
  constructor(picture, view, plot, mark, ratio) {
    this.picture = picture;
    this.width = Math.round(plot.width * ratio);
    this.height = Math.round(plot.height * ratio);
    this.rows = extents(picture.cells.rows, view.rows, this.height, mark, ratio);
    this.columns = extents(picture.cells.columns, view.columns, this.width, mark, ratio);
  }

  /** @param {(left: number, top: number, right: number, bottom: number, cell: number) => void} visit */
  forEach(visit) {
    const { rows, columns } = this;
    const { cells, across } = this.picture;
    for (let k = 0; k < cells.keys.length; ++k) {
      const row = Math.floor(cells.keys[k] / across);
      const column = cells.keys[k] - row * across;
      if (rows.to[row] > 0 && columns.to[column] > 0) {
        visit(columns.from[column], rows.from[row], columns.to[column], rows.to[row], k);
      }
    }
  }

  /** On white. Writing the pixels is many times quicker than a canvas call for each cell. */
  image() {
    const image = new ImageData(this.width, this.height);
    const pixels = new Uint32Array(image.data.buffer).fill(0xffffffff);
    const { width, picture } = this;
    this.forEach((left, top, right, bottom, cell) => {
      const rgb = picture.colours[cell];
      const abgr = 0xff000000 | ((rgb & 255) << 16) | (rgb & 0xff00) | (rgb >> 16);
      for (let y = top; y < bottom; ++y) {
        for (let x = left; x < right; ++x) pixels[y * width + x] = abgr;
      }
    });
    return image;
  }
}
