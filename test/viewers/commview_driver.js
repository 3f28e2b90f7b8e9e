// Works the communication views as a user does, for their tests and their benchmark.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

import { openPage, run, scratch } from "./support.js";

/** @typedef {[number, number]} Point */

/**
 * Writes a profile into the scratch folder.
 * @param {string} name
 * @param {number[][]} flows Each a source, a destination and bytes.
 */
export function writeProfile(name, flows) {
  fs.writeFileSync(path.join(scratch, name), flows.map((flow) => `${flow.join(" ")}\n`).join(""));
  return name;
}

/**
 * A halo exchange on a periodic grid of ranks, with larger messages around one refined spot.
 * @param {number[]} sizes
 */
export function haloExchange(sizes) {
  const ranks = sizes.reduce((a, b) => a * b);
  const strides = sizes.map((_, d) => sizes.slice(0, d).reduce((a, b) => a * b, 1));
  return Array.from({ length: ranks }, (_, rank) => {
    const at = sizes.map((size, d) => Math.floor(rank / strides[d]) % size);
    const fromSpot = Math.hypot(...at.map((x, d) => x / sizes[d] - 0.4));
    return sizes.flatMap((size, d) =>
      [1, size - 1].map((step) => [
        rank,
        rank + (((at[d] + step) % size) - at[d]) * strides[d],
        Math.round(1e6 * (1 + d) * (1 + 6 * Math.exp(-14 * fromSpot ** 2))),
      ]),
    );
  }).flat();
}

export class Driver {
  /**
   * An empty window.
   * @param {import("playwright-core").Browser} browser
   */
  static async open(browser) {
    fs.writeFileSync(path.join(scratch, "empty.html"), "");
    const { page, errors } = await openPage(browser, "empty.html");
    return new Driver(page, errors);
  }

  /**
   * @param {import("playwright-core").Page} page
   * @param {string[]} errors
   */
  constructor(page, errors) {
    this.page = page;
    this.errors = errors;
  }

  /**
   * Loads another page in the same window, since a new window costs Chromium more than most pages do.
   * @param {string} target An address, or a file of the scratch folder.
   */
  async load(target) {
    await this.page.goto(target.startsWith("http:") ? target : pathToFileURL(path.join(scratch, target)).href);
    await this.settle();
  }

  /**
   * Writes a standalone page and loads it. Gives the command's report.
   * @param {string[]} args
   */
  async show(args) {
    const report = run(["commview", ...args, "-o", "page.html"]);
    await this.load("page.html");
    return report;
  }

  /** Waits until nothing is being laid out or asked for, and all is drawn. */
  async settle() {
    await this.page.evaluate(async () => {
      const frame = () => new Promise(requestAnimationFrame);
      do await frame();
      while (document.querySelector('[aria-busy="true"]'));
      await frame();
    });
  }

  /**
   * Runs `read` in the page, on the exports of main.js.
   * @param {(views: any, argument: any) => any} read
   * @param {unknown} [argument]
   * @returns {Promise<any>}
   */
  inspect(read, argument) {
    return this.page.evaluate(
      `import("commview/main.js").then((views) => (${read})(views, ${JSON.stringify(argument)}))`,
    );
  }

  /** @param {string} selector */
  text(selector) {
    return this.page.locator(selector).innerText();
  }

  /** @param {string} selector */
  async press(selector) {
    await this.page.click(selector);
    await this.settle();
  }

  /**
   * @param {string} selector
   * @param {string} value
   */
  async choose(selector, value) {
    await this.page.selectOption(selector, value);
    await this.settle();
  }

  /**
   * @param {string} metric
   * @param {number} percent
   */
  async selectTop(metric, percent) {
    await this.choose("#rank-metric", metric);
    await this.page.fill("#top-percent", `${percent}`);
    await this.page.keyboard.press("Enter");
    await this.settle();
  }

  /** By a click on the strip above the ranking. */
  async selectTopLink() {
    await this.choose("#rank-metric", "load");
    await this.point("rank", [100, 8], "click");
  }

  /**
   * What "Who sends it" says of a run: its caption, and then each host with its bytes.
   * @returns {Promise<(string|null|undefined)[]>}
   */
  senders(run = 0) {
    return this.page
      .locator("#causes figure")
      .nth(run)
      .evaluate((figure) => [
        figure.querySelector("p")?.textContent,
        ...[...figure.querySelectorAll(".senders tr[title]")].map(
          ({ children }) => `${children[0].textContent} ${children[2].textContent}`,
        ),
      ]);
  }

