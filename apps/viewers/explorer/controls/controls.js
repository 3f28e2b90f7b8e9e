// The panels beside the figure.
import { bind } from "explorer/controls/fields.js";
import { element, field, say, whenChanged } from "explorer/dom.js";
import { boundsOf } from "explorer/model/cut.js";
import { inUnits } from "explorer/model/explorer.js";
import { InputError, ascendingNumbers, limits, range, typedWords, wholeNumber } from "explorer/model/parse.js";
import { usesValues } from "explorer/model/picture.js";
import { ORDER_NAMES, brief, counted, exact, grouped, measureOf, roundedOutward } from "explorer/model/words.js";
/** @import {Explorer} from "explorer/model/explorer.js" */
/** @import {PageData, Range} from "explorer/model/types.js" */

/** @typedef {() => void} Update */

/** @type {(ends: Range | null) => string[]} */
const endsOf = (ends) => (ends ?? [null, null]).map((end) => (end === null ? "" : exact(end)));

/**
 * Bounds to begin with: zero if there are both signs, and powers of ten across the magnitudes.
 * @param {PageData["values"]} values
 */
function suggestedBounds({ lowest, highest, leastMagnitude }) {
  const largest = Math.max(-lowest, highest);
  const decades = largest > 100 * leastMagnitude ? d3.ticks(Math.log10(leastMagnitude), Math.log10(largest), 2) : [];
  const powers = decades.filter(Number.isInteger).map((power) => Number(`1e${power}`));
  const round = powers.length > 0 ? [0, ...powers, ...powers.map((power) => -power)] : d3.ticks(lowest, highest, 4);
  const bounds = round.filter((bound) => bound > lowest && bound <= highest).sort(d3.ascending);
  return bounds.length > 0 ? bounds.slice(-7) : [highest];
}

/** @type {(explorer: Explorer) => Update} */
function orderPanel(explorer) {
  const orders = Object.keys(ORDER_NAMES).filter((order) => order in explorer.data.orders);
  const labels = d3.select("#orders").selectAll("label").data(orders).join("label");
  const radios = labels
    .append("input")
    .attr("type", "radio")
    .attr("name", "order")
    .attr("value", String)
    .on("change", (order) => explorer.reorder(order));
  labels.append("span").text((order) => ORDER_NAMES[order]);
  return () => {
    const { choice, data, unavailable } = explorer;
    radios.property("checked", (order) => order === choice.order).property("disabled", (id) => unavailable.has(id));
    labels.attr("title", (order) => unavailable.get(order) ?? null);
    const facts = explorer.facts.get(choice.order);
    const widths = d3.pairs(facts?.levelStarts ?? [], (begin, end) => end - begin);
    const levels = `${counted(widths.length, "level")} of up to ${counted(d3.max(widths) ?? 0, "row")}`;
    const mean = `${brief(data.rows.size / widths.length)} on average`;
    const sentences = data.blocks
      ? ["Other orders need the matrix; this file holds blocks."]
      : [
          facts && `Bandwidth ${grouped(facts.bandwidth)}.`,
          widths.length > 0 && `${levels}, ${mean}.`,
          data.rows.size !== data.columns.size && "RCM and wavefronts need a square matrix.",
        ];
    say("order-facts", sentences.filter(Boolean).join(" "));
  };
}

/**
 * Removes what does not apply to this input, and disables what this page cannot do.
 * @param {Explorer} explorer
 */
function offerWhatApplies({ data, source }) {
  /** @type {Record<string, boolean>} */
  const applies = {
    matrix: !data.blocks,
    // The command line may have asked for them all the same.
    values: data.field !== "pattern" || usesValues(data.start.choice),
    complex: data.field === "complex" || ["real", "imag"].includes(data.start.choice.function),
    wavefronts: "lower" in data.orders,
    groups: data.groups !== null,
  };
  for (const part of document.querySelectorAll("[data-needs]")) {
    const needs = part.getAttribute("data-needs")?.split(" ") ?? [];
    if (needs.every((need) => applies[need])) continue;
    if (part instanceof HTMLOptionElement) part.remove();
    else part.toggleAttribute("hidden", true);
  }
  const fixed = [
    ...(source.hasValues ? [] : ["function", "bounds", "inside-low", "inside-high", "outside-low", "outside-high"]),
    ...(source.hasEntries ? [] : ["part", "every"]),
  ];
  for (const id of fixed) Object.assign(field(id), { disabled: true, title: "This needs --serve" });
}

/**
 * Says what ranges look at, and how far that goes.
 * @param {Explorer} explorer
 */
function describeRanges({ data, source }) {
  const measure = measureOf(data);
  const heading = measure[0].toUpperCase() + measure.slice(1);
  const isFixed = !source.hasValues && data.start.choice.colour !== "ranges";
  d3.select("#colour option[value=ranges]")
    .property("disabled", isFixed)
    .text(`${heading}${isFixed ? " (needs --serve)" : ""}`);
  for (const input of document.querySelectorAll("[aria-label*=values]")) {
    input.ariaLabel = String(input.ariaLabel).replace("value", measure);
  }
  if (data.field === "pattern" || data.entries === data.values.notFinite) return;
  const [lowest, highest] = source.magnitudes ?? [data.values.lowest, data.values.highest];
  const [from, to] = roundedOutward(lowest, highest);
  say("value-span", `${heading}s run from ${from} to ${to}.`);
}

