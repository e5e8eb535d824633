import { createRequire } from "node:module";
import type { Ajv, AnySchemaObject, Options, ValidateFunction } from "ajv";
import type { Environment } from "../compiler/environment.ts";
import type { Frame } from "../compiler/frame.ts";
import type { MatchBudget } from "../regex/pattern.ts";
import { compileSchemaPattern } from "../regex/schema-pattern.ts";
import {
  type Data,
  ErrorValue,
  getKey,
  isArray,
  isNumber,
  isObject,
  type JsonObject,
  messageOf,
} from "../values/value.ts";

export type Validate = (value: Data, frame: Frame) => boolean | ErrorValue;

const DIALECTS: readonly [RegExp, string][] = [
  [/draft-07/, "ajv"],
  [/2019-09/, "ajv/dist/2019.js"],
  [/(?:)/, "ajv/dist/2020.js"],
];

// Ajv gives a pattern no argument but the text.
let budget: MatchBudget = { matchMsLeft: 0 };

function boundedPattern(source: string): { test(text: string): boolean; toString(): string } {
  const pattern = compileSchemaPattern(source);
  return {
    test(text) {
      const matches = pattern.matches(text, budget);
      if (matches === undefined) throw new Error("its patterns took too long");
      return matches;
    },
    // Ajv tells patterns apart by this.
    toString: () => source,
  };
}

const OPTIONS: Options = {
  strict: false,
  logger: false,
  ownProperties: true,
  // Formats are annotations in JSON Schema 2020-12.
  validateFormats: false,
  code: { regExp: Object.assign(boundedPattern, { code: "boundedPattern" }) },
};

const validators = new WeakMap<Environment, Map<string, Ajv>>();

/** Compiles a JSON Schema. `$ref` resolves among the PDP variable `schemas`. Throws if that cannot be done. */
export function compileSchema(schema: JsonObject, environment: Environment): Validate {
  if (getKey(schema, "$async") !== undefined) throw new Error("$async is not JSON Schema");
  const validate = compileAlone(validatorFor(schema, environment), toAjvSchema(schema));
  return (value, frame) => {
    if (value === undefined) return new ErrorValue("there is no value to check against the schema");
    budget = frame;
    try {
      return validate(withoutBigints(value));
    } catch (cause) {
      return new ErrorValue(`the schema could not be checked: ${messageOf(cause)}`);
    }
  };
}

/** Ajv resolves a schema's references to itself only while it is registered. No other document may see it there. */
function compileAlone(ajv: Ajv, schema: AnySchemaObject): ValidateFunction {
  const id = typeof schema.$id === "string" ? schema.$id.replace(/#\/?$/, "") : "";
  const hidden = ajv.schemas[id]?.schema;
  ajv.removeSchema(id);
  try {
    return ajv.compile(schema);
  } finally {
    ajv.removeSchema(id);
    if (hidden !== undefined) ajv.addSchema(hidden, undefined, undefined, false);
  }
}

function validatorFor(schema: JsonObject, environment: Environment): Ajv {
  const module = dialectOf(schema);
  const byDialect = validators.get(environment) ?? new Map<string, Ajv>();
  validators.set(environment, byDialect);
  let ajv = byDialect.get(module);
  if (!ajv) {
    ajv = new (createRequire(import.meta.url)(module) as typeof Ajv)(OPTIONS);
    const known = getKey(environment.variables, "schemas");
    for (const other of isArray(known) ? known : []) {
      if (isObject(other) && typeof other.$id === "string")
        ajv.addSchema(toAjvSchema(other), undefined, undefined, false);
    }
    byDialect.set(module, ajv);
  }
  return ajv;
}

function dialectOf(schema: JsonObject): string {
  const declared = getKey(schema, "$schema");
  return DIALECTS.find(([name]) => name.test(typeof declared === "string" ? declared : ""))![1];
}

function toAjvSchema(schema: JsonObject): AnySchemaObject {
  refuseLargeConstants(schema, false);
  return withoutBigints(schema) as AnySchemaObject;
}

/** Ajv knows only doubles, under which two different ids could pass for one. */
function refuseLargeConstants(value: Data, isCompared: boolean): void {
  if (isCompared && isNumber(value) && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER) {
    throw new Error("const and enum cannot compare integers past 2^53 exactly; use == or in");
  }
  if (typeof value !== "object" || value === null) return;
  for (const [key, member] of Object.entries<Data>(value as JsonObject)) {
    refuseLargeConstants(member, isCompared || key === "const" || key === "enum");
  }
}

function withoutBigints(value: Data): Data {
  if (typeof value === "bigint") return Number(value);
  if (isArray(value)) return value.map(withoutBigints);
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, withoutBigints(member)!]));
}
