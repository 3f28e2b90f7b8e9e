// Small helpers for the page's elements.

/** @type {(id: string) => HTMLElement} */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * An input, a select or a button.
 * @type {(id: string) => HTMLInputElement}
 */
export const field = (id) => /** @type {HTMLInputElement} */ (element(id));

/** @type {(id: string) => HTMLCanvasElement} */
export const canvas = (id) => /** @type {HTMLCanvasElement} */ (element(id));

/** @type {(target: HTMLElement, frame: import("explorer/model/types.js").Frame) => void} */
export function place(target, { left, top, width, height }) {
  Object.assign(target.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
}

/**
 * Shows the text, or hides the element if there is none.
 * @type {(id: string, text: string) => void}
 */
export function say(id, text) {
  const target = element(id);
  if (target.textContent !== text) target.textContent = text;
  target.hidden = text === "";
}

/**
 * Gives a function that runs `draw` only if one of its arguments is not what it was the last time.
 * @param {() => void} draw
 */
export function whenChanged(draw) {
  /** @type {unknown[]} */
  let last = [];
  return (/** @type {unknown[]} */ ...inputs) => {
    if (inputs.some((input, k) => input !== last[k])) draw();
    last = inputs;
  };
}
