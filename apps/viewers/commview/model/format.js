// Numbers as the page writes them.

export const count = d3.format(",");

/**
 * @param {number} number
 * @param {string} noun
 */
export const counted = (number, noun, plural = `${noun}s`) => `${count(number)} ${number === 1 ? noun : plural}`;

/** @param {number} number */
export function bytes(number) {
  const [, digits, prefix] = /^([\d.]+)(.*)$/.exec(d3.format(".3~s")(Math.round(number))) ?? [];
  return `${digits} ${prefix}B`;
}

export const percent = d3.format(".3~r");

/**
 * @param {number} before
 * @param {number} after
 */
export function change(before, after) {
  if (before === after) return "same";
  return before === 0
    ? "new"
    : d3
        .format("+.1%")(after / before - 1)
        .replace("-", "−");
}

/**
 * Ascending numbers as "0–3, 8", cut short if that is long.
 * @param {number[]} numbers
 */
export function ranges(numbers) {
  const starts = numbers.filter((number, k) => numbers[k - 1] !== number - 1);
  const ends = numbers.filter((number, k) => numbers[k + 1] !== number + 1);
  const parts = starts.map((start, k) => (start === ends[k] ? `${start}` : `${start}–${ends[k]}`));
  return parts.slice(0, 16).join(", ") + (parts.length > 16 ? ", …" : "");
}

/**
 * The units of traffic. A route file has no sizes, so its traffic is a count of routes.
 * @param {boolean} hasSizes
 * @returns {Record<"traffic"|"hopTraffic"|"hops"|"routes"|"share", (value: number) => string>}
 */
export function units(hasSizes) {
  const rounded = (/** @type {string} */ noun) => (/** @type {number} */ value) => counted(Math.round(value), noun);
  return {
    traffic: hasSizes ? bytes : rounded("route"),
    hopTraffic: hasSizes ? (value) => `${bytes(value)}·hops` : rounded("hop"),
    hops: rounded("hop"),
    routes: rounded("route"),
    share: d3.format(".0%"),
  };
}
