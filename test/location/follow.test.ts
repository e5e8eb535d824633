// A change of `follow` moves devices between subscriptions, which take time to be granted.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { VirtualClock } from "../../packages/engine/src/index.ts";
import { folderWith, openPdp, verdictsOf } from "../support/pdp.ts";
import { radio } from "../support/script.ts";

const [IN, OUT] = [0.5, 2];
const question = (action) => ({ subject: { radio: "vans/1" }, action, resource: "door" });

/** A van in the yard, followed as `vans/*`, and a stream for it. The test grants each subscription. */
async function setUp() {
  const { listeners: lines, library } = radio();
  const config = (filters) =>
    JSON.stringify({ variables: { LOCATION_CONFIG: { follow: filters.map((name) => ({ radio: name })) } } });
  const directory = folderWith({
    "door.sapl": 'policy "door" permit action == "open"; subject.<location.inside(fences.yard)>;',
    "track.sapl": 'policy "track" permit action == "track"; transform subject.<location.track(60000)>',
    "fences/yard.wkt": "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))",
    "pdp.json": config(["vans/*"]),
  });
  const clock = new VirtualClock(Date.UTC(2026, 0));
  const pdp = await openPdp({ directory, watch: false, clock, libraries: [library] });
  const report = (line, lon) => {
    clock.advance(1);
    lines.get(line).report({ lon, lat: 0.5, time: clock.now() }, { address: "vans/1" });
  };
  const follow = (...filters) => {
    writeFileSync(join(directory, "pdp.json"), config(filters));
    return pdp.reload();
  };
  lines.get("vans/*").up();
  report("vans/*", IN);
  const abort = new AbortController();
  const verdicts = await verdictsOf(pdp.decide(question("open"), { signal: abort.signal }));
  return { pdp, clock, lines, verdicts, report, follow, abort, names: () => [...lines.keys()] };
}

test.each([
  [[], "vans/1"],
  [["van*"], "van*"],
])("following %j instead, a stream misses nothing while %s is subscribed to", async (filters, next) => {
  const { lines, verdicts, report, follow, names } = await setUp();
  await follow(...filters);
  expect([verdicts, names()]).toEqual([["PERMIT"], ["vans/*", next]]);
  report("vans/*", OUT);
  report("vans/*", IN);
  lines.get(next).up();
  expect([verdicts, names()]).toEqual([["PERMIT", "DENY", "PERMIT"], [next]]);
  report(next, OUT);
  expect(verdicts.slice(3)).toEqual(["DENY"]);
});

test("a stream that opens during the change keeps its PERMIT until its own subscription is granted", async () => {
  const { pdp, clock, lines, follow, names } = await setUp();
  lines.get("vans/*").report({ lon: IN, lat: 0.5, time: clock.now() }, { address: "vans/2" });
  await follow();
  const verdicts = await verdictsOf(pdp.decide({ ...question("open"), subject: { radio: "vans/2" } }));
  lines.get("vans/1").up();
  expect([verdicts, names()]).toEqual([["PERMIT"], ["vans/*", "vans/1", "vans/2"]]);
  lines.get("vans/2").up();
  expect([verdicts, names()]).toEqual([["PERMIT"], ["vans/1", "vans/2"]]);
});

test("a record keeps its length between two filters", async () => {
  const { pdp, lines, report, follow } = await setUp();
  for (let count = 0; count < 30; count++) report("vans/*", IN);
  await follow("van*");
  report("vans/*", IN);
  lines.get("van*").up();
  expect(pdp.decideOnceSync(question("track")).resource).toHaveLength(32);
});

test.each([
  ["vans/1", ["vans/1"]],
  ["vans/*", ["vans/*", "vans/1"]],
])("a failure of %s during the change ends the PERMIT, until the next fix", async (failing, open) => {
  const { lines, verdicts, report, follow, names } = await setUp();
  await follow();
  lines.get(failing).down(new Error("refused"));
  expect([verdicts, names()]).toEqual([["PERMIT", "INDETERMINATE"], open]);
  lines.get("vans/1").up();
  expect([verdicts.at(-1), names()]).toEqual(["INDETERMINATE", ["vans/1"]]);
  report("vans/1", IN);
  expect(verdicts.at(-1)).toBe("PERMIT");
});

test("a change that is overtaken leaves only the subscription that is needed", async () => {
  const { lines, verdicts, follow, names } = await setUp();
  await follow("van*");
  await follow();
  expect(names()).toEqual(["vans/*", "vans/1"]);
  lines.get("vans/1").up();
  expect([verdicts, names()]).toEqual([["PERMIT"], ["vans/1"]]);
});

test("a reader that leaves during the change leaves no subscription", async () => {
  const { clock, follow, abort, names } = await setUp();
  await follow();
  abort.abort();
  clock.advance(10_000);
  expect(names()).toEqual([]);
});

test("closing while a followed device is read moves it to no subscription of its own", async () => {
  const { pdp, lines, names } = await setUp();
  const opened = vi.spyOn(lines, "set");
  await pdp.close();
  expect([opened.mock.calls, names()]).toEqual([[], []]);
});
