import { defineFunction, defineLibrary, param } from "@geosapl/pdp";
import { expect, test, vi } from "vitest";
import { openPdp } from "../support/pdp.ts";
import { ECHO, serve, watch } from "./support.ts";

const INDETERMINATE = { decision: "INDETERMINATE" };

test("an INDETERMINATE that waits for nothing is evaluated once, and needs no free place", async () => {
  const run = vi.fn((value) => value);
  const count = defineFunction({ name: "count", parameters: [param.any("value")], volatile: true, run });
  const pdp = await openPdp({
    documents: ['policy "p" permit 1 / probe.count(subject) > 0;'],
    libraries: [defineLibrary({ name: "probe", functions: [count] })],
  });
  const { post, stream } = await serve({ pdp, limits: { maxStreams: 1 } });
  await stream("decide", { ...ECHO, subject: 1 });
  run.mockClear();
  expect(await (await post("decide-once", { ...ECHO, subject: 0 })).json()).toEqual(INDETERMINATE);
  expect(run).toHaveBeenCalledOnce();
});

test("a PDP of the user's own is waited for, though it cannot say which faults are final", async () => {
  const { pdp, sensor } = await serve();
  const { decideOnceSync, decideOnce, status } = pdp;
  const { post } = await serve({ pdp: { decideOnceSync, decideOnce, status } });
  const answer = post("decide-once", watch("a"));
  await expect.poll(() => status().streams).toBe(1);
  sensor.set("a", true);
  expect(await (await answer).json()).toEqual({ decision: "PERMIT" });
});

test("a wrapper around the PDP has the last word", async () => {
  const { pdp } = await serve();
  const { post } = await serve({ pdp: { ...pdp, decideOnceSync: () => ({ decision: "DENY" }) } });
  expect(await (await post("decide-once", ECHO)).json()).toEqual({ decision: "DENY" });
});

test("of several decisions asked at once, only those that wait need a free place", async () => {
  const { post, stream, pdp } = await serve({ limits: { maxStreams: 1 } });
  await stream("decide", ECHO);
  expect(await (await post("multi-decide-all-once", { a: ECHO })).json()).toMatchObject({ a: { decision: "PERMIT" } });
  expect((await post("multi-decide-all-once", { a: ECHO, b: watch("b") })).status).toBe(503);
  expect((await post("decide-once", watch("b"))).status).toBe(503);
  expect(pdp.status().streams).toBe(1);
});
