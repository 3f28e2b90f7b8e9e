// The page's state: what is chosen, where the window is, and the pictures that have been fetched for them.
import { unitOf } from "explorer/model/cut.js";
import { wholeNumbers } from "explorer/model/decode.js";
import { cutOf, fitted, frameOf } from "explorer/model/layout.js";
import { Picture } from "explorer/model/picture.js";
import { ORDER_NAMES } from "explorer/model/words.js";
/** @import {Scene} from "explorer/figure/figure.js" */
/** @import {Choice, Look, OrderFacts, PageData, Request, Saving, Source} from "explorer/model/types.js" */
/** @import {Side, Size, Span, View} from "explorer/model/types.js" */

export const OVERVIEW_SIDE = 200;
/** Moves that follow each other within so many milliseconds are one gesture, and are undone together. */
const GESTURE_PAUSE = 500;
const LONGEST_HISTORY = 100;

/** @type {(id: string) => boolean} */
const isWavefronts = (id) => id === "lower" || id === "upper";

/**
 * The units that hold the indices of a span.
 * @type {(side: Side, span: Span) => Span}
 */
export const inUnits = (side, { begin, end }) => ({ begin: unitOf(side, begin), end: unitOf(side, end - 1) + 1 });

export class Explorer {
  /** @type {Picture | null} The latest. It lags behind while the next is fetched. */ picture = null;
  /** @type {Picture | null} */ overview = null;
  /** @type {Map<string, OrderFacts>} */ facts = new Map();
  /** @type {Map<string, string>} Why an order cannot be had. */ unavailable = new Map();
  /** @type {View[]} */ history = [];
  /** @type {{row: number, column: number} | null} The unit that is pointed at. */ probe = null;
  /** What is being waited for, if anything. */ activity = "";
  problem = "";
  stage = { width: 0, height: 0 };

  /** @type {(() => void)[]} */ #listeners = [];
  /** @type {Promise<void> | null} */ #loading = null;
  #fetched = { picture: "", overview: "" };
  #lastGesture = -Infinity;

  /**
   * @param {PageData} data
   * @param {Source} source
   */
  constructor(data, source) {
    this.data = data;
    this.source = source;
    this.choice = data.start.choice;
    this.look = data.start.look;
    this.saving = data.start.saving;
    /** @type {View} */
    this.whole = { rows: { begin: 0, end: data.rows.units }, columns: { begin: 0, end: data.columns.units } };
    this.view = data.start.view;
    for (const [order, { unavailable }] of Object.entries(data.orders)) {
      if (unavailable) this.unavailable.set(order, unavailable);
    }
  }

  /** @param {() => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  get busy() {
    return this.#loading !== null;
  }

  async settled() {
    while (this.#loading) await this.#loading;
  }

  frame(view = this.view) {
    return frameOf(this.data, this.choice, view, this.stage);
  }

  /** @returns {Scene | null} */
  scene() {
    const { data, picture, view, look } = this;
    return picture && { data, picture, view, look, levelStarts: this.levelStarts(picture.choice.order) };
  }

