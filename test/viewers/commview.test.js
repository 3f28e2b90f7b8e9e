// The communication views on runs made here. What is expected is worked out from the traffic, not taken from the page.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, afterEach, before, describe, test } from "node:test";

import { Driver, haloExchange, writeProfile } from "./commview_driver.js";
import { attempt, launchBrowser, run, scratch, serve } from "./support.js";

const colours = {
  mostBytes: "#063d22",
  longest: "#40094f",
  heaviest: "#8c0d2c",
  sink: "#b2182b",
  origin: "#2166ac",
  suggested: "#0b6cff",
  ink: "#1c2430",
  link: "#c9cfd8",
  source: "#1f4fa8",
  destination: "#d92b2b",
  fold: "#e6e0d4",
  selectedLink: "#d6336c",
};

// On this mesh node 4a + b is at (a, b), and a route corrects a first.
const mesh = ["--topology", "mesh:3x4"];
const flows = [
  [0, 11, 8e6], // 0 4 8 9 10 11
  [1, 2, 1e6], // 1 2
  [3, 3, 5e5],
  [4, 10, 4e6], // 4 8 9 10
  [7, 5, 2e6], // 7 6 5
];
const small = writeProfile("small.txt", flows);

// 512 nodes, so that the page starts with aggregates, and with cells that stand for several links.
const haloFlows = haloExchange([16, 8, 8]);
const halo = [writeProfile("halo.txt", haloFlows), "--topology", "torus:2x4x4x16", "--ranks-per-node", "2"];

const browser = await launchBrowser();
after(() => browser.close());

const views = await Driver.open(browser);
afterEach(() => assert.deepEqual(views.errors.splice(0), []));

const between = ([x, y], [endX, endY], right = 0) => {
  const length = Math.hypot(endX - x, endY - y);
  return [(x + endX) / 2 - (right * (endY - y)) / length, (y + endY) / 2 + (right * (endX - x)) / length];
};
const distance = ([x, y], [otherX, otherY]) => Math.hypot(x - otherX, y - otherY);
const tooltip = async () => (await views.text("#tooltip")).replaceAll("\n", " ");
const totals = (run = 0) =>
  views.inspect(({ workspace }, k) => [workspace.runs[k].version.hopBytes, workspace.runs[k].version.maxLoad], run);
const totalsOf = (args) => [run(["routes", ...args])].flatMap((report) => [report.hop_bytes, report.max_link_load]);

async function clear() {
  await views.page.keyboard.press("Escape");
  await views.settle();
}

/** The middle of a cell of a matrix with `rows` equal rows. */
async function cell(row, column, rows = 12) {
  const { x, y, size } = await views.inspect(({ matrixView }) => matrixView.sights[0].whole);
  return [x + ((column + 0.5) * size) / rows, y + ((row + 0.5) * size) / rows].map(Math.floor);
}
const matrixHas = async (colour, ...place) =>
  (await views.pixels("matrix", colour, { near: await cell(...place) })) > 0;

/** The pixels of ink across the middle of an edge, on its right and on its left. */
function inkBeside(from, to) {
  const across = (side) => Array.from({ length: 80 }, (_, k) => between(from, to, (side * (k + 2)) / 4));
  return views.inspect(
    ({ graphView }, sides) => {
      const context = graphView.panes[0].picture.getContext("2d");
      return sides.map((points) => d3.sum(points, ([x, y]) => context.getImageData(x, y, 1, 1).data[3] / 255 / 4));
    },
    [across(1), across(-1)],
  );
}

