import { EventEmitter, on, once } from "node:events";
import { AccessDeniedError, guardSocket, guardStream } from "@geosapl/client";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { PERMIT, quiet, scriptedPdp, settle, subscription } from "./support.ts";

async function start(options) {
  const pdp = scriptedPdp();
  const source = new EventEmitter();
  const feed = guardStream(pdp, subscription, () => on(source, "item"), { logger: quiet, ...options });
  const seen = [];
  const ended = (async () => {
    for await (const item of feed) seen.push(item?.[0] ?? item);
  })().catch((error) => error);
  const emit = (item) => (source.emit("item", item), settle());
  return { pdp, feed, seen, ended, emit, held: () => [pdp.sinks.size, source.listenerCount("item")] };
}

describe("guardStream", () => {
  it.each(["SUSPEND", "INDETERMINATE"])("passes only what is produced under a PERMIT, around %s", async (pause) => {
    const { pdp, seen, emit, held } = await start({ indeterminate: "pause" });
    await emit(1);
    await pdp.say("PERMIT");
    await emit(2);
    await pdp.say(pause);
    expect(held()).toEqual([1, 0]);
    await emit(3);
    await pdp.say("PERMIT");
    await emit(4);
    expect(seen).toEqual([2, 4]);
  });

  it("keeps nothing from a pause for a reader that was busy", async () => {
    const [pdp, source] = [scriptedPdp(), new EventEmitter()];
    const feed = guardStream(pdp, subscription, () => on(source, "item"));
    const first = feed.next();
    await pdp.say("PERMIT");
    source.emit("item", 1);
    await first;
    await pdp.say("SUSPEND");
    source.emit("item", 2);
    await pdp.say("PERMIT");
    const second = feed.next();
    await settle();
    source.emit("item", 3);
    expect((await second).value).toEqual([3]);
  });

  it.each([
    ...["DENY", "INDETERMINATE", "NOT_APPLICABLE"].map((decision) => ({ decision })),
    ...["PERMIT", "SUSPEND"].map((decision) => ({ decision, obligations: ["unknown"] })),
  ])("ends on %j", async (decision) => {
    const { pdp, ended, held } = await start();
    await pdp.say("PERMIT");
    await pdp.say(decision);
    expect(await ended).toMatchObject({ name: "AccessDeniedError", decision });
    expect(held()).toEqual([0, 0]);
  });

  it("passes nothing while handlers run, nor under a PERMIT that was overtaken", async () => {
    let finish;
    const { pdp, seen, emit } = await start({ handlers: { slow: () => new Promise((done) => (finish = done)) } });
    await pdp.say("PERMIT");
    await pdp.say({ ...PERMIT, obligations: ["slow"] });
    await emit(1);
    await pdp.say("SUSPEND");
    finish();
    await settle();
    await emit(2);
    await pdp.say({ ...PERMIT, resource: null });
    await emit(3);
    expect(seen).toEqual([null]);
  });

  it("ends when the decisions do, or outrun the handlers", async () => {
    const [first, second] = [await start(), await start()];
    await first.pdp.say("PERMIT");
    for (const sink of first.pdp.sinks) sink.end();
    expect(await first.ended).toBeInstanceOf(AccessDeniedError);
    await second.pdp.say(...Array(1001).fill("SUSPEND"));
    expect((await second.ended).message).toContain("fell behind");
  });

  it.each(["return", "abort"])("lets go of everything on %s while it waits", async (how) => {
    const controller = new AbortController();
    const { pdp, feed, ended, held } = await start({ signal: controller.signal });
    await pdp.say("PERMIT");
    await (how === "abort" ? controller.abort() : feed.return());
    expect(await ended).toBeUndefined();
    await expect.poll(held).toEqual([0, 0]);
  });
});

describe("guardSocket", () => {
  async function connect(options) {
    const pdp = scriptedPdp();
    const server = new WebSocketServer({ port: 0, host: "127.0.0.1" });
    await once(server, "listening");
    const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
    onTestFinished(() => (client.terminate(), server.close()));
    const [[socket]] = await Promise.all([once(server, "connection"), once(client, "open")]);
    return { pdp, client, socket, guarded: guardSocket(pdp, subscription, socket, options) };
  }

  it("guards both directions, and closes on DENY", async () => {
    const [onMessage, received] = [vi.fn(), []];
    const { pdp, client, socket, guarded } = await connect({ onMessage });
    client.on("message", (data) => received.push(String(data)));
    const decisions = [[], ["PERMIT"], ["SUSPEND"], [{ ...PERMIT, resource: [false, 2n ** 64n] }]];
    for (const [step, decision] of decisions.entries()) {
      await pdp.say(...decision);
      guarded.send(`${step}`);
      client.send(`${step}`);
      await once(socket, "message");
    }
    const closed = once(client, "close");
    await pdp.say("DENY");
    expect(guarded.send("late")).toBe(false);
    expect((await closed)[0]).toBe(1008);
    expect(received).toEqual(["1", "[false,18446744073709551616]"]);
    expect(onMessage.mock.calls.map(([data]) => String(data))).toEqual(["1", "3"]);
  });

  it("releases the subscription of a client that leaves", async () => {
    const { pdp, client } = await connect();
    expect(pdp.sinks.size).toBe(1);
    client.terminate();
    await expect.poll(() => pdp.sinks.size).toBe(0);
  });

  it("gives up a client that does not read", async () => {
    const { pdp, guarded } = await connect({ maxBufferedBytes: 1000 });
    await pdp.say("PERMIT");
    const megabyte = new Uint8Array(2 ** 20);
    expect(Array.from({ length: 64 }, () => guarded.send(megabyte))).toContain(false);
    expect(pdp.sinks.size).toBe(0);
  });
});
