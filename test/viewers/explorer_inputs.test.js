// The matrix explorer on each kind of input, within its limits, and on any number of ranks.
import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";

import {
  CATEGORIES,
  ExplorerPage,
  expected,
  randomNumbers,
  read,
  upTo,
  writeLines,
  writeMatrix,
} from "./explorer_support.js";
import { attempt, run, serve } from "./support.js";

let page;
before(async () => (page = await ExplorerPage.launch()));
afterEach(() => page.requireNoErrors());
after(() => page.browser.close());

/** Writes a standalone page, and calls look(report) on it. */
async function explore(args, look) {
  const report = run(["spy", ...args, "-o", "page.html"]);
  await page.open("page.html");
  await look(report);
}

/** The same, and then on a served page. */
async function exploreBoth(args, look) {
  await explore(args, look);
  const server = await serve(["spy", ...args]);
  try {
    await page.open(server.url);
    await look(server.report);
  } finally {
    await server.stop();
  }
}

/** Distinct places, and values that do not compress. */
function scattered(size, perRow) {
  const random = randomNumbers(3);
  const stretch = size / perRow;
  return upTo(size).flatMap((i) =>
    upTo(perRow).map((k) => [i, k * stretch - Math.floor(random() * stretch), random()]),
  );
}

const wide = [
  [1, 1, 2],
  [1, 9, -1],
  [2, 4, 0],
  [3, 9, 5],
  [3, 9, 0.5],
];
const crowded = scattered(2000, 100);
before(() => {
  writeMatrix("wide.mtx", 3, 9, wide);
  writeMatrix("empty.mtx", 5, 5, []);
  writeMatrix("crowded.mtx", 2000, 2000, crowded);
});

test("a rectangular matrix keeps its zeros and sums its duplicates", () =>
  exploreBoth(["wide.mtx"], async (report) => {
    assert.equal(report.entries, 4);
    assert.deepEqual(await page.drawn(), expected(wide));
    assert.equal((await page.hover(3, 9)).value, "5.5");
    assert.equal(await page.page.locator("input[name=order]").count(), 1);
    await page.set({ function: "density" });
    assert.deepEqual(Object.keys(await page.drawn()), ["1,1", "1,9", "3,9"]);
  }));

test("a matrix with no entries says so", () =>
  explore(["empty.mtx"], async () => {
    await page.set({ order: "lower", colour: "ranges" });
    assert.deepEqual(await page.drawn(), {});
    assert.equal(await page.text("#status"), "The matrix has no entries.");
  }));

test("a Hermitian matrix is mirrored, and selected by magnitude", () => {
  const matrix = writeMatrix(
    "h.mtx",
    3,
    3,
    [
      [1, 1, 2, 0],
      [3, 1, 3, 4],
      [3, 2, "nan", 0],
    ],
    "complex hermitian",
  );
  return exploreBoth([matrix], async () => {
    assert.equal((await page.hover(1, 3)).value, "3 - 4i");
    assert.equal((await page.hover(3, 2)).value, "NaN + 0i");
    await page.set({ "inside-low": 4.5 });
    assert.deepEqual(Object.keys(await page.drawn()), ["1,3", "3,1"]);
    await page.set({ "inside-low": "", function: "imag" });
    assert.deepEqual(Object.keys(await page.drawn()), ["1,3", "3,1"]);
    assert.match(await page.text("#status"), /NaN or infinite: 2 entries/);
  });
});

test("indices beyond 32 bits are exact, and an order that cannot be had says why", () => {
  const n = 2 ** 40;
  const far = [
    [n - 1, n - 3],
    [n, n],
  ];
  const matrix = writeMatrix("far.mtx", n, n, [[1, 1], ...far], "pattern general");
  return exploreBoth([matrix, "--rows", `${n - 3}:`, "--cols", `${n - 3}:`], async (report) => {
    assert.deepEqual(await page.drawn(), expected(far));
    assert.equal((await page.hover(n, n)).at, "row 1,099,511,627,776, column 1,099,511,627,776");
    if (report.url) {
      await page.page.click("input[value=rcm]");
      assert.match(await page.text("#problem"), /^Reverse Cuthill-McKee: ./);
    }
    assert.ok(await page.page.isDisabled("input[value=rcm]"));
    assert.ok(await page.page.isChecked("input[value=original]"));
  });
});

