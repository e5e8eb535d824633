// Against the built package, since only it has the worker's file.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, ROOT } from "../support/cli.ts";

const { createPdp } = await import(pathToFileURL(join(ROOT, "dist/index.js")).href);

const logger = { info() {}, warn() {}, error() {} };
const ring = Array.from({ length: 12_000 }, (_, index) => [Math.cos(index / 1910), Math.sin(index / 1910)]);
const LARGE = `{"type":"FeatureCollection","features":[
  {"type":"Feature","properties":{"id":9007199254740993},"geometry":{"type":"Polygon","coordinates":[${JSON.stringify(ring)}]}},
  {"type":"Feature","properties":{},"geometry":{"type":"Polygon","coordinates":[[[5,5],[6,6],[6,5],[5,6],[5,5]]]}}]}`;
const ASK = { subject: "ada", action: "read", resource: "fence" };

async function reloadWith(text) {
  const directory = folderWith({
    "show.sapl": 'policy "show" permit transform fences.area',
    "fences/area.geojson": '{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}',
  });
  const open = async () => {
    const pdp = await createPdp({ directory, watch: false, logger });
    onTestFinished(() => pdp.close());
    return pdp;
  };
  const pdp = await open();
  const exits = [];
  const onWorker = ({ worker }) => exits.push(new Promise((resolve) => worker.on("exit", resolve)));
  subscribe("worker_threads", onWorker);
  onTestFinished(() => void unsubscribe("worker_threads", onWorker));
  writeFileSync(join(directory, "fences/area.geojson"), text);
  const fault = await pdp.reload().catch((cause) => cause);
  expect(await Promise.all(exits)).toHaveLength(1);
  return { pdp, fault, open };
}

test("a large fence is reloaded in a thread, with the value and warnings of a fresh start", async () => {
  const { pdp, fault, open } = await reloadWith(LARGE);
  const fresh = await open();
  expect(fault).toBeUndefined();
  expect(pdp.decideOnceSync(ASK).resource.features[0].properties.id).toBe(9007199254740993n);
  expect(pdp.decideOnceSync(ASK)).toEqual(fresh.decideOnceSync(ASK));
  expect(pdp.status().warnings).toHaveLength(1);
  expect(pdp.status().warnings).toEqual(fresh.status().warnings);
});

test("a fault that the thread finds keeps its place, and the last good fence stays", async () => {
  const { pdp, fault, open } = await reloadWith(LARGE.slice(0, -2));
  expect(fault.diagnostics).toMatchObject([{ code: "INVALID_FENCE", line: 3 }]);
  await expect(open()).rejects.toMatchObject({ diagnostics: fault.diagnostics });
  expect(pdp.status().state).toBe("stale");
  expect(pdp.decideOnceSync(ASK).resource.features).toHaveLength(1);
});
