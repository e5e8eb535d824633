// In a file of its own, since only the first reader of a process could be held.
import { setImmediate } from "node:timers/promises";
import { queryObjects, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createPdp } from "@geosapl/pdp";
import { expect, test } from "vitest";
import { VirtualClock } from "../../packages/engine/src/index.ts";
import { DeviceRecord } from "../../packages/location/src/tracker/record.ts";

/** Lets a fix expire after a late one was ignored, and closes the PDP. */
async function expireAndClose() {
  const clock = new VirtualClock(Date.UTC(2026, 0));
  const documents = ['policy "p" permit subject.<location.fix({"maxAgeMs": 1000})> != null;'];
  const pdp = await createPdp({ documents, clock, logger: { info() {}, warn() {}, error() {} } });
  const question = { subject: { device: "van" }, action: "open", resource: "door" };
  pdp.decide(question).subscribe(() => undefined);
  for (const ago of [0, 1]) pdp.report("van", { lon: 1, lat: 1, time: clock.now() - ago });
  clock.advance(1001);
  expect((await pdp.explain(question)).reason).toContain(
    "no usable fix within maxAgeMs: the device's last fix is older",
  );
  await pdp.close();
  return new WeakRef(clock);
}

test("the error for an expired fix does not keep a closed PDP in memory", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const clock = await expireAndClose();
  const isHeld = async () => {
    await setImmediate();
    collect();
    return clock.deref() !== undefined;
  };
  await expect.poll(isHeld).toBe(false);
});

test("a closed PDP that is still held keeps no device's record", async () => {
  const before = queryObjects(DeviceRecord);
  const pdp = await createPdp({ documents: ['policy "p" permit {"device": subject}.<location.fix> != null;'] });
  for (const id of ["van", "bus"]) pdp.report(id, { lon: 1, lat: 1 });
  expect(queryObjects(DeviceRecord)).toBe(before + 2);
  await pdp.close();
  expect(queryObjects(DeviceRecord)).toBe(before);
  expect(pdp.report("van", { lon: 1, lat: 1 })).toMatchObject({ reason: "CLOSED" });
});
