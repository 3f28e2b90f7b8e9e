// From the cells' means to positions in the ramp, by the same rules as in a picture that `spy` writes.
import { clamp } from "explorer/model/cut.js";
/** @import {Look} from "explorer/model/types.js" */

/** Quartiles are taken from a sample of at most so many cells, so that zooming stays quick. */
const SAMPLE = 20000;

/** @type {(means: Float64Array, low: number, high: number) => [number, number]} */
function extremesWithin(means, low, high) {
  let [least, greatest] = [Infinity, 0];
  for (const mean of means) {
    if (mean < low || mean > high) continue;
    least = Math.min(least, mean);
    greatest = Math.max(greatest, mean);
  }
  return [least, greatest];
}

/**
 * Tukey's fences on the logarithms, at least three decades from the quartiles. Six decades are legible as they are.
 * @type {(means: Float64Array, all: [number, number]) => [number, number]}
 */
function withoutOutliers(means, all) {
  if (all[1] <= 1e6 * all[0]) return all;
  const stride = Math.ceil(means.length / SAMPLE);
  const sorted = Float64Array.from({ length: Math.ceil(means.length / stride) }, (_, k) => means[k * stride]).sort();
  const [lower, upper] = [1, 3].map((k) => sorted[Math.floor(((sorted.length - 1) * k + 2) / 4)]);
  const reach = clamp((upper / lower) ** 2, 1e3, 1e16);
  const usual = extremesWithin(means, Math.max(lower / reach, upper * 1e-16), upper * reach);
  return usual[0] < usual[1] ? usual : all;
}

export class Scale {
  /** Where in the ramp it begins. Densities that span little keep off the pale end. */ #palest = 0;

  /**
   * @param {Float64Array} shown the means of all cells
   * @param {Float64Array} means those of them that set the scale
   * @param {boolean} counts whether they are densities
   * @param {Pick<Look, "scale" | "limits">} look
   */
  constructor(shown, means, counts, { scale, limits }) {
    const low = limits?.[0] ?? 0;
    /** @type {[number, number]} */
    const all = means.length > 0 ? extremesWithin(means, 0, Infinity) : [1, 1];
    const [least, greatest] = counts ? all : withoutOutliers(means, all);
    this.highest = limits?.[1] ?? (greatest > low ? greatest : Math.max(all[1], 2 * low));
    this.lowest = low > 0 ? low : Math.min(least, this.highest);
    this.limits = limits ?? [null, null];
    this.isWide = this.highest > 30 * this.lowest;
    this.logarithmic = scale === "auto" ? this.isWide : scale === "log";
    const hasLowOutliers = all[0] < this.lowest && this.lowest < this.highest && this.logarithmic;
    /** A logarithmic scale is then linear below the lowest mean. */
    this.fromZero = low === 0 && !hasLowOutliers;
    this.foot = this.fromZero ? 0 : this.lowest;
    const [leastShown, greatestShown] = extremesWithin(shown, 0, Infinity);
    this.hasLower = leastShown < this.foot;
    this.hasHigher = greatestShown > this.highest;
    if (counts && !limits) this.#palest = clamp(1 - Math.log10(this.highest / this.lowest) / 4, 0, 0.7);
    this.length = this.#distance(this.highest);
  }

  /**
   * Along the colour bar, from 0 to 1.
   * @param {number} mean
   */
  position(mean) {
    return clamp(this.#distance(mean) / this.length, 0, 1);
  }

  /**
   * In the ramp, from 0 to 1.
   * @param {number} position
   */
  shade(position) {
    return this.#palest + (1 - this.#palest) * position;
  }

  /** @param {number} mean */
  #distance(mean) {
    if (!this.logarithmic) return mean - this.foot;
    const nearZero = this.fromZero && mean <= 1e15 * this.lowest;
    return nearZero ? Math.log1p(mean / this.lowest) : Math.log(mean) - Math.log(this.lowest);
  }
}
