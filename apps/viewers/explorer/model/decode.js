// Unpacks the arrays that encoding.cpp packs.
import { unpack } from "shared/bridge.js";
/** @import {Cells, Packed, PackedCells, PackedColours, PackedValues} from "explorer/model/types.js" */

/**
 * Whole numbers come as differences, with the sign in the lowest bit, seven bits to a byte.
 * @param {Packed} packed
 */
export async function wholeNumbers(packed) {
  const bytes = /** @type {Uint8Array} */ (await unpack(packed));
  let count = 0;
  for (let k = 0; k < bytes.length; ++k) count += 1 - (bytes[k] >> 7);
  const numbers = new Float64Array(count);
  for (let k = 0, at = 0, last = 0; k < count; ++k) {
    const lowest = bytes[at];
    let magnitude = (lowest & 127) >> 1;
    for (let scale = 64; bytes[at++] > 127; scale *= 128) magnitude += (bytes[at] & 127) * scale;
    numbers[k] = last += lowest & 1 ? -magnitude : magnitude;
  }
  return numbers;
}

/** @param {Packed | undefined} packed */
const reals = async (packed) => (packed ? /** @type {Float64Array} */ (await unpack(packed)) : null);

/** @param {PackedValues} packed */
export const decodeValues = async (packed) => ({ real: await reals(packed.real), imag: await reals(packed.imag) });

/** @param {PackedColours[string] | undefined} packed */
export const decodeColours = async (packed) => ({
  categories: packed ? /** @type {Uint8Array} */ (await unpack(packed.categories)) : null,
  labels: packed?.labels ? await wholeNumbers(packed.labels) : null,
});

/**
 * @param {PackedCells} packed
 * @param {string} colour
 * @returns {Promise<Cells>}
 */
export async function decodeCells(packed, colour) {
  const [keys, counts, weights, { categories, labels }] = await Promise.all([
    wholeNumbers(packed.keys),
    wholeNumbers(packed.counts),
    reals(packed.weights),
    decodeColours(packed.colours[colour]),
  ]);
  const entries = packed.entries && {
    rows: await wholeNumbers(packed.entries.rows),
    columns: await wholeNumbers(packed.entries.columns),
    ...(await decodeValues(packed.entries)),
    labels,
  };
  return {
    rows: packed.rows,
    columns: packed.columns,
    keys,
    counts,
    weights: weights ?? counts,
    categories: categories ?? new Uint8Array(keys.length),
    entries: entries ?? null,
  };
}

/**
 * Remembers the answer for each key.
 * @template T
 * @param {(key: string) => T} compute
 * @returns {(key: string) => T}
 */
export function remembered(compute) {
  /** @type {Map<string, T>} */
  const known = new Map();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return /** @type {T} */ (known.get(key));
  };
}
