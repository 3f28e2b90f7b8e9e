// Runs semigrid and Chromium, for the tests of the pages and for their benchmarks.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const program = process.env.SEMIGRID ?? new URL("../../build/bin/semigrid", import.meta.url).pathname;

/** The folder of recorded inputs, or "". */
export const dataDir = process.env.SEMIGRID_DATA_DIR ?? "";

/** A folder that is removed when the process ends. */
export const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "semigrid-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

/**
 * @param {string[]} args
 * @param {number} ranks
 * @returns {[string, string[]]}
 */
function commandLine(args, ranks) {
  return ranks === 1 ? [program, args] : [process.env.SEMIGRID_MPIEXEC ?? "mpiexec", ["-n", `${ranks}`, program, ...args]];
}

/**
 * Runs a command in the scratch folder, and gives its status, stdout and stderr.
 * @param {string[]} args
 */
export function attempt(args, ranks = 1) {
  return spawnSync(...commandLine(args, ranks), { cwd: scratch, encoding: "utf8", timeout: 300000 });
}

/**
 * Runs a command that must succeed, and gives its JSON report.
 * @param {string[]} args
 * @returns {any}
 */
export function run(args, ranks = 1) {
  const { status, stdout, stderr } = attempt([...args, "--json"], ranks);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

/**
 * Starts a command with --serve.
 * @param {string[]} args
 * @returns {Promise<{url: string, report: any, stop: () => Promise<unknown>}>}
 */
export function serve(args, ranks = 1) {
  const child = spawn(...commandLine([...args, "--serve", "--json"], ranks), { cwd: scratch });
  const ended = new Promise((resolve) => child.on("close", resolve));
  process.on("exit", () => child.kill());
  return new Promise((resolve, reject) => {
    let output = "";
    let errors = "";
    child.stderr.on("data", (text) => (errors += text));
    child.stdout.on("data", (text) => {
      output += text;
      if (!/^(\{.*)?\}\n/m.test(output)) return;
      const report = JSON.parse(output);
      resolve({ url: report.url, report, stop: () => (child.kill(), ended) });
    });
    ended.then(() => reject(new Error(errors)));
  });
}

export function launchBrowser() {
  const places = (process.env.PATH ?? "").split(":").flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => path.join(folder, name)));
  const executablePath = process.env.SEMIGRID_CHROMIUM ?? places.find((place) => fs.existsSync(place));
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * Opens an address, or a file of the scratch folder. `errors` collects what the page throws or logs as an error.
 * @param {import("playwright-core").Browser} browser
 * @param {string} target
 */
export async function openPage(browser, target, viewport = { width: 1440, height: 900 }) {
  const page = await browser.newPage({ viewport });
  /** @type {string[]} */
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(target.startsWith("http:") ? target : pathToFileURL(path.resolve(scratch, target)).href);
  return { page, errors };
}