describe("a small run, served", () => {
  let server;
  before(async () => {
    server = await serve(["commview", small, ...mesh]);
    await views.load(server.url);
  });
  after(() => server.stop());
  afterEach(clear);

  test("the head has the totals, with a hint and help", async () => {
    assert.match(
      await views.text("#summary"),
      /small.txt\s+mesh:3x4\s+5\s+15.5 MB\s+57 MB·hops\s+12 MB\s+11 hops\s+8 of 34/,
    );
    assert.match(await views.text("#hint"), /Start here/);
    await views.press("#show-help");
    assert.match(await views.text("#help"), /Reading the matrix/);
  });

  test("nodes are sized by degree and coloured by their share of in-degree", async () => {
    const nodes = await views.nodes();
    assert.ok(await views.pixels("graph", colours.origin, { near: nodes[0] }));
    assert.ok(await views.pixels("graph", colours.sink, { near: nodes[11] }));
    // Node 9 has a degree of 4, and node 6 of 2.
    const area = (node) => views.pixels("graph", "#e9e6e1", { near: nodes[node], reach: 20 });
    assert.ok(Math.abs((await area(9)) / (await area(6)) - 2) < 0.3);
    await views.point("graph", nodes[10]);
    assert.match(await tooltip(), /node 10 place A 2, B 2 ranks 10 in-degree 2 out-degree 1/);
  });

  test("routes are stacked to the right, as wide as their bytes, in the chosen metric's colour", async () => {
    const nodes = await views.nodes();
    const [[both, left], [one]] = [await inkBeside(nodes[8], nodes[9]), await inkBeside(nodes[10], nodes[11])];
    assert.ok(left < 0.5 && Math.abs(both / one - 12 / 8) < 0.2, `${left} ${both} ${one}`);
    const [inner, outer] = [0.3, 0.9].map((share) => between(nodes[8], nodes[9], share * both));
    assert.ok(await views.pixels("graph", colours.mostBytes, { near: inner, reach: 0 }));
    await views.point("graph", outer);
    assert.match(
      await tooltip(),
      /Rank 4 → rank 10 .* bytes 4 MB length 3 hops hop-bytes 12 MB·hops heaviest link 12 MB/,
    );
    await views.choose("#route-colour", "length");
    assert.ok(await views.pixels("graph", colours.longest, { near: inner, reach: 0 }));
    await views.choose("#route-colour", "bytes");
  });

  test("a click selects a route or a node's routes, Shift adds, and the ground clears", async () => {
    const nodes = await views.nodes();
    await views.point("graph", between(nodes[7], nodes[6], 1), "click");
    assert.deepEqual(await views.selected(), ["7-5"]);
    assert.equal(await views.pixels("graph", colours.mostBytes, { near: between(nodes[8], nodes[9], 3) }), 0);
    await views.page.keyboard.down("Shift");
    await views.point("graph", nodes[9], "click");
    await views.page.keyboard.up("Shift");
    assert.deepEqual(await views.selected(), ["0-11", "4-10", "7-5"]);
    assert.match(await views.text("#selected"), /3 of 5 routes, 14 MB/);
    const table = fs.readFileSync(await views.save("#save-selection"), "utf8");
    assert.equal(table.split("\n")[2], "1,4,10,4000000,3,12000000,12000000,4,10");
    await views.point("graph", [3, 3], "click");
    assert.deepEqual(await views.selected(), []);
  });

  test("one lasso takes the routes within it, and the other also those that it touches", async () => {
    const nodes = await views.nodes();
    const shared = [4, 8, 9, 10].map((node) => nodes[node]);
    await views.lasso("within", shared);
    assert.deepEqual(await views.selected(), ["4-10"]);
    await views.lasso("touching", shared);
    assert.deepEqual(await views.selected(), ["0-11", "4-10"]);
    await views.lasso("touching", [between(nodes[1], nodes[2])], 6);
    assert.deepEqual(await views.selected(), ["1-2"]);
  });

  test("each ranking puts the highest first", async () => {
    for (const [metric, percent, expected] of [
      ["bytes", 75, ["0-11", "4-10", "7-5"]],
      ["length", 25, ["0-11"]],
      ["hopBytes", 50, ["0-11", "4-10"]],
      ["heaviestLink", 50, ["0-11", "4-10"]],
      ["load", 75, ["0-11", "4-10", "7-5"]],
      ["degree", 8, ["0-11", "4-10"]],
      ["inShare", 8, ["1-2"]],
    ]) {
      await views.selectTop(metric, percent);
      assert.deepEqual(await views.selected(), expected, metric);
    }
  });

  test("a dragged brush filters the other views, and ranks within what is kept", async () => {
    await views.choose("#rank-metric", "bytes");
    const [top, bottom] = await views.inspect(({ rankView }) => rankView.plots[0].y.range());
    const at = (share) => [100, top + share * (bottom - top)];
    await views.point("rank", at(0.3));
    assert.match(await tooltip(), /Rank 4 → rank 10/);
    await views.drag("rank", [at(0.55), at(0.7), at(0.95)]);
    assert.deepEqual(await views.selected(), ["1-2", "7-5"]);
    assert.match(await views.text("#rank-panes output"), /2 of 4 routes\s1 MB to 2 MB/);
    const nodes = await views.nodes();
    assert.deepEqual(await inkBeside(nodes[8], nodes[9]), [0, 0]);
    assert.deepEqual([await matrixHas(colours.source, 7, 7), await matrixHas(colours.source, 0, 0)], [true, false]);
    await views.press("#keep");
    await views.selectTop("bytes", 50);
    assert.deepEqual(await views.selected(), ["7-5"]);
    await views.press(".chip:first-child");
    assert.deepEqual(await views.selected(), ["0-11", "4-10"]);
  });

  test("an edited colour scale holds in every view", async () => {
    await views.choose("#rank-metric", "bytes");
    await views.page.locator(".stop input").last().fill("#ff00ff");
    await views.settle();
    const [inGraph, inRanking] = [await views.pixels("graph", "#ff00ff"), await views.pixels("rank", "#ff00ff")];
    assert.ok(inGraph > 0 && inRanking > 0);
    // With the stops at a tenth and a fifth of 8 MB, all but the smallest route have the last colour.
    const bar = await views.page.locator("#scale-bar").boundingBox();
    for (const [stop, share] of [
      [1, 0.1],
      [2, 0.2],
    ]) {
      await views.page.locator('[role="slider"]').nth(stop).hover();
      await views.page.mouse.down();
      await views.page.mouse.move(bar.x + share * bar.width, bar.y);
      await views.page.mouse.up();
    }
    await views.settle();
    assert.ok(Math.abs((await views.pixels("rank", "#ff00ff")) / inRanking - 14 / 8) < 0.05);
    assert.ok((await views.pixels("graph", "#ff00ff")) > inGraph);
    await views.press("#reset-scale");
    assert.equal(await views.pixels("graph", "#ff00ff"), 0);
    await views.choose("#rank-metric", "load");
    await views.choose("#palette", "purples");
    assert.ok(await matrixHas(colours.longest, 8, 9));
    await views.press("#reset-scale");
  });

  test("the matrix has the links, and a route along rows and columns with its loads", async () => {
    await views.selectTop("length", 25);
    assert.deepEqual([await matrixHas(colours.link, 1, 2), await matrixHas(colours.link, 1, 3)], [true, false]);
    assert.ok((await matrixHas(colours.source, 0, 0)) && (await matrixHas(colours.destination, 11, 11)));
    // The hop from 4 to 8 passes (4, 6) and (6, 8), and not their mirror images.
    for (const [row, column] of [
      [4, 6],
      [6, 8],
    ]) {
      assert.ok((await matrixHas(colours.ink, row, column)) && (await matrixHas(colours.heaviest, row, column)));
      assert.ok(!(await matrixHas(colours.ink, column, row)));
    }
    await views.press("#outlines");
    assert.equal(await views.pixels("matrix", colours.heaviest), 0);
    await views.press("#outlines");
    await clear();
    await views.point("matrix", await cell(8, 9), "click");
    assert.match(await tooltip(), /from node 8 .* to node 9 .* load 12 MB/);
    assert.deepEqual(await views.selected(), ["0-11", "4-10"]);
    await views.point("matrix", await cell(3, 3), "click");
    assert.deepEqual(await views.selected(), ["3-3"]);
  });

  test("another dimension order moves the rows", async () => {
    await views.press("#matrix-order button:last-child");
    // Node 4a + b now has row 3b + a.
    await views.point("matrix", await cell(2, 5));
    assert.match(await tooltip(), /from node 8 .* to node 9/);
    assert.ok(await matrixHas(colours.heaviest, 2, 4));
    await views.press("#matrix-order button:last-child");
  });

  test("a selected route is rerouted, applied, saved and undone", async () => {
    const nodes = await views.nodes();
    await views.lasso(
      "within",
      [4, 8, 9, 10].map((node) => nodes[node]),
    );
    await views.press("#ask-routes button");
    assert.match(await views.text("#outcome"), /Changes 1 of 1 route.*66.7%.*8 MB.*Heaviest link\s+12 MB → 8 MB/s);
    // The only way round the other route is 4 5 6 10.
    assert.ok((await matrixHas(colours.suggested, 6, 9)) && (await views.pixels("graph", colours.suggested)));
    assert.deepEqual(await totals(), [57e6, 12e6]);
    await views.press("#apply");
    assert.equal(await views.pixels("matrix", colours.suggested), 0);
    assert.ok(await matrixHas(colours.ink, 6, 9));
    assert.deepEqual(await views.nodes(), nodes);
    assert.deepEqual(await totals(), [57e6, 8e6]);
    assert.deepEqual(totalsOf([small, ...mesh, "--routes", await views.save("#download")]), [57e6, 8e6]);
    await views.press("#ask-routes button");
    assert.match(await views.text("#outcome"), /No route can be improved/);
    await views.press("#discard");
    await views.press("#undo");
    assert.deepEqual(await totals(), [57e6, 12e6]);
  });

  test("the selection and then everything are remapped", async () => {
    await views.selectTop("bytes", 25);
    await views.choose("#method", "exact");
    await views.press("#ask-mapping button");
    const exact = run(["remap", small, ...mesh, "--method", "exact", "--pair", "0:11"]);
    await views.press("#apply");
    assert.deepEqual(await views.selected(), ["0-11"]);
    assert.equal((await totals())[0], exact.hop_bytes_after);
    await views.choose("#method", "anneal");
    await views.page.fill("#seconds", "0.5");
    await views.press("#ask-mapping button");
    await views.press("#apply");
    assert.deepEqual(await totals(), [15e6, 8e6]); // every route is one hop
    assert.deepEqual(totalsOf([small, ...mesh, "--mapping", await views.save("#download")]), [15e6, 8e6]);
    await views.choose("#file-format", "openmpi");
    assert.equal(fs.readFileSync(await views.save("#download"), "utf8").match(/^rank \d+=\+n\d+ slot=0$/gm).length, 12);
    assert.match(await views.text("#launch"), /mpirun -np 12 --rankfile mapping-openmpi.txt/);
    await views.press("#undo");
    await views.press("#undo");
    assert.deepEqual(await totals(), [57e6, 12e6]);
  });

  test("a refusal is shown in the panel", async () => {
    await views.point("matrix", await cell(3, 3), "click");
    await views.press("#ask-routes button");
    assert.equal(await views.text("#progress"), "no selected route leaves its node");
    assert.match(views.errors.splice(0).join(), /400/);
  });
});

