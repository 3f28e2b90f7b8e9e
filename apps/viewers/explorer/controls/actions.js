// What the buttons and the keys do.
import { savingIsRefused } from "explorer/controls/saving.js";
import { element, field } from "explorer/dom.js";
import { save } from "explorer/figure/save.js";
import { cellOf, clamp, firstUnit } from "explorer/model/cut.js";
import { along, alongDiagonal, centred, scrolled, zoomed } from "explorer/model/view.js";
import { ORDER_NAMES } from "explorer/model/words.js";
/** @import {Explorer} from "explorer/model/explorer.js" */
/** @import {Cut, Span} from "explorer/model/types.js" */

/** The share of the window that one step scrolls. */
const STEP = 1 / 4;

/** @type {Record<string, [number, number]>} */
const DIRECTIONS = {
  up: [-1, 0],
  down: [1, 0],
  left: [0, -1],
  right: [0, 1],
  "up-right": [-1, 1],
  "down-left": [1, -1],
};

/** @type {Record<string, string>} */
const KEYS = {
  ArrowUp: "up",
  ArrowDown: "down",
  ArrowLeft: "left",
  ArrowRight: "right",
  PageUp: "diagonal-up",
  PageDown: "diagonal-down",
  Home: "diagonal-start",
  End: "diagonal-end",
  d: "to-diagonal",
  "+": "zoom-in",
  "=": "zoom-in",
  "-": "zoom-out",
  0: "whole",
  Backspace: "back",
  o: "next-order",
  c: "next-colour",
  "?": "help",
  Escape: "stop-pointing",
};

/** @param {Explorer} explorer */
function nextOrder(explorer) {
  const usable = Object.keys(ORDER_NAMES).filter((id) => id in explorer.data.orders && !explorer.unavailable.has(id));
  explorer.reorder(usable[(usable.indexOf(explorer.choice.order) + 1) % usable.length]);
}

function nextColour() {
  const select = field("colour");
  const usable = [...select.querySelectorAll("option")].filter((option) => !option.disabled).map(({ value }) => value);
  select.value = usable[(usable.indexOf(select.value) + 1) % usable.length];
  select.dispatchEvent(new Event("change"));
}

/** @type {(explorer: Explorer) => Record<string, () => void>} */
function actionsOf(explorer) {
  const { whole } = explorer;
  /** @type {(at: number) => void} */
  const visitDiagonal = (at) => explorer.moveTo(centred(explorer.view, whole, at, at));
  /** @param {"png" | "svg"} format */
  const saveAs = (format) =>
    savingIsRefused() ? element("saving").setAttribute("open", "") : save(explorer, format);
  const diagonalEnd = Math.min(whole.rows.end, whole.columns.end);
  const scrolls = Object.entries(DIRECTIONS).map(([name, [down, right]]) => [
    name,
    () => explorer.moveTo(scrolled(explorer.view, whole, down * STEP, right * STEP), true),
  ]);
  return {
    ...Object.fromEntries(scrolls),
    "diagonal-up": () => explorer.moveTo(alongDiagonal(explorer.view, whole, -2 * STEP), true),
    "diagonal-down": () => explorer.moveTo(alongDiagonal(explorer.view, whole, 2 * STEP), true),
    "diagonal-start": () => visitDiagonal(0),
    "diagonal-end": () => visitDiagonal(diagonalEnd),
    "to-diagonal": () => visitDiagonal(Math.min(along(explorer.view.rows, 0.5), diagonalEnd)),
    "zoom-in": () => explorer.moveTo(zoomed(explorer.view, whole, 2)),
    "zoom-out": () => explorer.moveTo(zoomed(explorer.view, whole, 1 / 2)),
    whole: () => explorer.moveTo(whole),
    back: () => explorer.goBack(),
    "next-order": () => nextOrder(explorer),
    "next-colour": nextColour,
    "stop-pointing": () => explorer.point(null),
    help: () => /** @type {HTMLDialogElement} */ (element("help")).showModal(),
    "close-help": () => /** @type {HTMLDialogElement} */ (element("help")).close(),
    "save-png": () => saveAs("png"),
    "save-svg": () => saveAs("svg"),
  };
}

/**
 * Points at the next cell; or at the middle of the window, to begin with.
 * @type {(explorer: Explorer, direction: [number, number]) => void}
 */
function stepProbe(explorer, [down, right]) {
  const { probe, picture, view } = explorer;
  if (!picture) return;
  /** @type {(unit: number | undefined, cells: number, cut: Cut, span: Span) => number} */
  const next = (unit, cells, cut, span) =>
    unit === undefined
      ? Math.floor(along(span, 0.5))
      : clamp(firstUnit(cut, cellOf(cut, unit) + cells), Math.floor(span.begin), Math.ceil(span.end) - 1);
  explorer.point({
    row: next(probe?.row, down, picture.cells.rows, view.rows),
    column: next(probe?.column, right, picture.cells.columns, view.columns),
  });
}

/**
 * Fields keep their own keys, and the browser its shortcuts.
 * @param {KeyboardEvent} event
 */
function isForPlot(event) {
  const target = /** @type {Element} */ (event.target);
  if (event.ctrlKey || event.metaKey || event.altKey || target.closest("select, dialog, input[type=text]"))
    return false;
  return !(target.matches("input[type=radio], input[type=range]") && /^(Arrow|Page|Home|End)/.test(event.key));
}

/** @param {Explorer} explorer */
export function setUpActions(explorer) {
  const actions = actionsOf(explorer);
  for (const button of document.querySelectorAll("button[data-action]")) {
    button.addEventListener("click", () => actions[button.getAttribute("data-action") ?? ""]());
  }
  document.addEventListener("keydown", (event) => {
    const name = KEYS[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!name || !isForPlot(event)) return;
    event.preventDefault();
    if (event.shiftKey && name in DIRECTIONS) stepProbe(explorer, DIRECTIONS[name]);
    else actions[name]();
  });
}
