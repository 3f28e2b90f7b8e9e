// Says what is in the cell that is pointed at.
import { element, place } from "explorer/dom.js";
import { cellOf, clamp, firstUnit } from "explorer/model/cut.js";
import { scalesOf } from "explorer/model/layout.js";
import { brief, countedEntries, exact, grouped, indices } from "explorer/model/words.js";
/** @import {Explorer} from "explorer/model/explorer.js" */
/** @import {Picture} from "explorer/model/picture.js" */
/** @import {Cut, Entries, Span} from "explorer/model/types.js" */

/** @typedef {[string, string]} Line A label and its value. */

const CLEARANCE = 12;

/** @type {(cut: Cut, unit: number) => Span} */
const cellAround = (cut, unit) => ({
  begin: firstUnit(cut, cellOf(cut, unit)),
  end: firstUnit(cut, cellOf(cut, unit) + 1),
});

/**
 * With every digit that it has.
 * @type {(explorer: Explorer, entries: Entries, k: number) => string}
 */
function valueOf({ data }, { real, imag }, k) {
  if (!real) return data.field === "pattern" ? "none (a pattern)" : "needs --serve";
  if (data.blocks) return exact(Number(real[k].toPrecision(7)));
  return imag ? `${exact(real[k])} ${imag[k] < 0 ? "-" : "+"} ${exact(Math.abs(imag[k]))}i` : exact(real[k]);
}

/** @type {(picture: Picture, k: number) => string} */
const colourName = ({ names, note, cells }, k) => [names[cells.categories[k]], note].filter(Boolean).join(", ");

/** @type {(explorer: Explorer, picture: Picture, k: number, row: number) => Line[]} */
function entryLines(explorer, picture, k, row) {
  const entries = /** @type {Entries} */ (picture.cells.entries);
  const { order, colour } = picture.choice;
  /** @type {Line[]} */
  const lines = [[explorer.data.blocks ? picture.quantity : "value", valueOf(explorer, entries, k)]];
  if (entries.real && entries.imag) lines.push(["magnitude", exact(Math.hypot(entries.real[k], entries.imag[k]))]);
  if (order !== "original") {
    lines.push(["originally", `row ${grouped(entries.rows[k] + 1)}, column ${grouped(entries.columns[k] + 1)}`]);
  }
  const starts = explorer.levelStarts(order);
  if (starts && colour !== order) lines.push([`${order} level`, grouped(d3.bisectRight(starts, row))]);
  if (entries.labels && colour === "group") lines.push(["group", String(entries.labels[k])]);
  else if (entries.labels) lines.push([`${colour} level`, grouped(entries.labels[k] + 1)]);
  else if (colour !== "none") lines.push(["colour", colourName(picture, k)]);
  return lines;
}

/** @type {(explorer: Explorer, picture: Picture, k: number) => Line[]} */
function cellLines({ data }, picture, k) {
  /** @type {Line[]} */
  const lines = [
    ["holds", countedEntries(data, picture.cells.counts[k])],
    [picture.quantity, brief(picture.means[k])],
  ];
  return picture.names.length > 0 ? [...lines, ["mostly", colourName(picture, k)]] : lines;
}

/** @param {Explorer} explorer */
export function updateTooltip(explorer) {
  const { probe, picture, data, view, stage } = explorer;
  const [tooltip, cursor] = [element("tooltip"), element("cursor")];
  const rows = probe && picture && cellAround(picture.cells.rows, probe.row);
  const columns = probe && picture && cellAround(picture.cells.columns, probe.column);
  const known = probe && picture && rows && columns && rows.begin < rows.end && columns.begin < columns.end;
  tooltip.hidden = cursor.hidden = !known;
  if (!known) return;

  const k = picture.find(probe.row, probe.column);
  const { inside, outside, every, part } = picture.choice;
  const selects = inside || outside || every > 1 || part !== "whole" || picture.choice.function;
  const describe = picture.cells.entries ? entryLines : cellLines;
  const lines =
    k < 0 ? [["holds", selects ? "nothing that is kept" : "no entry"]] : describe(explorer, picture, k, probe.row);
  const box = d3.select(tooltip);
  box.select("strong").text(`${indices("row", data.rows, rows)}, ${indices("column", data.columns, columns)}`);
  const list = box.select("dl").text("");
  for (const [label, value] of lines) {
    list.append("dt").text(label);
    list.append("dd").text(value);
  }

  const { x, y } = scalesOf(view, explorer.frame());
  const [left, right] = [columns.begin, columns.end].map((at) => Number(x.clamp(true)(at)));
  const [top, bottom] = [rows.begin, rows.end].map((at) => Number(y.clamp(true)(at)));
  place(cursor, { left, top, width: right - left, height: bottom - top });
  /** @type {(before: number, after: number, size: number, room: number) => string} */
  const beside = (before, after, size, room) =>
    `${clamp(after + CLEARANCE + size < room ? after + CLEARANCE : before - CLEARANCE - size, 0, room - size)}px`;
  tooltip.style.left = beside(left, right, tooltip.offsetWidth, stage.width);
  tooltip.style.top = beside(top, bottom, tooltip.offsetHeight, stage.height);
}