describe("a larger run, standalone", () => {
  before(() => views.show([...halo, "--steps", "300000"]));
  afterEach(clear);
  const aggregateOf = (rank) => rank >> 5;
  const pairs = (wanted) =>
    haloFlows
      .filter(wanted)
      .sort((a, b) => a[0] - b[0] || a[1] - b[1])
      .map(([from, to]) => `${from}-${to}`);

  test("aggregates have rings, and follow the chosen dimensions", async () => {
    assert.equal(await views.text("#graph-note"), "32 aggregates");
    const { "0,1,2": place } = await views.nodes();
    await views.point("graph", place);
    const within = pairs(([from, to]) => aggregateOf(from) === 6 && aggregateOf(to) === 6);
    assert.match(await tooltip(), new RegExp(`Aggregate A 0, B 1, C 2 members 16 .* within ${within.length} routes`));
    await views.lasso("within", [place], 5);
    assert.deepEqual(await views.selected(), within);
    await views.press("#keep");
    await views.choose("#route-colour", "each");
    const ringed = await views.inspect(
      ({
        graphView: {
          pictures: [picture],
        },
      }) => {
        const context = picture.pane.picture.getContext("2d");
        const inked = ([x, y], k) => context.getImageData(x + picture.radii[k] + 4, y, 1, 1).data[3] > 200;
        return picture.graph.nodes.filter((_, k) => inked(picture.points[k], k)).map((node) => node.label);
      },
    );
    assert.deepEqual(ringed, ["0,1,2"]);
    await views.choose("#route-colour", "bytes");
    await views.press('#aggregation [value="B"]');
    assert.deepEqual(Object.keys(await views.nodes()), ["0,0", "0,1", "0,2", "0,3", "1,0", "1,1", "1,2", "1,3"]);
    await views.press('#aggregation [value="B"]');
  });

  test("a stripe of several routes selects all that cross between its aggregates", async () => {
    const nodes = await views.nodes();
    const bandOf = (k) => between(nodes[`0,${k >> 2},${k & 3}`], nodes[`1,${k >> 2},${k & 3}`], 0.5);
    let uncovered = -1;
    const title = (k) => new RegExp(`^aggregate 0,(${k >> 2},${k & 3}) → aggregate 1,\\1 shown 32 routes`);
    do await views.point("graph", bandOf(++uncovered));
    while (!title(uncovered).test(await tooltip()));
    await views.point("graph", bandOf(uncovered), "click");
    // A is corrected first, so these start in the one aggregate and end in the other half of the machine.
    const crossing = pairs(([from, to]) => aggregateOf(from) === uncovered && to >= 512);
    assert.deepEqual(await views.selected(), crossing);
  });

  test("heavier links are drawn shorter", async () => {
    const edges = await views.inspect(
      ({
        graphView: {
          graph,
          pictures: [{ points }],
        },
      }) => graph.ofRun[0].edges.map(({ from, to, load }) => ({ load, ends: [points[from], points[to]] })),
    );
    const lengths = edges.sort((a, b) => a.load - b.load).map(({ ends }) => distance(...ends));
    const sum = (numbers) => numbers.reduce((a, b) => a + b);
    assert.ok(sum(lengths.slice(-20)) < 0.7 * sum(lengths.slice(0, 20)));
  });

  test("an aggregate opens in place, and closes again", async () => {
    const closed = await views.nodes();
    const { "0,1,2": place, ...others } = closed;
    await views.point("graph", place, "dblclick");
    const opened = await views.nodes();
    assert.equal(await views.text("#graph-note"), "31 aggregates, 16 nodes");
    for (const [label, point] of Object.entries(others)) assert.deepEqual(opened[label], point);
    const room = Math.min(...Object.values(others).map((point) => distance(point, place)));
    for (let node = 96; node < 112; node++) assert.ok(distance(opened[node], place) < room / 2);
    await views.point("graph", opened[100]);
    assert.match(await tooltip(), /node 100 place A 0, B 1, C 2, D 4 ranks 200–201/);
    await views.point("graph", opened[100], "dblclick");
    assert.deepEqual(await views.nodes(), closed);

    await views.lasso("within", [place], 5);
    await views.press("#open");
    await views.press("#fit");
    const zoomed = await views.nodes();
    assert.ok(distance(zoomed[96], zoomed[104]) > 3 * distance(opened[96], opened[104]));
    await views.press("#close-all");
    await views.page.locator("#graph-panes .area").press("0");
    await views.settle();
    assert.deepEqual(await views.nodes(), closed);
  });

  test("the top routes are those of --top-percent", async () => {
    await views.selectTop("hopBytes", 2);
    const { selected } = run(["reroute", ...halo, "--by", "hop-bytes", "--top-percent", "2"]);
    const { top_routes: top } = run(["routes", ...halo, "--top", `${selected}`]);
    assert.deepEqual((await views.selected()).sort(), top.map((row) => `${row.source}-${row.destination}`).sort());
  });

  test("cells join links until a zoom, the lens or the user asks for more", async () => {
    assert.equal(await views.text("#matrix-note"), "cells by ABC");
    const point = await cell(100, 116, 512);
    await views.point("matrix", point);
    assert.match(await tooltip(), /16 links from A 0, B 1, C 2 to A 0, B 1, C 3/);
    await views.press("#lens");
    await views.point("matrix", point);
    // Through the lens, those 16 links are a diagonal: ink on it, and none a little way off it.
    const white = (dx) =>
      views.pixels("matrix", "#ffffff", { near: [point[0] + dx, point[1]], reach: 6, overlay: true });
    assert.ok((await white(0)) < 160 && (await white(24)) > 140);
    await views.press("#lens");
    await views.choose("#resolution", "1");
    await views.point("matrix", await cell(0, 1, 2));
    assert.match(await tooltip(), /256 links from A 0 to A 1/);
    await views.choose("#resolution", "0");
    await views.point("matrix", point);
    await views.page.mouse.wheel(0, -1800);
    await views.page.getByText("single links").waitFor();
    await views.point("matrix", await cell(100, 116, 512));
    assert.match(await tooltip(), /from node 100 .* to node 116/);
    await views.press("#matrix-fit");
    assert.equal(await views.text("#matrix-note"), "cells by ABC");
  });

  test("folding leaves the blocks that the selected routes touch", async () => {
    await views.lasso("within", [(await views.nodes())["1,2,0"]], 5);
    assert.equal(await views.pixels("matrix", colours.fold), 0);
    await views.choose("#fold", "3");
    assert.equal(await views.text("#matrix-note"), "single links, 496 rows folded");
    assert.ok(await views.pixels("matrix", colours.fold));
    await views.point("matrix", await cell(7, 8, 16));
    assert.match(await tooltip(), /from node 391 .* to node 392/);
    await views.choose("#fold", "0");
  });

  test("it carries suggestions and their files, and says what needs a server", async () => {
    assert.match(await views.text("#needs-server"), /--serve/);
    assert.ok(await views.page.locator("#asking").isHidden());
    const given = await totals();
    for (const [title, flag, command] of [
      ["Reroute the top 5% by load", "--routes", ["reroute"]],
      ["Reroute everything", "--routes", ["reroute", "--top-percent", "100"]],
      ["Remap all ranks", "--mapping", ["remap", "--steps", "300000"]],
    ]) {
      const { hop_bytes_after: hopBytes, max_link_load_after: load } = run([...command, ...halo]);
      await views.press(`#offered button:has-text("${title}")`);
      assert.ok(await views.pixels("rank", colours.suggested));
      await views.press("#apply");
      assert.deepEqual(await totals(), [hopBytes, load]);
      assert.deepEqual(totalsOf([...halo, flag, await views.save("#download")]), [hopBytes, load]);
      await views.press("#undo");
      assert.deepEqual(await totals(), given);
    }
  });
});

