import type { Data, JsonObject } from "../values/value.ts";

/** What is known of one input of a call before it runs. */
export interface KnownInput {
  readonly isConstant: boolean;
  /** All of a constant, or the constant members of a literal. */
  readonly constant: Data;
  /** For an object literal: the keys whose values are computed. */
  readonly computedKeys: readonly string[] | undefined;
}

/** A place in a document where an attribute is called. */
export interface AttributeCall {
  readonly library: string;
  readonly name: string;
  /** The entity first, if there is one. */
  readonly inputs: readonly KnownInput[];
}

/** Finds what is doubtful in a call at load, where a look at one argument alone cannot tell. */
export type CallWarnings = (
  inputs: readonly KnownInput[],
  variables: JsonObject,
) => readonly { readonly message: string; readonly hint?: string }[];
