// Small helpers for the page's elements. Strings become text nodes, never markup.

/** @typedef {Node|string} Child */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const control = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {Child[]} children
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {() => void} onclick
 * @param {Partial<HTMLButtonElement>} properties
 */
export const button = (label, onclick, properties = {}) => element("button", { ...properties, onclick }, label);

/**
 * Gives a select its options, and keeps its choice if that is still among them.
 * @param {string} id
 * @param {string[][]} options Each a value and a label.
 */
export function setOptions(id, options) {
  const select = control(id);
  if (select.dataset.options === JSON.stringify(options)) return;
  const chosen = select.value;
  select.dataset.options = JSON.stringify(options);
  select.replaceChildren(
    ...options.map(([value, label]) => element("option", { value, selected: value === chosen }, label)),
  );
}

/**
 * Makes `draw` run once before the next frame, however often the result is called.
 * @param {() => void} draw
 */
export function oncePerFrame(draw) {
  let pending = false;
  return () => {
    if (pending) return;
    pending = true;
    requestAnimationFrame(() => {
      pending = false;
      draw();
    });
  };
}

/**
 * @param {string} shape A class of the style sheet.
 * @param {string} label
 */
export function legendKey(shape, label, background = "") {
  const swatch = element("i", { className: `swatch ${shape}` });
  swatch.style.background = background;
  return element("span", { className: "key" }, swatch, label);
}

/**
 * @param {string} label
 * @param {import("commview/model/colours.js").ColourScale} scale
 * @param {(value: number) => string} unit
 */
export function legendRamp(label, scale, unit) {
  const key = legendKey("ramp", unit(scale.top), scale.gradient);
  key.prepend(element("b", {}, label), "0");
  return key;
}
