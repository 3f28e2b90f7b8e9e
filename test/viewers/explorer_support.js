// Inputs for the matrix explorer's tests, and reading its page as a user would: from the pixels and the text.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

import { launchBrowser, openPage, scratch } from "./support.js";

export const WHITE = "ffffff";
export const PLAIN = "14144a";
export const CATEGORIES = ["0072b2", "000000", "d55e00", "009e73", "e69f00", "cc79a7", "56b4e9", "c8bc1e"];

export const upTo = (count) => Array.from({ length: count }, (_, k) => k + 1);
export const read = (name) => fs.readFileSync(path.join(scratch, name), "utf8");

export function writeLines(name, lines) {
  fs.writeFileSync(path.join(scratch, name), lines.map((line) => `${line}\n`).join(""));
  return name;
}

/** Entries are [row, column, ...values], counting from 1. */
export function writeMatrix(name, rows, columns, entries, kind = "real general") {
  const head = [`%%MatrixMarket matrix coordinate ${kind}`, `${rows} ${columns} ${entries.length}`];
  return writeLines(name, head.concat(entries.map((entry) => entry.join(" "))));
}

/** The same numbers from 0 to 1 on every run. */
export function randomNumbers(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** What `drawn` should give: where `place` puts each entry, and the colour that `colourOf` gives it. */
export function expected(entries, colourOf = () => PLAIN, place = ([row, column]) => [row, column]) {
  return Object.fromEntries(entries.map((entry) => [place(entry).join(), colourOf(entry)]));
}

export class ExplorerPage {
  /** One tab serves all the tests of a file, since a new one costs more than most tests. */
  static async launch() {
    const browser = await launchBrowser();
    const explorer = Object.assign(
      new ExplorerPage(),
      { browser },
      await openPage(browser, writeLines("blank.html", [])),
    );
    explorer.page.setDefaultTimeout(60000);
    return explorer;
  }

  /** An address, or a file of the scratch folder; and what follows its #. */
  async open(target, fragment = "") {
    await this.page.goto("about:blank"); // or the last page would ask its server about the new size
    await this.page.setViewportSize({ width: 1280, height: 800 });
    const address = /^(http|file):/.test(target) ? target : pathToFileURL(path.join(scratch, target)).href;
    await this.page.goto(fragment ? `${address}#${fragment}` : address);
    await this.settled();
  }

  requireNoErrors() {
    assert.deepEqual(this.errors.splice(0), []);
  }

  async settled() {
    await this.page.waitForFunction(() => document.getElementById("stage").ariaBusy === "false");
  }

  async text(selector) {
    await this.settled();
    return this.page.textContent(selector);
  }

  /** Types into fields and picks from lists, by id. */
  async set(values) {
    for (const [id, value] of Object.entries(values)) {
      if (id === "order") {
        await this.page.check(`input[name=order][value=${value}]`);
      } else if (["colour", "function", "scale", "part"].includes(id)) {
        await this.page.selectOption(`#${id}`, value);
      } else {
        await this.page.fill(`#${id}`, `${value}`);
        await this.page.keyboard.press("Enter");
      }
    }
    await this.settled();
  }

  async keys(...keys) {
    await this.page.focus("#plot");
    for (const key of keys) await this.page.keyboard.press(key);
    await this.settled();
  }

  async show(firstRow, lastRow, firstColumn, lastColumn) {
    await this.keys("0");
    await this.set({
      "rows-first": firstRow,
      "rows-last": lastRow,
      "columns-first": firstColumn,
      "columns-last": lastColumn,
    });
  }

  /** [first row, last row, first column, last column]. */
  async window() {
    await this.settled();
    return this.page.$$eval(".bounds input", (inputs) => inputs.map((input) => Number(input.value)));
  }

  /** Where the middle of an entry is on the screen, if the window has whole rows and columns. */
  async pointOf(row, column) {
    const [top, bottom, left, right] = await this.window();
    const { x, y, width, height } = await this.page.locator("#plot").boundingBox();
    return [
      x + ((column - left + 0.5) / (right - left + 1)) * width,
      y + ((row - top + 0.5) / (bottom - top + 1)) * height,
    ];
  }

  async drag(from, to) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 2 });
    await this.page.mouse.up();
  }

  /** The tooltip's heading as `at`, and its lines by label. */
  async tooltip() {
    await this.settled();
    return this.page.$eval("#tooltip", (tip) => ({
      at: tip.hidden ? null : tip.querySelector("strong").textContent,
      ...Object.fromEntries([...tip.querySelectorAll("dt")].map((dt) => [dt.textContent, dt.nextSibling.textContent])),
    }));
  }

  async hover(row, column) {
    await this.page.mouse.move(...(await this.pointOf(row, column)));
    return this.tooltip();
  }

  /** The plot's colours at [down, right] shares of it, as hex. */
  async coloursAt(points) {
    await this.settled();
    const colours = await this.page.evaluate((text) => {
      const { offsetLeft, offsetTop, offsetWidth: width, offsetHeight: height } = document.getElementById("plot");
      const { data } = document
        .getElementById("figure")
        .getContext("2d")
        .getImageData(offsetLeft, offsetTop, width, height);
      const colourAt = ([down, right]) => {
        const at = 4 * (Math.floor(down * height) * width + Math.floor(right * width));
        return ((data[at] << 16) | (data[at + 1] << 8) | data[at + 2]).toString(16).padStart(6, "0");
      };
      return JSON.parse(text).map(colourAt).join();
    }, JSON.stringify(points));
    return colours.split(",");
  }

  /** The colour of each "row,column" of the window that is not white, read above the value that may be written there. */
  async drawn(down = 0.2) {
    const [top, bottom, left, right] = await this.window();
    const [rows, columns] = [bottom - top + 1, right - left + 1];
    const cells = upTo(rows).flatMap((i) => upTo(columns).map((j) => [i - 1, j - 1]));
    const colours = await this.coloursAt(cells.map(([i, j]) => [(i + down) / rows, (j + 0.5) / columns]));
    const all = cells.map(([i, j], k) => [`${top + i},${left + j}`, colours[k]]);
    return Object.fromEntries(all.filter(([, colour]) => colour !== WHITE));
  }

  /** All of a canvas, to compare. */
  async image(id = "figure") {
    await this.settled();
    return this.page.$eval(`#${id}`, (canvas) => canvas.toDataURL());
  }

  /** Gives the saved file's name and bytes. */
  async save(format) {
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.page.click(`[data-action=save-${format}]`),
    ]);
    return { name: download.suggestedFilename(), bytes: fs.readFileSync(await download.path()) };
  }

  /** The saved SVG as a browser lays it out: its size, and each text's box and font size, all in points. */
  async printedSvg() {
    return this.page.evaluate(
      (text) => {
        const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
        svg.style.position = "fixed";
        document.body.append(svg);
        const sheet = svg.getBoundingClientRect();
        const points = (pixels) => pixels * 0.75;
        const texts = [...svg.querySelectorAll("text")].map((element) => {
          const { left, top, right, bottom } = element.getBoundingClientRect();
          const scale = sheet.width / svg.viewBox.baseVal.width;
          return {
            text: element.textContent,
            size: points(parseFloat(getComputedStyle(element).fontSize) * scale),
            box: [left - sheet.left, top - sheet.top, right - sheet.left, bottom - sheet.top].map(points),
          };
        });
        svg.remove();
        return { width: points(sheet.width), height: points(sheet.height), texts };
      },
      (await this.save("svg")).bytes.toString(),
    );
  }

  /** The saved SVG as an XML parser reads it. */
  async savedSvg() {
    return this.page.evaluate(
      (text) => {
        const svg = new DOMParser().parseFromString(text, "image/svg+xml");
        const all = (selector) => [...svg.querySelectorAll(selector)];
        return {
          tags: [...new Set(all("*").map((element) => element.localName))].sort(),
          texts: all("text").map((element) => element.textContent),
          fills: [...new Set(all("[fill]").map((element) => element.getAttribute("fill").slice(1)))],
          marks: all(".mark").map((element) => element.getAttribute("fill").slice(1)),
        };
      },
      (await this.save("svg")).bytes.toString(),
    );
  }
}
