import assert from "node:assert/strict";
import { createPdp } from "geosapl";
import { featuresAt, prepare, prepareFeatures, readKmlFeatures, toKml, within } from "geosapl/geometry";
import { positionsIn } from "../support/data.js";
import { duration, rounded } from "../support/row.js";
import { median } from "../support/timing.js";

const SILENT = { info() {}, warn() {}, error() {} };
const ROUNDS = 3;
const POINTS = positionsIn([0, 0, 10, 10], 1000).map((coordinates) => ({ type: "Point", coordinates }));

/** A wavy ring, which more vertices trace more finely. */
function polygon(vertices, x, y, radius) {
  const ring = Array.from({ length: vertices }, (_, index) => {
    const angle = (2 * Math.PI * index) / vertices;
    const reach = radius * (0.9 + 0.1 * Math.sin(37 * angle));
    return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
  });
  return { type: "Polygon", coordinates: [[...ring, ring[0]]] };
}

function zones(count) {
  const features = positionsIn([0, 0, 10, 10], count + POINTS.length)
    .slice(POINTS.length)
    .map(([x, y], index) => ({
      type: "Feature",
      properties: { name: `zone ${index}` },
      geometry: polygon(12, x, y, 5 / Math.sqrt(count)),
    }));
  return { type: "FeatureCollection", features };
}

function checkMixed(answers) {
  assert(answers.includes(true) && answers.includes(false), "every input has the same answer");
}

/** Each `load` also asks enough to build the indexes, and returns what a program would keep. */
const CASES = [
  {
    work: "Fence vertices, 100,000 to 1,000,000",
    size: 100_000,
    make: (size) => polygon(size, 5, 5, 5),
    load(geometry) {
      const fence = prepare(geometry);
      checkMixed(POINTS.map((point) => within(point, fence)));
      return fence;
    },
  },
  {
    work: "Fences, 10,000 to 100,000",
    size: 10_000,
    make: zones,
    load(collection) {
      const set = prepareFeatures(collection);
      checkMixed(POINTS.map((point) => featuresAt(set, point).length > 0));
      return set;
    },
  },
  {
    work: "KML, 2 MB to 20 MB",
    size: 2e6,
    make(bytes) {
      const bytesEach = toKml(zones(100)).length / 100;
      return Buffer.from(toKml(zones(Math.round(bytes / bytesEach)))).toString();
    },
    load(text) {
      const collection = readKmlFeatures(text);
      assert(collection.features.length > 1000);
      return collection;
    },
  },
  {
    work: "Policies, 1,000 to 10,000",
    size: 1000,
    make: (size) =>
      Array.from(
        { length: size },
        (_, index) => `policy "door ${index}" permit
          subject.role == "role${index}"; action == "open"; geo.within(resource, fences.site);`,
      ),
    async load(documents) {
      const pdp = await createPdp({ documents, fences: { site: polygon(100, 5, 5, 5) }, logger: SILENT });
      const decide = (resource, index) =>
        pdp.decideOnceSync({ subject: { role: `role${index}` }, action: "open", resource });
      checkMixed(POINTS.map((point, index) => decide(point, index).decision === "PERMIT"));
      return pdp;
    },
  },
];

/** Typed arrays are included, and are released a moment after their collection. */
async function bytesInUse() {
  for (let pass = 0; pass < 2; pass++) {
    globalThis.gc();
    await new Promise(setImmediate);
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function costOf(load, input) {
  const before = await bytesInUse();
  const start = process.cpuUsage();
  const kept = await load(input);
  const { user, system } = process.cpuUsage(start);
  const nanoseconds = (user + system) * 1e3;
  const bytes = (await bytesInUse()) - before;
  await kept.close?.();
  return { nanoseconds, bytes };
}

async function medianCost(load, input) {
  const costs = [];
  for (let round = 0; round < ROUNDS; round++) costs.push(await costOf(load, input));
  return { nanoseconds: median(costs.map((cost) => cost.nanoseconds)), bytes: median(costs.map((cost) => cost.bytes)) };
}

const megabytes = (bytes) => `${rounded(bytes / 1e6)} MB`;

export async function measure() {
  const rows = [];
  for (const { work, size, make, load } of CASES) {
    // V8 drops compiled code with the last object that it was made for. Compiling anew would flatter the ratio.
    const warm = await load(make(size));
    const large = await medianCost(load, make(10 * size));
    const small = await medianCost(load, make(size));
    await warm.close?.();
    const nLogN = (10 * Math.log(10 * size)) / Math.log(size);
    const row = (key, show, unit) => ({
      work,
      ours: show(large[key]),
      beside: `a tenth: ${show(small[key])}`,
      value: large[key] / small[key],
      unit,
      atMost: nLogN,
    });
    rows.push(row("nanoseconds", duration, "× the CPU time"), row("bytes", megabytes, "× the memory"));
  }
  return rows;
}
