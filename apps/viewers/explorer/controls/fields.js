// Text fields and lists that follow the page's state.
import { field, say } from "explorer/dom.js";
import { InputError } from "explorer/model/parse.js";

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
