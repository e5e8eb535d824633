import { defineFunction, defineLibrary, type JsonObject, type Library, param, type Parameter } from "@geosapl/engine";
import { GRAPHQL_LIMITS } from "./limits.ts";
import { measure, weightedComplexity, WORST_METRICS } from "./metrics.ts";
import { describeFailure, parseWithin } from "./parse.ts";
import { type Schema, schemaOf, validationErrors } from "./schema.ts";

const query = param.text("query", "A GraphQL document with one operation or more.");

const schemaText = param.text("schema", "A schema in the schema definition language.");
const schema: Parameter<Schema> = { ...schemaText, read: (value, stable) => schemaOf(schemaText.read(value, stable)) };

const variablesObject = param.object(
  "variables",
  "The request's variables, or `null` if it has none. Without them, a page size in a variable counts as unbounded.",
);
const variables = param.optional<JsonObject | undefined>({
  ...variablesObject,
  read: (value, stable) => (value === undefined ? undefined : variablesObject.read(value ?? {}, stable)),
});

function verdict(errors: readonly string[]): JsonObject {
  return errors.length === 0 ? { valid: true } : { valid: false, errors };
}

function analyze(text: string, values: JsonObject | undefined, against?: Schema): JsonObject {
  try {
    const document = parseWithin(text, GRAPHQL_LIMITS.queryBytes);
    const metrics = measure(document, { variables: values, schema: against?.built });
    return { ...verdict(against ? validationErrors(document, against) : []), ...metrics };
  } catch (cause) {
    return { ...verdict([`Failed to parse GraphQL query: ${describeFailure(cause)}`]), ...WORST_METRICS };
  }
}

const analyzeQuery = defineFunction({
  name: "analyzeQuery",
  description: "Gives the [metrics](../graphql.md#the-result) of a query. `valid` speaks of its syntax alone.",
  parameters: [query, variables],
  examples: [
    { expression: 'graphql.analyzeQuery("{ truck { ...F } } fragment F on Truck { trip { km } }").depth', result: 3 },
    {
      expression:
        'graphql.analyzeQuery("query($n: Int) { trips(first: $n) { km } }", {"n": 40}).security.maxPaginationLimit',
      result: 40,
    },
  ],
  run: (text, values) => analyze(text, values),
});

const validateQuery = defineFunction({
  name: "validateQuery",
  description: "Gives the [metrics](../graphql.md#the-result) of a query. `valid` says whether it fits the schema.",
  parameters: [query, schema, variables],
  examples: [
    { expression: 'graphql.validateQuery("{ plate }", "type Query { plate: String }").valid', result: true },
    { expression: 'graphql.validateQuery("{ pin }", "type Query { plate: String }").valid', result: false },
  ],
  // A busy machine can make a query too complex, and that verdict must not be kept.
  pure: false,
  run: (text, against, values) => analyze(text, values, against),
});

const complexity = defineFunction({
  name: "complexity",
  description: "The sum of the weights of all fields, with fragments expanded, plus twice the depth.",
  parameters: [
    param.object("parsed", "A result of `analyzeQuery` or `validateQuery`."),
    param.object("fieldWeights", "Numbers by the name of a field. Any other field weighs 1."),
  ],
  examples: [{ expression: 'graphql.complexity(graphql.analyzeQuery("{ trips { km } }"), {"trips": 10})', result: 15 }],
  run: weightedComplexity,
});

const parseSchema = defineFunction({
  name: "parseSchema",
  description: "Checks a schema. Gives `valid`, any `errors`, and an `ast` that lists its `types` and `directives`.",
  parameters: [schema],
  examples: [
    {
      expression: 'graphql.parseSchema("type Query { plate: String }").ast.types[0]',
      result: { kind: "ObjectTypeDefinition", name: "Query" },
    },
  ],
  run: ({ errors, ast }) => ({ ...verdict(errors), ast }),
});

export const graphql: Library = defineLibrary({
  name: "graphql",
  description: "Measures and validates GraphQL queries: their fields, depth, cost and page sizes.",
  functions: [analyzeQuery, validateQuery, complexity, parseSchema],
  returnsOwnedJson: true,
  hasPureFunctions: true,
});
