import { once } from "node:events";
import { connect } from "node:net";
import { defineFunction, defineLibrary, param } from "@geosapl/pdp";
import { expect, onTestFinished, test, vi } from "vitest";
import { openPdp } from "../support/pdp.ts";
import { ECHO, posting, serve, watch } from "./support.ts";

const many = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, id) => [id, make(id)]));
const head = (length) => `POST /api/pdp/decide-once HTTP/1.1\r\nHost: x\r\nContent-Length: ${length}\r\n\r\n`;

function dial(url) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  onTestFinished(() => void socket.destroy());
  return socket;
}

/** Each evaluation seems to take 10 ms, and notes the turn of the event loop in which it ran. */
async function serveSlowly(limits = {}) {
  const real = performance.now.bind(performance);
  const turns = [];
  const now = vi.spyOn(performance, "now").mockImplementation(() => real() + 10 * turns.length);
  onTestFinished(() => now.mockRestore());
  let turn = 0;
  const run = () => {
    turns.push(turn);
    setImmediate(() => turn++);
    return true;
  };
  const slow = defineFunction({ name: "slow", parameters: [param.any("value")], volatile: true, run });
  const libraries = [defineLibrary({ name: "probe", functions: [slow] })];
  const pdp = await openPdp({ documents: ['policy "p" permit probe.slow(subject);'], libraries });
  return { ...(await serve({ pdp, limits })), pdp, turns };
}

const ENTITY = { type: "t", id: "1" };
test.for([
  ["multi-decide", many(20, () => ECHO)],
  ["multi-decide-all", many(20, () => ECHO)],
  ["multi-decide-all-once", many(20, () => ECHO)],
  [
    "/access/v1/evaluations",
    { subject: ENTITY, action: { name: "a" }, resource: ENTITY, evaluations: Array(20).fill({}) },
  ],
])("%s leaves turns to others, and frees what it took", async ([path, body]) => {
  const { stream, turns, pdp, metrics } = await serveSlowly();
  const { text, drop } = await stream(path, body);
  await expect.poll(() => text().match(/"PERMIT"/g)?.length).toBe(20);
  expect(new Set(turns).size).toBeGreaterThanOrEqual(10);
  drop();
  await expect.poll(metrics).toContain("geosapl_subscriptions_open 0");
  expect(pdp.status().streams).toBe(0);
});

test("so do requests that are pipelined", async () => {
  const { url, turns } = await serveSlowly();
  dial(url).write(posting("decide-once", ECHO).repeat(20));
  await expect.poll(() => turns.length).toBe(20);
  expect(new Set(turns).size).toBeGreaterThanOrEqual(9);
});

test("and large bodies that end together", async () => {
  const { url, turns, metrics } = await serveSlowly();
  const request = posting("decide-once", { ...ECHO, resource: "x".repeat(20_000) });
  const sockets = Array.from({ length: 20 }, () => dial(url));
  await Promise.all(sockets.map((socket) => new Promise((resolve) => socket.write(request.slice(0, -1), resolve))));
  await metrics();
  for (const socket of sockets) socket.write(request.at(-1));
  await expect.poll(() => turns.length).toBe(20);
  expect(new Set(turns).size).toBeGreaterThanOrEqual(9);
});

test("a request that is pipelined behind one that waits is decided when its turn comes", async () => {
  const { url, sensor, stream } = await serve();
  sensor.set("b", true);
  await stream("decide", watch("b"));
  let text = "";
  const socket = dial(url).on("data", (chunk) => (text += chunk));
  socket.write(["a", "b", "b"].map((name) => posting("decide-once", watch(name))).join(""));
  await expect.poll(sensor.open).toContain("a");
  sensor.set("b", false);
  sensor.set("a", true);
  await expect.poll(() => text.match(/PERMIT|DENY/g)).toEqual(["PERMIT", "DENY", "DENY"]);
});

test("one behind a stream is never decided, and leaves nothing behind", async () => {
  const entries = [];
  const { url, metrics } = await serve({ decisionLog: { write: (entry) => void entries.push(entry) } });
  const socket = dial(url);
  socket.write(posting("decide", ECHO) + posting("decide-once", ECHO).repeat(20));
  await once(socket, "data");
  socket.destroy();
  await expect.poll(metrics).toContain("geosapl_heap_reserved_ratio 0\n");
  expect(entries.filter(({ endpoint }) => endpoint.endsWith("once"))).toEqual([]);
});

test("the work for a client that has left is not done", async () => {
  const { stream, turns, metrics } = await serveSlowly();
  (
    await stream(
      "multi-decide",
      many(256, () => ECHO),
    )
  ).drop();
  await expect.poll(metrics).toContain("geosapl_subscriptions_open 0");
  expect(turns.length).toBeLessThan(256);
});

test("a burst of changes gives multi-decide-all few events, and the last is the present", async () => {
  const { stream, sensor } = await serve();
  for (let id = 0; id < 100; id++) sensor.set(`${id}`, true);
  const { events } = await stream(
    "multi-decide-all",
    many(100, (id) => watch(`${id}`)),
  );
  await expect.poll(events).toHaveLength(1);
  for (let id = 0; id < 100; id++) sensor.set(`${id}`, false);
  await expect.poll(() => events().at(-1)).toEqual(many(100, () => ({ decision: "DENY" })));
  expect(events().length).toBeLessThan(20);
});

test("requests are let in by their subscriptions and by the weight of their values", async () => {
  const { stream, post, metrics } = await serve({ limits: { maxHeapBytes: 1_000_000 } });
  const fleet = many(50, () => ECHO);
  const first = await stream("multi-decide", fleet);
  for (const path of ["multi-decide", "multi-decide-all", "multi-decide-all-once"]) {
    expect((await post(path, fleet)).status).toBe(503);
  }
  expect((await stream("decide", ECHO)).response.statusCode).toBe(200);
  expect((await post("decide-once", { ...ECHO, resource: "{},".repeat(10_000) })).status).toBe(200);
  expect((await post("decide-once", { ...ECHO, resource: Array(10_000).fill({}) })).status).toBe(413);
  first.drop();
  await expect.poll(metrics).toContain("geosapl_subscriptions_open 1\n");
  expect((await stream("multi-decide", fleet)).response.statusCode).toBe(200);
});

test("large bodies that never end are bounded together, and keep no small request out", async () => {
  const { url, post } = await serve({ limits: { maxBodyBytes: 100_000, maxHeldBytes: 1 } });
  const sockets = Array.from({ length: 5 }, () => dial(url));
  for (const socket of sockets) socket.write(head(100_000) + " ".repeat(99_000));
  expect(String(await Promise.race(sockets.map((socket) => once(socket, "data"))))).toMatch(/^HTTP\/1.1 503/);
  expect((await post("decide-once", ECHO)).status).toBe(200);
  for (const socket of sockets) socket.destroy();
  await expect.poll(async () => (await post("decide-once", JSON.stringify(ECHO).padEnd(99_000))).status).toBe(200);
});
