// The options of a saved figure, which are those of `spy` for a paper.
import { bind } from "explorer/controls/fields.js";
import { element, field, say } from "explorer/dom.js";
import { millimetres, numberWithin } from "explorer/model/parse.js";
/** @import {Explorer} from "explorer/model/explorer.js" */

/** The same for a field and for the address. Each throws an InputError. */
export const READ_SAVING = {
  /** @param {string} text */
  size(text) {
    if (text !== "") millimetres(text);
    return text;
  },
  fontSize: (/** @type {string} */ text) => numberWithin(text, 2, 200),
  dpi: (/** @type {string} */ text) => numberWithin(text, 50, 2400),
};

const FIELDS = /** @type {const} */ ([
  ["size", "size"],
  ["font-size", "fontSize"],
  ["dpi", "dpi"],
]);

const SWITCHES = /** @type {const} */ ([
  ["black-and-white", "blackAndWhite"],
  ["subtitle", "subtitle"],
  ["colour-bar", "colourBar"],
]);

/** A field that was refused keeps the value before, which is not what the user is about to save. */
export function savingIsRefused() {
  return element("saving").querySelector("[aria-invalid=true]:enabled") !== null;
}

/**
 * @param {Explorer} explorer
 * @returns {() => void} what updates them
 */
export function setUpSaving(explorer) {
  const updates = FIELDS.map(([id, name]) =>
    bind(
      [id],
      () => [explorer.saving[name] ?? ""],
      ([text]) => explorer.setSaving({ [name]: READ_SAVING[name](text) }),
    ),
  );
  for (const [id, name] of SWITCHES) {
    field(id).checked = explorer.saving[name];
    field(id).addEventListener("change", () => explorer.setSaving({ [name]: field(id).checked }));
  }
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element && target.closest("header"))) element("saving").removeAttribute("open");
  });
  return () => {
    for (const update of updates) update();
    const { size, blackAndWhite } = explorer.saving;
    say("saving-summary", `Size: ${size || "as on the screen"}${blackAndWhite ? ", black and white" : ""}`);
    field("dpi").disabled = size === "";
  };
}
