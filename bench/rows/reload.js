import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout } from "node:timers/promises";
import { createPdp } from "geosapl";
import { doorPolicy, doorRequest, withFolder } from "../support/folder.js";
import { duration, rounded } from "../support/row.js";
import { median } from "../support/timing.js";

const SILENT = { info() {}, warn() {}, error() {} };
const POLICIES = 10_000;
const ROUNDS = 3;
const [HERE, ELSEWHERE] = [
  [8, 47],
  [12, 47],
];

/** A wavy ring, since no data set at hand has a border of millions of vertices. */
function fence([x, y], vertices) {
  const ring = Array.from({ length: vertices }, (_, index) => {
    const angle = (2 * Math.PI * index) / vertices;
    const radius = 1 + 0.05 * Math.sin(50 * angle);
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)].map((value) => Math.round(value * 1e8) / 1e8);
  });
  return JSON.stringify({ type: "Polygon", coordinates: [[...ring, ring[0]]] });
}

/** Gives a function that waits for the next decision of every stream, and checks it. */
function openStreams(pdp, count, policies) {
  const streams = Array.from({ length: count }, (_, index) =>
    pdp.decide(doorRequest(index % policies, HERE))[Symbol.asyncIterator](),
  );
  return async (expected) => {
    for (const { value } of await Promise.all(streams.map((stream) => stream.next()))) {
      assert.equal(value.decision, expected);
    }
  };
}

/** The longest time that a timer had to wait during the work, and the work's own, in nanoseconds. */
async function watchLoop(work) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  // It records the gaps between ticks, so it needs one on each side.
  await setTimeout(5);
  const start = performance.now();
  await work();
  const total = (performance.now() - start) * 1e6;
  await setTimeout(5);
  delays.disable();
  return { pause: delays.max, total };
}

/** Each reload moves the fence, so every policy is compiled again and every stream gets a new decision. */
function measureReload(work, { policies, streams, vertices, rounds = ROUNDS }) {
  const files = Array.from({ length: policies }, (_, index) => [`door${index}.sapl`, doorPolicy(index)]);
  return withFolder(
    { ...Object.fromEntries(files), "fences/area.geojson": fence(HERE, vertices) },
    async (directory) => {
      const pdp = await createPdp({ directory, watch: false, logger: SILENT });
      const allHear = openStreams(pdp, streams, policies);
      await allHear("PERMIT");
      const results = [];
      for (let round = 0; round < rounds; round++) {
        const isAway = round % 2 === 0;
        writeFileSync(join(directory, "fences/area.geojson"), fence(isAway ? ELSEWHERE : HERE, vertices));
        globalThis.gc();
        results.push(await watchLoop(() => Promise.all([allHear(isAway ? "DENY" : "PERMIT"), pdp.reload()])));
      }
      await pdp.close();
      return {
        work: `Longest pause: ${work}, ${rounded(streams)} streams`,
        ours: duration(median(results.map(({ pause }) => pause))),
        beside: `the whole reload: ${duration(median(results.map(({ total }) => total)))}`,
      };
    },
  );
}

export async function measure() {
  const rows = [];
  for (const streams of [1000, 10_000]) {
    rows.push(await measureReload("reload 10,000 policies", { policies: POLICIES, streams, vertices: 1000 }));
  }
  for (const [vertices, rounds] of [
    [200_000, ROUNDS],
    [2_000_000, 1],
  ]) {
    const work = `reload a fence of ${rounded(vertices)} vertices`;
    rows.push(await measureReload(work, { policies: 1, streams: 1000, vertices, rounds }));
  }
  return rows;
}
