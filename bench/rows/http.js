import assert from "node:assert/strict";
import { execFile, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { brazil, BRAZIL_BOX, positionsIn } from "../support/data.js";
import { CLI, doorPolicy, doorRequest, program, withFolder } from "../support/folder.js";
import { jstsLocator } from "../support/peers.js";
import { rounded } from "../support/row.js";
import { median } from "../support/timing.js";

const WORK = "HTTP `decide-once` with an API key, inside Brazil";
const PATH = "/api/pdp/decide-once";
const ROUNDS = 11;
const WARM_UP_ROUNDS = 2;

/** wrk goes round the bodies, whose requests it has formatted in advance. */
const script = (bodies, key) => `
  local bodies = { ${bodies.map((body) => `[==[${body}]==]`).join(",")} }
  local headers = { ["Content-Type"] = "application/json", Authorization = "Bearer ${key}" }
  local requests, at = {}, 0
  function init()
    for index, body in ipairs(bodies) do requests[index] = wrk.format("POST", "${PATH}", headers, body) end
  end
  function request()
    at = at % #requests + 1
    return requests[at]
  end`;

async function withServer(args, use) {
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(child, "close");
  try {
    for await (const line of createInterface(child.stdout)) {
      const url = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
      if (url) return await use(url);
    }
    throw new Error(`${args[0]} did not start`);
  } finally {
    child.kill();
    child.stdout.resume();
    await closed;
  }
}

async function requestsASecond(url, scriptFile) {
  const { stdout } = await promisify(execFile)("wrk", ["-t1", "-c64", "-d1s", "-s", scriptFile, url]);
  assert.doesNotMatch(stdout, /Non-2xx|Socket errors/);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)[1]);
}

async function checkAnswers(url, key, fence, requests) {
  const isInside = jstsLocator(fence.geometry);
  const post = (request, headers) => fetch(url + PATH, { method: "POST", headers, body: JSON.stringify(request) });
  assert.equal((await post(requests[0], {})).status, 401);
  for (const request of requests) {
    const { decision } = await (await post(request, { Authorization: `Bearer ${key}` })).json();
    assert.equal(decision, isInside(request.resource.position.coordinates) ? "PERMIT" : "DENY");
  }
}

async function compare(oursUrl, bareUrl, scriptFile) {
  const rounds = [];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const ours = await requestsASecond(oursUrl, scriptFile);
    const bare = await requestsASecond(bareUrl, scriptFile);
    if (round >= 0) rounds.push({ ours, bare });
  }
  return {
    work: WORK,
    ours: `${rounded(median(rounds.map(({ ours }) => ours)))}/s`,
    beside: `bare \`node:http\`: ${rounded(median(rounds.map(({ bare }) => bare)))}/s`,
    value: median(rounds.map(({ ours, bare }) => ours / bare)),
    unit: "× the rate",
    atLeast: 0.8,
  };
}

export async function measure() {
  if (spawnSync("wrk", ["--version"]).error) return [{ work: WORK, ours: "not measured: wrk is not on the PATH" }];
  const fence = brazil();
  const requests = positionsIn(BRAZIL_BOX, 1024).map((position) => doorRequest(0, position));
  const bodies = requests.map((request) => JSON.stringify(request));
  const { key, config } = JSON.parse(
    execFileSync(process.execPath, [CLI, "generate", "apikey", "--id", "bench", "--json"], { encoding: "utf8" }),
  );
  const settings = { "server.json": JSON.stringify(config), "requests.lua": script(bodies, key) };

  return withFolder(settings, (folder) =>
    withFolder({ "door.sapl": doorPolicy(0), "fences/area.geojson": JSON.stringify(fence) }, (directory) =>
      withServer([CLI, "server", "--dir", directory, "--config", join(folder, "server.json"), "--port", "0"], (ours) =>
        withServer([program("bare-server")], async (bare) => {
          await checkAnswers(ours, key, fence, requests.slice(0, 100));
          return [await compare(ours, bare, join(folder, "requests.lua"))];
        }),
      ),
    ),
  );
}
