import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { connectAsync } from "mqtt";
import { describe, expect, onTestFinished, test } from "vitest";
import { startAedes } from "../../../../test/support/aedes.ts";
import { hasMosquitto, startMosquitto } from "../../../../test/support/mosquitto.ts";
import { at, mqttHost, started } from "../../../../test/support/mqtt-host.ts";

const retain = { retain: true };

/** Resolves once all earlier subscriptions are granted and all earlier messages have been dispatched. */
let barriers = 0;
async function barrier(broker, host, ...rest) {
  const topic = `barrier/${barriers++}`;
  await broker.publish(topic, "passed", retain);
  await host.watch([topic, ...rest]).becomes("passed");
}

describe.each([
  { name: "Mosquitto, MQTT 5", start: startMosquitto, skip: !hasMosquitto },
  { name: "aedes, MQTT 3.1.1", start: startAedes, skip: false },
])("on $name", ({ start, skip }) => {
  const it = test.skipIf(skip);
  async function setUp(settings = {}) {
    const broker = await started(start());
    return { broker, host: mqttHost({ brokerConfig: at(broker), ...settings }) };
  }

  it.each([0, 1, 2])("gives the retained message and then each new one, at QoS %i", async (qos) => {
    const { broker, host } = await setUp();
    await broker.publish("door", '{"id":9007199254740993}', retain);
    const door = host.watch(["door", qos]);
    await door.becomes({ id: 9007199254740993n });
    await broker.publish("door", "open");
    await door.becomes("open");
    expect(door.values).toHaveLength(2);
  });

  it("merges arrays of topics and wildcards", async () => {
    const { broker, host } = await setUp();
    const watched = host.watch([["room/+/heat", "alarm/#", "resubscribe", "__proto__"]]);
    await barrier(broker, host);
    for (const topic of ["room/1/heat", "room/1/light", "alarm/a/b", "resubscribe", "__proto__"]) {
      await broker.publish(topic, topic);
    }
    await watched.becomes("__proto__");
    expect(watched.values).toEqual(["room/1/heat", "alarm/a/b", "resubscribe", "__proto__"]);
  });

  it("gives newcomers the latest value, and sets nobody back to the retained one", async () => {
    const { broker, host } = await setUp();
    await broker.publish("van/1", "old", retain);
    const first = host.watch(["van/+"]);
    await first.becomes("old");
    await broker.publish("van/1", "new");
    await first.becomes("new");

    const newcomers = [["van/+"], ["van/+", 2], ["van/1"], ["van/#"]].map((inputs) => host.watch(inputs));
    await barrier(broker, host);
    for (const newcomer of newcomers) await newcomer.becomes("new");
    expect(first.values).toEqual(["old", "new"]);
    expect(newcomers.map(({ values }) => values)).toEqual(Array(4).fill(["new"]));
  });

  it("does not keep a message of a topic that it has let go", async () => {
    const { broker, host } = await setUp();
    const before = host.watch(["van/1"]);
    await barrier(broker, host);
    await broker.publish("van/1", "seen");
    await before.becomes("seen");
    before.stop();
    await barrier(broker, host);
    await broker.publish("van/1", "missed", retain);
    const after = host.watch(["van/1"]);
    await after.becomes("missed");
    expect(after.values).toEqual(["missed"]);
  });

  it("gives the default response only while subscribed and before the first message", async () => {
    const { broker, host } = await setUp({ defaultResponseTimeout: 300 });
    await broker.publish("loud", "hello", retain);
    const [quiet, loud] = [host.watch(["quiet"]), host.watch(["loud"])];
    const strict = host.watch(["quiet", 0, at(broker, { defaultResponse: "error" })]);
    const never = host.watch(["quiet", 0, at(broker, { defaultResponseTimeout: 0 })]);
    host.clock.advance(300);
    expect(quiet.values).toEqual([]);
    await barrier(broker, host);
    await loud.becomes("hello");
    host.clock.advance(300);
    expect([quiet, loud, strict, never].map(({ values }) => values)).toEqual([
      [undefined],
      ["hello"],
      ["error: no MQTT message has arrived yet"],
      [],
    ]);
  });

  it("is an error after an oversize payload, until the next message", async () => {
    const { broker, host } = await setUp({ maxPayloadSize: 10 });
    await broker.publish("t", "x".repeat(11), retain);
    const watched = host.watch(["t"]);
    await watched.becomes(/11 bytes is over maxPayloadSize/);
    await broker.publish("t", "fits");
    await watched.becomes("fits");
  });

  it("lets two PDPs with one clientId stay connected", async () => {
    const { broker, host } = await setUp({ clientId: "door" });
    const other = mqttHost({ brokerConfig: at(broker), clientId: "door" });
    await broker.publish("t", "one", retain);
    const first = host.watch(["t"]);
    await first.becomes("one");
    const second = other.watch(["t"]);
    await second.becomes("one");
    await broker.publish("t", "two");
    await Promise.all([first.becomes("two"), second.becomes("two")]);
    expect(first.values).toEqual(["one", "two"]);
  });
});

