import { evaluate } from "@geosapl/pdp";
import { describe, expect, onTestFinished, test } from "vitest";
import { hasMosquitto, startMosquitto } from "../support/mosquitto.ts";
import { ANYONE, openPdp, verdictsOf } from "../support/pdp.ts";

test.each([
  ['"a/#/b", "a"', "argument 1: in a topic"],
  ['"a/+", ["a/b", "a/+"]', "argument 2: a topic must not hold the wildcards"],
  ['"a/+", [1]', "argument 2: expected a topic as a string"],
  [`"a/+", ${JSON.stringify(Array(33).fill("a"))}`, "more than 32 topics"],
  [`"a/+", ["${"a".repeat(8193)}"]`, "more than 8192 bytes"],
])("matching refuses bad arguments (%#)", async (args, message) => {
  expect((await evaluate(`mqtt.isMatchingAllTopics(${args})`)).message).toContain(message);
});

describe.skipIf(!hasMosquitto)("a PERMIT that rests on Mosquitto", () => {
  const PASSWORD = "correct-horse";

  async function setUp(password = PASSWORD) {
    const broker = await startMosquitto({ users: { pdp: PASSWORD }, tls: true });
    onTestFinished(() => broker.stop());
    const site = { name: "site", brokerAddress: "127.0.0.1", brokerPort: broker.port, clientId: "same", tls: true };
    // With the default of maxLagMs, lag and silence would race to be the cause.
    const mqtt = { defaultBrokerConfigName: "site", maxPayloadSize: 100, silenceTimeoutMs: 2000, maxLagMs: 60_000 };
    const options = {
      documents: ['policy "p" permit "door".<mqtt.messages(1)>.load < 5;'],
      config: {
        variables: { mqtt: { ...mqtt, brokerConfig: [{ ...site, tlsTrustStore: broker.certificateFile }] } },
        secrets: { mqtt: { site: { username: "pdp", password } } },
      },
    };
    const good = () => broker.publish("door", '{"load": 1}', { retain: true });
    await good();
    const pdp = await openPdp(options);
    return { broker, options, good, pdp, verdicts: await verdictsOf(pdp.decide(ANYONE)) };
  }

  test.each([
    ["is killed", (broker) => broker.stop(), (broker) => broker.restart(), /connect/i],
    ["hangs", (broker) => broker.hang(), (broker) => broker.resume(), /silent|answer/i],
    ["sends garbage", (broker) => broker.publish("door", "{", { contentType: "application/json" }), () => 0, /JSON/],
    ["sends too much", (broker) => broker.publish("door", "x".repeat(101)), () => 0, /maxPayloadSize/],
  ])("ends when the broker %s, with the cause named, and comes back unaided", async (_, harm, mend, cause) => {
    const { broker, good, pdp, verdicts } = await setUp();
    await expect.poll(() => verdicts.at(-1)).toBe("PERMIT");
    await harm(broker);
    await expect.poll(() => verdicts.at(-1)).toBe("INDETERMINATE");
    const explanation = await pdp.explain(ANYONE);
    expect(explanation.reason).toMatch(cause);
    expect(JSON.stringify([explanation, pdp.logged])).not.toContain(PASSWORD);
    await mend(broker);
    await good();
    await expect.poll(() => verdicts.at(-1)).toBe("PERMIT");
  });

  test("is never given while the broker refuses the password", async () => {
    const { pdp, verdicts } = await setUp("wrong-horse");
    await expect.poll(async () => (await pdp.explain(ANYONE)).reason).toMatch(/refused.*authorized/i);
    expect([verdicts, pdp.logged.join().includes("horse")]).toEqual([["INDETERMINATE"], false]);
  });

  test("stands when a second PDP with the same settings connects, and close disconnects both", async () => {
    const { broker, options, pdp, verdicts } = await setUp();
    const second = await openPdp(options);
    await expect.poll(async () => (await second.decideOnce(ANYONE)).decision).toBe("PERMIT");
    await broker.publish("door", '{"load": 9}');
    await expect.poll(() => verdicts.slice(-2)).toEqual(["PERMIT", "DENY"]);
    await Promise.all([pdp.close(), second.close()]);
    await expect.poll(() => broker.log().match(/Client same\S+ (disconnected|closed)/g)?.length).toBe(2);
    expect(broker.log().match(/ as same/g)).toHaveLength(2);
  });
});
