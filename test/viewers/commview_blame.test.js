// Whether the communication views name the right machines, say what they assume, and stay usable at 1280 x 720.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, afterEach, before, describe, test } from "node:test";

import { Driver, writeProfile } from "./commview_driver.js";
import { launchBrowser, run, scratch, serve } from "./support.js";

const browser = await launchBrowser();
after(() => browser.close());

const views = await Driver.open(browser);
await views.page.setViewportSize({ width: 1280, height: 720 });
afterEach(() => assert.deepEqual(views.errors.splice(0), []));

function write(name, lines) {
  fs.writeFileSync(path.join(scratch, name), `${lines.join("\n")}\n`);
  return path.join(scratch, name);
}

const range = (length) => Array.from({ length }, (_, k) => k);
const topLinkOf = (inputs) => run(["routes", ...inputs]).top_links[0];
const savedRows = async () => fs.readFileSync(await views.save("#save-selection"), "utf8").trim().split("\n").slice(1);

/** The elements that reach beyond the window, or are cut off at the side by what holds them. */
const cutOff = (selector) =>
  views.page.locator(selector).evaluateAll((elements) =>
    elements.flatMap((element) => {
      let isCut = element.getBoundingClientRect().right > innerWidth;
      for (let box = element; box; box = box.parentElement) isCut ||= box.scrollWidth > box.clientWidth + 1;
      return isCut ? element.textContent : [];
    }),
  );