describe.skipIf(!hasMosquitto)("with Mosquitto", () => {
  test("reads the content type", async () => {
    const broker = await started(startMosquitto());
    await broker.publish("t", "42", { retain: true, contentType: "application/json" });
    await mqttHost(at(broker)).watch(["t"]).becomes(42);
  });

  test("shares a connection, raises the QoS, unsubscribes, and disconnects when idle", async () => {
    const broker = await started(startMosquitto());
    const host = mqttHost(at(broker, { defaultQos: 1 }));
    const [a, b] = [host.watch(["a"]), host.watch(["b", 0])];
    await expect.poll(broker.log).toMatch(/geosapl-\w+ 1 a\n.*geosapl-\w+ 0 b\n/);
    const raised = host.watch(["b", 2]);
    await expect.poll(broker.log).toMatch(/geosapl-\w+ 2 b\n/);
    a.stop();
    await expect.poll(broker.log).toMatch(/: geosapl-\w+ a\n/);
    b.stop();
    raised.stop();
    await expect.poll(broker.log).toMatch(/Client geosapl-\w+ disconnected/);
    expect(broker.log().match(/New client connected/g)).toHaveLength(1);
    expect(host.clock.pending).toBe(0);
  });

  test("serves 10,000 topics on one connection", async () => {
    const broker = await started(startMosquitto());
    const publisher = await connectAsync({ host: "127.0.0.1", port: broker.port });
    const ids = Array.from({ length: 10_000 }, (_, id) => id);
    for (const id of ids) publisher.publish(`van/${id}`, `[${id}]`, retain);
    await publisher.publishAsync("flush", "", { qos: 1 });
    await publisher.endAsync();
    const host = mqttHost(at(broker));
    const vans = ids.map((id) => host.watch([`van/${id}`]));
    await expect.poll(() => vans.every(({ values }) => values.length > 0)).toBe(true);
    expect(vans.map(({ values }) => values)).toEqual(ids.map((id) => [[id]]));
    expect(broker.log().match(/ as geosapl-/g)).toHaveLength(1);
  });

  test("is an error from a crash until a message arrives, with no old or default value between", async () => {
    const broker = await started(startMosquitto());
    const host = mqttHost(at(broker, { silenceTimeoutMs: 600_000 }));
    await broker.publish("door", "open", retain);
    const [door, quiet] = [host.watch(["door"]), host.watch(["quiet"])];
    await door.becomes("open");
    await broker.stop();
    await door.becomes(/^error: MQTT broker mqtt:\/\/127.0.0.1:\d+ is unavailable/);
    expect(host.watch(["door", 1]).values).toEqual([door.values.at(-1)]);

    await broker.restart();
    await door.recoversTo(/since the connection came back/);
    await barrier(broker, host);
    host.clock.advance(10_000);
    expect([...door.values.slice(1), ...quiet.values].filter((value) => !/^error/.test(value))).toEqual([]);
    await broker.publish("door", "shut");
    await door.becomes("shut");
    expect(host.logged.at(-1)).toMatch(/is connected/);
  });

  test("gives up on a hung broker within 5 s, and recovers with the retained message", async () => {
    const broker = await started(startMosquitto());
    const host = mqttHost(at(broker));
    await broker.publish("door", "open", retain);
    const door = host.watch(["door"]);
    await door.becomes("open");
    broker.hang();
    host.clock.advance(5000);
    expect(door.values.at(-1)).toMatch(/did not answer within silenceTimeoutMs/);
    host.clock.advance(11_000);
    expect(door.values.at(-1)).toMatch(/did not answer CONNECT/);
    broker.resume();
    await door.recoversTo("open");
  });

  test("closes with no timer left while the broker hangs", async () => {
    const broker = await started(startMosquitto());
    const host = mqttHost(at(broker));
    await barrier(broker, host);
    broker.hang();
    host.watch(["unanswered"]);
    await Promise.resolve();
    await host.close();
    expect(host.clock.pending).toBe(0);
  });

  test("logs in over TLS, and names a refusal without the password", async () => {
    const broker = await started(startMosquitto({ tls: true, users: { pdp: "right-horse" } }));
    await broker.publish("t", "in", retain);
    const trusting = at(broker, { tls: true, tlsTrustStore: broker.certificateFile, username: "pdp" });
    const watch = (brokerConfig, secrets?) => mqttHost({ brokerConfig }, secrets).watch(["t"]);

    await watch({ ...trusting, password: "right-horse" }).becomes("in");
    await watch(trusting, { mqtt: { password: "right-horse" } }).becomes("in");
    await watch(at(broker, { tls: true })).becomes(/self.signed certificate/);
    const refused = watch({ ...trusting, password: "wrong-horse" });
    await refused.becomes(/refused CONNECT: (Not authorized|Bad User Name or Password)/);
    expect(refused.values.join()).not.toContain("horse");
  });

  test("shows a client certificate", async () => {
    const broker = await started(startMosquitto({ tls: true, requireCertificate: true }));
    await broker.publish("t", "in", retain);
    const settings = { brokerAddress: `mqtts://127.0.0.1:${broker.port}`, tlsTrustStore: broker.certificateFile };
    const [certificate, privateKey] = [broker.certificateFile, broker.keyFile].map((f) => readFileSync(f, "utf8"));
    await mqttHost(settings, { mqtt: { certificate, privateKey } }).watch(["t"]).becomes("in");
    await mqttHost(settings)
      .watch(["t"])
      .becomes(/is unavailable/);
    await mqttHost(settings, { mqtt: { certificate, privateKey: "no key" } })
      .watch(["t"])
      .becomes(/is unavailable/);
  });
});

