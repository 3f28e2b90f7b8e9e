import assert from "node:assert/strict";
import fs from "node:fs";
import http from "node:http";
import { after, test } from "node:test";

import { attempt, serve } from "./support.js";

const server = await serve(["spy", "path:9"], 2);
after(server.stop);
const { port, search } = new URL(server.url);

function send(path, { method = "GET", headers = {}, body } = {}) {
  return new Promise((resolve, reject) => {
    http.request({ host: "127.0.0.1", port, path, method, headers, agent: false }, (response) => {
      let text = "";
      response.on("data", (part) => (text += part)).on("end", () => resolve({ status: response.statusCode, text }));
    }).on("error", reject).end(body);
  });
}
const status = async (...request) => (await send(...request)).status;
const post = (body, headers = {}) =>
  send(`/api/none${search}`, { method: "POST", body, headers: { "Content-Type": "application/json", ...headers } });

test("it listens on the loopback alone", () => {
  const suffix = `:${Number(port).toString(16).toUpperCase().padStart(4, "0")}`;
  const listening = fs.readFileSync("/proc/net/tcp", "utf8").split("\n").map((line) => line.trim().split(/\s+/))
    .filter((fields) => fields[3] === "0A" && fields[1].endsWith(suffix));
  assert.deepEqual(listening.map((fields) => fields[1]), [`0100007F${suffix}`]);
});

test("the page needs the token and a local host, on any tunnel's port", async () => {
  assert.match(search, /^\?token=[0-9a-f]{32}$/);
  assert.match((await send(`/${search}`, { headers: { Host: "localhost:9" } })).text, /^<!DOCTYPE html>/);
  for (const path of ["/", `/${search}0`, `/?token=${"0".repeat(32)}`]) assert.equal(await status(path), 403);
  assert.equal(await status("/api/none", { method: "POST", body: "{}" }), 403);
  for (const Host of ["other.invalid", "localhost.invalid:80"]) assert.equal(await status(`/${search}`, { headers: { Host } }), 403);
});

test("no path names a file, and a range is ignored", async () => {
  for (const path of ["/main.js", "/../package.json"]) assert.equal(await status(path + search), 404);
  const ranged = await send(`/${search}`, { headers: { Range: "bytes=0-99999999999" } });
  assert.equal(ranged.text, (await send(`/${search}`)).text);
});

test("unbounded and malformed requests are refused, and it goes on", async () => {
  for (const headers of [{ "Content-Length": 9 << 20 }, { "Transfer-Encoding": "chunked" }, { "Content-Encoding": "gzip" }])
    assert.equal((await post(undefined, headers)).status, 413);
  assert.match((await post("[".repeat(100000))).text, /nested too deeply/);
  for (const body of ["{", "{}", "\xff"]) assert.equal((await post(body)).status, 400);
  assert.equal(await status(`/${search}`), 200);
});

test("a port in use is one clear error", () => {
  const { status, stderr } = attempt(["spy", "path:9", "--serve", "--port", port]);
  assert.deepEqual([status, stderr], [1, `semigrid: error: cannot listen on port ${port}: it is in use, or not allowed\n`]);
});
