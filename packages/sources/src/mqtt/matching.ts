import { defineFunction, describeType, type FunctionDefinition, isArray, param, type Parameter } from "@geosapl/engine";
import { checkFilter, hasWildcard, matcherOf } from "./topics.ts";

const MOST_TOPICS = 32;
const MOST_BYTES = 8192;

const filterText = param.text("filter", "A topic filter, which may hold the wildcards + and #.");

const filter: Parameter<(topic: string) => boolean> = {
  ...filterText,
  read(value, stable) {
    // A shared subscription matches what its filter does.
    const text = filterText.read(value, stable).replace(/^\$share\/[^/+#]+\//, "");
    checkFilter(text);
    return matcherOf(text);
  },
};

const topics: Parameter<string[]> = {
  name: "topics",
  description: `A topic without wildcards, or an array of at most ${MOST_TOPICS} such, of ${MOST_BYTES} bytes in all.`,
  type: "text or array of text",
  read(value) {
    if (isArray(value) && value.length > MOST_TOPICS) throw new Error(`more than ${MOST_TOPICS} topics`);
    const texts = (isArray(value) ? value : [value]).map((topic) => {
      if (typeof topic !== "string") throw new Error(`expected a topic as a string, got ${describeType(topic)}`);
      if (hasWildcard(topic)) throw new Error("a topic must not hold the wildcards + or #");
      checkFilter(topic);
      return topic;
    });
    if (isArray(value) && Buffer.byteLength(texts.join("")) > MOST_BYTES) {
      throw new Error(`topics of more than ${MOST_BYTES} bytes`);
    }
    return texts;
  },
};

export const matching: readonly FunctionDefinition[] = [
  defineFunction({
    name: "isMatchingAllTopics",
    description: "True if the filter matches every topic, and so for an empty array.",
    parameters: [filter, topics],
    examples: [
      { expression: 'mqtt.isMatchingAllTopics("trucks/#", ["trucks", "trucks/7/door"])', result: true },
      { expression: 'mqtt.isMatchingAllTopics("trucks/+", ["trucks/7", "trucks/7/door"])', result: false },
      { expression: 'mqtt.isMatchingAllTopics("trucks/+", [])', result: true },
    ],
    run: (matches, all) => all.every(matches),
  }),
  defineFunction({
    name: "isMatchingAtLeastOneTopic",
    description: "True if the filter matches some topic. No wildcard stands for a first level that starts with `$`.",
    parameters: [filter, topics],
    examples: [
      { expression: 'mqtt.isMatchingAtLeastOneTopic("trucks/+", ["vans/1", "trucks/7"])', result: true },
      { expression: 'mqtt.isMatchingAtLeastOneTopic("#", "$SYS/load")', result: false },
      { expression: 'mqtt.isMatchingAtLeastOneTopic("#", [])', result: false },
    ],
    run: (matches, all) => all.some(matches),
  }),
];