test("a B.h5 is explored by its blocks, in the matrix's indices", () => {
  // Of 10 rows in 4 blocks, the second has rows 3 to 5.
  const matrix = writeMatrix("b.mtx", 10, 10, [
    [1, 1, 8],
    [3, 4, -9],
    [5, 5, 18],
    [10, 2, 3],
  ]);
  run(["vismat", matrix, "--rows", "4", "--function", "abs", "-o", "B.h5"]);
  return exploreBoth(["B.h5", "--colour", "triangle"], async () => {
    assert.equal(await page.text("#summary"), "10 × 10, 4 entries in 4 × 4 blocks");
    assert.deepEqual(await page.hover(4, 4), { at: "rows 3–5, columns 3–5", "mean |a|": "3", colour: "diagonal" });
    // The greatest mean, 3, has the full colour; a mean of 2 has 45% and two thirds of the other 55%.
    assert.deepEqual(
      await page.coloursAt([
        [0.3, 0.3],
        [0.05, 0.05],
        [0.3, 0.8],
      ]),
      ["000000", "2f2f2f", "ffffff"],
    );
    await page.show(4, 9, 1, 2);
    assert.deepEqual(await page.window(), [3, 10, 1, 2]);
    assert.equal((await page.hover(10, 1))["mean |a|"], "0.5");
  });
});

test("the command line sets how it opens, and its text stays text", () => {
  const name = "<img src=x onerror=alert(1)>&amp;.mtx";
  const title = "</script><!-- \u0001 <b>é</b>";
  const options = [
    "--title",
    title,
    "--cols",
    "4:9",
    "--ranges",
    "0,1",
    "--outside",
    "5:",
    "--every",
    "1",
    "--size",
    "300",
  ];
  return explore([writeMatrix(name, 3, 9, wide), ...options], async () => {
    assert.deepEqual(await page.drawn(), { "1,9": CATEGORIES[0], "2,4": CATEGORIES[1] });
    assert.equal((await page.page.locator("#plot").boundingBox()).width, 300);
    assert.equal(await page.text("h1"), name);
    assert.equal(await page.page.inputValue("#title"), title);
    assert.equal(await page.page.locator("img, b").count(), 0);
    assert.equal((await page.savedSvg()).texts[0], title.replace("\u0001", "\ufffd"));
  });
});

test("a page with no room for values keeps the pattern", () => {
  const entries = scattered(800, 100);
  return explore(
    [writeMatrix("m.mtx", 800, 800, entries), "--page-limit", "1.2", "--rows", "1:20", "--cols", "1:30"],
    async (report) => {
      assert.equal(report.detail, "pattern");
      assert.ok(Buffer.byteLength(read("page.html")) < 1.2e6);
      assert.match(await page.text("#left-out"), /values are left out.*--serve/);
      assert.deepEqual(await page.drawn(), expected(entries.filter(([i, j]) => i <= 20 && j <= 30)));
      assert.equal((await page.hover(1, entries[0][1])).value, "needs --serve");
      assert.ok(await page.page.isDisabled("#inside-low"));
    },
  );
});

test("a page with no room for entries has cells, and the entries of its window", () =>
  explore(
    ["crowded.mtx", "--page-limit", "1", "--rows", "101:130", "--cols", "51:90", "--inside", "0.25:"],
    async (report) => {
      const kept = crowded.filter(([, , a]) => a >= 0.25);
      const within = (top, bottom, left, right) =>
        kept.filter(([i, j]) => i >= top && i <= bottom && j >= left && j <= right);
      assert.equal(report.detail, "cells");
      assert.ok(Buffer.byteLength(read("page.html")) < 1e6);
      assert.equal(await page.text("#left-out"), report.left_out);
      assert.deepEqual(await page.drawn(), expected(within(101, 130, 51, 90)));
      const [i, j, value] = within(101, 130, 51, 90)[5];
      assert.equal((await page.hover(i, j)).value, `${value}`);

      await page.keys("0");
      const { at, holds } = await page.hover(...within(1000, 1000, 700, 2000)[0].slice(0, 2));
      const bounds = at
        .replace(/,(?=\d)/g, "")
        .match(/\d+/g)
        .map(Number);
      assert.equal(parseInt(holds), within(...bounds).length);
      await page.set({ order: "rcm", colour: "triangle" });
      assert.ok((await page.savedSvg()).texts[1].endsWith(`${kept.length.toLocaleString("en-US")} entries drawn`));
      await page.show(1, 40, 1, 41);
      assert.match((await page.savedSvg()).texts[1], /at most \d+ entries drawn/);
      assert.match(await page.text("#status"), /needs --serve/);
      assert.ok(await page.page.isDisabled("#every"));
    },
  ));

