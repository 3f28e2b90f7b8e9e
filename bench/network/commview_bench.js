// Times the communication views in Chromium: until the page shows, and from a step of a brush to its frame.
//   node bench/network/commview_bench.js [PROFILE OPTIONS...]
// The default is the recorded MiniAMR run under SEMIGRID_DATA_DIR, or without that a halo exchange of like size.
import fs from "node:fs";
import path from "node:path";

import { Driver, haloExchange, writeProfile } from "../../test/viewers/commview_driver.js";
import { dataDir, launchBrowser, run, scratch } from "../../test/viewers/support.js";

const loads = 5;

function inputs() {
  const given = process.argv.slice(2).map((word) => (fs.existsSync(word) ? path.resolve(word) : word));
  if (given.length > 0) return given;
  const [profile, ranksPerNode] = dataDir
    ? [path.resolve(dataDir, "comm/MiniAMR_Mira_n2048_c2_s2_hopbyte.txt"), 2]
    : [writeProfile("halo.txt", haloExchange([32, 32, 20])), 10];
  return [profile, "--topology", "torus:4x4x4x16x2", "--ranks-per-node", `${ranksPerNode}`];
}

/**
 * @param {string} what
 * @param {number[]} times
 */
function report(what, times) {
  const sorted = [...times].sort((a, b) => a - b).map(Math.round);
  console.log(`| ${what} | ${sorted[sorted.length >> 1]} | ${sorted.at(-1)} |`);
}

/**
 * Drags a brush over the whole ranking, and gives the milliseconds from each mouse event until its frame is painted.
 * @param {Driver} views
 * @param {string} metric
 */
async function brushSteps(views, metric) {
  const { page } = views;
  await views.choose("#rank-metric", metric);
  const [top, bottom] = await views.inspect(({ rankView }) => rankView.plots[0].y.range());
  const [[x, y]] = await views.inWindow("rank", [[100, top + 1]]);
  await page.mouse.move(x, y);
  await page.mouse.down();
  const times = [];
  for (let step = 1; step <= 20; step++) {
    const timer = await page.evaluateHandle(() => ({
      painted: new Promise((resolve) => {
        const time = (/** @type {Event} */ event) =>
          requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - event.timeStamp)));
        addEventListener("pointermove", time, { capture: true, once: true });
      }),
    }));
    await page.mouse.move(x, y + ((bottom - top - 2) * step) / 20);
    times.push(await timer.evaluate(({ painted }) => painted));
  }
  await page.mouse.up();
  await views.press("#clear");
  return times;
}

const written = run(["commview", ...inputs(), "-o", "page.html"]);
const megabytes = fs.statSync(path.join(scratch, "page.html")).size / 1e6;
console.log(`${written.pairs_shown} pairs, a page of ${megabytes.toFixed(1)} MB\n`);
console.log("| Milliseconds | Median | Slowest |\n|---|---|---|");

const browser = await launchBrowser();
const views = await Driver.open(browser);
const shown = [];
for (let k = 0; k < loads; k++) {
  await views.load("empty.html");
  await views.page.waitForTimeout(1000); // until the browser has nothing else to do
  await views.load("page.html");
  shown.push(await views.page.evaluate(() => performance.now()));
}
report("Open the page, until all views are drawn", shown);
report("A step of a brush over links", await brushSteps(views, "load"));
report("A step of a brush over routes", await brushSteps(views, "hopBytes"));
const started = performance.now();
await views.page.evaluate(() => {
  for (const button of document.querySelectorAll('#aggregation [aria-pressed="true"]'))
    button.dispatchEvent(new MouseEvent("click"));
});
await views.settle();
report("Lay out and draw with no aggregation", [performance.now() - started]);
report("A step of a brush over links, with no aggregation", await brushSteps(views, "load"));
await browser.close();
if (views.errors.length > 0) throw new Error(views.errors.join("\n"));
