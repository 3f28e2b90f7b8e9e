// Numbers and names as the page writes them.
import { boundsOf, clamp } from "explorer/model/cut.js";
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

/** @type {(value: number, digits?: number) => string} */
export const brief = (value, digits = 3) => exact(Number(value.toPrecision(digits)));

/**
 * The digits that tell values apart between two ends.
 * @type {(low: number, high: number) => number}
 */
export function digitsFor(low, high) {
  const sharpness = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  return low < high ? clamp(3 + Math.trunc(sharpness), 3, 17) : 17;
}

/**
 * Short ends that have both `low` and `high` between them.
 * @type {(low: number, high: number) => string[]}
 */
export function roundedOutward(low, high) {
  const digits = digitsFor(low, high);
  return [low, high].map((end, k) => {
    const outward = k === 0 ? -1 : 1;
    const nearest = Number(end.toPrecision(digits));
    const lastDigit = 10 ** (Math.floor(Math.log10(Math.abs(end))) + 1 - digits);
    const next = Number((nearest + outward * lastDigit).toPrecision(digits));
    return exact([nearest, next].find((round) => Number.isFinite(round) && outward * (round - end) >= 0) ?? end);
  });
}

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

/**
 * What ranges look at.
 * @type {(data: PageData) => string}
 */
export const measureOf = (data) => (data.blocks ? "block mean" : data.field === "complex" ? "magnitude" : "value");

/** @type {(range: Range) => string} */
const interval = ([low, high]) => `[${low === null ? "−∞" : exact(low)}, ${high === null ? "∞" : exact(high)}]`;

/**
 * All that a saved picture must say about what it shows.
 * @type {(data: PageData, choice: Choice, count: {drawn: number, overhangs: boolean}) => string}
 */
export const subtitleOf = (data, choice, { drawn, overhangs }) =>
  [
    `${grouped(data.rows.size)} × ${grouped(data.columns.size)}`,
    ORDER_PHRASES[choice.order],
    choice.part !== "whole" && `${choice.part} triangle${choice.order === "original" ? "" : " of the original order"}`,
    choice.inside && `${measureOf(data)}s in ${interval(choice.inside)}`,
    choice.outside && `${measureOf(data)}s outside ${interval(choice.outside)}`,
    choice.every > 1 && `one row in ${grouped(choice.every)}`,
    `${overhangs ? "at most " : ""}${countedEntries(data, drawn)} drawn`,
  ]
    .filter(Boolean)
    .join(", ");

/**
 * What the categories go by, where that is not plain. Triangles, groups and levels are A's, which another order hides.
 * @type {(data: PageData, choice: Choice) => string}
 */
export function legendNote(data, { order, colour }) {
  if (colour === "ranges") return measureOf(data) === "value" ? "" : `by ${measureOf(data)}`;
  return order === "original" || ["none", order].includes(colour) ? "" : "in the original order";
}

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
    if (level + colours > levels) return `${colour} level ${level}`;
    return `${colour} levels ${level}, ${level + colours}${level + 2 * colours <= levels ? ", …" : ""}`;
  });
}
