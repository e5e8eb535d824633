import { type Data, getKey, isArray, isNumber, isObject, type JsonObject } from "@geosapl/engine";
import { getNamedType, type GraphQLSchema, isInputObjectType, Kind } from "graphql";
import type { TypeNode, ValueNode, VariableDefinitionNode } from "graphql";
import { capped, UNBOUNDED } from "./limits.ts";
import { type Entry, valueToJson } from "./parse.ts";

const isPaging = (name: string): boolean => /^(?:first|last|limit|offset|skip|take)$/i.test(name);

export interface Request {
  /** The values that came with the query. Undefined if the policy does not know them. */
  readonly variables: JsonObject | undefined;
  readonly schema?: GraphQLSchema | undefined;
}

/** The largest number that these arguments may give to a paging argument, or to such a field of an input object. */
export function largestPage(
  entries: readonly Entry[],
  definitions: readonly VariableDefinitionNode[],
  { variables, schema }: Request,
): number {
  // Each variable is looked at once, however often it is used.
  const used = new Set<string>();
  const usedAsSize = new Set<string>();
  let largest = 0;
  const note = (size: number): void => void (largest = Math.max(largest, size));
  const visit = (node: ValueNode, paging: boolean): void => {
    if (node.kind === Kind.VARIABLE) {
      used.add(node.name.value);
      if (paging) usedAsSize.add(node.name.value);
    } else if (node.kind === Kind.OBJECT) for (const { name, value } of node.fields) visit(value, isPaging(name.value));
    else if (node.kind === Kind.LIST) for (const item of node.values) visit(item, paging);
    else note(sizeIn(valueToJson(node), paging));
  };
  for (const { name, value } of entries) visit(value, isPaging(name.value));

  if (variables) for (const name of used) note(sizeIn(getKey(variables, name), usedAsSize.has(name)));
  // A default is no bound: the client may send any value in its place.
  else if (usedAsSize.size > 0) return UNBOUNDED;

  const unknownTypes = new Set<string>();
  for (const { variable, type, defaultValue } of definitions) {
    const name = variable.name.value;
    if (!used.has(name) || (variables && getKey(variables, name) !== undefined)) continue;
    if (defaultValue) note(sizeIn(valueToJson(defaultValue), usedAsSize.has(name)));
    if (!variables) unknownTypes.add(nameOf(type));
  }
  return mayHoldSize([...unknownTypes], schema) ? UNBOUNDED : largest;
}

function sizeIn(value: Data, paging: boolean): number {
  if (isArray(value)) return value.reduce<number>((most, item) => Math.max(most, sizeIn(item, paging)), 0);
  if (isObject(value)) {
    return Object.entries(value).reduce((most, [key, item]) => Math.max(most, sizeIn(item, isPaging(key))), 0);
  }
  // Some servers take a number in quotes.
  return paging && (isNumber(value) || typeof value === "string") ? capped(Math.ceil(Number(value)) || 0) : 0;
}

function nameOf(type: TypeNode): string {
  return type.kind === Kind.NAMED_TYPE ? type.name.value : nameOf(type.type);
}

/** With no schema, only the name of a type can tell. */
function mayHoldSize(typeNames: readonly string[], schema: GraphQLSchema | undefined): boolean {
  if (!schema) return typeNames.some((name) => /pag(?:e|ing|inat)/i.test(name));
  const reached = new Set(typeNames);
  for (const name of reached) {
    const type = schema.getType(name);
    for (const field of isInputObjectType(type) ? Object.values(type.getFields()) : []) {
      if (isPaging(field.name)) return true;
      reached.add(getNamedType(field.type).name);
    }
  }
  return false;
}
