import { once } from "node:events";
import { AccessDeniedError, enforce, guardSocket, guardStream } from "@geosapl/client";
import { createPdp, parseJson } from "@geosapl/pdp";
import { Findings, Folder, openSandbox } from "@geosapl/pdp/internal";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { folderWith } from "../support/cli.ts";
import { deciding, PERMIT, quiet, scriptedPdp, settle, subscription } from "./support.ts";

const fail = () => Promise.reject(new Error("disk full"));
const denialsOf = (hook) => hook.mock.calls.map(([denial]) => denial);
const silence = () => ({ [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) });

/** The real engine, with a truck whose fix is good for a second. */
async function yard() {
  const folder = folderWith({
    "pdp.json":
      '{"algorithm": {"votingMode": "PRIORITY_DENY", "defaultDecision": "DENY", "errorHandling": "PROPAGATE"}}',
    "a.sapl": 'policy "in the yard" permit {"mqtt": "truck"}.<location.inside(fences.yard, {"maxAgeMs": 1000})>;',
    "fences/yard.wkt": "POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))",
  });
  const { engine, clock, script } = await openSandbox(await new Folder(folder).read(new Findings()), { startMs: 1e12 });
  onTestFinished(() => engine.close());
  script.report({ mqtt: "truck" }, { lon: 1, lat: 1, tst: clock.now() / 1000 });
  return { pdp: engine, age: () => clock.advanceTo(clock.now() + 2000) };
}

describe("enforce", () => {
  it("gives the hook the reason of a stale fix, and keeps it out of the error and the permit", async () => {
    const { pdp, age } = await yard();
    const onDeny = vi.fn();
    expect((await enforce(pdp, subscription, { onDeny })).decision).toStrictEqual(PERMIT);
    age();
    const error = await enforce(pdp, subscription, { onDeny }).catch((cause) => cause);
    expect([error.message, error.decision]).toStrictEqual([
      "access denied: the decision is INDETERMINATE",
      { decision: "INDETERMINATE" },
    ]);
    expect(denialsOf(onDeny)).toMatchObject([{ cause: "decision", reason: expect.stringContaining("maxAgeMs") }]);
  });

  it("evaluates once, and hands the explanation on whole", async () => {
    const explanation = { decision: "DENY", reason: "why", documents: [], attributes: [], more: 1 };
    const pdp = { decideOnce: vi.fn(), explain: vi.fn(async () => explanation) };
    const onDeny = vi.fn();
    await expect(enforce(pdp, subscription, { onDeny })).rejects.toThrow(AccessDeniedError);
    expect(denialsOf(onDeny)[0].explanation).toBe(explanation);
    expect([pdp.explain.mock.calls.length, pdp.decideOnce.mock.calls.length]).toEqual([1, 0]);
  });

  it.each([{}, { onDeny() {}, explain: false }])("asks for no explanation with %o", async (options) => {
    const pdp = { ...deciding(PERMIT), explain: vi.fn() };
    await enforce(pdp, subscription, options);
    expect(pdp.explain).not.toHaveBeenCalled();
  });

  it("keeps the constraints of an explained decision", async () => {
    const pdp = await createPdp({ documents: ['policy "p" permit obligation "a" advice "b" transform null'] });
    onTestFinished(() => pdp.close());
    const { decision } = await enforce(pdp, subscription, { onDeny() {}, handlers: { a() {} } });
    expect(decision).toStrictEqual(await pdp.decideOnce(subscription));
    const onDeny = vi.fn();
    await expect(enforce(pdp, subscription, { onDeny, logger: quiet })).rejects.toThrow("has no handler");
    expect(denialsOf(onDeny)).toMatchObject([{ cause: "obligation", reason: 'the obligation "a" has no handler' }]);
  });

  it.each([
    ["failure", { decideOnce: fail }, {}, "disk full"],
    ["aborted", deciding(PERMIT), { signal: AbortSignal.abort() }, "aborted"],
    ["aborted", deciding({ decision: "INDETERMINATE" }), { signal: AbortSignal.abort() }, "INDETERMINATE"],
  ])("tells of the cause %s (%#)", async (cause, pdp, options, message) => {
    const onDeny = vi.fn();
    await expect(enforce(pdp, subscription, { ...options, onDeny })).rejects.toThrow(message);
    expect(denialsOf(onDeny)).toMatchObject([{ cause }]);
  });

  it.each([fail, () => parseJson(""), () => new Promise(() => {})])("logs a hook that fails (%#)", async (onDeny) => {
    const warn = vi.fn();
    const options = { onDeny, handlerTimeoutMs: 5, logger: { warn } };
    await expect(enforce(deciding({ decision: "DENY" }), subscription, options)).rejects.toThrow(AccessDeniedError);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("onDeny failed: ")]]);
  });

  it("refuses a hook that is no function", async () => {
    await expect(enforce(deciding(PERMIT), subscription, { onDeny: 1 })).rejects.toThrow("onDeny must be a function");
  });
});

