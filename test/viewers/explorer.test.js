// Drives each interaction of the matrix explorer, and holds what it draws against the entries that were written here.
import assert from "node:assert/strict";
import { after, afterEach, before, describe, test } from "node:test";

import {
  CATEGORIES,
  ExplorerPage,
  PLAIN,
  WHITE,
  expected,
  randomNumbers,
  read,
  upTo,
  writeLines,
  writeMatrix,
} from "./explorer_support.js";
import { run, serve } from "./support.js";

const N = 48;
const random = randomNumbers(7);
const entries = upTo(N).flatMap((i) =>
  upTo(N)
    .filter((j) => i === j || random() < 0.06)
    .map((j) => [i, j, Math.round(random() * 800 - 400) / 8 || 0.125]),
);
const groupOf = (row) => [40, -3, 7][row % 3];
const rowOrder = upTo(N).map((k) => ((k * 5) % N) + 1);
const columnOrder = upTo(N).reverse();
const input = [
  "spy",
  writeMatrix("a.mtx", N, N, entries),
  "--groups",
  writeLines("groups.txt", upTo(N).map(groupOf)),
  "--row-perm",
  writeLines("p.txt", rowOrder),
  "--col-perm",
  writeLines("q.txt", columnOrder),
];

const byTriangle = ([i, j]) => CATEGORIES[1 + Math.sign(j - i)];
const under =
  (rows, columns = rows) =>
  ([i, j]) => [rows.indexOf(i) + 1, columns.indexOf(j) + 1];
const within = (top, bottom, left, right) =>
  entries.filter(([i, j]) => i >= top && i <= bottom && j >= left && j <= right);

/** By row, counting from 1. */
function levelsOf(triangle) {
  const level = [];
  for (const row of triangle === "lower" ? upTo(N) : upTo(N).reverse()) {
    const needed = entries.filter(([i, j]) => i === row && (triangle === "lower" ? j < i : j > i));
    level[row] = 1 + Math.max(0, ...needed.map(([, j]) => level[j]));
  }
  return level;
}

let page;
before(async () => {
  page = await ExplorerPage.launch();
  run([...input, "-o", "a.html"]);
});
afterEach(() => page.requireNoErrors());
after(() => page.browser.close());

