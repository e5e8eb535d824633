import { VirtualClock } from "@geosapl/pdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ANYONE, openPdp, sensors, verdictsOf } from "../support/pdp.ts";

async function setUp(body, options = {}) {
  const sensor = sensors();
  const clock = new VirtualClock();
  const pdp = await openPdp({
    documents: [`policy "p" permit ${body}`],
    libraries: [sensor.library],
    clock,
    ...options,
  });
  return { sensor, clock, pdp };
}

const as = (subject) => ({ ...ANYONE, subject });

async function take(iterator, count) {
  const values = [];
  while (values.length < count) values.push((await iterator.next()).value);
  return values;
}

describe("a stream", () => {
  test("says nothing until its attribute has a value, and then only what changes", async () => {
    const { sensor, pdp } = await setUp('"a".<sensor.value> > 0;');
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    expect(verdicts).toEqual([]);
    for (const value of [1, 2, 0, -1, 3, "text"]) sensor.set("a", value);
    expect(verdicts).toEqual(["PERMIT", "DENY", "PERMIT", "INDETERMINATE"]);
  });

  test("gives a loop every change of a burst, in order", async () => {
    const { sensor, pdp } = await setUp('"a".<sensor.value>;');
    const iterator = pdp.decide(ANYONE)[Symbol.asyncIterator]();
    for (const value of [true, false, true]) sensor.set("a", value);
    expect((await take(iterator, 3)).map(({ decision }) => decision)).toEqual(["PERMIT", "DENY", "PERMIT"]);
  });

  test("skips to the newest only past the backlog", async () => {
    const { sensor, pdp } = await setUp('obligation "a".<sensor.value>', { maxBacklog: 3 });
    const iterator = pdp.decide(ANYONE)[Symbol.asyncIterator]();
    for (const value of [1, 2, 3]) sensor.set("a", value);
    expect((await take(iterator, 3)).flatMap(({ obligations }) => obligations)).toEqual([1, 2, 3]);
    for (const value of [4, 5, 6, 7]) sensor.set("a", value);
    expect((await iterator.next()).value.obligations).toEqual([7]);
  });

  test("goes on for all when one consumer throws", async () => {
    const { sensor, pdp } = await setUp('"a".<sensor.value>;');
    pdp.decide(ANYONE).subscribe(() => {
      throw new Error("at once");
    });
    pdp.decide(ANYONE).subscribe(() => Promise.reject(new Error("later")));
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    sensor.set("a", true);
    sensor.set("a", false);
    expect(verdicts).toEqual(["PERMIT", "DENY"]);
    await expect.poll(() => pdp.logged.length).toBe(4);
  });

  test("withdraws a PERMIT whose new evaluation has to wait", async () => {
    const { sensor, clock, pdp } = await setUp('"which".<sensor.value>.<sensor.value>;');
    sensor.set("which", "a");
    sensor.set("a", true);
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    sensor.set("which", "b");
    clock.advance(99);
    expect(verdicts).toEqual(["PERMIT"]);
    clock.advance(1);
    sensor.set("b", true);
    expect(verdicts).toEqual(["PERMIT", "INDETERMINATE", "PERMIT"]);
  });

  test("ends on abort, and a waiting one-shot is INDETERMINATE", async () => {
    const { pdp } = await setUp('"a".<sensor.value>;');
    const controller = new AbortController();
    const next = pdp.decide(ANYONE, controller)[Symbol.asyncIterator]().next();
    const once = pdp.decideOnce(ANYONE, controller);
    controller.abort();
    expect(await next).toEqual({ done: true, value: undefined });
    expect(await once).toEqual({ decision: "INDETERMINATE" });
  });

  test("keeps a copy of the subscription, and hands out copies", async () => {
    const { sensor, pdp } = await setUp('"a".<sensor.value>; subject.role == "driver"; obligation {"log": [1]}');
    const subscription = as({ role: "driver" });
    const decided = pdp.decideOnce(subscription);
    subscription.subject.role = "thief";
    sensor.set("a", true);
    (await decided).obligations[0].log.push(2);
    expect(await pdp.decideOnce(as({ role: "driver" }))).toEqual({ decision: "PERMIT", obligations: [{ log: [1] }] });
  });

  test("ends on the decision that a fresh PDP gives at once", async () => {
    const read = fc.constantFrom("a", "b", "c").map((name) => `"${name}".<sensor.value>`);
    const { condition } = fc.letrec((tie) => ({
      condition: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(read, fc.constant('"pick".<sensor.value>.<sensor.value>')),
        tie("condition").map((inner) => `!(${inner})`),
        fc
          .tuple(tie("condition"), fc.constantFrom("&&", "||", "&", "|", "^", "=="), tie("condition"))
          .map((parts) => `(${parts.join(" ")})`),
      ),
    }));
    const policy = fc.tuple(fc.constantFrom("permit", "deny", "suspend"), condition, fc.option(read));
    const update = fc.oneof(
      fc.tuple(fc.constantFrom("a", "b", "c"), fc.constantFrom(true, false, true, false, 7, new Error("lost"))),
      fc.tuple(fc.constant("pick"), fc.constantFrom("a", "b", "c", 7)),
    );
    const algorithm = fc.constantFrom(
      "DENY_OVERRIDES",
      "PERMIT_OVERRIDES",
      "DENY_UNLESS_PERMIT",
      "ONLY_ONE_APPLICABLE",
    );
    const inputs = [fc.array(policy, { minLength: 1, maxLength: 3 }), algorithm, fc.array(update, { maxLength: 20 })];
    await fc.assert(
      fc.asyncProperty(...inputs, async (policies, algorithm, updates) => {
        const documents = policies.map(
          ([effect, body, duty], n) => `policy "${n}" ${effect} ${body}; ${duty ? `obligation ${duty}` : ""}`,
        );
        const sensor = sensors();
        const options = { documents, config: { algorithm }, libraries: [sensor.library], clock: new VirtualClock() };
        let last;
        (await openPdp(options)).decide(ANYONE).subscribe((decision) => (last = decision));
        await Promise.resolve();
        const first = Object.entries({ pick: "a", a: true, b: false, c: true });
        for (const [name, value] of [...first, ...updates]) sensor.set(name, value);
        expect(last).toEqual(await (await openPdp(options)).decideOnce(ANYONE));
      }),
      { numRuns: 300 },
    );
  });
});

