import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:tls";
import { describe, expect, onTestFinished, test } from "vitest";
import { startAedes } from "../../../../test/support/aedes.ts";
import { hasMosquitto, startMosquitto } from "../../../../test/support/mosquitto.ts";
import { at, mqttHost, started } from "../../../../test/support/mqtt-host.ts";

const retain = { retain: true };
const PATIENT = { silenceTimeoutMs: 600_000 };

/** A broker that hangs up on each SUBSCRIBE that `isTooMuch`, with a retained message for each of the topics. */
async function strictBroker(topics, isTooMuch) {
  const broker = await started(startAedes());
  const packets = [];
  broker.aedes.on("client", (client) =>
    client._parser.prependListener("packet", ({ cmd, subscriptions }) => {
      if (cmd !== "subscribe") return;
      packets.push(subscriptions);
      if (isTooMuch(subscriptions)) client.conn.destroy();
    }),
  );
  for (const topic of topics) await broker.publish(topic, "in", retain);
  return { ...broker, packets };
}

const doors = (count, prefix = "door") => Array.from({ length: count }, (_, index) => `${prefix}/${index}`);

test("a SUBSCRIBE holds at most 8 filters", async () => {
  const broker = await strictBroker(doors(40), (filters) => filters.length > 8);
  const host = mqttHost(at(broker));
  for (const door of doors(40).map((topic) => host.watch([topic]))) await door.becomes("in");
  expect(broker.packets.map(({ length }) => length)).toEqual([8, 8, 8, 8, 8]);
});

test("maxSubscribesPerSecond spaces the packets, and maxQos lowers what they ask for", async () => {
  const broker = await strictBroker(doors(4), (filters) => filters.some(({ qos }) => qos > 1));
  const host = mqttHost(at(broker, { maxFiltersPerPacket: 2, maxSubscribesPerSecond: 5, maxQos: 1 }));
  const watched = doors(4).map((topic) => host.watch([topic, 2]));
  await watched[1].becomes("in");
  host.clock.advance(199);
  await broker.publish("door/0", "still");
  await watched[0].becomes("still");
  expect(broker.packets).toHaveLength(1);
  host.clock.advance(1);
  await watched[3].becomes("in");
});

test.each([
  [{ maxTopicBytes: 256 }, "é".repeat(129), /maxTopicBytes \(256\)/],
  [{ maxTopicLevels: 8 }, "1/2/3/4/5/6/7/8/9", /maxTopicLevels \(8\)/],
  [{ maxPacketSize: 100 }, "x".repeat(90), /largest packet/],
  [{ maxSubscriptions: 1 }, "second", /maxSubscriptions \(1\)/],
])("a topic past %j fails alone, and is not sent", async (limits, topic, error) => {
  const broker = await strictBroker(["door"], () => false);
  const host = mqttHost(at(broker, limits));
  const door = host.watch(["door"]);
  await door.becomes("in");
  await host.watch([topic]).becomes(error);
  expect([door.values, broker.packets.length]).toEqual([["in"], 1]);
});

test("a topic past maxSubscriptions gets the place that another leaves", async () => {
  const broker = await strictBroker(doors(3), () => false);
  const host = mqttHost(at(broker, { maxSubscriptions: 2, ...PATIENT }));
  const watched = doors(3).map((topic) => host.watch([topic]));
  await watched[2].becomes(/maxSubscriptions/);
  watched[0].stop();
  await watched[2].recoversTo("in");
});

test("a topic on which the broker keeps hanging up is left out, and the others come back", async () => {
  const broker = await strictBroker(doors(3), (filters) => filters.some(({ topic }) => topic === "bad"));
  const host = mqttHost(at(broker, PATIENT));
  const [bad, ...others] = ["bad", ...doors(3)].map((topic) => host.watch([topic]));
  await bad.recoversTo(/the connection ended on it 3 times/);
  for (const other of others) await other.becomes("in");
});

describe.skipIf(!hasMosquitto)("with Mosquitto", () => {
  test("keeps to the announced packet size, in subscribing and in unsubscribing", async () => {
    const broker = await started(startMosquitto({ config: ["max_packet_size 1024"] }));
    const topics = doors(12, "wing-".repeat(60));
    await Promise.all(topics.map((topic) => broker.publish(topic, "in", retain)));
    const host = mqttHost(at(broker));
    const [long, first, ...others] = ["x".repeat(2000), ...topics].map((topic) => host.watch([topic]));
    await long.becomes(/largest packet \(1024 bytes\)/);
    for (const other of others) await other.becomes("in");
    for (const watched of [long, ...others]) watched.stop();
    await expect.poll(() => broker.log().match(/geosapl-\w+ wing/g)?.length).toBe(others.length);
    expect([first.values, broker.log().match(/ as geosapl-/g).length]).toEqual([["in"], 1]);
  });

  test("asks for no more than the announced QoS, under an exact client id", async () => {
    const broker = await started(startMosquitto({ config: ["max_qos 1"] }));
    await broker.publish("door", "in", retain);
    await mqttHost(at(broker, { clientId: "gate-7", exactClientId: true }))
      .watch(["door", 2])
      .becomes("in");
    await expect.poll(broker.log).toMatch(/: gate-7 1 door$/m);
  });

  test("offers the protocol of alpn", async () => {
    const { certificateFile, keyFile } = await started(startMosquitto({ tls: true }));
    const [cert, key] = [certificateFile, keyFile].map((file) => readFileSync(file));
    const server = createServer({ cert, key, ALPNProtocols: ["other", "x-amzn-mqtt-ca"] });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    mqttHost(at(server.address(), { tls: true, tlsTrustStore: certificateFile, alpn: "x-amzn-mqtt-ca" })).watch(["t"]);
    const [socket] = await once(server, "secureConnection");
    expect(socket.alpnProtocol).toBe("x-amzn-mqtt-ca");
    socket.destroy();
  });
});
