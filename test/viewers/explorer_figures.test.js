// What the explorer's figures and addresses say is true: on the screen, in a saved file and on paper.
import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";

import { CATEGORIES, ExplorerPage, expected, upTo, writeMatrix } from "./explorer_support.js";
import { run, serve } from "./support.js";

/** A band, with values from -1234.5 to 1234.5. */
const N = 3000;
const band = upTo(N).flatMap((i) =>
  [i - 7, i, i + 1].filter((j) => j >= 1 && j <= N).map((j) => [i, j, ((i * 7 + j) % 2470) - 1234.5]),
);
const complex = [
  [1, 1, -218, 0],
  [2, 2, 20, 21],
  [3, 1, 30, 40],
];

let page;
before(async () => {
  page = await ExplorerPage.launch();
  run(["spy", writeMatrix("band.mtx", N, N, band), "-o", "band.html"]);
  run(["spy", writeMatrix("complex.mtx", 3, 3, complex, "complex general"), "-o", "complex.html"]);
  run(["vismat", "band.mtx", "--rows", "400", "--function", "abs", "-o", "B.h5"]);
  run(["spy", "B.h5", "-o", "B.html"]);
});
afterEach(() => page.requireNoErrors());
after(() => page.browser.close());

const POINTS_A_MM = 72 / 25.4;
const near = (a, b) => Math.abs(a - b) < 0.05;
const isGrey = (colour) => /^(..)\1\1$/.test(colour);
const savedWords = async () => (await page.savedSvg()).texts.join(" ");
const drawnCount = async () => Number((await savedWords()).match(/([\d,]+) [a-z ]+ drawn/)[1].replaceAll(",", ""));

/** No text leaves the sheet, or covers another. */
function requireLegible({ width, height, texts }) {
  for (const [k, { text, box }] of texts.entries()) {
    assert.ok(Math.min(box[0], box[1], width - box[2], height - box[3]) > -1, `“${text}” leaves the figure`);
    for (const other of texts.slice(0, k)) {
      const shared = [0, 1].map((a) => Math.min(box[a + 2], other.box[a + 2]) - Math.max(box[a], other.box[a]));
      assert.ok(Math.min(...shared) < 1.5, `“${text}” covers “${other.text}”`);
    }
  }
}

async function requireNothingSaved(reason) {
  let downloads = 0;
  const count = () => ++downloads;
  page.page.on("download", count);
  await page.page.click("[data-action=save-svg]");
  await page.page.waitForSelector("#problem:has-text('Nothing was saved')");
  assert.match(await page.text("#problem"), reason);
  page.page.off("download", count);
  assert.equal(downloads, 0);
}

test("a figure for a paper has its size, and text of its size", async () => {
  await page.open("band.html", "colour=ranges&bounds=-1000.25,-0.001,0.001&inside=-1200.125:1200.125&order=rcm");
  await page.page.click("#saving summary");
  for (const [fields, width, height, points] of [
    [{ size: "85mm" }, 85, null, 8],
    [{ size: "7 x 3in", "font-size": 10 }, 177.8, 76.2, 10],
  ]) {
    await page.set(fields);
    const printed = await page.printedSvg();
    assert.ok(near(printed.width, width * POINTS_A_MM) && (!height || near(printed.height, height * POINTS_A_MM)));
    assert.ok(printed.texts.length > 15 && printed.texts.slice(1).every(({ size }) => near(size, points)));
    requireLegible(printed);
  }

  await page.set({ size: "3in", dpi: 200 });
  const { bytes } = await page.save("png");
  assert.equal(bytes.readUInt32BE(16), 600);
  // The chunk for 200 dots per inch, with its checksum.
  assert.ok(bytes.includes(Buffer.from("000000097048597300001ec200001ec2016ed0753e", "hex")));

  await page.set({ size: "25mm" });
  await requireNothingSaved(/too small for its text/);
  await page.set({ size: "85" });
  assert.match(await page.text("#saving-message"), /such as 85mm/);
});

