// Keeps the view in the address, after the #, so that a reload or a link returns to it. Only what differs from how the
// page opens is written, as in #order=rcm&colour=triangle&rows=101:200.
import { READ_SAVING } from "explorer/controls/saving.js";
import { indexAt, positionOf } from "explorer/model/cut.js";
import { InputError, ascendingNumbers, limits, range, wholeNumber, words } from "explorer/model/parse.js";
import { exact } from "explorer/model/words.js";
/** @import {Explorer} from "explorer/model/explorer.js" */
/** @import {Range, Side} from "explorer/model/types.js" */

/**
 * `read` throws an InputError at what this page cannot show.
 * @typedef {object} Setting
 * @property {"choice" | "look" | "view" | "saving"} of
 * @property {(text: string) => unknown} read
 * @property {(value: any) => string} [write]
 */

/** On a B.h5, this says that the window counts the matrix's rows and columns. Older addresses count its blocks. */
const IN_INDICES = { name: "indices", value: "matrix" };

/** Browsers ignore a page that changes its address too often. So after a burst of changes, it waits for a pause. */
const BURST = { writes: 15, milliseconds: 10000 };
const PAUSE = 600;

/** @param {boolean} condition */
function insist(condition) {
  if (!condition) throw new InputError();
}

/** @type {(names: string[]) => (text: string) => string} */
const oneOf = (names) => (text) => (insist(names.includes(text)), text);

/** @type {(text: string) => string[]} */
function twoEnds(text) {
  const ends = text.split(":");
  insist(ends.length === 2);
  return ends;
}

/** @type {(ends: Range | null) => string} */
const rangeText = (ends) => (ends ?? [null, null]).map((end) => (end === null ? "" : exact(end))).join(":");

/**
 * The first and the last index, counting from 1. A zoom may leave fractions.
 * @type {(side: Side) => Setting}
 */
const spanSetting = (side) => ({
  of: "view",
  write: ({ begin, end }) => `${indexAt(side, begin) + 1}:${indexAt(side, end)}`,
  read(text) {
    const [first, end] = twoEnds(text).map(Number);
    insist(first >= 1 && end - first > -1e-6 && end <= side.size);
    return { begin: positionOf(side, first - 1), end: positionOf(side, end) };
  },
});

/** @type {(of: Setting["of"]) => Setting} */
const switchSetting = (of) => ({ of, read: (text) => oneOf(["true", "false"])(text) === "true" });

/** @type {(explorer: Explorer, countsBlocks: boolean) => Record<string, Setting>} */
function settingsOf({ data, source, unavailable }, countsBlocks) {
  const { rows, columns, start } = data;
  /** @type {(side: Side) => Setting} */
  const span = (side) => spanSetting(countsBlocks ? { ...side, size: side.units } : side);
  const orders = Object.keys(data.orders).filter((order) => !unavailable.has(order));
  const colours = ["none", "triangle", ...orders.filter((order) => order === "lower" || order === "upper")];
  if (data.groups) colours.push("group");
  if (source.hasValues || start.choice.colour === "ranges") colours.push("ranges");
  /** @type {(possible: boolean, read: Setting["read"], write?: Setting["write"]) => Setting} */
  const choice = (possible, read, write) => ({ of: "choice", write, read: (text) => (insist(possible), read(text)) });
  /** @type {(most: number) => Setting} */
  const lines = (most) => ({ of: "look", read: (text) => words(text).map((word) => wholeNumber(word, most)) });
  /** @type {(most: number) => Setting} */
  const count = (most) => ({ of: "look", read: (text) => (text === "0" ? 0 : wholeNumber(text, most)) });
  return {
    rows: span(rows),
    columns: span(columns),
    order: choice(true, oneOf(orders)),
    colour: choice(true, oneOf(colours)),
    bounds: choice(source.hasValues, (text) => ascendingNumbers(words(text), data.palette.categories.length - 1)),
    function: choice(source.hasValues && !data.blocks, oneOf(["", "density", "abs", "real", "imag"])),
    inside: choice(source.hasValues, (text) => range(twoEnds(text)), rangeText),
    outside: choice(source.hasValues, (text) => range(twoEnds(text)), rangeText),
    part: choice(source.hasEntries, oneOf(["whole", "lower", "upper"])),
    every: choice(source.hasEntries && !data.blocks, (text) => wholeNumber(text, rows.size)),
    title: { of: "look", read: String },
    scale: { of: "look", read: oneOf(["auto", "linear", "log"]) },
    limits: { of: "look", read: (text) => limits(twoEnds(text)), write: rangeText },
    mark: count(Math.max(100, start.look.mark)),
    grid: count(Math.max(rows.size, columns.size)),
    rowLines: lines(rows.size),
    columnLines: lines(columns.size),
    levelLines: switchSetting("look"),
    size: { of: "saving", read: READ_SAVING.size },
    fontSize: { of: "saving", read: READ_SAVING.fontSize, write: (points) => String(points ?? "") },
    dpi: { of: "saving", read: READ_SAVING.dpi, write: (dots) => String(dots ?? "") },
    blackAndWhite: switchSetting("saving"),
    subtitle: switchSetting("saving"),
    colourBar: switchSetting("saving"),
  };
}

