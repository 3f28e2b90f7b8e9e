// How soon the matrix explorer answers, and how large its standalone page is.
//   node bench/visualization/explorer_bench.js [MATRIX [RANKS]]
// A zoom is timed in the page, from the wheel's event to the end of the frame that shows the new cells.
import fs from "node:fs";
import path from "node:path";

import { launchBrowser, openPage, run, scratch, serve } from "../../test/viewers/support.js";
/** @import {Page} from "playwright-core" */

const [given = "stencil3d:100x100x100,points=27,shuffle", ranks = "1"] = process.argv.slice(2);
const matrix = fs.existsSync(given) ? path.resolve(given) : given;

/** Each doubles the scale. The first zooms in and the last out touch the most entries. */
const DEPTH = 12;
const ROUNDS = 3;

/** @param {Page} page */
const settled = (page) => page.waitForSelector("#stage[aria-busy=false]", { timeout: 300000 });

/**
 * The milliseconds of each zoom, into the middle of the matrix and out again.
 * @param {Page} page
 */
function timeZooms(page) {
  return page.evaluate(
    async ([depth, rounds]) => {
      const [stage, plot] = ["stage", "plot"].map((id) => /** @type {HTMLElement} */ (document.getElementById(id)));
      const drawn = () =>
        new Promise((resolve) => {
          const observer = new MutationObserver(() => {
            if (stage.ariaBusy === "true") return;
            observer.disconnect();
            setTimeout(resolve);
          });
          observer.observe(stage, { attributeFilter: ["aria-busy"] });
        });
      const times = [];
      for (let step = 0; step < 2 * depth * rounds; ++step) {
        const { left, top, width, height } = plot.getBoundingClientRect();
        const turn = { deltaY: step % (2 * depth) < depth ? -200 : 200 };
        const start = performance.now();
        plot.dispatchEvent(new WheelEvent("wheel", { ...turn, clientX: left + width / 2, clientY: top + height / 2 }));
        await drawn();
        times.push(performance.now() - start);
      }
      return times;
    },
    [DEPTH, ROUNDS],
  );
}

/**
 * @param {Page} page
 * @param {string} form
 */
async function measure(page, form) {
  const offered = await page
    .locator("#colour option:enabled")
    .evaluateAll((all) => all.map((one) => one.getAttribute("value")));
  const cases = [
    ["original", "none"],
    ["original", "triangle"],
    ["original", "ranges"],
    ["rcm", "none"],
    ["rcm", "ranges"],
    ["lower", "lower"],
  ];
  for (const [order, colour] of cases) {
    const radio = page.locator(`input[name=order][value=${order}]:enabled`);
    if (!offered.includes(colour) || (await radio.count()) === 0) continue;
    const start = performance.now();
    await radio.check();
    await page.selectOption("#colour", colour);
    await settled(page);
    const switched = performance.now() - start;
    const times = (await timeZooms(page)).sort((a, b) => a - b);
    const figures = [switched, times[times.length >> 1], times[times.length - 1]].map(Math.round);
    console.log(`| ${[form, order, colour, ...figures].join(" | ")} |`);
  }
}

/**
 * @param {import("playwright-core").Browser} browser
 * @param {string} target
 * @param {string} form
 */
async function explore(browser, target, form) {
  const start = performance.now();
  const { page, errors } = await openPage(browser, target);
  await settled(page);
  console.log(`The page shows after ${Math.round(performance.now() - start)} ms.\n`);
  console.log("| Page | Order | Colour | Switch, ms | Median zoom, ms | Slowest zoom, ms |\n|---|---|---|--:|--:|--:|");
  await measure(page, form);
  await page.close();
  if (errors.length > 0) throw new Error(errors.join("\n"));
}

/** @param {any} report */
const costOf = ({ seconds, ranks, threads, max_rank_memory_bytes }) =>
  `${Object.entries(seconds)
    .map(([phase, time]) => `${phase} ${time.toFixed(1)} s`)
    .join(", ")}, ` + `up to ${Math.round(max_rank_memory_bytes / 1e6)} MB a rank, on ${ranks} x ${threads} threads`;

const browser = await launchBrowser();
const server = await serve(["spy", matrix], Number(ranks));
try {
  console.log(`${given}: ${server.report.entries} entries\n\nServed: ${costOf(server.report)}.`);
  await explore(browser, server.url, "served");
  await server.stop();

  const report = run(["spy", matrix, "-o", "page.html"], Number(ranks));
  const megabytes = fs.statSync(path.join(scratch, "page.html")).size / 1e6;
  console.log(`\nStandalone: ${megabytes.toFixed(1)} MB of ${report.detail}; ${costOf(report)}. ${report.left_out}`);
  await explore(browser, "page.html", "standalone");
} finally {
  await server.stop();
  await browser.close();
}