describe("a scattered job on a large tree, in a small window", () => {
  const hosts = ["c007", "c008", "c250", "c251", "c399"];
  let server;
  before(async () => {
    const leaves = Array.from({ length: 20 }, (_, k) => {
      const [first, last] = [20 * k, 20 * k + 19].map((node) => `${node}`.padStart(3, "0"));
      return `SwitchName=s${k} Nodes=c[${first}-${last}]\n`;
    });
    fs.writeFileSync(path.join(scratch, "large.conf"), `${leaves.join("")}SwitchName=top Switches=s[0-19]\n`);
    const job = writeProfile("job.txt", [
      [0, 4, 6e6], // c007 s0 top s12 c250
      [1, 6, 3e6], // c007 s0 top s12 c251
      [2, 8, 1e6], // c008 s0 top s19 c399
      [9, 3, 5e5],
    ]);
    server = await serve(["commview", job, "--topology", "large.conf", "--hosts", `${hosts}`, "--ranks-per-node", "2"]);
    await views.page.setViewportSize({ width: 1280, height: 720 });
    await views.load(server.url);
  });
  after(async () => {
    await views.page.setViewportSize({ width: 1440, height: 900 });
    await server.stop();
  });
  afterEach(clear);

  test("the hosts and ranks behind the heaviest link are listed, and the link is marked", async () => {
    assert.equal(await views.pixels("graph", colours.selectedLink), 0);
    await views.selectTop("load", 1);
    assert.equal(await views.text("#chips"), "top link by load ×");
    assert.match(
      await views.text("#causes"),
      /over s0 → top\s+2 senders.*\s+c007\s+0–1\s+9 MB\s+90%\s+c008\s+2\s+1 MB\s+10%\s+3 pairs.*\s+0 → 4\s+c007 → c250/,
    );
    const nodes = await views.nodes();
    assert.ok((await views.pixels("graph", colours.selectedLink, { near: between(nodes.s0, nodes.top, -4) })) > 0);
    await views.press("#causes td:text-is('c008')");
    assert.deepEqual(await views.selected(), ["2-8"]);
    await views.selectTop("load", 25);
    assert.match(await views.text("#chips"), /^top 3 links by load/);
  });

  test("the nodes have their names, and the matrix has only the job's part", async () => {
    const labels = await views.inspect(({ graphView }) => graphView.pictures[0].labels);
    assert.deepEqual(labels.sort(), [...hosts, "s0", "s12", "s19", "top"]);
    assert.match(await views.text("#matrix-note"), /^9 of 421 rows/);
    await views.point("matrix", await cell(1, 3, 9), "click"); // the rows begin top, s0, c007, c008
    assert.match(await views.text("#chips"), /over s0 → c008/);
    await views.press("#job-only");
    assert.doesNotMatch(await views.text("#matrix-note"), /rows/);
  });

  test("Remap takes all ranks whatever is selected, and Apply and Download stay in view", async () => {
    await views.selectTop("load", 1);
    await views.page.fill("#seconds", "0.3");
    await views.press("#ask-mapping button");
    assert.match(await views.text("#verdict"), /Remap everything/);
    await views.choose("#file-format", "slurm");
    const written = fs.readFileSync(await views.save("#download"), "utf8").split("\n");
    assert.deepEqual([written[0], written[1]], [written[4], written[6]]);
    const bottoms = await views.page.evaluate(() =>
      ["apply", "download"].map((id) => (document.getElementById(id)?.getBoundingClientRect().bottom ?? NaN) + scrollY),
    );
    assert.ok(bottoms.every((bottom) => bottom > 0 && bottom <= 720), `${bottoms}`);
  });
});

