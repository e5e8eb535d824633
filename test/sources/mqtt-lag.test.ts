// While a test publishes through `execFileSync`, the PDP is paused: it shares the test's process.
import { execFileSync } from "node:child_process";
import { connect, createServer } from "node:net";
import { once } from "node:events";
import { connectAsync } from "mqtt";
import { describe, expect, onTestFinished, test } from "vitest";
import { IN, OUT, YARD } from "../location/support.ts";
import { hasMosquitto, startMosquitto } from "../support/mosquitto.ts";
import { at, mqttHost, started } from "../support/mqtt-host.ts";
import { openPdp, verdictsOf } from "../support/pdp.ts";
import { env } from "../support/programs.ts";
import { pausableClock, steppedClock } from "../support/stepped-clock.ts";

const VAN = { subject: "van", action: "open", resource: "door" };

function publishPaused({ port }, topic, lines, ...more) {
  const args = ["-h", "127.0.0.1", "-p", `${port}`, "-V", "5", "-q", "1", "-t", topic, "-l", ...more];
  execFileSync("mosquitto_pub", args, { env, input: lines.join("\n") });
}

/** Mosquitto as a broker that speaks only MQTT 3.1.1. */
async function withoutVersion5(broker) {
  const server = createServer((client) => {
    client.on("error", () => {});
    client.once("data", (hello) => {
      if (hello[8] === 5) return void client.end(Buffer.from([0x20, 2, 0, 1]));
      const upstream = connect(broker.port, "127.0.0.1").on("error", () => {});
      upstream.write(hello);
      client.setNoDelay().pipe(upstream.setNoDelay()).pipe(client);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address();
}

/** It hands on so little at a time that the PDP's own socket never fills. */
async function behindSlowLine(broker) {
  const server = createServer((client) => {
    const upstream = connect(broker.port, "127.0.0.1").on("error", () => {});
    client.on("error", () => {}).pipe(upstream.setNoDelay());
    client.on("close", () => upstream.destroy());
    upstream.on("data", (chunk) => {
      upstream.pause();
      client.write(chunk);
      setTimeout(() => upstream.resume(), 2);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address();
}

async function yard(broker, options = {}, variables = {}) {
  const clock = pausableClock();
  const pdp = await openPdp({
    documents: [
      `policy "p" permit {"mqtt": "vans/" + subject}.<location.inside(fences.yard, ${JSON.stringify(options)})>;`,
    ],
    fences: { yard: YARD },
    config: { variables: { mqtt: at(broker), ...variables } },
    clock,
  });
  return { pdp, clock };
}

describe.skipIf(!hasMosquitto)("with Mosquitto", () => {
  const fix = (place, clock) => JSON.stringify({ ...place, time: clock.now() });

  test("3,000 messages that come during a pause are all read", async () => {
    const broker = await started(startMosquitto());
    await broker.publish("t", "first", { retain: true });
    const watched = mqttHost(at(broker)).watch(["t", 1]);
    await watched.becomes("first");
    const lines = Array.from({ length: 3000 }, (_, index) => `n${index}`);
    publishPaused(broker, "t", lines);
    await watched.becomes("n2999");
    expect(watched.values).toEqual(["first", ...lines]);
  });

  test.each([
    ["its socket is full", (broker) => broker, 0, 12_000, 1000],
    ["the line is slow", behindSlowLine, 0, 12_000, 1000],
    ["its window is full, in MQTT 3.1.1", withoutVersion5, 1, 1500, 10],
  ])("what the broker drops when %s is an outage, and the retained state is read again", async (...row) => {
    const [, reach, qos, count, bytes] = row;
    const broker = await started(startMosquitto());
    await broker.publish("t", "first", { retain: true });
    const watched = mqttHost(at(await reach(broker), { silenceTimeoutMs: 600_000 })).watch(["t", qos]);
    await watched.becomes("first");
    publishPaused(broker, "t", [...Array(count).fill("x".repeat(bytes)), "last"], "-r");
    await watched.becomes(/may have dropped messages/);
    expect(broker.log()).toMatch(/being dropped/);
    await watched.recoversTo("last");
  });

  test("a question after a long pause is not answered from before it, and the exit that waited counts", async () => {
    const broker = await started(startMosquitto());
    const { pdp, clock } = await yard(broker);
    await broker.publish("vans/van", fix(IN, clock), { retain: true });
    const verdicts = await verdictsOf(pdp.decide(VAN));
    await expect.poll(() => verdicts).toEqual(["PERMIT"]);
    publishPaused(broker, "vans/van", [JSON.stringify(IN), JSON.stringify(OUT)]);
    clock.pause(2001);
    expect(await pdp.explain(VAN)).toMatchObject({ decision: "INDETERMINATE", code: "LAGGING" });
    await expect.poll(() => verdicts).toEqual(["PERMIT", "INDETERMINATE", "DENY"]);
    expect(pdp.logged.join()).toMatch(/more than 2000 ms behind/);
  });

  test("a dwell's timer does not run ahead of an exit that is in the socket", async () => {
    const broker = await started(startMosquitto());
    const { pdp, clock } = await yard(broker, { dwellMs: 400 });
    for (const van of ["van", "other"]) await broker.publish(`vans/${van}`, fix(IN, clock), { retain: true });
    const [left, stayed] = await Promise.all(
      ["van", "other"].map((subject) => verdictsOf(pdp.decide({ ...VAN, subject }))),
    );
    await expect.poll(() => [left, stayed]).toEqual([["DENY"], ["DENY"]]);
    publishPaused(broker, "vans/van", [JSON.stringify(OUT)]);
    clock.advance(400);
    await expect.poll(() => stayed).toEqual(["DENY", "PERMIT"]);
    expect(left).toEqual(["DENY"]);
  });

  test("mqtt.messages skips a backlog, and goes on with its last message", async () => {
    const broker = await started(startMosquitto());
    await broker.publish("t", "first", { retain: true });
    const host = mqttHost(at(broker));
    const watched = host.watch(["t"]);
    await watched.becomes("first");
    publishPaused(broker, "t", ["second", "third"]);
    host.clock.advance(2000);
    await watched.becomes("third");
    expect(watched.values).toEqual(["first", expect.stringMatching(/2000 ms behind/), "third"]);
  });

  test("a message ends with its lifetime, also for a reader that comes later", async () => {
    const broker = await started(startMosquitto());
    await broker.publish("t", "first", { retain: true });
    const host = mqttHost(at(broker, { silenceTimeoutMs: 600_000 }));
    const watched = host.watch(["t"]);
    await watched.becomes("first");
    publishPaused(broker, "t", ["brief"], "-D", "publish", "message-expiry-interval", "60");
    await watched.becomes("brief");
    host.clock.advance(55_000);
    expect(watched.values.at(-1)).toBe("brief");
    host.clock.advance(5000);
    expect([watched.values.at(-1), ...host.watch(["t"]).values]).toEqual(
      Array(2).fill(expect.stringMatching(/lifetime/)),
    );
  });

  test("a fix ends with its message's lifetime", async () => {
    const broker = await started(startMosquitto());
    const { pdp, clock } = await yard(
      broker,
      { maxAgeMs: 100_000 },
      { mqtt: at(broker, { silenceTimeoutMs: 600_000 }) },
    );
    publishPaused(broker, "vans/van", [fix(IN, clock)], "-r", "-D", "publish", "message-expiry-interval", "60");
    const verdicts = await verdictsOf(pdp.decide(VAN));
    await expect.poll(() => verdicts).toEqual(["PERMIT"]);
    clock.advance(60_000);
    expect(verdicts).toEqual(["PERMIT", "INDETERMINATE"]);
  });

  test.each([0, 1])("follow reads 5,000 retained fixes at QoS %i", async (defaultQos) => {
    const broker = await started(startMosquitto());
    const publisher = await connectAsync({ host: "127.0.0.1", port: broker.port });
    const payload = fix(IN, steppedClock());
    for (let van = 0; van < 5000; van++) await publisher.publishAsync(`vans/${van}`, payload, { qos: 1, retain: true });
    await publisher.endAsync();
    const follow = [{ mqtt: "vans/+" }];
    const { pdp } = await yard(broker, {}, { mqtt: at(broker, { defaultQos }), LOCATION_CONFIG: { follow } });
    await pdp.ready();
    expect([[...pdp.devices()].filter(({ state }) => state === "fresh").length, pdp.logged]).toEqual([5000, []]);
  });
});
