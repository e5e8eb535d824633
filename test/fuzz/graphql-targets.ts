import assert from "node:assert/strict";
import { Kind, parse } from "graphql";
import { graphql } from "../../packages/libraries/src/graphql/index.ts";

const SCHEMAS = [
  `schema { query: Query mutation: Mutation }
"A vehicle" interface Node { id: ID! }
type Truck implements Node { id: ID! plate: String @deprecated(reason: "old") trips(first: Int = 10, by: Filter): [Trip!] }
type Trip implements Node { id: ID! km: Float truck: Truck }
union Found = Truck | Trip
enum Order { NEW OLD }
input Filter { order: Order = NEW, limit: Int, ids: [ID!] }
directive @cost(weight: Int) repeatable on FIELD | FIELD_DEFINITION
type Query { truck(id: ID): Truck search(text: String, last: Int): [Found] }
type Mutation { park(id: ID!): Truck }`,
  `scalar Time """Block
text""" type Query { now: Time, list(a: [[Int]] = [[1, 2]]): [Int!]! } extend type Query { more: Boolean } # note`,
];

const QUERIES = [
  `query Trips($n: Int = 5, $all: Boolean = true) { truck(id: "k1") { ...Plate trips(first: $n) @include(if: $all) { km } } }
fragment Plate on Truck { plate again: trips(by: {order: OLD, limit: 20, ids: [1, "2"]}) { truck { id } } }`,
  `{ a: search(text: "\\u00e9", last: 3) { __typename ... on Trip { km @cost(weight: 2) } ... on Node { id } } } # note`,
  `mutation Park { park(id: 9007199254740993) { id } } query Look { __schema { types { name } } }`,
];

function call(name, ...values) {
  const { parameters, run } = graphql.functions.find((each) => each.name === name);
  return run(...values.map((value, index) => parameters[index].read(value, true)));
}

/** The library reports a fault as a value, and would report a crash so too. Thrown, its words are judged. */
function validOrThrown(result) {
  if (result.valid) return result;
  assert(result.errors.length > 0, "it is invalid for no reason");
  throw new Error(result.errors.join("\n"));
}

/** Depth and count of the fields with each spread written out, the plain way. Undefined if that is too long. */
function writtenOut({ definitions }) {
  const fragments = new Map(
    definitions.map((node) => [node.kind === Kind.FRAGMENT_DEFINITION && node.name.value, node]),
  );
  const found = { depth: 0, fieldCount: 0 };
  let steps = 0;
  const walk = (node, level) => {
    for (const selection of node?.selectionSet?.selections ?? []) {
      if (++steps > 2000) return;
      const isField = selection.kind === Kind.FIELD;
      if (isField) Object.assign(found, { depth: Math.max(found.depth, level), fieldCount: found.fieldCount + 1 });
      const inner = selection.kind === Kind.FRAGMENT_SPREAD ? fragments.get(selection.name.value) : selection;
      walk(inner, isField ? level + 1 : level);
    }
  };
  for (const node of definitions) if (node.kind === Kind.OPERATION_DEFINITION) walk(node, 1);
  return steps > 2000 ? undefined : found;
}

/** A policy bounds these, so one that is too low is a wrong PERMIT. */
function checkMetrics(result, bytes) {
  const { depth, fieldCount, complexity, security } = result;
  for (const number of [depth, fieldCount, complexity, security.maxPaginationLimit, call("complexity", result, {})]) {
    assert(number >= 0 && Number.isFinite(number), "a metric is no count");
  }
  const least = writtenOut(parse(bytes.toString()));
  assert(!least || (depth >= least.depth && fieldCount >= least.fieldCount), "the query is larger than its metrics");
}

const target = (name, seeds, mutants, read, check) => ({
  name,
  seeds,
  mutants,
  read: (bytes) => validOrThrown(read(bytes.toString())),
  refusal: Error,
  check,
});

export const GRAPHQL_TARGETS = [
  target("GraphQL queries", QUERIES, 600, (text) => call("analyzeQuery", text, { n: 7 }), checkMetrics),
  target("GraphQL validation", QUERIES, 300, (text) => call("validateQuery", text, SCHEMAS[0]), checkMetrics),
  target(
    "GraphQL schemas",
    SCHEMAS,
    300,
    (text) => call("parseSchema", text),
    ({ ast }) => assert(ast.types.length > 0),
  ),
];
