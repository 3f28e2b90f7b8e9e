// Asks for other routes or another mapping, shows the gain, and applies, undoes and saves them. The program does the
// searching: now, under --serve, or before it wrote a standalone page.
import { button, byId, control, element, oncePerFrame, setOptions } from "commview/common/dom.js";
import { change, count, counted, percent } from "commview/model/format.js";
import { hexadecimal } from "commview/model/route_sets.js";
import { changeOfCost, costsOf } from "commview/header/summary.js";
import { ask, download, served, unpack } from "shared/bridge.js";

/** @typedef {import("commview/model/data.js").Suggestion} Suggestion */

const rerouteSeconds = 30;
/** The first gains most, and so is the default whatever is selected. */
const methodsForAll = [
  ["anneal", "all ranks, by annealing"],
  ["memetic", "all ranks, by memetic search"],
];
const methodsForSome = [
  ["random", "the selection, by random trials"],
  ["exact", "the selection, by exact search"],
];

/** @type {Record<string, string>} */
const formatNames = {
  routes: "routes",
  plain: "mapping",
  cray: "Cray rank order",
  openmpi: "Open MPI rankfile",
  slurm: "Slurm host file",
  bgq: "BG/Q map file",
};

export class SuggestionPanel {
  #busy = false;

  /** @param {import("commview/model/workspace.js").Workspace} workspace */
  constructor(workspace) {
    this.workspace = workspace;
    this.redraw = oncePerFrame(() => this.#show());
    const runs = workspace.runs.map((run) => [`${run.index}`, `run ${run.index + 1}`]);
    setOptions("suggest-run", runs);
    byId("suggest-run").hidden = workspace.runs.length === 1;
    byId("asking").hidden = !served;
    byId("suggest-for").onchange = this.redraw;
    byId("suggest-run").onchange = () => this.#work("", () => {});
    byId("asking").onsubmit = (event) => {
      event.preventDefault();
      if (event.target === byId("ask-routes")) this.#reroute();
      else this.#remap();
    };
    byId("apply").onclick = () => this.#work("", () => workspace.apply(this.run));
    byId("undo").onclick = () => this.#work("", () => workspace.undo(this.run));
    byId("discard").onclick = () => this.#work("", () => void (this.run.suggestion = null));
    byId("download").onclick = () => this.#work("Writing the file…", () => this.#download());
    addEventListener("beforeunload", (event) => {
      if (workspace.runs.some(({ applied }) => applied.length > 0)) event.preventDefault();
    });
    workspace.onChange(this.redraw);
  }

  get run() {
    return this.workspace.runs[Number(control("suggest-run").value)];
  }

  /**
   * Keeps the controls off until the task is done, and shows its error if it has one.
   * @param {string} activity
   * @param {() => Promise<void>|void} task
   */
  async #work(activity, task) {
    if (this.#busy) return;
    const progress = Object.assign(byId("progress"), { textContent: activity, className: "muted" });
    byId("launch").textContent = "";
    this.#busy = true;
    this.#show();
    try {
      await task();
      progress.textContent = "";
    } catch (error) {
      Object.assign(progress, {
        textContent: error instanceof Error ? error.message : `${error}`,
        className: "failed",
      });
    }
    this.#busy = false;
    this.workspace.changed();
    requestAnimationFrame(() => {
      const body = byId("suggestion-body");
      body.scrollTop = byId("outcome").hidden && !progress.textContent ? 0 : body.scrollHeight;
    });
  }

  /**
   * @param {"reroute"|"remap"} route
   * @param {string} activity
   * @param {boolean} isForSelection
   * @param {object} options
   */
  #suggest(route, activity, isForSelection, options) {
    const { run, selected } = this.workspace.routesOf[this.run.index];
    const selection = selected && isForSelection ? hexadecimal(selected) : null;
    const title = `${route === "reroute" ? "Reroute" : "Remap"} ${selection === null ? "everything" : "the selection"}`;
    this.#work(activity, async () => {
      const reply = await ask(route, { run: run.index, version: run.version.number, selection, ...options });
      run.suggestion = await run.suggestionFrom({ ...reply, title });
    });
  }

  #reroute() {
    const options = {
      minimize: control("minimize").value,
      slack: control("slack").valueAsNumber,
      seconds: rerouteSeconds,
    };
    this.#suggest("reroute", "Rerouting…", control("suggest-for").value === "selection", options);
  }

  #remap() {
    const seconds = control("seconds").valueAsNumber;
    const method = control("method").value;
    const isForSelection = methodsForSome.some(([name]) => name === method);
    this.#suggest("remap", `Searching for ${seconds} s…`, isForSelection, { method, seconds });
  }

  /** The suggestions that lead to what a download would hold: those applied, and the pending one. */
  get #steps() {
    const { applied, suggestion } = this.run;
    return suggestion?.version ? [...applied, suggestion] : applied;
  }

  #formats() {
    const [steps, { formats }] = [this.#steps, this.run.about];
    const last = steps.at(-1);
    if (!served || !last) return Object.keys(formatNames).filter((format) => last?.files?.[format]);
    const mappings = steps.some(({ kind }) => kind === "mapping") ? formats : [];
    return last.kind === "routes" || mappings.length === 0 ? ["routes", ...mappings] : mappings;
  }

  async #download() {
    const [run, last, format] = [this.run, this.#steps.at(-1), control("file-format").value];
    const needsBoth = this.#formats().includes("routes") && this.#formats().includes("plain");
    /** @type {import("commview/model/data.js").TextFile} */
    const file =
      last?.files?.[format] ?? (await ask("file", { run: run.index, version: last?.version?.number, format }));
    const bytes = /** @type {Uint8Array<ArrayBuffer>} */ (await unpack(file.text));
    download(file.name, new Blob([bytes], { type: "application/octet-stream" }));
    const flags = needsBoth
      ? "--mapping mapping.txt --routes routes.txt"
      : `--${format === "routes" ? "routes" : "mapping"} ${file.name}`;
    byId("launch").textContent = file.launch.join("\n") || `semigrid routes … ${flags}`;
  }

  #show() {
    const { run, workspace } = this;
    const { suggestion, applied } = run;
    const targets = [
      ["selection", "the selection"],
      ["everything", "everything"],
    ];
    const wasOffered = control("suggest-for").childElementCount > 1;
    setOptions("suggest-for", targets.slice(workspace.hasSelection ? 0 : 1));
    if (workspace.hasSelection && !wasOffered) control("suggest-for").value = "selection";
    setOptions("method", workspace.hasSelection ? [...methodsForAll, ...methodsForSome] : methodsForAll);
    const formats = this.#formats();
    setOptions(
      "file-format",
      formats.map((format) => [format, formatNames[format]]),
    );

    this.#showOffers();
    byId("needs-server").hidden = served || suggestion !== null;
    byId("outcome").hidden = !suggestion && applied.length === 0;
    byId("how-to-ask").hidden = !served || !byId("outcome").hidden;
    if (suggestion) this.#showOutcome(suggestion.title, this.#verdictOn(suggestion), run.version, suggestion.version);
    else this.#showOutcome("Applied", `${applied.map(({ title }) => title).join("; ")}.`, run.given, run.version);
    byId("apply").hidden = !suggestion?.version;
    byId("discard").hidden = !suggestion;
    byId("undo").hidden = applied.length === 0 || suggestion !== null;
    byId("saving").hidden = formats.length === 0;
    byId("suggestions").setAttribute("aria-busy", `${this.#busy}`);
    for (const input of byId("suggestions").querySelectorAll("button, select"))
      input.toggleAttribute("disabled", this.#busy);
  }

  /** A standalone page's suggestions all start from the run as given. */
  #showOffers() {
    const { run } = this;
    byId("offered").hidden = served || run.suggestion !== null || run.applied.length > 0;
    const offers = run.about.suggestions.map((json) => {
      const show = async () => void (run.suggestion = await run.suggestionFrom(json));
      const offer = button(json.title, () => this.#work("", show));
      offer.append(element("small", {}, this.#headline(json)));
      return offer;
    });
    byId("offered").replaceChildren(...offers);
  }

  /**
   * The change of the total that a suggestion is after.
   * @param {Suggestion} suggestion
   */
  #headline({ kind, version }) {
    const { given } = this.run;
    if (!version) return "no gain";
    if (kind === "routes") return `max load ${change(given.maxLoad, version.maxLoad)}`;
    return `${this.workspace.hasSizes ? "hop-bytes" : "length"} ${change(given.hopBytes, version.hopBytes)}`;
  }

  /** @param {Suggestion} suggestion */
  #verdictOn({ version, gain, stoppedEarly }) {
    const sentences = [];
    if (stoppedEarly && gain) sentences.push(`There was time for the worst ${counted(gain.selected, "route")}.`);
    if (stoppedEarly && !gain) sentences.push("The time ran out before every placement was tried.");
    if (!version && gain) {
      sentences.push("No route can be improved. Longer routes, or another mapping, may still help.");
    } else if (!version) {
      sentences.push("No better mapping was found.");
    } else if (gain) {
      sentences.push(`Changes ${count(gain.rerouted)} of ${counted(gain.selected, "route")}.`);
      if (gain.lighter > 0) {
        sentences.push(
          `For ${count(gain.lighter)}, the heaviest link drops by ${percent(gain.meanPercent)}% on average,`,
          `at most ${percent(gain.maxPercent)}% or ${this.workspace.units.traffic(gain.maxBytes)}.`,
        );
      }
    } else {
      const moved = version.mapping.filter((node, rank) => node !== this.run.version.mapping[rank]).length;
      sentences.push(`Moves ${counted(moved, "rank")}, and the machine routes all pairs anew.`);
      if (this.run.about.recorded) sentences.push("Those routes are a model, where the run's were recorded.");
    }
    return sentences.join(" ");
  }

  /**
   * @param {string} title
   * @param {string} verdict
   * @param {import("commview/model/data.js").Version} before
   * @param {import("commview/model/data.js").Version|null} after
   */
  #showOutcome(title, verdict, before, after) {
    byId("verdict").replaceChildren(element("b", {}, title), verdict);
    byId("gain").replaceChildren(
      ...(after ? costsOf(this.workspace) : []).map(({ label, key, unit }) => {
        const [from, to] = [before[key], after?.[key] ?? 0];
        const brief = (/** @type {number} */ value) => unit(value).replace(/[· ]hops?$/, "");
        return element(
          "tr",
          {},
          element("th", {}, label),
          element("td", { title: `${count(from)} → ${count(to)}` }, `${brief(from)} → ${brief(to)}`),
          changeOfCost("td", from, to),
        );
      }),
    );
  }
}
