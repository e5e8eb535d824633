import { CodedError } from "@geosapl/engine";
import { expect, test } from "vitest";
import { IN, inside, OUT, site } from "./support.ts";

const VAN = { radio: "van" };
const BEHIND = new Error("behind");
const settled = () => new Promise(setImmediate);

/** A van whose source has caught up only when the test says so. */
async function van(options) {
  const place = await site(inside({ maxAgeMs: 60_000, ...options }));
  const seen = await place.values(VAN);
  const radio = place.listeners.get("van");
  const waiting = [];
  radio.setCatchUp((done) => waiting.push(done));
  radio.up();
  const catchUp = async () => (await settled(), waiting.splice(0).forEach((done) => done()));
  return { ...place, seen, radio, waiting, catchUp };
}

test("a dwell ends only when the input that waited has been read", async () => {
  const { clock, seen, radio, waiting, catchUp } = await van({ dwellMs: 5000 });
  radio.report(IN);
  clock.advance(4999);
  await settled();
  expect(waiting).toEqual([]);
  clock.advance(1);
  expect(seen).toEqual([false]);
  await catchUp();
  expect(seen).toEqual([false, true]);
});

test("an exit that waited behind the timer, and behind a fix from inside, ends the dwell unfinished", async () => {
  const { clock, seen, radio, catchUp, value } = await van({ dwellMs: 5000 });
  radio.report(IN);
  clock.advance(9000);
  const asked = value(VAN);
  radio.report(IN);
  radio.report(OUT);
  await catchUp();
  expect([seen, await asked]).toEqual([[false], false]);
});

test("a new question about a finished dwell waits for the input, and is not told false meanwhile", async () => {
  const { pdp, clock, listeners, asking } = await site(inside({ dwellMs: 5000 }), { config: { follow: [VAN] } });
  const radio = listeners.get("van");
  radio.setCatchUp(setImmediate);
  radio.up();
  radio.report(IN);
  clock.advance(6000);
  expect((await pdp.decideOnce(asking(VAN))).resource).toBe(true);
});

test("lag is an error while it lasts, takes in the fixes that come, and keeps the dwell", async () => {
  const { pdp, clock, seen, radio, catchUp } = await van({ dwellMs: 5000 });
  radio.report(IN);
  clock.advance(5000);
  await catchUp();
  radio.lagging(BEHIND);
  radio.report(IN);
  expect([...pdp.devices()]).toMatchObject([{ state: "lost", accepted: 2, error: { code: "LAGGING" } }]);
  radio.caughtUp();
  expect(seen).toEqual([false, true, "LAGGING", true]);
});

test.each([{}, { maxSpeedMps: 5000 }])("an exit with no time counts, however long it waited (%j)", async (options) => {
  const { clock, seen, radio } = await van(options);
  radio.report(IN);
  clock.advance(10_000);
  radio.lagging(BEHIND);
  radio.report(OUT, { lateByMs: 12_000 });
  radio.caughtUp();
  expect(seen).toEqual([true, "LAGGING", false]);
});

test("a fix with no time is as old as it may have waited", async () => {
  const { clock, seen, radio } = await van({});
  radio.report(IN, { lateByMs: 50_000 });
  clock.advance(10_001);
  expect(seen).toEqual([true, "STALE"]);
});

test("possible loss is an outage with the code LAGGING, which starts the dwell again", async () => {
  const { clock, seen, radio, catchUp } = await van({ dwellMs: 5000 });
  radio.report(IN);
  clock.advance(5000);
  await catchUp();
  radio.down(new CodedError("LAGGING", "messages may be lost"));
  radio.report(IN);
  expect(seen).toEqual([false, true, "LAGGING", false]);
});

test("a fix ends with its lifetime, which a fix that is not believed does not prolong", async () => {
  const { clock, seen, radio } = await van({ maxAccuracyM: 50 });
  radio.report({ ...IN, accuracy: 5 }, { expiresInMs: 3000 });
  clock.advance(2000);
  radio.report({ ...IN, accuracy: 5 }, { expiresInMs: 3000 });
  clock.advance(2000);
  radio.report({ ...IN, accuracy: 500 });
  expect(seen).toEqual([true]);
  clock.advance(1000);
  expect(seen).toEqual([true, "STALE"]);
  radio.report({ ...IN, accuracy: 5 });
  clock.advance(30_000);
  expect(seen).toEqual([true, "STALE", true]);
});
