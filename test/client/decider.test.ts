import { startServer } from "@geosapl/server";
import { describe, expect, it, onTestFinished } from "vitest";
import { ANYONE, openPdp, sensors, verdictsOf } from "../support/pdp.ts";
import { collect, openRemote } from "./support.ts";

const documents = [
  'policy "door" permit action == "open"; resource.<sensor.value>;',
  'policy "echo" permit action == "echo"; obligation "log" advice { "to": subject } transform resource',
];
const config = { algorithm: { votingMode: "PRIORITY_DENY", defaultDecision: "DENY", errorHandling: "PROPAGATE" } };
const GATE = { ...ANYONE, resource: "gate" };
const [PERMIT, DENY, INDETERMINATE] = ["PERMIT", "DENY", "INDETERMINATE"].map((decision) => ({ decision }));

describe.each(["embedded", "remote"])("the %s PDP", (kind) => {
  async function open() {
    const world = sensors();
    world.set("door", true);
    world.set("gate", false);
    const pdp = await openPdp({ documents, config, libraries: [world.library], lingerMs: 1 });
    if (kind === "embedded") return { pdp, world };
    const server = await startServer({ pdp, port: 0, allowNoAuth: true });
    onTestFinished(() => server.close());
    return { pdp: openRemote({ url: server.url }), world };
  }

  it("decides once, with constraints, exact integers and dates", async () => {
    const { pdp } = await open();
    expect(await pdp.decideOnce(GATE)).toStrictEqual(DENY);
    const resource = { id: 2n ** 63n + 1n, at: new Date(0) };
    expect(await pdp.decideOnce({ subject: "Zoë", action: "echo", resource })).toStrictEqual({
      decision: "PERMIT",
      obligations: ["log"],
      advice: [{ to: "Zoë" }],
      resource: { id: 2n ** 63n + 1n, at: "1970-01-01T00:00:00.000Z" },
    });
    expect(await pdp.decideOnce({ subject: 1, action: "echo", resource: null })).toHaveProperty("resource", null);
  });

  it("streams every change, and the loss of a source", async () => {
    const { pdp, world } = await open();
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    await expect.poll(() => verdicts).toEqual(["PERMIT"]);
    world.set("door", false);
    world.set("door", true);
    world.fail("door", "unplugged");
    await expect.poll(() => verdicts).toEqual(["PERMIT", "DENY", "PERMIT", "INDETERMINATE"]);
  });

  it("ignores later changes of the subscription, and releases the source when a loop is left", async () => {
    const { pdp, world } = await open();
    const subscription = { ...ANYONE };
    const stream = pdp.decide(subscription);
    subscription.resource = "gate";
    for await (const decision of stream) {
      expect([decision, world.open()]).toEqual([PERMIT, ["door"]]);
      break;
    }
    await expect.poll(world.open).toEqual([]);
  });

  it("decides several subscriptions, each and together", async () => {
    const { pdp, world } = await open();
    const both = { door: ANYONE, gate: GATE };
    expect(await pdp.decideAllOnce(both)).toEqual({ door: PERMIT, gate: DENY });
    const [each, all] = [collect(pdp.decideEach(both)), collect(pdp.decideAll(both))];
    await expect.poll(() => [each.length, all.length]).toEqual([2, 1]);
    world.set("gate", true);
    await expect.poll(() => each.slice(2)).toEqual([{ subscriptionId: "gate", decision: PERMIT }]);
    await expect
      .poll(() => all)
      .toEqual([
        { door: PERMIT, gate: DENY },
        { door: PERMIT, gate: PERMIT },
      ]);
  });

  it("takes any id, and no ids", async () => {
    const { pdp } = await open();
    const decisions = await pdp.decideAllOnce({ ["__proto__"]: ANYONE, constructor: GATE });
    expect(Object.entries(decisions)).toEqual([
      ["__proto__", PERMIT],
      ["constructor", DENY],
    ]);
    expect(await pdp.decideAllOnce({})).toEqual({});
    const streams = [collect(pdp.decideAll({})), collect(pdp.decideEach({}))];
    await expect.poll(() => streams).toEqual([[{}, "end"], ["end"]]);
  });

  it("fails only the subscription that is not JSON, and throws for what is none", async () => {
    const { pdp } = await open();
    const bad = { subject: 1, action: "echo", resource: NaN };
    expect(await pdp.decideAllOnce({ bad, good: ANYONE })).toEqual({ bad: INDETERMINATE, good: PERMIT });
    await expect(pdp.decideOnce(null)).rejects.toThrow(TypeError);
    expect(() => pdp.decideAll([ANYONE])).toThrow(TypeError);
  });

  it("ends a stream and a waiting decision on abort", async () => {
    const { pdp } = await open();
    const controller = new AbortController();
    const values = collect(pdp.decide(ANYONE, controller));
    await expect.poll(() => values).toEqual([PERMIT]);
    const waiting = pdp.decideOnce({ ...ANYONE, resource: "mute" }, controller);
    controller.abort();
    expect([await waiting, values]).toEqual([INDETERMINATE, [PERMIT, "end"]]);
  });

  it("withdraws each PERMIT when it is closed, and permits nothing after", async () => {
    const { pdp } = await open();
    const all = collect(pdp.decideAll({ door: ANYONE, gate: GATE }));
    await expect.poll(() => all).toHaveLength(1);
    await pdp.close();
    expect(all.slice(1)).toEqual([{ door: INDETERMINATE, gate: DENY }, "end"]);
    expect(await pdp.decideOnce(ANYONE)).toEqual(INDETERMINATE);
    const late = collect(pdp.decide(ANYONE));
    await expect.poll(() => late).toEqual([INDETERMINATE, "end"]);
  });
});
