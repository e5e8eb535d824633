import {
  type AttributeDefinition,
  type Cancel,
  type Data,
  defineAttribute,
  describeType,
  isArray,
  isObject,
} from "@geosapl/engine";
import { type JsonArray, type JsonObject, param, type Parameter } from "@geosapl/engine";
import { Feed } from "./feed.ts";
import { readConfiguration, type Settings } from "./settings.ts";
import type { Qos } from "./subscriptions.ts";
import { checkFilter, hasWildcard } from "./topics.ts";
import type { MqttTransport } from "./transport.ts";

const topicParameter: Parameter<string[]> = {
  name: "topic",
  description: "A topic or an array of topics. Only a constant may hold the wildcards + and #.",
  type: "text or array of text",
  read(value) {
    const topics = isArray(value) ? value : [value];
    if (topics.length === 0) throw new Error("expected at least one topic");
    return topics.map((topic) => {
      if (typeof topic !== "string") throw new Error(`expected a topic as a string, got ${describeType(topic)}`);
      checkFilter(topic);
      return topic;
    });
  },
};

const qosParameter: Parameter<Qos> = {
  name: "qos",
  description: "The quality of service. The default is the setting defaultQos, or 0.",
  type: "0, 1 or 2",
  read(value) {
    if (value === 0 || value === 1 || value === 2) return value;
    throw new Error("expected a QoS of 0, 1 or 2");
  },
};

const brokerParameter: Parameter<string | JsonObject | JsonArray> = {
  name: "broker",
  description: "The name of a configured broker, an object with a broker's settings, or an array of these.",
  type: "text, object or array",
  read(value) {
    if (typeof value === "string" || isObject(value) || isArray(value)) return value;
    throw new Error(`expected a broker's name or settings, got ${describeType(value)}`);
  },
};

export const messagesAttribute = (transport: MqttTransport): AttributeDefinition =>
  defineAttribute({
    name: "messages",
    description: "The latest message on the topic, as JSON, text or an array of bytes. An error during an outage.",
    entity: topicParameter,
    parameters: [param.optional(qosParameter), param.optional(brokerParameter)],
    watch(context, topics, qos, broker) {
      const [constantTopics, , constantBroker] = context.constants;
      const { settings } = readConfiguration(context.variables);
      checkTopics(topics, constantTopics, settings);
      const brokers = transport.brokers(context, broker, constantBroker);

      const feed = new Feed(context, brokers);
      let cancels: readonly Cancel[] = [];
      const stop = (): void => {
        feed.stop();
        for (const cancel of cancels) cancel();
      };
      try {
        for (const each of brokers) {
          // A copy has no spare room, which a pushed array would.
          cancels = cancels.concat(
            transport.subscribe(context, each, topics, qos ?? settings.defaultQos ?? 0, feed.listener()),
          );
        }
      } catch (cause) {
        stop();
        throw cause;
      }
      return stop;
    },
  });

function checkTopics(topics: readonly string[], constant: Data, settings: Settings): void {
  const { maxTopicFilters = 32, maxTopicFilterBytes = 8192, allowComputedWildcards } = settings;
  if (topics.length > maxTopicFilters) {
    throw new Error(`${topics.length} topics are more than maxTopicFilters (${maxTopicFilters})`);
  }
  const bytes = topics.reduce((sum, topic) => sum + Buffer.byteLength(topic), 0);
  if (bytes > maxTopicFilterBytes) {
    throw new Error(`topics of ${bytes} bytes are over maxTopicFilterBytes (${maxTopicFilterBytes})`);
  }

  // Else the subject "+" would borrow the messages of every other subject.
  const constants = new Set(isArray(constant) ? constant : [constant]);
  if (!allowComputedWildcards && topics.some((topic) => hasWildcard(topic) && !constants.has(topic))) {
    throw new Error("a computed topic must not hold the wildcards + or #, unless allowComputedWildcards is true");
  }
}