describe("with aedes", () => {
  test("connects over a WebSocket, and names a refused upgrade", async () => {
    const broker = await started(startAedes({ webSocketPath: "/mqtt" }));
    await broker.publish("t", "in", retain);
    const watch = (path) => mqttHost({ brokerAddress: `ws://127.0.0.1:${broker.port}${path}` }).watch(["t"]);
    await watch("/mqtt").becomes("in");
    await watch("/other?token=x").becomes(/:\d+ is unavailable: Unexpected server response: 400/);
  });

  test("retries a refused CONNECT and a refused SUBSCRIBE, which spares other topics", async () => {
    const allowed = { connect: false, locked: false };
    const broker = await started(
      startAedes({
        authenticate: (_client, _user, _password, done) => done(null, allowed.connect),
        authorizeSubscribe: (_client, wish, done) => done(null, allowed[wish.topic] === false ? null : wish),
      }),
    );
    await Promise.all(["locked", "free"].map((topic) => broker.publish(topic, "in", retain)));
    const host = mqttHost(at(broker, { silenceTimeoutMs: 600_000 }));
    const [locked, free] = [host.watch(["locked"]), host.watch(["free"])];
    await locked.becomes(/refused CONNECT: Not authorized/);
    allowed.connect = true;
    await locked.recoversTo(/refused SUBSCRIBE to "locked"/);
    await free.becomes("in");
    allowed.locked = true;
    await locked.recoversTo("in");
    expect(locked.values).not.toContain(undefined);
  });

  test("pings an idle broker, whose answer keeps the connection", async () => {
    const broker = await started(startAedes());
    const host = mqttHost(at(broker, { maxLagMs: 600_000 }));
    await broker.publish("t", "in", retain);
    const watched = host.watch(["t"]);
    await watched.becomes("in");
    for (let round = 0; round < 3; round++) {
      const pinged = once(broker.aedes, "ping");
      host.clock.advance(4000);
      await pinged;
      await barrier(broker, host);
    }
    expect(watched.values).toEqual(["in"]);
  });

  test("merges several brokers, and is an error while one of them is down", async () => {
    const [east, west] = [await started(startAedes()), await startAedes()];
    const host = mqttHost({ brokerConfig: [at(east, { name: "east" })] });
    await east.publish("t", "east", retain);
    const both = host.watch(["t", 0, ["east", at(west)]]);
    await both.becomes("east");
    await west.publish("t", "west");
    await both.becomes("west");
    await west.stop();
    await both.becomes(/is unavailable/);
    await east.publish("t", "east again");
    await barrier(east, host);
    expect(both.values.at(-1)).toMatch(/is unavailable/);
  });
});

