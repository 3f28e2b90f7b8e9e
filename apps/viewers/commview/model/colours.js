// Colour scales that the user can edit, one for each metric, shared by all views.
import { memo } from "commview/model/memo.js";

const levels = 25;
export const suggestedColour = "#0b6cff";
export const selectionColour = "#d6336c";
export const inkColour = "#1c2430";

/** The colours of a low, a middle and a high value. @type {Record<string, string[]>} */
export const palettes = {
  heat: ["#fbd77a", "#ef7a30", "#8c0d2c"],
  greens: ["#b9dfa9", "#3fa060", "#063d22"],
  purples: ["#d5c4e8", "#9a58b5", "#40094f"],
  teals: ["#b3ddd6", "#24958f", "#06343f"],
  greys: ["#ccd2da", "#737e8d", "#1c2430"],
  "blue to red": ["#2166ac", "#e9e6e1", "#b2182b"],
};

/** A colour for each of a few routes. None is the blue of a suggestion. */
export const distinctColours = ["#e8590c", "#2f9e44", "#9c36b5", "#c9a000", "#0c8599", "#d6336c", "#7a4b24", "#495057"];

/** @type {(stops: number[], top: number) => (value: number) => number} */
const levelFunction = (stops, top) => (value) => {
  const share = value / top;
  const half = share < stops[1] ? 0 : 1;
  const along = (half + (share - stops[half]) / (stops[half + 1] - stops[half])) / 2;
  return Math.round(Math.min(1, Math.max(0, along)) * (levels - 1));
};

export class ColourScale {
  #levelFunction = memo(levelFunction);

  /** @param {import("./metrics.js").Metric} metric */
  constructor(metric) {
    this.metric = metric;
    /** The values run from 0 to this. */
    this.top = 1;
    /** Where the three colours stand, as ascending shares of `top`. @type {number[]} */
    this.stops = [];
    /** @type {string[]} */
    this.colours = [];
    /** The colour of each level. @type {string[]} */
    this.ramp = [];
    this.reset();
  }

  reset() {
    // Passing routes count both ways, so most nodes' shares are near a half.
    this.stops = this.metric.unit === "share" ? [0.25, 0.5, 0.75] : [0, 0.5, 1];
    this.setColours(palettes[this.metric.palette]);
  }

  /** @param {string[]} colours */
  setColours(colours) {
    this.colours = colours;
    this.ramp = d3.quantize(d3.piecewise(d3.interpolateLab, colours), levels);
  }

  /**
   * @param {number} which
   * @param {number} share
   */
  moveStop(which, share) {
    const gap = 0.005;
    const least = which > 0 ? this.stops[which - 1] + gap : 0;
    const most = which < 2 ? this.stops[which + 1] - gap : 1;
    this.stops = this.stops.map((stop, k) => (k === which ? Math.min(most, Math.max(least, share)) : stop));
  }

  /** From a value to its place in the ramp. It is the same function until the scale changes, so a memo can tell. */
  get level() {
    return this.#levelFunction(this.stops, this.top);
  }

  /** @param {number} value */
  colour(value) {
    return this.ramp[this.level(value)];
  }

  /** For CSS, over the values from 0 to `top`. */
  get gradient() {
    const samples = d3.range(65).map((k) => this.colour((k / 64) * this.top));
    return `linear-gradient(to right, ${samples.join(", ")})`;
  }
}
