import { once } from "node:events";
import { createServer } from "node:net";
import { Readable } from "node:stream";
import { Aedes } from "aedes";
import { createPdp } from "geosapl";
import { createRemotePdp } from "geosapl/client";
import { startServer } from "geosapl/server";
import { KIB, MIB, nestedArray, padded, PERMIT, times } from "../inputs.js";
import { ASK, logger, post, runNode, serve, valueOf } from "../product.js";

async function decisionServer() {
  const pdp = await createPdp({ documents: [PERMIT], logger });
  return (await startServer({ pdp, port: 0, allowNoAuth: true, logger })).url;
}

const toServer = (path, bodyOf) => ({
  input: async (size) => [await decisionServer(), path, bodyOf(size)],
  use: (call) => post(...call),
});

const streams = (bytes) => ({
  input: async (count) => ({ url: await decisionServer(), count }),
  use: ({ url, count }) => runNode(new URL("../open-streams.js", import.meta.url), [url, count, bytes]),
});

const answering = (text, bytes) =>
  serve((_, response) => {
    response.setHeader("Content-Type", "application/json");
    Readable.from(padded(text, bytes)).pipe(response);
  });

/** A broker that holds one retained message. Gives the settings that name it. */
async function brokerWith(topic, payload) {
  const aedes = await Aedes.createBroker({ maxTopicLevels: 100 });
  const server = createServer(aedes.handle);
  await once(server.listen(0, "127.0.0.1"), "listening");
  await new Promise((resolve) => aedes.publish({ topic, payload, retain: true }, resolve));
  const brokerConfig = { brokerAddress: "127.0.0.1", brokerPort: server.address().port, defaultResponseTimeout: 0 };
  return { mqttPipConfig: { brokerConfig } };
}

const PATIENT = "[{initialTimeOutMs: 60000}]";
const readTopics = ({ variables, topics }) =>
  valueOf(`resource.<mqtt.messages${PATIENT}>`, { variables, subscription: { resource: topics } });

export const trials = [
  {
    name: "Bytes of a request",
    within: 4 * MIB,
    past: [4 * MIB + 1, 8192 * MIB],
    refusal: /status 413/,
    ...toServer("decide-once", (bytes) => padded(JSON.stringify(ASK), bytes)),
  },
  {
    name: "Levels of a request",
    within: 64,
    past: [65, 2000],
    refusal: /status 400/,
    ...toServer("decide-once", (levels) => JSON.stringify({ ...ASK, resource: nestedArray(levels - 1) })),
  },
  {
    name: "Entries of a multi-subscription",
    within: 256,
    past: [257, 50_000],
    refusal: /status 400/,
    ...toServer("multi-decide-all", (count) => JSON.stringify(Object.fromEntries(times(count, (n) => [n, ASK])))),
  },
  {
    name: "Bytes of a request's headers",
    within: 15 * KIB,
    past: [16 * KIB + 1],
    refusal: /status 431/,
    input: async (bytes) => [await decisionServer(), "decide-once", JSON.stringify(ASK), { note: "x".repeat(bytes) }],
    use: (call) => post(...call),
  },
  { name: "Open streams", large: true, within: 10_000, past: [10_001], refusal: /status 503/, ...streams(0) },
  { name: "Bytes that streams hold", large: true, within: 64, past: [65], refusal: /status 503/, ...streams(4 * MIB) },
  {
    name: "Characters of an answer to the client",
    within: 16 * MIB,
    past: [16 * MIB + 1, 8192 * MIB],
    refusal: /16777216/,
    input: (length) => answering('{"decision":"PERMIT"}', length),
    use: async (url) => {
      let cause;
      const note = (message) => (cause = message);
      const remote = createRemotePdp({ url, timeoutMs: 60_000, logger: { ...logger, warn: note, error: note } });
      if ((await remote.decideOnce(ASK)).decision !== "PERMIT") throw new Error(cause);
    },
  },
  {
    name: "Bytes of an answer to http.get",
    within: MIB,
    past: [MIB + 1, 8192 * MIB],
    refusal: /1048576/,
    input: (bytes) => answering("{}", bytes),
    use: (url) => valueOf(`"${url}".<http.get${PATIENT}>`),
  },
  {
    name: "Bytes of an answer from Traccar",
    within: 16 * MIB,
    past: [16 * MIB + 1, 8192 * MIB],
    refusal: /16777216/,
    input: (bytes) => answering("[]", bytes),
    use: (baseUrl) =>
      valueOf(`<traccar.devices${PATIENT}>`, {
        variables: { TRACCAR_CONFIG: { baseUrl } },
        secrets: { traccar: { token: "of-the-trial" } },
      }),
  },
  {
    name: "Bytes of an MQTT message",
    within: MIB,
    past: [MIB + 1, 64 * MIB],
    refusal: /1048576/,
    input: async (bytes) => ({ variables: await brokerWith("t", Buffer.alloc(bytes, "x")), topics: "t" }),
    use: readTopics,
  },
  {
    name: "Topics in a call",
    within: 32,
    past: [33, 1_000_000],
    refusal: /32/,
    input: async (count) => ({ variables: await brokerWith("t0", "x"), topics: times(count, (n) => `t${n}`) }),
    use: readTopics,
  },
  {
    name: "Bytes of the topics in a call",
    within: 8192,
    past: [8193, 16 * MIB],
    refusal: /8192|65535/,
    input: async (bytes) => ({ variables: await brokerWith("t".repeat(8192), "x"), topics: "t".repeat(bytes) }),
    use: readTopics,
  },
  {
    name: "Brokers in a call",
    within: 16,
    past: [17, 100_000],
    refusal: /16/,
    input: async (count) => {
      const listening = await Promise.all(times(17, () => brokerWith("t", "x")));
      return times(count, (n) => listening[n % 17].mqttPipConfig.brokerConfig);
    },
    use: (resource) => valueOf(`"t".<mqtt.messages(0, resource)${PATIENT}>`, { subscription: { resource } }),
  },
  {
    name: "Levels of a topic",
    within: 64,
    past: [65, 4000],
    refusal: /64/,
    input: async (levels) => {
      const topicOf = (count) => times(count, () => "t").join("/");
      return { variables: await brokerWith(topicOf(64), "x"), topics: topicOf(levels) };
    },
    use: readTopics,
  },
];