  /**
   * The selected pairs of a run, as "source-destination".
   * @returns {Promise<string[]>}
   */
  selected(run = 0) {
    return this.inspect(({ workspace }, k) => {
      const { selected, run } = workspace.routesOf[k];
      return [...(selected ?? [])].flatMap((flag, r) => (flag ? `${run.sources[r]}-${run.destinations[r]}` : []));
    }, run);
  }

  /**
   * From a pane's pixels to the window's, with the pane scrolled into sight.
   * @param {string} view
   * @param {Point[]} points
   * @returns {Promise<Point[]>}
   */
  inWindow(view, points, run = 0) {
    return this.page
      .locator(`#${view}-panes .area`)
      .nth(run)
      .evaluate((area, points) => {
        area.scrollIntoView({ block: "nearest" });
        const { left, top } = area.getBoundingClientRect();
        return points.map(([x, y]) => /** @type {Point} */ ([left + x, top + y]));
      }, points);
  }

  /**
   * @param {string} view
   * @param {Point} point
   * @param {"move"|"click"|"dblclick"} action
   */
  async point(view, point, action = "move", run = 0) {
    const [[x, y]] = await this.inWindow(view, [point], run);
    await this.page.mouse[action](x, y);
    await this.settle();
  }

  /**
   * @param {string} view
   * @param {Point[]} path
   */
  async drag(view, path) {
    const [start, ...rest] = await this.inWindow(view, path);
    await this.page.mouse.move(...start);
    await this.page.mouse.down();
    for (const point of rest) await this.page.mouse.move(...point);
    await this.page.mouse.up();
    await this.settle();
  }

  /**
   * Where each node of the node-link view is drawn, by its label.
   * @returns {Promise<Record<string, Point>>}
   */
  nodes() {
    return this.inspect(({ graphView: { graph, pictures } }) =>
      Object.fromEntries(graph.nodes.map((/** @type {any} */ node) => [node.label, pictures[0].points[node.index]])),
    );
  }

  /**
   * Draws a loop around points of the node-link view.
   * @param {"within"|"touching"} tool
   * @param {Point[]} points
   */
  async lasso(tool, points, margin = 12) {
    await this.press(`#tools [value="${tool}"]`);
    const around = points.flatMap(([x, y]) =>
      [-margin, margin].flatMap((dx) => [
        [x + dx, y - margin],
        [x + dx, y + margin],
      ]),
    );
    await this.drag(
      "graph",
      await this.page.evaluate((corners) => d3.polygonHull(/** @type {Point[]} */ (corners)) ?? [], around),
    );
    await this.press('#tools [value="move"]');
  }

  /**
   * How many pixels of a view have the colour "#rrggbb": all over, or within `reach` of a point.
   * @param {string} view
   * @param {string} colour
   * @param {{near?: Point, reach?: number, run?: number, overlay?: boolean}} [where]
   */
  pixels(view, colour, { near, reach = 2, run = 0, overlay = false } = {}) {
    const canvas = this.page.locator(`#${view}-panes canvas`).nth(2 * run + Number(overlay));
    return canvas.evaluate(
      (/** @type {HTMLCanvasElement} */ canvas, { colour, near, reach }) => {
        const [x, y, width, height] = near
          ? [near[0] - reach, near[1] - reach, 2 * reach + 1, 2 * reach + 1]
          : [0, 0, canvas.width, canvas.height];
        const data = canvas.getContext("2d")?.getImageData(x, y, width, height).data ?? [];
        const { r, g, b } = d3.rgb(colour);
        let count = 0;
        for (let k = 0; k < data.length; k += 4) {
          count += Number(data[k + 3] > 200 && Math.hypot(data[k] - r, data[k + 1] - g, data[k + 2] - b) < 8);
        }
        return count;
      },
      { colour, near, reach },
    );
  }

  /**
   * Presses a button that saves a file, and gives the path of a copy.
   * @param {string} selector
   */
  async save(selector) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(selector)]);
    const saved = path.join(scratch, download.suggestedFilename());
    await download.saveAs(saved);
    return saved;
  }
}
