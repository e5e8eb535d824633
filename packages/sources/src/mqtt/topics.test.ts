import fc from "fast-check";
import { expect, test } from "vitest";
import { checkFilter, TopicTree } from "./topics.ts";

function matches(filter, topic) {
  if (topic.startsWith("$") && /^[+#]/.test(filter)) return false;
  const pattern = filter.replaceAll("$", "\\$").replaceAll("+", "[^/]*").replace("/#", "(/.*)?").replace("#", ".*");
  return new RegExp(`^${pattern}$`).test(topic);
}

const levels = (...names) => fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 3 });
const topics = levels("a", "b", "", "$s").map((parts) => parts.join("/"));
const filters = fc
  .tuple(levels("a", "b", "", "$s", "+"), fc.boolean())
  .map(([parts, open]) => (open ? [...parts.slice(1), "#"] : parts).join("/"));

function treeOf(keys, deleted) {
  const tree = new TopicTree();
  for (const key of [...keys, ...deleted]) tree.set(key, key);
  for (const key of deleted) tree.delete(key);
  return [tree, keys.filter((key) => !deleted.includes(key))];
}

test("finds the filters of a topic as a plain scan does", () => {
  fc.assert(
    fc.property(fc.uniqueArray(filters), fc.array(filters), topics, (keys, deleted, topic) => {
      const [tree, kept] = treeOf(keys, deleted);
      expect(tree.filtersMatching(topic).sort()).toEqual(kept.filter((filter) => matches(filter, topic)).sort());
    }),
    { numRuns: 1000 },
  );
});

test("finds the topics of a filter as a plain scan does", () => {
  fc.assert(
    fc.property(fc.uniqueArray(topics), fc.array(topics), filters, (keys, deleted, filter) => {
      const [tree, kept] = treeOf(keys, deleted);
      expect(tree.topicsMatching(filter).sort()).toEqual(kept.filter((topic) => matches(filter, topic)).sort());
    }),
    { numRuns: 1000 },
  );
});

test.each(["", "a/#/b", "a+", "a/b#", "a\0", "a\n", "\uD800", "\uFFFF", "$share/g/a", "a/".repeat(64)])(
  "refuses the filter %j",
  (filter) => expect(() => checkFilter(filter)).toThrow(/topic/),
);

test.each(["#", "+/+", "/", "a b/ü/🚚", "$SYS/#"])("takes the filter %j", (filter) => {
  expect(() => checkFilter(filter)).not.toThrow();
});