describe("other runs and machines", () => {
  test("two runs share the scales, the layout and the selection", async () => {
    const halved = writeProfile(
      "halved.txt",
      flows.slice(1).map(([from, to, bytes]) => [from, to, bytes / 2]),
    );
    const report = await views.show([small, ...mesh, "--compare", halved]);
    assert.deepEqual([report.hop_bytes, report.compare.hop_bytes], [57e6, 8.5e6]);
    assert.match(await views.text("#summary tr:last-child"), /halved.txt.*8.5 MB·hops−85.1%\s+2 MB−83.3%/s);
    assert.ok(await views.pixels("matrix", colours.heaviest));
    assert.equal(await views.pixels("matrix", colours.heaviest, { run: 1 }), 0);
    await views.point("graph", (await views.nodes())[9], "click", 1);
    assert.deepEqual([await views.selected(0), await views.selected(1)], [["0-11", "4-10"], ["4-10"]]);
    await views.selectTop("bytes", 25);
    assert.deepEqual([await views.selected(0), await views.selected(1)], [["0-11"], ["4-10"]]);
    await views.choose("#suggest-run", "1");
    await views.press('#offered button:has-text("Remap")');
    await views.press("#apply");
    assert.deepEqual(
      [await totals(0), await totals(1)],
      [
        [57e6, 12e6],
        [3.5e6, 2e6],
      ],
    );
  });

  test("a dragonfly has groups, routers and switches", async () => {
    await views.show([small, "--topology", "dragonfly:3x2x2", "--no-suggestions"]);
    assert.match(await views.text("#notes"), /4 of 4 routes between nodes. They are a model: shortest paths/);
    const nodes = await views.nodes();
    await views.point("graph", nodes[7]);
    assert.match(await tooltip(), /node 7 place group 1, router 1, node 1/);
    await views.point("graph", nodes[17]);
    assert.match(await tooltip(), /switch 17 place group 2, router 1 ranks none/);
    await views.press('#aggregation [value="group"]');
    await views.lasso("within", [(await views.nodes())[0]]);
    assert.deepEqual(await views.selected(), ["1-2", "3-3"]);
  });

  test("names of files and hosts stay text", async () => {
    const [name, host] = ['<img src=x onerror="alert(1)">&amp;<!--.txt', "</script><b>n"];
    const tree = [`SwitchName=a Nodes=${host}[0-5]`, "SwitchName=b Nodes=m[0-5]", "SwitchName=top Switches=a,b"];
    fs.writeFileSync(path.join(scratch, "tree.conf"), tree.join("\n"));
    await views.show([writeProfile(name, flows), "--topology", "tree.conf"]);
    assert.ok((await views.page.title()).startsWith(name) && (await views.text("#summary")).includes(name));
    await views.point("graph", (await views.nodes())[`${host}4`], "click");
    assert.ok((await tooltip()).startsWith(`${host}4 place leaf 0, node 4`));
    assert.ok((await views.text("#chips")).includes(`${host}4`));
    assert.equal(await views.page.locator("img, #tooltip b b, #chips b").count(), 0);
  });

  test("a page over its limit keeps the heaviest pairs, and says so", async () => {
    const noise = (k) => (Math.imul(k, 2654435761) >>> 3) ^ (Math.imul(k ^ (k >> 7), 40503) >>> 9);
    const many = Array.from({ length: 150000 }, (_, k) => [k >> 8, 4 * (k & 255) + (noise(k) & 3), noise(k + 1)]);
    const inputs = [writeProfile("many.txt", many), ...halo.slice(1)];
    const { pairs_shown: shown, hop_bytes: hopBytes } = await views.show([...inputs, "--page-limit", "1"]);
    assert.ok(fs.statSync(path.join(scratch, "page.html")).size < 1e6 && shown > 10000);
    assert.match(await views.text("#notes"), new RegExp(`heaviest ${shown} of 150000 pairs.*no room for suggestions`));
    const least = await views.inspect(({ workspace }) => d3.min(workspace.runs[0].bytes));
    assert.equal(least, many.map((flow) => flow[2]).sort((a, b) => b - a)[shown - 1]);
    assert.equal((await totals())[0], hopBytes);
  });

  test("a run with no traffic on the network still shows", async () => {
    await views.show([writeProfile("alone.txt", [[0, 0, 5]]), "--topology", "mesh:1"]);
    await views.selectTop("load", 50);
    assert.match(await views.text("#rank-panes output"), /0 of 0 links/);
    assert.equal(await views.text("#graph-note"), "1 node");
  });
});

