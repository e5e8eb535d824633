// A log whose writes end when the test says so. Vitest fails the run on an unhandled rejection.
import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { createHandler } from "@geosapl/server";
import { expect, onTestFinished, test, vi } from "vitest";
import { ECHO, posting, QUIET, serve, watch } from "./support.ts";

const [PERMIT, DENY, INDETERMINATE] = ["PERMIT", "DENY", "INDETERMINATE"].map((decision) => ({ decision }));
const report = (name) => ({ ...watch(name), action: "report" });
const permitWith = (obligation) => ({ ...PERMIT, obligations: [obligation] });

async function serveWithLog({ timeoutMs = 60_000, ...limits } = {}) {
  const writes = [];
  const errors = [];
  const write = (entry) => new Promise((resolve, reject) => writes.push({ ...entry, resolve, reject }));
  const server = await serve({
    decisionLog: { write, timeoutMs },
    limits: { drainTimeoutMs: 1, ...limits },
    logger: { ...QUIET, error: (line) => errors.push(line) },
  });
  const begun = (count) => expect.poll(() => writes.length, { interval: 2 }).toBe(count);
  return { ...server, writes, errors, begun };
}

test("a one-shot PERMIT is given only if its write succeeds", async () => {
  const { post, sensor, writes, errors, begun } = await serveWithLog();
  sensor.set("a", true);
  const granted = post("decide-once", watch("a"));
  await begun(1);
  writes[0].resolve();
  expect(await (await granted).json()).toEqual(PERMIT);

  const refused = post("decide-once", watch("a"));
  await begun(2);
  writes[1].reject(new Error("disk full"));
  expect(await (await refused).json()).toEqual(INDETERMINATE);

  const mixed = post("multi-decide-all-once", { x: watch("a"), y: watch("a") });
  await begun(4);
  writes[2].reject(new Error("disk full"));
  writes[3].resolve();
  expect(await (await mixed).json()).toEqual({ x: INDETERMINATE, y: PERMIT });
  expect(errors).toEqual(Array(2).fill("the decision log failed: disk full"));
});

test("a write that hangs is given up", async () => {
  const { post, stream, writes, errors } = await serveWithLog({ timeoutMs: 1 });
  expect(await (await post("decide-once", ECHO)).json()).toEqual(INDETERMINATE);
  await expect.poll((await stream("decide", ECHO)).events).toEqual([INDETERMINATE]);
  writes[0].reject(new Error("too late"));
  expect(new Set(errors)).toEqual(new Set(["the decision log failed: a write took over 1 ms (decisionLog.timeoutMs)"]));
});

test("a PERMIT that is written too late is retracted, until that is the last word", async () => {
  const stored = [];
  let finish;
  const write = (entry) => {
    if (!entry.retracted) return new Promise((resolve) => (finish = () => resolve(stored.push(entry))));
    stored.push(entry);
  };
  const { post } = await serve({ decisionLog: { write, timeoutMs: 1 } });
  expect(await (await post("decide-once", ECHO)).json()).toEqual(INDETERMINATE);
  finish();
  const retraction = { request: 1, ...INDETERMINATE, retracted: true };
  await expect.poll(() => stored).toMatchObject([retraction, PERMIT, retraction]);
});

test.for(["decide", "decide-once", "multi-decide-all-once"])(
  "%s: a PERMIT whose client has left is retracted, even by a log that fails at first",
  async (path) => {
    const { url, post, writes, begun, metrics } = await serveWithLog();
    const socket = connect(Number(new URL(url).port), "127.0.0.1").resume();
    socket.write(posting(path, path.startsWith("multi") ? { x: ECHO } : ECHO));
    await begun(1);
    await once(socket.end(), "close");
    await metrics();
    writes[0].resolve();
    await begun(2);
    writes[1].reject(new Error("disk full"));
    expect(await metrics()).toContain("geosapl_log_failing 1");
    await post("decide-once", { ...ECHO, action: "none" });
    writes[2].resolve();
    await begun(4);
    expect(writes[3]).toMatchObject({ request: 1, retracted: true });
  },
);

test.for(["decide", "decide-once", "multi-decide-all-once"])(
  "%s: so is one whose write ends while the connection closes",
  async (path) => {
    const { pdp } = await serve();
    const entries = [];
    let hungUp;
    const write = (entry) => (entries.push(entry), hungUp);
    const server = createServer(createHandler({ pdp, allowNoAuth: true, logger: QUIET, decisionLog: { write } }));
    server.on("connection", (socket) => (hungUp = once(socket, "end")));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const socket = connect(server.address().port, "127.0.0.1").resume();
    socket.write(posting(path, path.startsWith("multi") ? { x: ECHO } : ECHO));
    await expect.poll(() => entries).toHaveLength(1);
    socket.end();
    await expect.poll(() => entries).toMatchObject([PERMIT, { retracted: true }]);
  },
);