/** @type {(explorer: Explorer) => Update[]} */
function choiceFields(explorer) {
  const { data } = explorer;
  const colourBy = (/** @type {string} */ colour) => {
    const { bounds } = explorer.choice;
    explorer.choose({
      colour,
      bounds: bounds.length > 0 || colour !== "ranges" ? bounds : suggestedBounds(data.values),
    });
  };
  return [
    bind(
      ["colour"],
      () => [explorer.choice.colour],
      ([colour]) => colourBy(colour),
    ),
    bind(
      ["bounds"],
      () => [explorer.choice.bounds.map(exact).join(", ")],
      ([text]) => explorer.choose({ bounds: ascendingNumbers(typedWords(text), data.palette.categories.length - 1) }),
    ),
    bind(
      ["every"],
      () => [explorer.choice.every],
      ([text]) => explorer.choose({ every: wholeNumber(text || "1", data.rows.size) }),
    ),
    .../** @type {const} */ (["function", "part"]).map((name) =>
      bind(
        [name],
        () => [explorer.choice[name]],
        ([value]) => explorer.choose({ [name]: value }),
      ),
    ),
    .../** @type {const} */ (["inside", "outside"]).map((name) =>
      bind(
        [`${name}-low`, `${name}-high`],
        () => endsOf(explorer.choice[name]),
        (texts) => explorer.choose({ [name]: range(texts) }),
      ),
    ),
    () => {
      element("bounds-row").hidden = explorer.choice.colour !== "ranges";
      d3.selectAll("#colour option")
        .filter(function () {
          return explorer.unavailable.has(/** @type {HTMLOptionElement} */ (this).value);
        })
        .property("disabled", true);
    },
  ];
}

/** @type {(explorer: Explorer) => Update[]} */
function lookFields(explorer) {
  const { rows, columns } = explorer.data;
  const [title, mark, levelLines] = ["title", "mark", "level-lines"].map(field);
  title.value = explorer.look.title;
  title.addEventListener("input", () => explorer.restyle({ title: title.value }));
  mark.max = String(Math.max(Number(mark.max), explorer.look.mark));
  mark.value = String(explorer.look.mark);
  mark.addEventListener("input", () => explorer.restyle({ mark: Number(mark.value) }));
  levelLines.checked = explorer.look.levelLines;
  levelLines.addEventListener("change", () => explorer.restyle({ levelLines: levelLines.checked }));
  /** @type {(id: string, name: "rowLines" | "columnLines", most: number) => Update} */
  const lines = (id, name, most) =>
    bind(
      [id],
      () => [explorer.look[name].join(", ")],
      ([text]) => explorer.restyle({ [name]: typedWords(text).map((word) => wholeNumber(word, most)) }),
    );
  return [
    bind(
      ["scale"],
      () => [explorer.look.scale],
      ([scale]) => explorer.restyle({ scale }),
    ),
    bind(
      ["limits-low", "limits-high"],
      () => endsOf(explorer.look.limits),
      (texts) => explorer.restyle({ limits: limits(texts) }),
    ),
    bind(
      ["grid"],
      () => [explorer.look.grid || ""],
      ([text]) => explorer.restyle({ grid: text ? wholeNumber(text, Math.max(rows.size, columns.size)) : 0 }),
    ),
    lines("row-lines", "rowLines", rows.size),
    lines("column-lines", "columnLines", columns.size),
    () => {
      say("mark-size", explorer.look.mark > 0 ? `${explorer.look.mark} px` : "auto");
      element("level-lines-row").hidden = !explorer.levelStarts(explorer.choice.order);
    },
  ];
}

/** @type {(explorer: Explorer, name: "rows" | "columns") => Update} */
function boundFields(explorer, name) {
  const side = explorer.data[name];
  return bind(
    [`${name}-first`, `${name}-last`],
    () => boundsOf(side, explorer.view[name]),
    (texts) => {
      const [first, last] = [texts[0] || "1", texts[1] || String(side.size)].map((text) =>
        wholeNumber(text, side.size),
      );
      if (first > last) throw new InputError("The first is after the last.");
      explorer.moveTo({ ...explorer.view, [name]: inUnits(side, { begin: first - 1, end: last }) });
    },
  );
}

/** @type {(explorer: Explorer) => Update} */
export function setUpControls(explorer) {
  offerWhatApplies(explorer);
  describeRanges(explorer);
  const updates = [
    ...choiceFields(explorer),
    ...lookFields(explorer),
    boundFields(explorer, "rows"),
    boundFields(explorer, "columns"),
  ];
  const drawOrders = whenChanged(orderPanel(explorer));
  return () => {
    drawOrders(explorer.choice.order, explorer.facts.size, explorer.unavailable.size);
    for (const update of updates) update();
    field("back").disabled = explorer.history.length === 0;
  };
}