test("in black and white, a pattern is solid and categories are greys", async () => {
  await page.open("band.html", "size=85mm");
  await page.page.click("#saving summary");
  await page.page.check("#black-and-white");
  const pattern = await page.savedSvg();
  assert.deepEqual([...new Set(pattern.marks)], ["000000"]);
  assert.ok(!pattern.texts.includes("density"));
  await page.set({ function: "abs" });
  const shaded = await page.savedSvg();
  assert.ok(shaded.fills.every(isGrey) && new Set(shaded.marks).size > 20 && /mean \|a\|/.test(shaded.texts.join()));
  await page.set({ colour: "triangle" });
  await page.show(1, 9, 1, 9);
  assert.deepEqual([...new Set((await page.savedSvg()).marks)], ["5c5c5c", "b8b8b8", "000000"]);
  await page.page.waitForURL(/size=85mm&blackAndWhite=true$/);
});

test("a served page takes the options for a paper, and saves nothing that is out of date", async () => {
  const forPaper = ["--size", "6cm", "--font-size", "7", "--dpi", "300", "--no-subtitle", "--no-colour-bar"];
  const server = await serve(["spy", "band.mtx", ...forPaper]);
  try {
    await page.open(server.url);
    const { width, texts } = await page.printedSvg();
    assert.ok(near(width, 60 * POINTS_A_MM) && near(texts.at(-1).size, 7));
    assert.doesNotMatch(texts.map(({ text }) => text).join(), /drawn|density/);
    assert.equal((await page.save("png")).bytes.readUInt32BE(16), 709);
    await page.open(server.url, "size=&fontSize=&subtitle=true&rows=104:2001&columns=103:1999");
  } finally {
    await server.stop();
  }
  const within = band.filter(([i, j]) => i >= 104 && i <= 2001 && j >= 103 && j <= 1999);
  assert.equal(await drawnCount(), within.length);

  await page.set({ part: "lower" });
  assert.match(await page.text("#status"), /out of date/);
  await requireNothingSaved(/does not answer/);
  assert.ok(page.errors.splice(0).every((error) => /Failed to load/.test(error)));
});

test("a magnitude or a block's mean is not called a value", async () => {
  await page.open("complex.html", "colour=ranges&bounds=200&inside=30:&outside=40:60");
  assert.match(await savedWords(), /magnitudes in \[30, ∞\], magnitudes outside \[40, 60\].*and above by magnitude/);
  assert.deepEqual(await page.hover(1, 1), {
    at: "row 1, column 1",
    value: "-218 + 0i",
    magnitude: "218",
    colour: "200 and above, by magnitude",
  });
  assert.doesNotMatch(await page.page.innerHTML("#choices"), />Value|(Keep|Hide) value/);
  await page.open("B.html", "colour=ranges&bounds=20&inside=3:");
  assert.match(await savedWords(), /block means in \[3, ∞\].*and above by block mean/);
  assert.match(await page.text("#value-span"), /^Block means run/);
});

test("a legend, a subtitle and a colour bar keep every digit", async () => {
  const [low, high] = ["-1234.4999999999998", "1.2345678901234567e-101"];
  const ranges = `inside=${low}:1234.4999999999998&outside=${high}:1.2345678901234567e-100`;
  await page.open("band.html", `colour=ranges&bounds=${low},-0.005,-0.001,${high}&${ranges}&limits=:0.123456`);
  await page.page.evaluate(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.written = [];
    CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
      const right = this.getTransform().e + this.measureText(text).width;
      window.written.push(this.textAlign === "start" && right > this.canvas.width ? "beyond the edge" : text);
      fillText.call(this, text, ...place);
    };
  });
  await page.set({ order: "rcm" });
  const onScreen = await page.page.evaluate(() => window.written.join(" "));
  const saved = await page.printedSvg();
  requireLegible(saved);
  for (const words of [onScreen, saved.texts.map(({ text }) => text).join(" ")]) {
    assert.ok(words.includes(`${low} to below -0.005 -0.005 to below -0.001 -0.001 to below ${high}`), words);
    assert.ok(words.includes(`[${low}, 1234.4999999999998], values outside [${high},`), words);
    assert.ok(words.includes(" 0.123456 "), words);
    assert.doesNotMatch(words, /…|beyond the edge/);
  }
});