describe("the command", () => {
  const post = async (server, route, request) => {
    const url = new URL(server.url);
    url.pathname = `/api/${route}`;
    const response = await fetch(url, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(request),
    });
    return response.json();
  };

  test("the page is the same on any number of ranks", () => {
    const pages = [1, 2, 4, 9].map((ranks) => {
      run(["commview", small, ...mesh, "-o", "same.html"], ranks);
      return fs.readFileSync(path.join(scratch, "same.html"), "utf8");
    });
    assert.equal(new Set(pages).size, 1);
  });

  test("several ranks answer, and go on after refusing a request", async (context) => {
    const everyPair = Array.from({ length: 144 }, (_, k) => [Math.floor(k / 12), k % 12, 1 + k]);
    const reversed = writeProfile(
      "reversed.txt",
      Array.from({ length: 12 }, (_, rank) => [11 - rank]),
    );
    const second = ["--compare", writeProfile("all.txt", everyPair), "--compare-mapping", reversed];
    const server = await serve(["commview", small, ...mesh, ...second], 4);
    context.after(() => server.stop());
    const good = { run: 0, version: 0, selection: "80", minimize: "load", slack: 0, seconds: 1, method: "exact" };
    for (const [route, fields, words] of [
      ["reroute", { run: 2 }, /no such run/],
      ["reroute", { version: 7 }, /no longer has/],
      ["reroute", { slack: 9 }, /slack must be/],
      ["reroute", { slack: 0.5 }, /slack must be/],
      ["reroute", { selection: "8" }, /hexadecimal/],
      ["reroute", { selection: "8g" }, /hexadecimal/],
      ["reroute", { minimize: 3 }, /string/],
      ["remap", { seconds: 61 }, /at most 60/],
      ["remap", { method: "anneal" }, /exact or random/],
      ["file", { format: "bgq" }, /cannot be written/],
      ["file", { format: "small.txt" }, /no such choice/],
      ["other", {}, /no such request/],
    ]) {
      assert.match((await post(server, route, { ...good, ...fields })).error, words);
    }
    assert.equal((await post(server, "reroute", good)).version.maxLoad, 8e6);
    const { hop_bytes_after: least } = run(["remap", small, ...mesh, "--method", "exact", "--pair", "4:10"]);
    assert.equal((await post(server, "remap", { ...good, seconds: 60 })).version.hopBytes, least);
    const { hop_bytes: hopBytes, max_link_load: load } = server.report.compare;
    assert.deepEqual([hopBytes, load], totalsOf(["all.txt", ...mesh, "--mapping", reversed]));
    const hurried = await post(server, "reroute", { ...good, run: 1, selection: null, seconds: 1e-9 });
    assert.ok(hurried.stoppedEarly && hurried.gain.selected < 132);
  });

  test("bad usage and bad input get one error", () => {
    fs.writeFileSync(path.join(scratch, "hosts"), "a\nb\n");
    for (const [args, status, words] of [
      [["-o", "x.html"], 2, /give --topology/],
      [[...mesh, "-o", "x.html", "--compare-mapping", "m"], 2, /go with --compare/],
      [[...mesh, "-o", "x.html", "--compare", "missing.txt"], 1, /missing.txt/],
      [[...mesh, "-o", "x.html", "--hosts", "hosts"], 1, /--hosts must name the job's 12 nodes/],
    ]) {
      const result = attempt(["commview", small, ...args]);
      assert.equal(result.status, status);
      assert.match(result.stderr, words);
      assert.equal(result.stderr.match(/error/g).length, 1);
    }
    assert.ok(!fs.existsSync(path.join(scratch, "x.html")));
  });
});
