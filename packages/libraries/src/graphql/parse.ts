import { type Json, messageOf, setKey } from "@geosapl/engine";
import { type DocumentNode, GraphQLError, Kind, Lexer, type NameNode, parse, Source, TokenKind } from "graphql";
import type { ValueNode } from "graphql";
import { GRAPHQL_LIMITS } from "./limits.ts";

const OPENING = new Set([TokenKind.BRACE_L, TokenKind.BRACKET_L, TokenKind.PAREN_L]);
const CLOSING = new Set([TokenKind.BRACE_R, TokenKind.BRACKET_R, TokenKind.PAREN_R]);

export function parseWithin(text: string, mostBytes: number): DocumentNode {
  if (Buffer.byteLength(text) > mostBytes) throw new Error(`Larger than ${mostBytes} bytes.`);
  const source = new Source(text);
  const lexer = new Lexer(source);
  let nesting = 0;
  for (let token = lexer.advance(); token.kind !== TokenKind.EOF; token = lexer.advance()) {
    if (CLOSING.has(token.kind)) nesting--;
    else if (OPENING.has(token.kind) && ++nesting > GRAPHQL_LIMITS.nesting) {
      const message = `Nested more than ${GRAPHQL_LIMITS.nesting} levels deep.`;
      throw new GraphQLError(message, { source, positions: [token.start] });
    }
  }
  // With locations, an error scans the whole text again for each node that it names.
  return parse(source, { noLocation: true });
}

export function describeFailure(cause: unknown): string {
  const place = cause instanceof GraphQLError ? cause.locations?.[0] : undefined;
  return messageOf(cause) + (place ? ` (line ${place.line}, column ${place.column})` : "");
}

export function valueToJson(node: ValueNode): Json {
  switch (node.kind) {
    case Kind.INT:
    case Kind.FLOAT: {
      const number = Number(node.value);
      if (!Number.isFinite(number)) return Math.sign(number) * Number.MAX_VALUE;
      return node.kind === Kind.INT && !Number.isSafeInteger(number) ? BigInt(node.value) : number;
    }
    case Kind.NULL:
      return null;
    case Kind.LIST:
      return node.values.map(valueToJson);
    case Kind.OBJECT:
      return entriesToJson(node.fields);
    case Kind.VARIABLE:
      return { $variable: node.name.value };
    default:
      return node.value;
  }
}

/** An argument, or a field of an input object. */
export interface Entry {
  readonly name: NameNode;
  readonly value: ValueNode;
}

export function entriesToJson(entries: readonly Entry[] = []): Record<string, Json> {
  const object: Record<string, Json> = {};
  for (const { name, value } of entries) setKey(object, name.value, valueToJson(value));
  return object;
}
