// Edits the ranked metric's colour scale: three colours, and the values at which they stand.
import { palettes } from "commview/model/colours.js";
import { byId, control, element, setOptions } from "commview/common/dom.js";

const stopNames = ["low", "middle", "high"];

export class ScaleEditor {
  /**
   * @param {import("commview/model/workspace.js").Workspace} workspace
   * @param {() => import("commview/model/colours.js").ColourScale} current
   */
  constructor(workspace, current) {
    this.workspace = workspace;
    this.current = current;
    this.stops = stopNames.map((name, which) => this.#makeStop(name, which));
    byId("palette").onchange = () =>
      this.#edit((scale) => scale.setColours(palettes[control("palette").value] ?? scale.colours));
    byId("reset-scale").onclick = () => this.#edit((scale) => scale.reset());
  }

  /** @param {(scale: import("commview/model/colours.js").ColourScale) => void} change */
  #edit(change) {
    change(this.current());
    this.workspace.changed();
  }

  /**
   * @param {string} name
   * @param {number} which
   */
  #makeStop(name, which) {
    const handle = element("span", { tabIndex: 0 });
    handle.setAttribute("role", "slider");
    handle.setAttribute("aria-label", `Value of the ${name} colour`);
    handle.onpointerdown = (event) => handle.setPointerCapture(event.pointerId);
    handle.onpointermove = (event) => {
      const { left, width } = byId("scale-bar").getBoundingClientRect();
      if (handle.hasPointerCapture(event.pointerId))
        this.#edit((scale) => scale.moveStop(which, (event.clientX - left) / width));
    };
    handle.onkeydown = (event) => {
      const step = { ArrowLeft: -0.02, ArrowRight: 0.02 }[event.key];
      if (step) this.#edit((scale) => scale.moveStop(which, scale.stops[which] + step));
    };
    const picker = Object.assign(document.createElement("input"), { type: "color", title: `The ${name} colour` });
    picker.oninput = () =>
      this.#edit((scale) => scale.setColours(scale.colours.map((old, k) => (k === which ? picker.value : old))));
    const stop = element("div", { className: "stop" }, handle, picker);
    byId("scale-bar").append(stop);
    return { stop, handle, picker };
  }

  show() {
    const scale = this.current();
    byId("scale-bar").style.background = scale.gradient;
    this.stops.forEach(({ stop, handle, picker }, which) => {
      stop.style.left = `${100 * scale.stops[which]}%`;
      handle.setAttribute("aria-valuenow", `${Math.round(100 * scale.stops[which])}`);
      handle.title = this.workspace.units[scale.metric.unit](scale.stops[which] * scale.top);
      picker.value = scale.colours[which];
    });
    const named = Object.keys(palettes).find((name) => palettes[name] === scale.colours);
    setOptions(
      "palette",
      [...Object.keys(palettes), ...(named ? [] : ["custom"])].map((name) => [name, name]),
    );
    control("palette").value = named ?? "custom";
  }
}