const ENTITY = { type: "t", id: "a" };
const EVALUATION = { subject: ENTITY, action: { name: "watch" }, resource: ENTITY };
test.for([
  ["decide-once", watch("a")],
  ["multi-decide-all-once", { x: watch("a") }],
  ["/access/v1/evaluation", EVALUATION],
  ["/access/v1/evaluations", { ...EVALUATION, evaluations: [{}] }],
])("%s: a PERMIT that has waited long for the log is given only if it still holds", async ([path, body]) => {
  const { post, sensor, writes, begun } = await serveWithLog();
  const real = performance.now.bind(performance);
  const isDone = ({ done }) => done;
  const now = vi.spyOn(performance, "now").mockImplementation(() => real() + 1000 * writes.filter(isDone).length);
  onTestFinished(() => now.mockRestore());
  const ask = async (isStillInside) => {
    sensor.set("a", true);
    const [answer, count] = [post(path, body), writes.length + 1];
    await begun(count);
    sensor.set("a", isStillInside);
    Object.assign(writes.at(-1), { done: true }).resolve();
    return (await answer).text();
  };
  expect(await ask(true)).toContain('"PERMIT"');
  expect(await ask(false)).toContain('"INDETERMINATE"');
  expect(writes).toMatchObject([PERMIT, PERMIT, { request: 2, retracted: true }]);
});

test("requests that wait for the log count as memory", async () => {
  const { post, writes, begun } = await serveWithLog({ maxHeapBytes: 100_000 });
  const heavy = { ...ECHO, subject: Array(1000).fill({}) };
  const first = post("decide-once", heavy);
  await begun(1);
  expect((await post("decide-once", heavy)).status).toBe(503);
  writes[0].resolve();
  expect(await (await first).json()).toMatchObject(PERMIT);
  expect(writes).toMatchObject([PERMIT, PERMIT, { request: 2, retracted: true }]);
});

test("a query that is no promise but has a then is waited for too", async () => {
  const { post } = await serve({ decisionLog: { write: () => ({ then: (_resolve, reject) => reject("no table") }) } });
  expect(await (await post("decide-once", ECHO)).json()).toEqual(INDETERMINATE);
});

test("streamed PERMITs keep their order, and a failed write withdraws the ones before it", async () => {
  const { stream, sensor, writes, begun } = await serveWithLog();
  sensor.set("a", 0);
  const { events } = await stream("decide", report("a"));
  for (const value of [1, 2, 3, 4]) sensor.set("a", value);
  await begun(5);
  writes[1].resolve();
  writes[0].resolve();
  await expect.poll(events).toHaveLength(2);
  writes[4].resolve();
  writes[3].reject(new Error("disk full"));
  await expect.poll(events).toEqual([permitWith(0), permitWith(1), INDETERMINATE, permitWith(4)]);
});

test.for([
  ["decide", watch("a"), (event) => event],
  ["multi-decide", { x: watch("a") }, (event) => event.decision],
  ["multi-decide-all", { x: watch("a") }, (event) => event.x],
])("%s: a withdrawal does not wait, and the PERMIT that it overtook is never sent", async ([path, body, pick]) => {
  const { stream, sensor, writes, begun, close } = await serveWithLog();
  sensor.set("a", true);
  const { events, closed } = await stream(path, body);
  await begun(1);
  writes[0].resolve();
  await expect.poll(events).toHaveLength(1);
  for (const value of [false, true, false]) sensor.set("a", value);
  await expect.poll(events).toHaveLength(3);
  writes[1].reject(new Error("disk full"));
  writes[2].resolve();
  await new Promise(setImmediate);
  await Promise.all([close(), closed]);
  expect(events().map(pick)).toEqual([PERMIT, DENY, DENY, INDETERMINATE]);
  expect(
    writes.map(({ sequence, decision, retracted }) => `${sequence} ${retracted ? "retracted" : decision}`),
  ).toEqual(["1 PERMIT", "2 DENY", "3 PERMIT", "4 DENY", "3 retracted", "5 INDETERMINATE"]);
});

test("PERMITs that turn together are sent together, and hold up no withdrawal beside them", async () => {
  const { stream, sensor, writes, begun } = await serveWithLog();
  sensor.set("a", true);
  sensor.set("b", false);
  const { events } = await stream("multi-decide-all", { x: watch("a"), y: watch("b"), z: watch("b") });
  await begun(3);
  writes[0].resolve();
  await expect.poll(events).toHaveLength(1);
  sensor.set("b", true);
  sensor.set("a", false);
  writes[3].resolve();
  await expect.poll(events).toHaveLength(2);
  writes[4].resolve();
  await expect.poll(events).toEqual([
    { x: PERMIT, y: DENY, z: DENY },
    { x: DENY, y: DENY, z: DENY },
    { x: DENY, y: PERMIT, z: PERMIT },
  ]);
});

test("a write may end while the server drains, and is given up after that", async () => {
  const patient = await serveWithLog({ drainTimeoutMs: 60_000 });
  const granted = patient.post("decide-once", ECHO);
  await patient.begun(1);
  const closing = patient.close();
  patient.writes[0].resolve();
  expect(await (await granted).json()).toMatchObject(PERMIT);
  await closing;

  const hasty = await serveWithLog();
  const refused = hasty.post("decide-once", ECHO);
  await hasty.begun(1);
  await hasty.close();
  expect(await (await refused).json()).toEqual(INDETERMINATE);
});
