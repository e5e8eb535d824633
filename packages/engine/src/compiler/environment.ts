import type { CallMemory } from "../call-memory.ts";
import type { AttributeDefinition } from "../library/attribute.ts";
import type { FunctionDefinition } from "../library/function.ts";
import type { Library } from "../library/library.ts";
import type { JsonObject } from "../values/value.ts";

/** Everything outside a document that compiling it depends on. */
export interface Environment {
  /** The libraries that are loaded, by name. */
  readonly libraries: ReadonlyMap<string, Library>;
  /** The names of all libraries, loaded or not, for hints. */
  readonly libraryNames: readonly string[];
  /** Owned by the engine from here on, like `secrets`. */
  readonly variables: JsonObject;
  readonly secrets: JsonObject;
  /** Variables whose keys are checked at load, each with the word for one of its members. */
  readonly closedVariables: ReadonlyMap<string, string>;
  readonly standIns?: StandIns | undefined;
  /** Keeps the results of calls with constant arguments from one load to the next. */
  readonly folded?: CallMemory | undefined;
}

/** Lets a test choose what each name means. `own` is what its library defines, which is nothing for an unknown name. */
export interface StandIns {
  functions(fullName: string, own: readonly FunctionDefinition[]): FunctionDefinition[];
  attributes(fullName: string, own: readonly AttributeDefinition[]): AttributeDefinition[];
}
