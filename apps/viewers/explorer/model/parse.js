// Reading what is typed or stands in an address, and saying what is wrong with it.
import { grouped } from "explorer/model/words.js";
/** @import {Range} from "explorer/model/types.js" */

/** Its message is for the user. */
export class InputError extends Error {}

/** @param {string} text */
function number(text) {
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (!Number.isFinite(value)) throw new InputError(`“${text}” is not a number.`);
  return value;
}

/**
 * Commas may stand between thousands.
 * @type {(text: string, most: number) => number}
 */
export function wholeNumber(text, most) {
  const value = number(text.replace(/,(?=\d{3}(,|$))/g, ""));
  if (Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw new InputError(`Give a whole number from 1 to ${grouped(most)}.`);
}

/**
 * Null if it is blank.
 * @type {(text: string, least: number, most: number) => number | null}
 */
export function numberWithin(text, least, most) {
  const value = text === "" ? null : number(text);
  if (value === null || (value >= least && value <= most)) return value;
  throw new InputError(`Give a number from ${least} to ${most}.`);
}

/**
 * Of an address, where a comma always parts two numbers.
 * @param {string} text
 */
export const words = (text) => text.split(/[\s,;]+/).filter(Boolean);

/**
 * Of a field, where a comma may also stand between thousands.
 * @param {string} text
 */
export function typedWords(text) {
  const [unclear] = text.match(/(?<![\d.])[1-9]\d{0,2}(,\d{3})+(?!\d)/) ?? [];
  if (!unclear) return words(text);
  const [one, several] = ["", ", "].map((between) => unclear.replaceAll(",", between));
  throw new InputError(`“${unclear}” may be one number or several. Write “${one}” or “${several}”.`);
}

/** @type {Record<string, number>} */
const MILLIMETRES_IN = { mm: 1, cm: 10, in: 25.4, pt: 25.4 / 72 };
const PAPER_SIZE = /^([^x]+?)(?:(mm|cm|in|pt)?x([^x]+?))?(mm|cm|in|pt)$/;

/**
 * "85mm", "3.3x2.5in" or "85mm x 6cm", as a width and a height that may be 0.
 * @param {string} text
 */
export function millimetres(text) {
  const parts = text.toLowerCase().replaceAll(" ", "").match(PAPER_SIZE);
  if (!parts) throw new InputError("Give a width on paper, or a width and a height, such as 85mm or 3.3x2.5in.");
  const [, width, widthUnit, height, unit] = parts;
  const lengths = [number(width) * MILLIMETRES_IN[widthUnit ?? unit]];
  if (height) lengths.push(number(height) * MILLIMETRES_IN[unit]);
  if (lengths.some((mm) => mm < 20 || mm > 2000)) throw new InputError("Give a size from 20 to 2000 mm.");
  return [lengths[0], lengths[1] ?? 0];
}

/** @type {(texts: string[], most: number) => number[]} */
export function ascendingNumbers(texts, most) {
  const numbers = texts.map(number);
  if (numbers.length > 0 && numbers.length <= most && d3.pairs(numbers).every(([a, b]) => a < b)) return numbers;
  throw new InputError(`Give 1 to ${most} bounds, in ascending order.`);
}

/**
 * Null if both ends are blank.
 * @type {(texts: string[]) => Range | null}
 */
export function range(texts) {
  const [low, high] = texts.map((text) => (text === "" ? null : number(text)));
  if (low !== null && high !== null && low > high) throw new InputError("The lower end is above the upper one.");
  return low === null && high === null ? null : [low, high];
}

/**
 * The same for the ends of the shades.
 * @type {(texts: string[]) => Range | null}
 */
export function limits(texts) {
  const ends = range(texts);
  const low = ends?.[0] ?? 0;
  if (low < 0 || low >= (ends?.[1] ?? Infinity)) throw new InputError("Give two different magnitudes, from 0 up.");
  return ends;
}
