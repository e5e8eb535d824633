// Streams and polls over HTTP, Traccar's included, when the PDP is slow or stands still.
import { createServer } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import { defineFunction, defineLibrary, param } from "@geosapl/pdp";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { WebSocketServer } from "ws";
// @ts-expect-error -- plain JavaScript, which the examples share
import { TraccarStandIn } from "../../examples/support/traccar-stand-in.js";
import { IN, OUT, YARD } from "../location/support.ts";
import { ANYONE, openPdp, verdictsOf } from "../support/pdp.ts";
import { pausableClock } from "../support/stepped-clock.ts";
import { call, listen, reading, SSE, web } from "./http-support.ts";

vi.setConfig({ testTimeout: 30_000 });
const until = (check) => vi.waitFor(check, { timeout: 15_000, interval: 5 });

async function eventServer() {
  const open = [];
  const { url } = await web((_, response) => open.push(response.writeHead(200, SSE).flushHeaders() ?? response));
  return {
    verb: "get",
    settings: { baseUrl: url, accept: "text/event-stream" },
    connected: () => until(() => expect(open).toHaveLength(1)),
    send: (...texts) => open[0].write(texts.map((text) => `data: ${text}\n\n`).join("")),
  };
}

async function socketServer(options = {}) {
  const server = createServer();
  const sockets = new WebSocketServer({ server, ...options });
  const { clients } = sockets;
  const pinged = new Promise((resolve) => sockets.once("connection", (client) => client.once("ping", resolve)));
  const { port } = await listen(server);
  return {
    verb: "websocket",
    settings: { baseUrl: `ws://127.0.0.1:${port}` },
    clients,
    pinged,
    connected: () => until(() => expect(clients.size).toBe(1)),
    send: (...texts) => texts.forEach((text) => [...clients][0].send(text)),
  };
}

const STREAMS = [
  ["an event stream", eventServer],
  ["a WebSocket", socketServer],
  ["a WebSocket that answers no ping", () => socketServer({ autoPong: false })],
];

describe.each(STREAMS)("%s", (_, start) => {
  async function yard(options = {}) {
    const [server, clock] = [await start(), pausableClock()];
    const device = JSON.stringify({ http: server.settings });
    const pdp = await openPdp({
      documents: [`policy "p" permit ${device}.<location.inside(fences.yard, ${JSON.stringify(options)})>;`],
      fences: { yard: YARD },
      clock,
    });
    const verdicts = [];
    pdp.decideExplained(ANYONE).subscribe(({ decision, code }) => verdicts.push(code ?? decision));
    await server.connected();
    const fix = (place) => JSON.stringify({ ...place, time: clock.now() });
    return { server, clock, pdp, verdicts, fix };
  }

  test("skips a backlog that takes too long, and ends on its last value", async () => {
    const [server, clock] = [await start(), pausableClock()];
    const slow = defineFunction({
      name: "work",
      parameters: [param.any("value")],
      run: (value) => (clock.pause(300), value),
    });
    const { follow } = await reading(`slow.work(${call(server.verb, server.settings)})`, {
      clock,
      libraries: [defineLibrary({ name: "slow", functions: [slow] })],
    });
    const values = follow();
    await server.connected();
    server.send(...Array.from({ length: 500 }, (_, index) => String(index)));
    await until(() => expect(values.at(-1)).toBe(499));
    expect(values).toEqual([0, 1, 2, 3, 4, 5, 6, "error", 499]);
  });

  test("answers no question from before a pause, and keeps the dwell", async () => {
    const { server, clock, pdp, verdicts, fix } = await yard({ dwellMs: 1000 });
    server.send(fix(IN));
    await until(() => expect(verdicts).toEqual(["DENY"]));
    await until(() => (clock.advance(50), expect(verdicts.at(-1)).toBe("PERMIT")));
    clock.pause(10_000);
    expect(await pdp.explain(ANYONE)).toMatchObject({ decision: "INDETERMINATE", code: "LAGGING" });
    await until(() => expect(verdicts.slice(-2)).toEqual(["LAGGING", "PERMIT"]));
  });

  test("does not end a dwell ahead of an exit that waits", async () => {
    const { server, clock, verdicts, fix, pdp } = await yard({ dwellMs: 1000 });
    server.send(fix(IN));
    await until(() => expect(verdicts).toEqual(["DENY"]));
    clock.advance(900);
    server.send(fix(OUT));
    // An event leaves at the end of this tick.
    await new Promise((resolve) => process.nextTick(resolve));
    clock.advance(200);
    await until(() => expect(JSON.stringify([...pdp.devices()])).toContain(String(OUT.lon)));
    expect(verdicts).toEqual(["DENY"]);
  });

  test("an unreadable message does not end the lag", async () => {
    const { server, clock, verdicts, fix } = await yard();
    server.send(fix(OUT));
    await until(() => expect(verdicts).toEqual(["DENY"]));
    clock.pause(10_000);
    const entry = fix(IN);
    clock.pause(1);
    server.send("{", entry, fix(OUT));
    await until(() => expect([verdicts.length > 1, verdicts.at(-1)]).toEqual([true, "DENY"]));
    expect(verdicts).not.toContain("PERMIT");
  });
});