/**
 * Gives the names of what had to be left aside.
 * @type {(explorer: Explorer) => string[]}
 */
function restore(explorer) {
  const address = new URLSearchParams(location.hash.slice(1));
  const countsIndices = address.get(IN_INDICES.name) === IN_INDICES.value;
  if (countsIndices) address.delete(IN_INDICES.name);
  const settings = settingsOf(explorer, !countsIndices);
  const refused = [];
  for (const [name, text] of address) {
    try {
      insist(Object.hasOwn(settings, name));
      const { of, read } = settings[name];
      Object.assign(explorer, { [of]: { ...explorer[of], [name]: read(text) } });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused.push(name.slice(0, 20));
    }
  }
  if (explorer.choice.colour === "ranges" && explorer.choice.bounds.length === 0) {
    explorer.choice = { ...explorer.choice, colour: explorer.data.start.choice.colour };
    refused.push("colour");
  }
  return refused;
}

/** @type {(explorer: Explorer, settings: Record<string, Setting>) => string} */
function fragmentOf(explorer, settings) {
  const changes = Object.entries(settings).flatMap(([name, { of, write = String }]) => {
    const [now, atFirst] = [explorer[of], explorer.data.start[of]].map((part) => write(Reflect.get(part, name)));
    return now === atFirst ? [] : [`${name}=${encodeURIComponent(now).replace(/%3A|%2C/g, decodeURIComponent)}`];
  });
  const hasWindow = changes.some((change) => /^(rows|columns)=/.test(change));
  if (explorer.data.blocks && hasWindow) changes.push(`${IN_INDICES.name}=${IN_INDICES.value}`);
  return changes.join("&");
}

/**
 * Call it before the controls are set up, since it changes the state that they start from.
 * @param {Explorer} explorer
 * @returns {{update: () => void, refused: string[]}}
 */
export function setUpAddress(explorer) {
  const refused = restore(explorer);
  const settings = settingsOf(explorer, false);
  window.addEventListener("hashchange", () => location.reload());
  let wanted = fragmentOf(explorer, settings);
  /** @type {number[]} */ let writes = [];
  let timer = 0;
  const write = () => history.replaceState(null, "", wanted ? `#${wanted}` : location.href.split("#")[0]);
  const update = () => {
    const fragment = fragmentOf(explorer, settings);
    if (fragment === wanted) return;
    wanted = fragment;
    clearTimeout(timer);
    writes = writes.filter((time) => performance.now() - time < BURST.milliseconds);
    if (writes.length < BURST.writes) {
      writes.push(performance.now());
      write();
    } else {
      timer = window.setTimeout(write, PAUSE);
    }
  };
  return { update, refused };
}
