// Numbers and names as the page writes them.
import { boundsOf } from "explorer/model/cut.js";
/** @import {Choice, PageData, Range, Side, Span} from "explorer/model/types.js" */

export const grouped = d3.format(",d");

/**
 * With every digit, and an exponent where zeros would be hard to count.
 * @param {number} value
 */
export function exact(value) {
  const [plain, scientific] = [String(value), value.toExponential()].map((text) => text.replace("e+", "e"));
  return /0000/.test(plain) && scientific.length < plain.length ? scientific : plain;
}

/** @type {(value: number) => string} */
export const brief = (value) => exact(Number(value.toPrecision(3)));

/** @type {(count: number, one: string, many?: string) => string} */
export const counted = (count, one, many = `${one}s`) => `${grouped(count)} ${count === 1 ? one : many}`;

/** @type {(data: PageData, count: number) => string} */
export const countedEntries = (data, count) =>
  data.blocks ? counted(count, "nonzero block") : counted(count, "entry", "entries");

/** @type {(noun: string, side: Side, span: Span) => string} */
export function indices(noun, side, span) {
  const [first, last] = boundsOf(side, span);
  return first === last ? `${noun} ${grouped(first)}` : `${noun}s ${grouped(first)}–${grouped(last)}`;
}

/** @type {Record<string, string>} */
export const ORDER_NAMES = {
  original: "Original",
  given: "Your permutation",
  rcm: "Reverse Cuthill-McKee",
  lower: "Lower wavefronts",
  upper: "Upper wavefronts",
};

/** @type {Record<string, string>} */
const ORDER_PHRASES = {
  given: "permuted",
  rcm: "in RCM order",
  lower: "by lower wavefronts",
  upper: "by upper wavefronts",
};

/** @type {Record<string, string>} */
const QUANTITIES = { "": "density", density: "density", abs: "mean |a|", real: "mean |Re a|", imag: "mean |Im a|" };

/**
 * What a cell's shade stands for.
 * @type {(data: PageData, choice: Choice) => string}
 */
export function quantityOf(data, choice) {
  const name = data.blocks?.function ?? choice.function;
  return Object.hasOwn(QUANTITIES, name) ? QUANTITIES[name] : `mean ${name.slice(0, 40)}`;
}

/** @type {(range: Range) => string} */
const interval = ([low, high]) => `[${low === null ? "−∞" : exact(low)}, ${high === null ? "∞" : exact(high)}]`;

/**
 * All that a saved picture must say about what it shows.
 * @type {(data: PageData, choice: Choice, drawn: number) => string}
 */
export const subtitleOf = (data, choice, drawn) =>
  [
    `${grouped(data.rows.size)} × ${grouped(data.columns.size)}`,
    ORDER_PHRASES[choice.order],
    choice.part !== "whole" && `${choice.part} triangle${choice.order === "original" ? "" : " of the original order"}`,
    choice.inside && `values in ${interval(choice.inside)}`,
    choice.outside && `values outside ${interval(choice.outside)}`,
    choice.every > 1 && `one row in ${grouped(choice.every)}`,
    `${countedEntries(data, drawn)} drawn`,
  ]
    .filter(Boolean)
    .join(", ");

/**
 * Triangles, groups and levels are those of A, which another order hides.
 * @type {(choice: Choice) => string}
 */
export const legendNote = ({ order, colour }) =>
  order === "original" || ["none", "ranges", order].includes(colour) ? "" : "in the original order";

/**
 * By category; none if the picture is shaded by value alone.
 * @type {(data: PageData, choice: Choice, levels: number) => string[]}
 */
export function categoryNames(data, { colour, bounds }, levels) {
  if (colour === "none") return [];
  if (colour === "triangle") return ["lower triangle", "diagonal", "upper triangle"];
  if (colour === "group") return data.groups ?? [];
  if (colour === "ranges") {
    const ends = bounds.map(exact);
    return [
      `below ${ends[0]}`,
      ...d3.pairs(ends, (low, high) => `${low} to below ${high}`),
      `${ends.at(-1)} and above`,
    ];
  }
  const colours = data.palette.categories.length;
  return d3.range(1, Math.min(levels, colours) + 1).map((level) => {
    if (level + colours > levels) return `level ${level}`;
    return `levels ${level}, ${level + colours}${level + 2 * colours <= levels ? ", …" : ""}`;
  });
}