for (const form of ["standalone", "served"]) {
  describe(`what a ${form} page draws`, () => {
    let server;
    before(async () => {
      server = form === "served" ? await serve(input, 4) : null;
      await page.open(server?.url ?? "a.html");
    });
    after(() => server?.stop());

    test("it opens in the user's order, coloured by group", async () => {
      const byGroup = ([i]) => CATEGORIES[[-3, 7, 40].indexOf(groupOf(i))];
      assert.deepEqual(await page.drawn(), expected(entries, byGroup, under(rowOrder, columnOrder)));
      const [i, j, value] = entries[17];
      const [row, column] = under(rowOrder, columnOrder)([i, j]);
      assert.deepEqual(await page.hover(row, column), {
        at: `row ${row}, column ${column}`,
        value: `${value}`,
        originally: `row ${i}, column ${j}`,
        group: `${groupOf(i)}`,
      });
    });

    test("colours stay with their entries in every order", async () => {
      const { bandwidth_after } = run(["rcm", "a.mtx", "-o", "rcm.txt"]);
      const rcm = read("rcm.txt").trim().split("\n").map(Number);
      await page.set({ colour: "triangle" });
      assert.deepEqual(await page.drawn(), expected(entries, byTriangle, under(rowOrder, columnOrder)));
      await page.set({ order: "rcm" });
      assert.deepEqual(await page.drawn(), expected(entries, byTriangle, under(rcm)));
      assert.equal(await page.text("#order-facts"), `Bandwidth ${bandwidth_after}.`);
      await page.set({ order: "original" });
      assert.deepEqual(await page.drawn(), expected(entries, byTriangle));
    });

    for (const triangle of ["lower", "upper"]) {
      test(`${triangle} wavefronts are coloured and separated`, async () => {
        const level = levelsOf(triangle);
        const order = upTo(N).sort((a, b) => level[a] - level[b] || a - b);
        const byLevel = ([i]) => CATEGORIES[(level[i] - 1) % 8];
        await page.set({ colour: "none", order: triangle, part: triangle });
        const kept = entries.filter(([i, j]) => (triangle === "lower" ? j <= i : j >= i));
        assert.deepEqual(await page.drawn(), expected(kept, byLevel, under(order)));
        assert.match(await page.text("#order-facts"), new RegExp(` ${level[order.at(-1)]} levels`));
        assert.equal((await page.hover(30, 30))[`${triangle} level`], `${level[order[29]]}`);

        const lines = async () => {
          const { height } = await page.page.locator("#plot").boundingBox();
          const colours = await page.coloursAt(
            upTo(N - 1).map((k) => [(Math.round((k * height) / N) - 0.5) / height, 0.995]),
          );
          return upTo(N - 1).filter((k) => colours[k - 1] !== WHITE);
        };
        assert.deepEqual(
          await lines(),
          upTo(N - 1).filter((k) => level[order[k]] !== level[order[k - 1]]),
        );
        await page.page.uncheck("#level-lines");
        assert.deepEqual(await lines(), []);
        await page.page.check("#level-lines");

        await page.set({ order: "original", part: "whole" });
        assert.deepEqual(await page.drawn(), expected(entries, byLevel));
      });
    }

    test("ranges of value colour and select", async () => {
      const [low, high] = [entries[3][2], entries[9][2]].sort((a, b) => a - b);
      await page.set({ colour: "ranges", bounds: `${low}, ${high}` });
      const byRange = ([, , a]) => CATEGORIES[(a >= low) + (a >= high)];
      assert.deepEqual(await page.drawn(), expected(entries, byRange));
      await page.set({ "inside-low": low, "inside-high": high });
      assert.deepEqual(
        await page.drawn(),
        expected(
          entries.filter(([, , a]) => a >= low && a <= high),
          byRange,
        ),
      );
      await page.set({ "inside-low": "", "inside-high": "", "outside-low": low, "outside-high": high });
      assert.deepEqual(
        await page.drawn(),
        expected(
          entries.filter(([, , a]) => a < low || a > high),
          byRange,
        ),
      );
      await page.set({ "outside-high": "" });
      assert.deepEqual(
        await page.drawn(),
        expected(
          entries.filter(([, , a]) => a < low),
          byRange,
        ),
      );
      await page.set({ "outside-low": "", colour: "none" });
    });

    test("every k-th row is of the order shown", async () => {
      await page.set({ order: "given", every: 3 });
      const kept = entries.filter(([i]) => rowOrder.indexOf(i) % 3 === 0);
      assert.deepEqual(await page.drawn(), expected(kept, undefined, under(rowOrder, columnOrder)));
      await page.set({ order: "original", every: 1 });
    });

    test("magnitudes shade darker, and more so on a log scale", async () => {
      const brightness = async () => {
        const drawn = await page.drawn();
        const ascending = entries.toSorted((a, b) => Math.abs(a[2]) - Math.abs(b[2]));
        return ascending.map(([i, j]) => Buffer.from(drawn[[i, j]], "hex").reduce((a, b) => a + b));
      };
      await page.set({ function: "abs", scale: "linear" });
      const linear = await brightness();
      assert.ok(linear.every((sum, k) => k === 0 || sum <= linear[k - 1] + 1) && linear[0] > 3 * linear.at(-1));
      await page.set({ scale: "log" });
      assert.ok((await brightness())[linear.length >> 1] < linear[linear.length >> 1] - 50);
      await page.set({ function: "", scale: "auto" });
    });

    test("limits set the ends of the shades, and the legend marks what lies beyond", async () => {
      await page.set({ function: "abs", "limits-low": 10, "limits-high": 20 });
      const drawn = await page.drawn();
      const colours = (keeps) => [
        ...new Set(entries.filter(([, , a]) => keeps(Math.abs(a))).map(([i, j]) => drawn[[i, j]])),
      ];
      assert.deepEqual([colours((a) => a <= 10), colours((a) => a >= 20)], [["f0a030"], [PLAIN]]);
      const { texts } = await page.savedSvg();
      assert.ok(texts.includes("≤ 10") && texts.includes("≥ 20"));
      await page.set({ function: "", "limits-low": "", "limits-high": "" });
    });

    test("a reload returns to the view, whose legend says which order the colours are of", async () => {
      await page.set({ colour: "triangle" });
      assert.ok(!(await page.savedSvg()).texts.includes("in the original order"));
      await page.set({ order: "rcm", "inside-low": -20.5, title: "a & b #1", "row-lines": "3, 9" });
      await page.show(5, 30, 7, 32);
      await page.keys("+");
      assert.ok((await page.savedSvg()).texts.includes("in the original order"));
      const image = await page.image();
      await page.page.waitForURL(/#rows=11.5:23.5&columns=13.5:25.5&order=rcm&colour=triangle&.*rowLines=3,9$/);
      await page.page.reload();
      assert.equal(await page.image(), image);
      assert.equal(await page.page.inputValue("#title"), "a & b #1");

      const [address] = page.page.url().split("#");
      await page.open(`${address}#rows=0:99&order=__proto__&constructor=1&colour=ranges&columns=2:9`);
      assert.deepEqual(await page.window(), [1, N, 2, 9]);
      assert.match(await page.text("#left-out"), /asks for: rows, order, constructor, colour/);
      await page.open(`${address}#order=original&colour=none`);
    });

    test("far out, a cell counts its entries", async () => {
      await page.page.setViewportSize({ width: 1280, height: 400 });
      await page.page.fill("#mark", "16");
      await page.page.waitForFunction(() => document.getElementById("status").textContent.includes("4 × 4"));
      const count = within(9, 12, 9, 12).length;
      assert.deepEqual(await page.hover(10, 11), {
        at: "rows 9–12, columns 9–12",
        holds: `${count} entries`,
        density: `${Number((count / 16).toPrecision(3))}`,
      });
    });
  });
}

describe("moving and marking", () => {
  before(async () => {
    await page.open("a.html");
    await page.set({ order: "original", colour: "none" });
  });

  const shows = async (...bounds) => {
    assert.deepEqual(await page.window(), bounds);
    assert.deepEqual(await page.drawn(), expected(within(...bounds)));
  };

  test("typed bounds", async () => {
    await page.show(5, 24, 11, 40);
    await shows(5, 24, 11, 40);
    assert.deepEqual(await page.hover(12, 12), { at: "row 12, column 12", value: `${within(12, 12, 12, 12)[0][2]}` });
    const empty = upTo(20).find((k) => within(5, 5, 10 + k, 10 + k).length === 0) + 10;
    assert.deepEqual(await page.hover(5, empty), { at: `row 5, column ${empty}`, holds: "no entry" });
  });

  test("a bad field says why, and changes nothing", async () => {
    for (const [id, text, message] of [
      ["rows-last", "49", /from 1 to 48/],
      ["rows-last", "4", /first is after the last/],
      ["inside-low", "1,5", /“1,5” is not a number/],
      ["every", "0", /from 1 to 48/],
    ]) {
      await page.set({ [id]: text });
      assert.match(await page.text(`section:has(#${id}) .message:visible`), message);
    }
    await page.set({ "rows-last": 24, "inside-low": "", every: 1 });
    assert.equal(await page.page.locator(".message:visible").count(), 0);
    await shows(5, 24, 11, 40);
  });

  test("a dragged box, and back", async () => {
    await page.keys("0");
    await page.drag(await page.pointOf(30, 35), await page.pointOf(11, 8));
    await shows(11, 30, 8, 35);
    await page.page.click("#back");
    await shows(1, N, 1, N);
  });

  test("the wheel and a double click zoom about the pointer", async () => {
    const { x, y, width, height } = await page.page.locator("#plot").boundingBox();
    const turn = async (pixels) => {
      const before = await page.page.inputValue("#rows-last");
      await page.page.mouse.wheel(0, pixels);
      await page.page.waitForFunction((last) => document.getElementById("rows-last").value !== last, before);
    };
    const near = async (...bounds) =>
      assert.ok(
        (await page.window()).every((bound, k) => Math.abs(bound - bounds[k]) <= 1),
        `${await page.window()}`,
      );
    await page.page.mouse.move(x + width * 0.76, y + height * 0.26);
    await turn(-200);
    await near(7, 30, 19, 42);
    assert.equal((await page.tooltip()).at, "row 13, column 37");
    await turn(900);
    await shows(1, N, 1, N);
    await page.page.mouse.dblclick(x + 1, y + height - 1);
    await near(25, 48, 1, 24);

    await page.show(1, 12, 3, 14);
    await page.page.mouse.move(x + width / 2, y + height / 2);
    await page.page.keyboard.down("Shift");
    await turn(height / 2);
    await page.page.keyboard.up("Shift");
    await shows(7, 18, 9, 20);
  });

  test("a drag moves the window with Shift, or with the other tool", async () => {
    const moved = async (rows, columns) => {
      const [top, , left] = await page.window();
      await page.drag(await page.pointOf(top + 8, left + 8), await page.pointOf(top + 8 - rows, left + 8 - columns));
      const [newTop, , newLeft] = await page.window();
      assert.ok(Math.abs(newTop - top - rows) <= 1 && Math.abs(newLeft - left - columns) <= 1, `${newTop}, ${newLeft}`);
    };
    await page.page.keyboard.down("Shift");
    await moved(6, -3);
    await page.page.keyboard.up("Shift");
    await page.page.check("#tool-pan");
    await moved(-3, 7);
    await page.page.check("#tool-box");
  });

  test("the keys and the buttons scroll in every direction", async () => {
    await page.show(17, 32, 13, 28);
    for (const [key, ...bounds] of [
      ["ArrowDown", 21, 36, 13, 28],
      ["ArrowRight", 21, 36, 17, 32],
      ["PageDown", 29, 44, 25, 40],
      ["PageDown", 33, 48, 29, 44],
      ["PageUp", 25, 40, 21, 36],
      ["ArrowUp", 21, 36, 21, 36],
      ["ArrowLeft", 21, 36, 17, 32],
      ["d", 21, 36, 21, 36],
      ["+", 25, 32, 25, 32],
      ["Home", 1, 8, 1, 8],
      ["End", 41, 48, 41, 48],
      ["-", 33, 48, 33, 48],
      ["Backspace", 41, 48, 41, 48],
    ]) {
      await page.keys(key);
      assert.deepEqual(await page.window(), bounds, key);
    }
    for (const [label, ...bounds] of [
      ["Up the diagonal", 37, 44, 37, 44],
      ["Up and right", 35, 42, 39, 46],
      ["Down and left", 37, 44, 37, 44],
      ["Zoom out", 33, 48, 33, 48],
    ]) {
      await page.page.click(`button[aria-label="${label}"]`);
      await shows(...bounds);
    }
  });

  test("the keys read entries, switch and explain", async () => {
    await page.keys("Shift+ArrowUp", "Shift+ArrowUp", "Shift+ArrowLeft");
    assert.deepEqual(await page.tooltip(), { at: "row 40, column 40", value: `${within(40, 40, 40, 40)[0][2]}` });
    await page.keys("Escape");
    assert.equal((await page.tooltip()).at, null);
    await page.keys("0", "o", "c");
    assert.deepEqual(await page.drawn(), expected(entries, byTriangle, under(rowOrder, columnOrder)));
    await page.keys("?");
    assert.ok(await page.page.isVisible("#help"));
    await page.page.click("[data-action=close-help]");
    await page.set({ order: "original", colour: "none" });
  });

  test("the overview shows the window, and moves it", async () => {
    await page.show(1, 12, 25, 48);
    const map = await page.page.locator("#overview").boundingBox();
    const window = await page.page.locator("#overview-window").boundingBox();
    assert.deepEqual(window, { x: map.x + 100, y: map.y, width: 100, height: 50 });
    await page.drag([map.x + 100, map.y + 100], [map.x - 20, map.y + 220]);
    await shows(37, 48, 1, 24);
    const plain = await page.image("overview-figure");
    await page.set({ order: "rcm" });
    assert.notEqual(await page.image("overview-figure"), plain);
    await page.set({ order: "original" });
  });

  test("mark size, grid and block lines", async () => {
    await page.show(1, 12, 1, 12);
    const { width } = await page.page.locator("#plot").boundingBox();
    const across = async (down) => page.coloursAt(upTo(width).map((x) => [down, (x - 0.5) / width]));
    await page.page.fill("#mark", "6");
    assert.equal((await across(0.5 / 12)).filter((colour) => colour === PLAIN).length, 6 * within(1, 1, 1, 12).length);

    await page.set({ grid: 4, "column-lines": "3, 9", "row-lines": 6 });
    const linesIn = (colours) =>
      colours.flatMap((colour, x) => (colour === WHITE ? [] : [`${Math.round((12 * x) / width)} ${colour}`]));
    assert.deepEqual(linesIn(await across(0.01)), ["3 222222", "4 bbbbbb", "8 bbbbbb", "9 222222"]);
    const down = await page.coloursAt(upTo(width).map((y) => [(y - 0.5) / width, 0.01]));
    assert.deepEqual(linesIn(down), ["4 bbbbbb", "6 222222", "8 bbbbbb"]);
    await page.page.fill("#mark", "0");
  });

  test("the saved SVG and PNG have what is on the screen", async () => {
    const title = '</text><script>alert(1)</script> & "é"';
    await page.set({ title, colour: "triangle" });
    const { tags, texts, marks } = await page.savedSvg();
    assert.deepEqual(tags, ["rect", "svg", "text", "title"]);
    assert.deepEqual(marks, within(1, 12, 1, 12).map(byTriangle));
    assert.deepEqual(texts.slice(0, 2), [title, `48 × 48, ${marks.length} entries drawn`]);
    assert.ok(texts.includes("upper triangle"));

    const { name, bytes } = await page.save("png");
    assert.equal(name, "a.png");
    const blue = await page.page.evaluate(async (base64) => {
      const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
      await image.decode();
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
      return pixels.filter((pixel) => pixel === 0xffb27200).length;
    }, bytes.toString("base64"));
    const { width } = await page.page.locator("#plot").boundingBox();
    const area = within(1, 12, 1, 12).filter(([i, j]) => i > j).length * ((2 * width) / 12) ** 2;
    assert.ok(area > 0 && blue > 0.8 * area && blue < 1.05 * area, `${blue} of ${area}`);
  });
});
