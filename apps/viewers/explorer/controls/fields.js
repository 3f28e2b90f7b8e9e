// Text fields: reading what is typed, and saying what is wrong with it.
import { field, say } from "explorer/dom.js";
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

/** @param {string} text */
export const words = (text) => text.split(/[\s,;]+/).filter(Boolean);

/** @type {(text: string, most: number) => number[]} */
export function ascendingNumbers(text, most) {
  const numbers = words(text).map(number);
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

/**
 * Ties fields to the state. What is typed stays in them until it is accepted or the state changes.
 * @param {string[]} ids
 * @param {() => (string | number)[]} read the state, for each field
 * @param {(texts: string[]) => void} write may throw an InputError
 * @returns {() => void} what updates them
 */
export function bind(ids, read, write) {
  const inputs = ids.map(field);
  const message = inputs[0].closest("section")?.querySelector(".message")?.id ?? "";
  let shown = "";
  /** @param {string} problem */
  const complain = (problem) => {
    say(message, problem);
    for (const input of inputs) input.setAttribute("aria-invalid", String(problem !== ""));
  };
  const update = () => {
    const texts = read().map(String);
    if (shown === JSON.stringify(texts)) return;
    shown = JSON.stringify(texts);
    inputs.forEach((input, k) => {
      if (input.value !== texts[k]) input.value = texts[k];
    });
    complain("");
  };
  const accept = () => {
    try {
      write(inputs.map((input) => input.value.trim()));
      shown = "";
      update();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      complain(error.message);
    }
  };
  for (const input of inputs) input.addEventListener("change", accept);
  return update;
}