describe("a node has one name", () => {
  // Ranks go by their nodes' ids. For a node that it does not know, the recorder writes 0 or repeats the last id.
  const routes = write("recorded.txt", [
    "Hop 1: [900-700] 900 (2 0 0) -> 500 (1 1 0)",
    "Hop 2: [900-700] 500 (1 1 0) -> 700 (0 5 0)",
    "Hop 1: [800-700] 800 (3 3 0) -> 800 (4 4 0)",
    "Hop 2: [800-700] 800 (3 3 0) -> 500 (1 1 0)",
    "Hop 3: [800-700] 500 (1 1 0) -> 700 (0 5 0)",
    "Hop 1: [700-900] 700 (0 5 0) -> 0 (6 6 0)",
    "Hop 2: [700-900] 0 (6 6 0) -> 900 (2 0 0)",
  ]);
  const profile = writeProfile("by_id.txt", [
    [900, 700, 1e6],
    [800, 700, 8e6],
    [700, 900, 2e6],
  ]);

  test("on a machine known from its routes, it is the recording's id and coordinates", async () => {
    await views.show([profile, "--routes", routes]);
    const nodes = await views.nodes();
    const names = ["(4 4 0)", "(6 6 0)", "500 (1 1 0)", "700 (0 5 0)", "800 (3 3 0)", "900 (2 0 0)"];
    assert.deepEqual(Object.keys(nodes).sort(), names);
    await views.selectTopLink();
    const { from, to } = topLinkOf([profile, "--routes", routes]);
    assert.deepEqual([from, to], ["500 (1 1 0)", "700 (0 5 0)"]);
    assert.deepEqual(await views.senders(), [`Traffic over ${from} → ${to}`, "800 (3 3 0) 8 MB", "900 (2 0 0) 1 MB"]);
    assert.match((await savedRows())[0], /^1,800,700,.*,"800 \(3 3 0\)","700 \(0 5 0\)"$/);
    await views.point("graph", nodes[from]);
    assert.match(await views.text("#tooltip"), /^500 \(1 1 0\)/);
    assert.match(await views.text("#notes"), /machine is inferred from recorded routes/);
    assert.doesNotMatch(await views.text("#notes"), /model|forecast/);

    await views.press('#offered button:has-text("Remap")');
    assert.match(await views.text("#verdict"), /are a model, where the run's were recorded/);
    await views.press("#apply");
    assert.match(await views.text("#notes"), /a forecast.*new mapping's routes are a model: shortest paths/s);
    const { top_nodes: remapped } = run(["routes", profile, "--routes", await views.save("#download")]);
    assert.ok(remapped.length >= 3 && remapped.every(({ node }) => names.includes(node)), JSON.stringify(remapped));
  });

  test("on a generated machine it is its host, as text, and the page has no host without ranks", async () => {
    const hosts = write("hosts.txt", ["-a", "unused", "c", "d"]);
    const placed = ["--topology", "mesh:4", "--hosts", hosts, "--mapping", write("placed.txt", [0, 2, 3])];
    const inputs = [writeProfile("two.txt", [[0, 1, 5]]), ...placed];
    await views.show([...inputs, "--no-suggestions"]);
    await views.selectTopLink();
    assert.deepEqual(topLinkOf(inputs), { from: 0, to: 1, load: 5 });
    assert.deepEqual(await views.senders(), ["Traffic over -a → node 1", "-a 5 B"]);
    assert.deepEqual(await savedRows(), [`1,0,1,5,2,10,5,"'-a","c"`]);
    assert.doesNotMatch(await views.text("#page-data"), /unused/);
  });
});

describe("after Apply", () => {
  // On this mesh node 4a + b is at (a, b), and a route corrects a first. Only the route from 4 can avoid 8 → 9.
  const flows = [
    [8, 9, 6e6],
    [4, 9, 4e6],
    [2, 3, 7e6],
  ];
  const inputs = [writeProfile("shared_link.txt", flows), "--topology", "mesh:3x4"];
  before(async () => {
    await views.show(inputs);
    await views.selectTopLink();
    assert.deepEqual(await views.senders(), ["Traffic over node 8 → node 9", "node 8 6 MB", "node 4 4 MB"]);
    await views.press('#offered button:has-text("Reroute everything")');
    await views.press("#apply");
  });

  test("the same routes stay selected, and only those still on the link are blamed for it", async () => {
    assert.deepEqual(await views.selected(), ["4-9", "8-9"]);
    assert.equal(await views.text("#chips"), "top link by load, before Apply ×");
    assert.deepEqual(await views.senders(), ["Traffic over node 8 → node 9", "node 8 6 MB"]);
  });

  test("the top link is the new heaviest, and a ranking of kept routes says that it is one", async () => {
    await views.selectTopLink();
    assert.deepEqual(await views.senders(), ["Traffic over node 2 → node 3", "node 2 7 MB"]);
    assert.doesNotMatch(await views.text("#rank-view h2"), /kept/);
    await views.press("#keep");
    assert.match(await views.text("#rank-view h2"), /of the kept routes only/);
  });

  test("leaving the page asks first, until the suggestion is undone", async () => {
    const asked = views.page.waitForEvent("dialog");
    await views.page.evaluate(() => void setTimeout(() => location.reload()));
    assert.equal((await asked).type(), "beforeunload");
    await (await asked).dismiss();
    await views.press("#undo");
    assert.ok(await views.page.evaluate(() => dispatchEvent(new Event("beforeunload", { cancelable: true }))));
  });

  test("a new mapping's link is blamed on those who take it now", async () => {
    // Rank 0's traffic passes rank 1, so a better mapping moves rank 0 off the end.
    const line = [
      [0, 2, 9e6],
      [1, 0, 1e6],
      [2, 3, 8e6],
    ];
    await views.show([writeProfile("line.txt", line), "--topology", "mesh:4"]);
    await views.selectTopLink();
    assert.deepEqual(await views.senders(), ["Traffic over node 0 → node 1", "node 0 9 MB"]);
    await views.press('#offered button:has-text("Remap")');
    await views.press("#apply");
    const mapping = fs.readFileSync(await views.save("#download"), "utf8").split("\n");
    const crossing = line.filter(([from]) => mapping[from] === "0").map(([, , bytes]) => `node 0 ${bytes / 1e6} MB`);
    assert.notEqual(mapping[0], "0");
    assert.deepEqual(await views.senders(), ["Traffic over node 0 → node 1", ...crossing]);
  });
});

describe("what the figures assume", () => {
  test("modelled routes and a recording that was cut short are told, without folders", async () => {
    const stopping = ["Hop 1: [0-2] 0 (0 0 0) -> 1 (0 1 0)", "Hop 1: [1-3] 1 (0 1 0) -> 2 (0 2 0)"];
    const profile = writeProfile("three.txt", [
      [0, 2, 5],
      [1, 3, 5],
      [3, 4, 5],
    ]);
    const machine = ["--topology", "mesh:3x4", "--dimension-order", "BA", "--ranks-per-node", "1", "--no-suggestions"];
    await views.show([profile, ...machine, "--routes", write("short.txt", stopping), "--compare", profile]);
    const notes = await views.text("#notes");
    assert.match(notes, /Run 1: Not recorded: 1 of 3 routes between nodes. They are a model: dimension order BA/);
    assert.match(notes, /Run 1: Warning: short.txt: the recording is cut short; 2 routes stop early/);
    assert.match(notes, /Run 2: Not recorded: 3 of 3 routes/);
  });

  test("a cut page keeps a heavy link of light pairs, and says how much of it is explained", async () => {
    // The 400 ranks on node 0 each send a little to many on node 1. The other nodes' pairs are all heavier.
    const noise = (k) => (Math.imul(k, 2654435761) >>> 12) ^ (Math.imul(k ^ (k >> 7), 40503) >>> 12);
    const pairsWithin = (first, count, bytesOf) =>
      range(count).map((k) => [first + (k % 400), first + 400 + Math.floor(k / 400), bytesOf(k)]);
    const light = pairsWithin(0, 100000, (k) => 5e5 + (noise(k) >> 1));
    const heavy = range(4).flatMap((k) => pairsWithin(800 * (k + 1), 25000, (j) => 2 ** 20 + noise(j + 25000 * k)));
    const reply = [400, 0, 1]; // the only pair on its link, and too light for the page
    const profile = writeProfile("incast.txt", [...light, ...heavy, reply]);
    const inputs = [profile, "--topology", "mesh:10", "--ranks-per-node", "400"];
    await views.show([...inputs, "--page-limit", "1"]);
    assert.match(await views.text("#notes"), /of 200001 pairs and \d+ lighter ones over heavy links/);
    await views.selectTopLink();
    assert.match(await views.text("#rank-panes output"), /^1 of 6 links/);
    const selected = await views.inspect(({ workspace: { runs, routesOf } }) =>
      d3.sum(runs[0].bytes, (bytes, route) => bytes * routesOf[0].selected[route]),
    );
    const share = +((100 * selected) / topLinkOf(inputs).load).toPrecision(3);
    const [caption, sender] = await views.senders();
    assert.equal(caption, `Traffic over node 0 → node 1. The page has the pairs of only ${share}% of that load`);
    assert.match(sender, /^node 0 /);
  });
});

describe("long names, served", () => {
  const host = (k) => `compute-partition-a-rack-north-wing-chassis-seven-blade-${k}`;
  const switches = range(3).map((k) => `SwitchName=leaf${k} Nodes=${range(4).map((j) => host(10 + 4 * k + j))}`);
  const tree = write("site.conf", [...switches, "SwitchName=top Switches=leaf[0-2]"]);
  const job = [10, 11, 14, 18].map(host);
  const named = (name, flows) => writeProfile(`a-climate-model-at-high-resolution-on-the-new-partition-${name}`, flows);
  const others = range(12).map((k) => [k & 3, ((k & 3) + 1 + (k >> 2)) & 3, 1e5]);
  const first = named("first.txt", [...others, [0, 3, 9e6]]);
  const second = named("second.txt", [...others, [2, 1, 7e6]]);
  const machine = ["--topology", tree, "--hosts", `${job}`];
  let server;
  before(async () => {
    server = await serve(["commview", first, ...machine]);
    await views.load(server.url);
  });
  after(() => server.stop());

  test("the page has the job's hosts, and none of the site's others", async () => {
    assert.deepEqual([...new Set((await views.text("#page-data")).match(/compute-[\w-]+/g))].sort(), job);
    const { x, y, size } = await views.inspect(({ matrixView }) => matrixView.sights[0].whole);
    await views.point("matrix", [x + size - 3, y + size - 3]);
    assert.match(await views.text("#tooltip"), /^a host outside the job/);
  });

  test("the tables have them whole, and the drawing has their ends", async () => {
    await views.selectTop("load", 100);
    assert.deepEqual(await cutOff("#causes :is(td, p)"), []);
    assert.ok((await views.senders()).includes(`${job[0]} 9.3 MB`));
    const labels = await views.inspect(({ graphView }) => graphView.pictures[0].labels);
    assert.deepEqual(
      labels.filter((label) => label.includes("blade")).sort(),
      job.map((name) => `…${name.slice(-10)}`),
    );
  });

  test("a drag from anywhere in the strip above the ranking starts at the top", async () => {
    for (const y of [1, 18]) {
      await views.press("#clear");
      await views.drag("rank", [
        [20, y],
        [60, 120],
      ]);
      assert.equal(await views.inspect(({ workspace }) => workspace.selection.brush?.from), 0);
    }
  });

  test("Reroute, Remap and Download stay in sight after an answer", async () => {
    await views.page.fill("#seconds", "0.1");
    await views.press("#ask-mapping button");
    await views.choose("#file-format", "openmpi");
    await views.save("#download");
    const hidden = await views.page.locator("#asking button, #download").evaluateAll((buttons) =>
      buttons.filter((button) => {
        const { x, y, width, height } = button.getBoundingClientRect();
        return scrollY > 0 || document.elementFromPoint(x + width / 2, y + height / 2) !== button;
      }),
    );
    assert.equal(hidden.length, 0);
  });

  test("compared runs each name their own link, and no column runs off the edge", async () => {
    await views.show([first, "--compare", second, ...machine, "--no-suggestions"]);
    await views.selectTopLink();
    for (const [k, profile] of [first, second].entries()) {
      const { from, to } = topLinkOf([profile, ...machine]);
      assert.equal((await views.senders(k))[0], `${k + 1}Traffic over ${from} → ${to}`);
    }
    assert.deepEqual(await cutOff("#causes :is(th, td), #summary :is(th, td)"), []);
  });
});
