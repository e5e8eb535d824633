import { getKey, isArray, isNumber, isObject, type JsonObject } from "@geosapl/engine";
import { type DocumentNode, Kind, OperationTypeNode, type VariableDefinitionNode } from "graphql";
import { expand, type Expansion, type Part } from "./expansion.ts";
import { capped, UNBOUNDED } from "./limits.ts";
import { largestPage, type Request } from "./page-size.ts";
import { entriesToJson, valueToJson } from "./parse.ts";

const COST_PER_LEVEL = 2;
const SCORE_PER_ALIAS = 5;

/** The client picks which operation runs, so the document is named after the one that can do most. */
const BY_POWER = [OperationTypeNode.MUTATION, OperationTypeNode.SUBSCRIPTION, OperationTypeNode.QUERY];

/** For a query that we cannot read and a server might: the worst of everything, and no list of fields to search. */
export const WORST_METRICS: JsonObject = {
  operation: "mutation",
  operations: BY_POWER,
  fieldCount: UNBOUNDED,
  depth: UNBOUNDED,
  complexity: UNBOUNDED,
  security: {
    aliasCount: UNBOUNDED,
    rootFieldCount: UNBOUNDED,
    batchingScore: UNBOUNDED,
    maxPaginationLimit: UNBOUNDED,
    hasCircularFragments: true,
    isIntrospection: true,
    fragmentCount: UNBOUNDED,
    directiveCount: UNBOUNDED,
    directivesPerField: UNBOUNDED,
  },
  ast: { fragmentCount: UNBOUNDED },
};

export function measure(document: DocumentNode, request: Request): JsonObject {
  const operations = document.definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
  const [main] = BY_POWER.flatMap((type) => operations.find(({ operation }) => operation === type) ?? []);
  if (!main) throw new Error("The document has no operation.");
  const variables = operations.flatMap((operation) => operation.variableDefinitions ?? []);
  const expansion = expand(document);
  const { fieldCounts, fieldCount, depth, aliasCount, rootFieldCount, directiveCount } = count(expansion.used);
  const fields = expansion.used.flatMap((part) => part.fields.map(({ node }) => node));
  const names = fields.map(({ name }) => name.value);
  const entries = fields.flatMap((field) => field.arguments ?? []);
  return {
    operation: main.operation,
    operations: [...new Set(operations.map(({ operation }) => operation))],
    fields: names,
    fieldCounts: Object.fromEntries(fieldCounts),
    fieldCount,
    depth,
    complexity: capped(fieldCount + COST_PER_LEVEL * depth),
    security: {
      aliasCount,
      rootFieldCount,
      batchingScore: capped(SCORE_PER_ALIAS * aliasCount + rootFieldCount),
      maxPaginationLimit: largestPage(entries, variables, request),
      hasCircularFragments: expansion.circular,
      isIntrospection: names.some((name) => name.startsWith("__")),
      fragmentCount: expansion.fragments.size,
      directiveCount,
      directivesPerField: fieldCount === 0 ? 0 : directiveCount / fieldCount,
    },
    ast: { operationName: main.name?.value ?? "", ...details(document, expansion, variables) },
  };
}

type Counts = Record<"fieldCount" | "depth" | "aliasCount" | "rootFieldCount" | "directiveCount", number>;

function count(parts: readonly Part[]): Counts & { fieldCounts: Map<string, number> } {
  const fieldCounts = new Map<string, number>();
  const counts: Counts = { fieldCount: 0, depth: 0, aliasCount: 0, rootFieldCount: 0, directiveCount: 0 };
  const add = (key: keyof Counts, more: number): void => void (counts[key] = capped(counts[key] + more));
  for (const part of parts) {
    add("directiveCount", part.uses * part.directives.length);
    add("fieldCount", part.uses * part.fields.length);
    if (part.level === UNBOUNDED) counts.depth = UNBOUNDED;
    for (const { node, level } of part.fields) {
      fieldCounts.set(node.name.value, capped((fieldCounts.get(node.name.value) ?? 0) + part.uses));
      counts.depth = capped(Math.max(counts.depth, part.level + level + 1));
      if (node.alias) add("aliasCount", part.uses);
      if (level === 0) add("rootFieldCount", part.rootUses);
    }
  }
  return { ...counts, fieldCounts };
}

function details(
  { definitions }: DocumentNode,
  { used, fragments }: Expansion,
  variables: readonly VariableDefinitionNode[],
): JsonObject {
  const withArguments = used.flatMap(({ fields }) => fields).filter(({ node }) => node.arguments?.length);
  const typeNames = new Map(
    definitions
      .filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)
      .map(({ name, typeCondition }) => [name.value, typeCondition.name.value]),
  );
  return {
    types: [...new Set([...used, ...fragments.values()].flatMap(({ types }) => types))],
    variables: Object.fromEntries(
      variables.flatMap(({ variable, defaultValue }) =>
        defaultValue ? [[variable.name.value, valueToJson(defaultValue)] as const] : [],
      ),
    ),
    arguments: Object.fromEntries(withArguments.map(({ node }) => [node.name.value, entriesToJson(node.arguments)])),
    fragments: Object.fromEntries(
      [...fragments].map(([name, { fields }]) => [
        name,
        { typeName: typeNames.get(name)!, fields: fields.map(({ node }) => node.name.value) },
      ]),
    ),
    fragmentCount: fragments.size,
    directives: used
      .flatMap(({ directives }) => directives)
      .map((directive) => ({ name: directive.name.value, arguments: entriesToJson(directive.arguments) })),
  };
}

export function weightedComplexity(parsed: JsonObject, weights: JsonObject): number {
  const [depth, fields, fieldCounts] = ["depth", "fields", "fieldCounts"].map((key) => getKey(parsed, key));
  if (depth === UNBOUNDED) return UNBOUNDED;
  if (!isArray(fields)) throw new Error("expected the result of analyzeQuery or validateQuery");
  const counted = isObject(fieldCounts) ? Object.entries(fieldCounts) : fields.map((name) => [name, 1] as const);
  let total = COST_PER_LEVEL * (isNumber(depth) ? Number(depth) : 1);
  for (const [name, times] of counted) {
    if (typeof name !== "string" || !isNumber(times)) throw new Error("expected names of fields, and their counts");
    const weight = Object.hasOwn(weights, name) ? weights[name] : 1;
    if (!isNumber(weight)) throw new Error(`the weight of "${name}" is not a number`);
    total += Number(weight) * Number(times);
  }
  return capped(total);
}
