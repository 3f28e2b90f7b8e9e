// The figure's font, and fitting text into a width. Sizes are in the figure's units: CSS pixels on the screen.

/**
 * @typedef {object} TextStyle
 * @property {number} [size]
 * @property {boolean} [bold]
 * @property {"start" | "middle" | "end"} [anchor]
 * @property {boolean} [upward]
 * @property {number} [colour]
 */

export const FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
export const TEXT_SIZE = 12;
/** The distance between baselines. */
export const LEADING = 15;

/** @type {(style: TextStyle) => string} */
export const fontOf = ({ size = TEXT_SIZE, bold }) => `${bold ? 600 : 400} ${size}px ${FONT}`;

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @type {(text: string, style?: TextStyle) => number} */
export function textWidth(text, style = {}) {
  ruler.font = fontOf(style);
  return ruler.measureText(text).width;
}

/** @type {(texts: string[]) => number} */
export const widestOf = (texts) => Math.ceil(Math.max(0, ...texts.map((text) => textWidth(text))));

/**
 * Drops the middle of a text that is too long. A number would lose digits, so this is only for a title.
 * @type {(text: string, room: number, style?: TextStyle) => string}
 */
export function shortened(text, room, style = {}) {
  const letters = [...text];
  let result = text;
  for (let half = Math.min(200, letters.length >> 1); half > 0 && textWidth(result, style) > room; --half) {
    result = `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
  }
  return result;
}

/**
 * Breaks a text into lines: between clauses if it can, and never within a word.
 * @type {(text: string, room: number, style?: TextStyle) => string[]}
 */
export function wrapped(text, room, style = {}) {
  const fits = (/** @type {string} */ line) => textWidth(line, style) <= Math.floor(room);
  // A comma within brackets ends no clause.
  const clauses = text === "" ? [] : text.split(/(?<=,) (?![^[]*\])/);
  /** @type {string[]} */
  const lines = [];
  for (const piece of clauses.flatMap((clause) => (fits(clause) ? [clause] : clause.split(" ")))) {
    if (lines.length > 0 && fits(`${lines.at(-1)} ${piece}`)) lines[lines.length - 1] += ` ${piece}`;
    else lines.push(piece);
  }
  return lines;
}