describe("a stream", () => {
  async function start(pdp, options) {
    const onDeny = vi.fn(fail);
    const feed = guardStream(pdp, subscription, silence, { onDeny, logger: quiet, ...options });
    const ended = feed.next().catch((cause) => cause);
    await settle();
    return { feed, ended, denials: () => denialsOf(onDeny) };
  }

  it("tells of each pause and of the end, though the hook rejects", async () => {
    const pdp = scriptedPdp();
    const { ended, denials } = await start(pdp, { indeterminate: "pause" });
    await pdp.say("PERMIT", "SUSPEND", "INDETERMINATE", "PERMIT", "DENY");
    expect(await ended).toBeInstanceOf(AccessDeniedError);
    expect(denials().map(({ decision, isPause }) => [decision.decision, isPause])).toEqual([
      ["SUSPEND", true],
      ["INDETERMINATE", true],
      ["DENY", false],
    ]);
  });

  it.each([
    ["obligation", (pdp) => pdp.say({ ...PERMIT, obligations: ["log"] })],
    ["decision", (pdp) => pdp.say({ decision: "DENY", obligations: ["log"] })],
    ["failure", (pdp) => pdp.sinks.forEach((sink) => sink.end())],
  ])("tells once of the cause %s", async (cause, act) => {
    const pdp = scriptedPdp();
    const { ended, denials } = await start(pdp);
    await act(pdp);
    expect(await ended).toBeInstanceOf(AccessDeniedError);
    expect(denials()).toMatchObject([{ cause, subscription, isPause: false }]);
  });

  it("stays paused though the hook changes the decision", async () => {
    const [pdp, onPermit] = [scriptedPdp(), vi.fn()];
    const { feed } = await start(pdp, { onPermit, onDeny: ({ decision }) => (decision.decision = "PERMIT") });
    await pdp.say("SUSPEND");
    expect(onPermit).not.toHaveBeenCalled();
    await feed.return();
  });

  it("tells nothing when its reader leaves", async () => {
    const { feed, denials } = await start(scriptedPdp());
    await feed.return();
    expect(denials()).toEqual([]);
  });

  it("has the reason when a fix grows stale", async () => {
    const { pdp, age } = await yard();
    const { ended, denials } = await start(pdp);
    age();
    expect((await ended).message).toBe("access denied: the decision is INDETERMINATE");
    expect(denials()).toMatchObject([{ explanation: { reason: expect.stringContaining("maxAgeMs") } }]);
  });
});

it.each([
  ["sends a last message", (socket) => socket.send("why"), ["why"], 1008],
  ["closes by itself", (socket) => socket.close(4003), [], 4003],
  ["rejects", fail, [], 1008],
  ["sends through the guard", (_, guarded) => guarded.send("cargo"), [], 1008],
])("a socket closes after a hook that %s", async (_, act, messages, code) => {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  onTestFinished(() => server.close());
  await once(server, "listening");
  const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
  const heard = [];
  const closed = once(
    client.on("message", (data) => heard.push(String(data))),
    "close",
  );
  const [socket] = await once(server, "connection");
  const pdp = scriptedPdp();
  const onDeny = async () => (await settle(), act(socket, guarded));
  const guarded = guardSocket(pdp, subscription, socket, { onDeny, logger: quiet });
  await pdp.say("PERMIT");
  await pdp.say("DENY");
  expect([(await closed)[0], heard]).toEqual([code, messages]);
});