test("a served and a standalone page draw the same densities", async () => {
  const images = [];
  await exploreBoth(["crowded.mtx", "--function", "density", "--outside", "0.2:0.4", "--every", "2"], async () => {
    const whole = await page.image();
    if (images.length === 0) assert.ok((await page.savedSvg()).tags.includes("image"));
    await page.set({ order: "rcm", colour: "upper" });
    await page.keys("+", "ArrowLeft");
    images.push([whole, await page.image(), await page.image("overview-figure")]);
  });
  images[0].forEach((image, k) => assert.ok(image === images[1][k], `picture ${k}`));
});

test("a page is the same on any number of ranks", () => {
  const reversed = writeLines("reversed.txt", upTo(9).reverse());
  for (const [args, counts] of [
    [
      ["wide.mtx", "--col-perm", reversed],
      [2, 9],
    ],
    [["empty.mtx"], [4]],
    [["rmat:8,edges=4"], [2, 4, 9]],
    [[writeMatrix("thin.mtx", 9, 90, wide.map(([i, j, a]) => [i, 10 * j, a, -a]), "complex general")], [4]],
    [["crowded.mtx", "--page-limit", "1", "--ranges", "0.5", "--rows", "1:50"], [4]],
  ]) {
    const pageOn = (ranks) => (run(["spy", ...args, "-o", "ranks.html"], ranks), read("ranks.html"));
    const alone = pageOn(1);
    for (const ranks of counts) assert.ok(pageOn(ranks) === alone, `${args[0]} on ${ranks} ranks`);
  }
});

test("the server refuses a bad request with its cause, and goes on", async () => {
  const server = await serve(["spy", "crowded.mtx"], 2);
  try {
    await page.open(server.url);
    const { origin, search } = new URL(server.url);
    const cut = { begin: 0, end: 2000, step: 10 };
    const good = {
      order: "original",
      colour: "none",
      bounds: [],
      function: "",
      part: "whole",
      inside: null,
      outside: null,
      every: 1,
      rows: cut,
      columns: cut,
    };
    const post = async (change, route = "cells") => {
      const body = JSON.stringify({ ...good, ...change });
      const response = await fetch(`${origin}/api/${route}${search}`, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body,
      });
      return `${response.status} ${(await response.json()).error}`;
    };
    for (const [change, cause] of [
      [{ rows: { ...cut, step: 0 } }, "step must be"],
      [{ rows: { ...cut, begin: 0.5 } }, "begin must be"],
      [{ rows: { ...cut, begin: 2000 } }, "1 to 2048 cells"],
      [{ columns: { begin: 0, end: 1e9, step: 1 } }, "1 to 2048 cells"],
      [{ columns: { ...cut, end: 2001 } }, "not within"],
      [{ every: 0 }, "every must be"],
      [{ order: "given" }, "no such order"],
      [{ colour: "group" }, "no such colouring"],
      [{ colour: "ranges", bounds: upTo(8) }, "up to 7 bounds"],
      [{ colour: "ranges", bounds: [2, 1] }, "ascending"],
      [{ function: "sqrt" }, "not density"],
      [{ part: "left" }, "part must be"],
      [{ inside: [1] }, "out of range"],
    ]) {
      assert.match(await post(change), new RegExp(`^400 .*${cause}`));
    }
    assert.match(await post({}, "entries"), /^400 .*only order and cells/);
    assert.equal(await post({}), "200 undefined");
  } finally {
    await server.stop();
  }
  page.requireNoErrors();
  await page.keys("+");
  assert.match(await page.text("#problem"), /does not answer/);
  assert.match(page.errors.splice(0).join(), /Failed to load/);
});

test("bad usage and bad input get one error", () => {
  for (const [args, status, cause] of [
    [["wide.mtx"], 2, "either -o or --serve"],
    [["wide.mtx", "-o", "x.png", "--port", "1"], 2, "--port goes with --serve"],
    [["wide.mtx", "-o", "x.jpg"], 2, ".html"],
    [["wide.mtx", "-o", "x.html", "--rows", "4:5"], 1, "none of the matrix's 3 rows"],
    [[writeMatrix("none.mtx", 0, 0, []), "-o", "x.html"], 1, "nothing to draw"],
    [[writeMatrix("vast.mtx", 2 ** 50, 1, []), "-o", "x.html"], 1, "up to 2^48"],
  ]) {
    const result = attempt(["spy", ...args]);
    assert.equal(result.status, status, result.stderr);
    assert.match(result.stderr, /^semigrid: error: /);
    assert.ok(result.stderr.includes(cause), result.stderr);
  }
});