describe("several subscriptions", () => {
  test("decideAll waits for each, and those that rest on one fact turn together", async () => {
    const { sensor, pdp } = await setUp("subject.<sensor.value>;");
    const seen = [];
    pdp.decideAll({ x: as("a"), y: as("a"), z: as("b") }).subscribe((all) =>
      seen.push(
        Object.values(all)
          .map(({ decision }) => decision[0])
          .join(""),
      ),
    );
    await Promise.resolve();
    sensor.set("a", true);
    sensor.set("b", false);
    sensor.set("a", false);
    expect(seen).toEqual(["PPD", "DDD"]);
    expect(await pdp.decideAllOnce({ z: as("b") })).toEqual({ z: { decision: "DENY" } });
    expect(await pdp.decideAllOnce({})).toEqual({});
  });

  test("decideEach loses no subscription's newest decision to another's flood", async () => {
    const { sensor, pdp } = await setUp("subject.<sensor.value>;", { maxBacklog: 2 });
    const iterator = pdp.decideEach({ quiet: as("a"), busy: as("b") })[Symbol.asyncIterator]();
    sensor.set("a", true);
    await iterator.next();
    sensor.set("a", false);
    for (let turn = 0; turn < 100; turn++) sensor.set("b", turn % 2 === 0);
    expect((await iterator.next()).value).toEqual({ subscriptionId: "quiet", decision: { decision: "DENY" } });
  });

  test("decideEach answers more subscriptions than the backlog holds", async () => {
    const { pdp } = await setUp("", { maxBacklog: 2 });
    const ids = [..."abcdefgh"];
    const iterator = pdp.decideEach(Object.fromEntries(ids.map((id) => [id, ANYONE])))[Symbol.asyncIterator]();
    expect((await take(iterator, ids.length)).map(({ subscriptionId }) => subscriptionId)).toEqual(ids);
  });
});