test("is an error when the server speaks no MQTT", async () => {
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .resume()
      .end("HTTP/1.1 400 Bad Request\r\n\r\n"),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  await mqttHost(at(server.address()))
    .watch(["t"])
    .becomes(/is unavailable/);
});

test("passes on each message that comes in one piece with the grant of its subscription", async () => {
  const [CONNECT, SUBSCRIBE] = [0x10, 0x82];
  const publish = (flags, text) => [0x30 | flags, 4 + text.length, 0, 1, ...Buffer.from(`t\0${text}`)];
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .on("data", ([type, , ...packetId]) => {
        if (type === CONNECT) socket.write(Buffer.from([0x20, 3, 0, 0, 0]));
        const grant = [0x90, 4, packetId[0], packetId[1], 0, 0];
        if (type === SUBSCRIBE) socket.write(Buffer.from([...grant, ...publish(1, "kept"), ...publish(0, "next")]));
      }),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const watched = mqttHost(at(server.address())).watch(["t"]);
  await watched.becomes("next");
  expect(watched.values).toEqual(["kept", "next"]);
});

describe("refuses before it connects", () => {
  test.each([
    [["van/+"], [undefined], /computed topic must not hold the wildcards/],
    [[["a/#", "van/#"]], [["a/#"]], /computed topic must not hold the wildcards/],
    [[[]], undefined, /at least one topic/],
    [[7], undefined, /got a number/],
    [["t", 3], undefined, /QoS of 0, 1 or 2/],
    [[Array(33).fill("t")], undefined, /maxTopicFilters/],
    [["t".repeat(8193)], undefined, /maxTopicFilterBytes/],
    [["t"], undefined, /no MQTT broker is configured/],
  ])("case %#", (inputs, constants, message) => {
    expect(() => mqttHost({}).watch(inputs, constants)).toThrow(message);
  });

  test("but takes a computed wildcard where the settings allow it", async () => {
    const broker = await started(startAedes());
    await broker.publish("van/1", "in", retain);
    await mqttHost(at(broker, { allowComputedWildcards: true }))
      .watch(["van/+"], [undefined])
      .becomes("in");
  });
});