  /**
   * What is chosen now, for a plot of some size in pixels. Throws if its cells cannot be had.
   * @param {(view: View) => Size} plotFor
   * @returns {Promise<Scene>}
   */
  async sceneToSave(plotFor) {
    this.#changed(); // tries again what has failed
    await this.settled();
    const { data, picture, view, look, saving } = this;
    const request = this.#request(view, plotFor(view), look.mark);
    const isShown = picture && this.#keyOf(request) === this.#fetched.picture;
    const cells = isShown ? picture.cells : await this.source.cells(request);
    const savedLook = { ...look, blackAndWhite: saving.blackAndWhite };
    const saved = new Picture(data, request, cells, savedLook, this.#levelCount(request.colour));
    return { data, picture: saved, view, look, levelStarts: this.levelStarts(request.order) };
  }

  /** Whether the picture is of other settings, and no newer one is on its way. */
  get outdated() {
    return !this.busy && this.#keyOf(this.#request(this.view, this.frame(), this.look.mark)) !== this.#fetched.picture;
  }

  /** @param {string} order */
  levelStarts(order) {
    return this.facts.get(order)?.levelStarts ?? null;
  }

  /** @param {Size} stage */
  resize(stage) {
    this.stage = stage;
    this.#changed();
  }

  /** @param {Partial<Choice>} change */
  choose(change) {
    this.choice = { ...this.choice, ...change };
    this.#changed();
  }

  /**
   * Wavefronts bring their own colours, unless the entries have another kind to keep.
   * @param {string} order
   */
  reorder(order) {
    const { colour } = this.choice;
    this.choose({ order, colour: isWavefronts(order) && (colour === "none" || isWavefronts(colour)) ? order : colour });
  }

  /** @param {Partial<Look>} change */
  restyle(change) {
    this.look = { ...this.look, ...change };
    this.#changed();
  }

  /** @param {Partial<Saving>} change */
  setSaving(change) {
    this.saving = { ...this.saving, ...change };
    this.#tell();
  }

  /** @param {string} problem */
  complain(problem) {
    this.problem = problem;
    this.#tell();
  }

  /**
   * @param {View} view
   * @param {boolean} gesture whether it is one of a run of small moves
   */
  moveTo(view, gesture = false) {
    if (JSON.stringify(view) === JSON.stringify(this.view)) return;
    if (!gesture || performance.now() - this.#lastGesture > GESTURE_PAUSE) {
      this.history = [...this.history.slice(-LONGEST_HISTORY), this.view];
    }
    this.#lastGesture = gesture ? performance.now() : -Infinity;
    this.#show(view);
  }

  goBack() {
    this.#lastGesture = -Infinity;
    this.#show(this.history.pop() ?? this.view);
  }

  /** @param {Explorer["probe"]} probe */
  point(probe) {
    this.probe = probe;
    this.#tell();
  }

  /** @param {View} view */
  #show(view) {
    this.view = view;
    this.probe = null;
    this.#changed();
  }

  #tell() {
    for (const listener of this.#listeners) listener();
  }

  #changed() {
    this.problem = "";
    this.#loading ??= Promise.resolve().then(() => this.#catchUp());
    this.#tell();
  }

  /** One request is under way at a time, and the next is for the state as it is by then. */
  async #catchUp() {
    try {
      for (let step = this.#nextStep(); step; step = this.#nextStep()) {
        await step;
        this.#tell();
      }
    } catch (error) {
      this.problem = error instanceof Error ? error.message : String(error);
    }
    this.#loading = null;
    this.activity = "";
    this.#tell();
  }

  #nextStep() {
    const { order, colour } = this.choice;
    const unknown = (isWavefronts(colour) ? [order, colour] : [order]).find((id) => !this.facts.has(id));
    if (unknown) return this.#learn(unknown);
    return (
      this.#fetch("picture", this.view, this.frame(), this.look.mark) ??
      this.#fetch("overview", this.whole, fitted(this.whole, OVERVIEW_SIDE, OVERVIEW_SIDE), 0)
    );
  }

  /** @param {string} order */
  async #learn(order) {
    this.activity = `Computing the order: ${ORDER_NAMES[order]}`;
    const { unavailable, bandwidth = 0, levelStarts } = await this.source.facts(order);
    if (!unavailable) {
      this.facts.set(order, { bandwidth, levelStarts: levelStarts ? await wholeNumbers(levelStarts) : null });
      return;
    }
    this.unavailable.set(order, unavailable);
    this.problem = `${ORDER_NAMES[order]}: ${unavailable}`;
    const before = this.picture?.choice ?? this.data.start.choice;
    this.choice = { ...this.choice, order: before.order, colour: before.colour };
  }

  /**
   * Null if that picture is up to date.
   * @param {"picture" | "overview"} which
   * @param {View} view
   * @param {Size} plot
   * @param {number} mark
   */
  #fetch(which, view, plot, mark) {
    const { look } = this;
    const request = this.#request(view, plot, mark);
    const key = this.#keyOf(request);
    if (key === this.#fetched[which]) return null;
    this.activity = "Drawing";
    return this.source.cells(request).then((cells) => {
      this[which] = new Picture(this.data, request, cells, look, this.#levelCount(request.colour));
      this.#fetched[which] = key;
    });
  }

  /** @type {(view: View, plot: Size, mark: number) => Request} */
  #request({ rows, columns }, plot, mark) {
    return { ...this.choice, rows: cutOf(rows, plot.height, mark), columns: cutOf(columns, plot.width, mark) };
  }

  /** @param {Request} request */
  #keyOf(request) {
    return JSON.stringify([request, this.look.scale, this.look.limits]);
  }

  /** @param {string} colour */
  #levelCount(colour) {
    return (this.levelStarts(colour)?.length ?? 1) - 1;
  }
}
