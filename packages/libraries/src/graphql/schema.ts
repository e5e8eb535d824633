import type { JsonObject } from "@geosapl/engine";
import { buildASTSchema, type DocumentNode, type GraphQLSchema, isTypeDefinitionNode, Kind } from "graphql";
import { specifiedRules, specifiedScalarTypes, validate, validateSchema } from "graphql";
import { GRAPHQL_LIMITS, TooComplexError, withinTime } from "./limits.ts";
import { describeFailure, parseWithin } from "./parse.ts";

export interface Schema {
  /** Absent if there are errors. */
  readonly built?: GraphQLSchema;
  readonly ast: JsonObject;
  readonly errors: readonly string[];
}

// The specification has no such rule, and it takes exponential time on repeated fragments.
const RULES = specifiedRules.filter(({ name }) => name !== "MaxIntrospectionDepthRule");

/** The most recently used is last. */
const kept = new Map<string, Schema>();

export function schemaOf(text: string): Schema {
  const schema = kept.get(text) ?? build(text);
  kept.delete(text);
  if (schema.built) kept.set(text, schema);
  if (kept.size > GRAPHQL_LIMITS.keptSchemas) kept.delete(kept.keys().next().value!);
  return schema;
}

function build(text: string): Schema {
  try {
    const document = parseWithin(text, GRAPHQL_LIMITS.schemaBytes);
    return withinTime(GRAPHQL_LIMITS.schemaMs, () => {
      const built = buildASTSchema(document);
      // Types with no query root are a sound part of a schema. Validating a query against them fails.
      const faults = validateSchema(built).filter(({ message }) => message !== "Query root type must be provided.");
      if (faults.length === 0) return { built, ast: outline(document), errors: [] };
      return { ast: {}, errors: faults.slice(0, GRAPHQL_LIMITS.errors).map(describeFailure) };
    });
  } catch (cause) {
    // A busy machine says nothing about the schema, so this must not be kept as its verdict.
    if (cause instanceof TooComplexError) throw cause;
    return { ast: {}, errors: describeFailure(cause).split("\n\n", GRAPHQL_LIMITS.errors) };
  }
}

function outline({ definitions }: DocumentNode): JsonObject {
  const kinds = new Map<string, string>(definitions.filter(isTypeDefinitionNode).map((t) => [t.name.value, t.kind]));
  for (const { name } of specifiedScalarTypes) kinds.set(name, Kind.SCALAR_TYPE_DEFINITION);
  return {
    types: [...kinds].map(([name, kind]) => ({ kind, name })),
    directives: definitions.flatMap((node) =>
      node.kind === Kind.DIRECTIVE_DEFINITION ? { name: node.name.value } : [],
    ),
  };
}

export function validationErrors(document: DocumentNode, { built, errors }: Schema): string[] {
  if (!built) return errors.map((error) => `Invalid schema: ${error}`);
  try {
    const options = { maxErrors: GRAPHQL_LIMITS.errors };
    return withinTime(GRAPHQL_LIMITS.validationMs, () => validate(built, document, RULES, options)).map(
      describeFailure,
    );
  } catch (cause) {
    return [describeFailure(cause)];
  }
}
