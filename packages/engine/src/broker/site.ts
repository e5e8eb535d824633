import type { PureCall } from "../call-memory.ts";
import type { Clock } from "../clock.ts";
import type { Frame } from "../compiler/frame.ts";
import type { AttributeContext, AttributeDefinition } from "../library/attribute.ts";
import { hashOf } from "../values/equality.ts";
import { areAlike } from "../values/identical.ts";
import { type Data, ErrorValue, type Value } from "../values/value.ts";

/** What an attribute is until its first value. It spreads like any error, and `Frame.waits` counts it. */
export const PENDING = new ErrorValue("an attribute has no value yet", "NO_VALUE");

export interface AttributeReader {
  /** Absent while constants are folded. */
  readonly clock?: Clock;
  /** The current value of a call, or PENDING. `stable` is false if the inputs may be a caller's objects. */
  read(site: Site, inputs: readonly Data[], frame: Frame, stable: boolean): Value;
  /** Gives a result that is kept from one evaluation to the next. Absent where there is no next one. */
  recall?(call: PureCall, inputs: readonly Data[], frame: Frame): Value;
}

export const NO_ATTRIBUTES: AttributeReader = { read: () => PENDING };

type Settings = Pick<AttributeContext, "options" | "variables" | "secrets" | "constants">;

/** A place in a document where an attribute is read: all of the call that is known before it runs. */
export class Site {
  readonly hash: number;

  constructor(
    readonly name: string,
    readonly definition: AttributeDefinition,
    readonly head: boolean,
    public settings: Settings,
  ) {
    this.hash = hashOf(name, true);
  }

  /** Whether equal inputs make the same call here and there, also across a reload. */
  isLike(other: Site): boolean {
    return (
      this === other ||
      (this.definition === other.definition &&
        areAlike(this.settings as unknown as Data, other.settings as unknown as Data))
    );
  }
}

/** Whether the inputs of two calls are equal. Both must be values that never change. */
export function areSameInputs(left: readonly Data[], right: readonly Data[]): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (!areAlike(left[index], right[index])) return false;
  return true;
}
