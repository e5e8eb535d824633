import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { serve, watch } from "./support.ts";

const [PERMIT, DENY, INDETERMINATE] = ["PERMIT", "DENY", "INDETERMINATE"].map((decision) => ({ decision }));

test("each kind of stream follows changes, and is told INDETERMINATE when the server closes", async () => {
  const { stream, sensor, close } = await serve();
  sensor.set("a", true);
  const one = await stream("decide", watch("a"));
  const each = await stream("multi-decide", { x: watch("a") });
  const all = await stream("multi-decide-all", { x: watch("a") });
  await expect.poll(all.events).toHaveLength(1);
  sensor.set("a", false);
  await expect.poll(all.events).toHaveLength(2);
  await Promise.all([close(), one.closed, each.closed, all.closed]);
  const expected = [PERMIT, DENY, INDETERMINATE];
  expect(one.text()).toBe(expected.map((decision) => `data:${JSON.stringify(decision)}\n\n`).join(""));
  expect(each.events()).toEqual(expected.map((decision) => ({ subscriptionId: "x", decision })));
  expect(all.events()).toEqual(expected.map((x) => ({ x })));
});

test("a request that waits is answered while the server drains", async () => {
  const { post, sensor, pdp, close } = await serve({ limits: { drainTimeoutMs: 60_000 } });
  const answer = post("decide-once", watch("a"));
  await expect.poll(() => pdp.status().streams).toBe(1);
  const closing = close();
  sensor.set("a", true);
  expect(await (await answer).json()).toEqual(PERMIT);
  await closing;
});

test("an idle stream gets keep-alives, and takes a place until its client leaves", async () => {
  const { stream, post, pdp } = await serve({ keepAliveMs: 5, limits: { maxStreams: 1 } });
  const first = await stream("decide", watch("a"));
  await expect.poll(first.text).toContain(": keep-alive\n\n");
  expect((await post("decide", watch("a"))).status).toBe(503);
  first.drop();
  await expect.poll(() => pdp.status().streams).toBe(0);
  expect((await stream("decide", watch("a"))).response.statusCode).toBe(200);
});

async function flood(stallTimeoutMs, decisionLog?) {
  const server = await serve({ limits: { stallTimeoutMs }, decisionLog });
  server.sensor.set("b", true);
  const reader = await server.stream("multi-decide", { a: { ...watch("a"), action: "report" }, b: watch("b") });
  reader.response.pause();
  for (let count = 0; count < 400; count++) {
    if (count === 300) server.sensor.set("b", false);
    server.sensor.set("a", [count, "x".repeat(100_000)]);
    await setImmediate();
  }
  return { ...server, reader };
}

test("a reader that lags skips to the newest decision of each subscription, and the log skips with it", async () => {
  const entries = [];
  const { reader } = await flood(60_000, { write: (entry) => void entries.push(entry) });
  reader.response.resume();
  const newest = (id) => reader.events().findLast(({ subscriptionId }) => subscriptionId === id)?.decision;
  await expect.poll(() => [newest("a")?.obligations?.[0][0], newest("b")]).toEqual([399, DENY]);
  expect(reader.events().length).toBeLessThan(300);
  expect(entries).toHaveLength(reader.events().length);
});

test("a reader that stalls is cut off", async () => {
  const { metrics, sensor, reader } = await flood(20);
  await expect.poll(metrics).toContain("geosapl_stalled_streams_total 1");
  await expect.poll(sensor.open).toEqual([]);
  reader.drop();
});

test("5,000 streams opened and dropped leave nothing behind", async () => {
  const { stream, sensor, pdp, metrics } = await serve();
  const count = (kind) => process.getActiveResourcesInfo().filter((name) => name === kind).length;
  const [sockets, timers] = [count("TCPSocketWrap"), count("Timeout")];
  // In waves, which fit the 1,024 file descriptors of a default shell.
  for (let wave = 0; wave < 20; wave++) {
    const streams = await Promise.all(
      Array.from({ length: 250 }, (_, index) => stream("decide", watch(`${wave}.${index}`))),
    );
    expect(pdp.status().streams).toBeGreaterThanOrEqual(250);
    for (const { drop } of streams) drop();
  }
  await expect.poll(() => [pdp.status().streams, sensor.open().length]).toEqual([0, 0]);
  await expect.poll(() => count("TCPSocketWrap")).toBeLessThanOrEqual(sockets);
  // The test runner has a few timers of its own.
  expect(count("Timeout")).toBeLessThan(timers + 5);
  expect(await metrics()).toMatch(/^sapl_subscription_duration_seconds_count 5000$.*^sapl_subscriptions_active 0$/ms);
});