test("the colours follow from one triangle's wavefronts to the other's, and the legend names them", async () => {
  await page.open("band.html");
  await page.set({ order: "lower" });
  await page.set({ order: "upper" });
  assert.match(await savedWords(), /upper levels 1, 9, …/);
  await page.set({ colour: "lower" });
  assert.match(await savedWords(), /by upper wavefronts.*lower levels 1, 9, …/);
});

test("the ends that the page gives keep every entry", async () => {
  for (const [file, count] of [
    ["band.html", band.length],
    ["complex.html", complex.length],
  ]) {
    await page.open(file);
    const [, low, high] = (await page.text("#value-span")).match(/from (\S+) to (\S+)\.$/);
    await page.set({ "inside-low": low, "inside-high": high });
    assert.equal(await drawnCount(), count);
  }
});

test("only the window's entries count as drawn", async () => {
  await page.open("band.html", "rows=104:2001&columns=103:1999");
  assert.match(await page.text("#status"), /Each cell is/);
  assert.equal(await drawnCount(), band.filter(([i, j]) => i >= 104 && i <= 2001 && j >= 103 && j <= 1999).length);
});

test("a typed 1,500 is refused in a list, where it has two readings", async () => {
  await page.open("band.html", "colour=ranges&bounds=7");
  for (const id of ["bounds", "row-lines", "column-lines"]) {
    await page.set({ [id]: "1,500" });
    assert.match(await page.text(`section:has(#${id}) .message:visible`), /Write “1500” or “1, 500”/);
    await page.set({ [id]: "1,20, 500" });
    assert.equal(await page.page.inputValue(`#${id}`), "1, 20, 500");
  }
});

test("a B.h5's address counts rows, as its fields do", async () => {
  await page.open("B.html");
  await page.show(751, 1500, 16, 3000);
  await page.page.waitForURL(/#rows=751:1500&columns=16:3000&indices=matrix$/);
  await page.keys("+", "+", "+");
  const [image, window] = [await page.image(), await page.window()];
  await page.page.reload();
  assert.deepEqual(await page.window(), window);
  assert.ok((await page.image()) === image);
});

test("addresses that release 0.1.0 wrote open on the same view", async () => {
  await page.open("B.html", "rows=101:200&columns=3.5:400&colour=triangle");
  assert.deepEqual(await page.window(), [751, 1500, 16, 3000]);
  assert.equal(await page.page.inputValue("#colour"), "triangle");

  await page.open(
    "band.html",
    "rows=301:312&columns=294:305&colour=ranges&bounds=1,500&inside=-1200:&outside=1175:1180&part=lower&every=2" +
      "&title=a%20%26%20b&scale=log&limits=0.5:&grid=100&rowLines=100,200&columnLines=1,500&levelLines=false",
  );
  const kept = band.filter(([i, j]) => i >= 301 && i <= 312 && j <= Math.min(i, 305) && i % 2 === 1);
  const byRange = ([, , a]) => CATEGORIES[(a >= 1) + (a >= 500)];
  const inside = kept.filter(([, , a]) => a >= -1200 && !(a >= 1175 && a <= 1180));
  assert.ok(inside.length > 3);
  assert.deepEqual(await page.drawn(), expected(inside, byRange));
  const fields = ["bounds", "row-lines", "column-lines", "title"].map((id) => page.page.inputValue(`#${id}`));
  assert.deepEqual(await Promise.all(fields), ["1, 500", "100, 200", "1, 500", "a & b"]);
  assert.ok(await page.page.isHidden("#left-out"));

  await page.open("band.html", "order=upper&colour=lower");
  assert.equal(await page.page.inputValue("#colour"), "lower");
});