test("a WebSocket whose line is held up lags, long before it counts as silent", async () => {
  const [server, clock] = [await socketServer(), pausableClock()];
  const { follow, read } = await reading(call("websocket", { ...server.settings, maxLagMs: 1000 }), { clock });
  const values = follow();
  await server.connected();
  const [client] = server.clients;
  await server.pinged;
  // It follows the first pong, so that has been read.
  server.send("1");
  await until(() => expect(values).toEqual([1]));
  client.pause();
  clock.advance(1001);
  expect(await read()).toMatch(/more than 1000 ms behind/);
  client.resume();
  await until(() => expect(values).toEqual([1, "error", 1]));
});

describe("a poll", () => {
  test("answers no question after a pause that is longer than its bound", async () => {
    const [{ url }, clock] = [await web((_, response) => response.end("1")), pausableClock()];
    const { follow, read } = await reading(call("get", { baseUrl: url }), { clock });
    const values = follow();
    await until(() => expect(values).toEqual([1]));
    clock.pause(6000);
    expect(await read()).toBe(1);
    clock.pause(1);
    expect(await read()).toMatch(/too slow to poll/);
    clock.advance(1000);
    await until(() => expect(values).toEqual([1, "error", 1]));
  });

  test("does not believe an answer that waited through a pause", async () => {
    const clock = pausableClock();
    const { url, asked } = await web((_, response) => {
      if (asked.length === 2) clock.pause(60_000);
      response.end(String(asked.length));
    });
    const values = (await reading(call("get", { baseUrl: url }), { clock })).follow();
    await until(() => expect(values).toEqual([1]));
    clock.advance(1000);
    await until(() => expect(values).toEqual([1, "error"]));
    clock.advance(250);
    await until(() => expect(values).toEqual([1, "error", 3]));
  });
});

describe("Traccar", () => {
  async function permitted(condition) {
    const [traccar, clock] = [await new TraccarStandIn().start(), pausableClock()];
    onTestFinished(() => traccar.stop());
    traccar.report(7, 48, 11);
    const pdp = await openPdp({
      documents: [`policy "p" permit ${condition};`],
      config: {
        variables: { TRACCAR_CONFIG: { baseUrl: traccar.url } },
        secrets: { traccar: { token: "stand-in-token" } },
      },
      clock,
    });
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    await until(() => expect(verdicts).toEqual(["PERMIT"]));
    return { traccar, clock, pdp, verdicts };
  }

  test("a backlog on the socket is left for the list", async () => {
    const { traccar, clock, verdicts } = await permitted("(7).<traccar.traccarPosition>.latitude == 48");
    await until(() => expect(traccar.requests.filter((each) => each === "GET /api/positions")).toHaveLength(2));
    await nextTurn();
    clock.pause(2500);
    for (const latitude of [49, 48, 49, 48, 49]) traccar.report(7, latitude, 11);
    await until(() => expect(verdicts.at(-1)).toBe("DENY"));
    expect(verdicts).toEqual(["PERMIT", "INDETERMINATE", "DENY"]);
  });

  test("a polled attribute answers no question after a pause", async () => {
    const { clock, pdp } = await permitted("<traccar.devices>[0].id == 7");
    clock.pause(4001);
    expect(await pdp.explain(ANYONE)).toMatchObject({ decision: "INDETERMINATE", code: "LAGGING" });
  });
});
