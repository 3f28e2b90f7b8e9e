// The case studies of Fujiwara et al., section 7, on the runs that they recorded.
// With SEMIGRID_SCREENSHOTS set to a folder, each step leaves a picture there.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, afterEach, before, describe, test } from "node:test";

import { Driver, writeProfile } from "./commview_driver.js";
import { dataDir, launchBrowser, run, scratch, serve } from "./support.js";

const recorded = (name) => path.resolve(dataDir, "comm", `${name}.txt`);
const linesOf = (file) => fs.readFileSync(file, "utf8").trim().split("\n");
const flowsOf = (file) => linesOf(file).map((line) => line.trim().split(/\s+/).map(Number));
const mira = ["--topology", "torus:4x4x4x16x2"];

describe("recorded runs", { skip: !dataDir && "needs SEMIGRID_DATA_DIR" }, () => {
  let browser;
  /** @type {Driver} */
  let views;
  before(async () => {
    browser = await launchBrowser();
    views = await Driver.open(browser);
  });
  after(() => browser.close());
  afterEach(() => assert.deepEqual(views.errors.splice(0), []));

  async function picture(name) {
    const folder = process.env.SEMIGRID_SCREENSHOTS;
    if (folder) await views.page.screenshot({ path: path.join(folder, `${name}.png`), fullPage: true });
  }

  /** From a cluster of aggregates to other routes for its heaviest links. Gives what `reroute` says of the same. */
  async function relieveCluster(name, profile, context) {
    const inputs = [profile, ...mira, "--dimension-order", "DBACE"];
    const server = await serve(["commview", ...inputs]);
    context.after(() => server.stop());
    await views.load(server.url);
    const nodes = await views.nodes();
    await views.lasso(
      "within",
      ["0,0,0", "0,0,1", "0,0,2", "0,0,3"].map((label) => nodes[label]),
    );
    const cluster = new Set(await views.selected());
    const inner = flowsOf(profile).filter(([from, to]) => from < 128 && from >> 5 === to >> 5);
    assert.ok(inner.length > 0 && inner.every(([from, to]) => cluster.has(`${from}-${to}`)));
    await picture(`${name}-1-cluster`);

    for (const button of ["#open", "#keep", "#fit"]) await views.press(button);
    assert.ok("127" in (await views.nodes()));
    await views.selectTop("load", 5);
    await views.choose("#fold", "4");
    const heaviest = await views.selected();
    assert.ok(heaviest.length < cluster.size / 2 && heaviest.every((pair) => cluster.has(pair)));
    assert.match(await views.text("#matrix-note"), /rows folded/);
    await picture(`${name}-2-folded`);

    await views.page.fill("#slack", "2");
    await views.press("#ask-routes button");
    await picture(`${name}-3-suggested`);
    return run(["reroute", ...inputs, "--slack", "2", ...heaviest.flatMap((pair) => ["--pair", pair])]);
  }

  test("7.1: MiniMD's heaviest links are all so alike that no way round is lighter", async (context) => {
    const { rerouted } = await relieveCluster("7.1-all", recorded("MiniMD_Mira_n2048_c1_w_hopbyte"), context);
    assert.equal(rerouted, 0);
    assert.match(await views.text("#verdict"), /No route can be improved/);
  });

  test("7.1: among the pairs whose routes were recorded, rerouting lightens them", async (context) => {
    const pairs = new Set(linesOf(recorded("MiniMD_Mira_n2048_c1_w_route")).map((line) => /\[(.*)\]/.exec(line)[1]));
    const flows = flowsOf(recorded("MiniMD_Mira_n2048_c1_w_hopbyte")).filter(([from, to]) =>
      pairs.has(`${from}-${to}`),
    );
    const profile = path.join(scratch, writeProfile("recorded_pairs.txt", flows));
    const { rerouted, selected, mean_load_reduction_percent: mean } = await relieveCluster("7.1", profile, context);
    assert.ok(mean > 10);
    assert.match(
      await views.text("#verdict"),
      new RegExp(`${rerouted} of ${selected} routes.* ${+mean.toPrecision(3)}%`),
    );
    assert.ok(await views.pixels("matrix", "#0b6cff"));
  });

  test("7.2: MiniAMR's highest hop-bytes are long routes, and remapping saves more than 38%", async () => {
    const profile = recorded("MiniAMR_Mira_n2048_c2_s2_hopbyte");
    const inputs = [profile, ...mira, "--ranks-per-node", "2"];
    run(["commview", ...inputs, "--steps", "4000000", "-o", "amr.html"]);
    await views.load("amr.html");
    assert.match(await views.text("#summary"), /128,496\s+132 GB\s+426 GB·hops/);
    assert.equal(await views.text("#graph-note"), "64 aggregates");
    await picture("7.2-1-aggregates");

    await views.selectTop("hopBytes", 10);
    await views.choose("#route-colour", "length");
    await picture("7.2-2-top");
    // The profile has each pair's hop count.
    const leaving = flowsOf(profile).filter(([, , , hops]) => hops > 0);
    const costs = leaving.map(([, , bytes, hops]) => bytes * hops).sort((a, b) => b - a);
    const table = linesOf(await views.save("#save-selection"))
      .slice(1)
      .map((line) => line.split(",").map(Number));
    assert.deepEqual(
      table.map((row) => row[5]).sort((a, b) => b - a),
      costs.slice(0, Math.ceil(costs.length / 10)),
    );
    const meanOf = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0) / rows.length;
    assert.ok(meanOf(table, 4) > meanOf(leaving, 3));

    await views.press('#offered button:has-text("Remap")');
    await views.press("#apply");
    await picture("7.2-3-remapped");
    const { hop_bytes: after } = run(["routes", ...inputs, "--mapping", await views.save("#download")]);
    const saved = 100 * (1 - after / 426260382288);
    assert.ok(saved > 38.08, `${saved}`);
    assert.ok((await views.text("#summary")).includes(`−${saved.toFixed(1)}%`));
  });

  test("7.3: the optimized I/O has a lighter heaviest link, and uses more links", async () => {
    const [usual, optimized] = ["Default", "Opt"].map((kind) => recorded(`Io${kind}_Mira_n512_c16_route`));
    run(["commview", usual, "--compare", optimized, "--no-suggestions", "-o", "io.html"]);
    await views.load("io.html");
    assert.match(
      await views.text("#summary"),
      /33 routes\s+1,784 hops\s+520 of.*30 routes−9.1%\s+1,658 hops−7.1%\s+648 of/s,
    );
    await picture("7.3");
  });

  test("7.4: a dragonfly is learnt from its routes, and its suggestions can be read back", async () => {
    const [profile, routes] = ["hopbyte", "route"].map((kind) => recorded(`MiniAMR_Theta_n256_c1_s2_${kind}`));
    run(["commview", profile, "--routes", routes, "--steps", "200000", "-o", "theta.html"]);
    await views.load("theta.html");
    await picture("7.4");
    await views.selectTopLink();
    const [caption, sender] = await views.senders();
    assert.equal(caption, "Traffic over 2049 (10 2 0 1 0) → 1921 (10 0 0 1 0)");
    assert.match(sender, /^2106 \(10 2 14 2 0\)/);
    await views.choose("#resolution", "1");
    await views.point(
      "matrix",
      await views.inspect(
        ({
          matrixView: {
            sights: [{ frame }],
          },
        }) => [frame.x + 5, frame.y + 5],
      ),
    );
    assert.match(await views.text("#tooltip"), /within\s+A 7/);
    await views.press('#offered button:has-text("Remap")');
    await views.press("#apply");
    const { hop_bytes: after } = run(["routes", profile, "--routes", await views.save("#download")]);
    assert.equal(await views.inspect(({ workspace }) => workspace.runs[0].version.hopBytes), after);
    assert.ok(after < run(["routes", profile, "--routes", routes]).hop_bytes);
  });

  test("after MiniAMR's top link is rerouted, the top link is the one in the head of the page", async (context) => {
    const [profile, routes] = ["hopbyte", "route"].map((kind) => recorded(`MiniAMR_Vesta_n64_c1_s2_${kind}`));
    const server = await serve(["commview", profile, "--routes", routes]);
    context.after(() => server.stop());
    await views.load(server.url);
    await views.selectTopLink();
    for (const button of ["#ask-routes button", "#apply"]) await views.press(button);
    await views.selectTopLink();
    const { from, to, load } = run(["routes", profile, "--routes", await views.save("#download")]).top_links[0];
    assert.equal((await views.senders())[0], `Traffic over node ${from} → node ${to}`);
    for (const place of ["#summary", "#rank-panes output"])
      assert.ok((await views.text(place)).includes(`${(load / 1e6).toPrecision(3)} MB`), place);
  });
});