describe("the broker", () => {
  test("shares a source, and lets it go shortly after its last reader", async () => {
    const { sensor, clock, pdp } = await setUp("subject.<sensor.value>;");
    const stops = ["a", "a", "b"].map((name) => pdp.decide(as(name)).subscribe(() => undefined));
    expect(sensor.open()).toEqual(["a", "b"]);
    stops[0]();
    stops[2]();
    clock.advance(3000);
    expect(sensor.open()).toEqual(["a"]);
    stops[1]();
    clock.advance(3000);
    expect([sensor.open(), clock.pending]).toEqual([[], 0]);
  });

  test("does not share between different subscription secrets, or a fresh call", async () => {
    const { sensor, pdp } = await setUp('"a".<sensor.value> | "b".<sensor.value[{"fresh": true}]>;');
    for (const token of ["one", "one", "two"]) pdp.decide({ ...ANYONE, secrets: { token } }).subscribe(() => undefined);
    expect(sensor.open()).toEqual(["a", "a", "b", "b", "b"]);
  });

  test("holds only what the last evaluation read", async () => {
    const { sensor, clock, pdp } = await setUp('"alarm".<sensor.value> || "truck".<sensor.value>;');
    await verdictsOf(pdp.decide(ANYONE));
    sensor.set("alarm", false);
    expect(sensor.open()).toEqual(["alarm", "truck"]);
    sensor.set("alarm", true);
    clock.advance(3000);
    expect(sensor.open()).toEqual(["alarm"]);
  });

  test("makes silence an error, and keeps listening", async () => {
    const { sensor, clock, pdp } = await setUp('"a".<sensor.value[{"initialTimeOutMs": 500}]> != true;');
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    clock.advance(500);
    expect((await pdp.explain(ANYONE)).reason).toBe('policy "p" failed: sensor.value: no value within 500 ms');
    sensor.set("a", false);
    expect(verdicts).toEqual(["INDETERMINATE", "PERMIT"]);
  });

  test("ends a PERMIT when its source fails, names the cause without secrets, and retries", async () => {
    const { sensor, clock, pdp } = await setUp('"a".<sensor.value>;', { config: { secrets: { key: "hunter22" } } });
    sensor.set("a", true);
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    sensor.fail("a", "refused hunter22");
    expect((await pdp.explain(ANYONE)).attributes).toEqual([
      { name: "sensor.value", entity: "a", arguments: [], error: "sensor.value: refused ***", code: "SOURCE_FAILED" },
    ]);
    expect(pdp.status()).toMatchObject({
      streams: 1,
      sources: { open: 1, failing: [{ attribute: "sensor.value", count: 1 }] },
    });
    sensor.set("a", true);
    clock.advance(1500);
    expect([verdicts, sensor.starts]).toEqual([["PERMIT", "INDETERMINATE", "PERMIT"], 2]);
  });

  test("keeps the first value for the head form", async () => {
    const { sensor, pdp } = await setUp('"a".|<sensor.value>; "b".<sensor.value>;');
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    for (const [name, value] of [
      ["a", true],
      ["b", true],
      ["a", false],
      ["b", false],
      ["b", true],
    ])
      sensor.set(name, value);
    expect(verdicts).toEqual(["PERMIT", "DENY", "PERMIT"]);
  });

  test("answers decideOnceSync with INDETERMINATE until the source that it started has a value", async () => {
    const { sensor, pdp } = await setUp('"a".<sensor.value>;');
    expect(pdp.decideOnceSync(ANYONE)).toEqual({ decision: "INDETERMINATE" });
    sensor.set("a", true);
    expect([pdp.decideOnceSync(ANYONE), sensor.starts]).toEqual([{ decision: "PERMIT" }, 1]);
  });

  test("on close withdraws each PERMIT, ends the streams and leaves no source or timer", async () => {
    const { sensor, clock, pdp } = await setUp("subject.<sensor.value>;");
    sensor.set("a", true);
    const seen = [];
    pdp.decide(as("a")).subscribe(
      ({ decision }) => seen.push(decision),
      () => seen.push("end"),
    );
    const waiting = pdp.decideOnce(as("b"));
    await pdp.close();
    expect(seen).toEqual(["PERMIT", "INDETERMINATE", "end"]);
    expect([await waiting, await pdp.decideOnce(as("a"))]).toEqual(Array(2).fill({ decision: "INDETERMINATE" }));
    expect([sensor.open(), clock.pending]).toEqual([[], 0]);
  });
});
