// What the figures assume. It stands on the page, whose reader has not seen what the program said.
import { byId, element } from "commview/common/dom.js";
import { count, counted } from "commview/model/format.js";

/** @typedef {import("commview/model/data.js").Run} Run */

/** @param {Run} run */
function routingNote({ about, machine, applied }) {
  const { leaving, modelled, dimensionOrder } = about.assumptions;
  const order = dimensionOrder?.toUpperCase() || machine.dimensions.map(({ name }) => name).join("");
  const model =
    dimensionOrder === null ? "shortest paths, where the machine may route adaptively" : `dimension order ${order}`;
  if (applied.some(({ kind }) => kind === "mapping")) return `The new mapping's routes are a model: ${model}.`;
  if (modelled === 0) return null;
  return `Not recorded: ${count(modelled)} of ${counted(leaving, "route")} between nodes. They are a model: ${model}.`;
}

/** @param {Run} run */
function notesOn(run) {
  const { hasSizes, assumptions, leftOut } = run.about;
  return [
    run.applied.length > 0 && "With the applied suggestions, the figures are a forecast.",
    routingNote(run),
    assumptions.inferred && "The machine is inferred from recorded routes, and may have more links.",
    !hasSizes && "A route file has no message sizes, so each route counts one.",
    ...assumptions.warnings.map((warning) => `Warning: ${warning}.`),
    leftOut.join(" "),
  ].flatMap((note) => note || []);
}

/** @param {Run[]} runs */
function showNotes(runs) {
  const notes = runs.map(notesOn);
  const lines = notes.flatMap((ofRun, k) =>
    ofRun.map((note) => (notes.every((other) => other.includes(note)) ? note : `Run ${k + 1}: ${note}`)),
  );
  byId("notes").replaceChildren(...[...new Set(lines)].map((line) => element("li", {}, line)));
}

/** @param {import("commview/model/workspace.js").Workspace} workspace */
export function makeNotes(workspace) {
  workspace.onChange(() => showNotes(workspace.runs));
}
