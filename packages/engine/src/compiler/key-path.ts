import type { SubscriptionElement } from "@geosapl/language";
import { admitShallow, isOrdinary } from "../values/admit.ts";
import { isError, type Value } from "../values/value.ts";
import type { Run } from "./compiled.ts";
import type { Frame } from "./frame.ts";
import { selectKey } from "./steps.ts";

/** A part of the subscription followed by nothing but keys, such as `subject.role`. Most conditions start with one. */
export interface KeyPath {
  readonly element: SubscriptionElement;
  readonly keys: readonly string[];
}

/** Longer paths go step by step, so that compiling one stays linear. */
export const MOST_KEYS = 8;

/** Walks a whole path in one closure. The members of its result are not yet admitted. */
export function followKeys({ element, keys }: KeyPath): Run {
  return (frame) => {
    let foreign = elementOf(frame, element);
    for (let index = 0; index < keys.length; index++) {
      if (typeof foreign !== "object" || foreign === null || !isOrdinary(foreign)) {
        return followRest(admitShallow(foreign), keys.slice(index), frame);
      }
      const key = keys[index]!;
      foreign = Object.hasOwn(foreign, key) ? (foreign as Record<string, unknown>)[key] : undefined;
    }
    return typeof foreign === "string" ? foreign : admitShallow(foreign);
  };
}

// By name, since a computed key is several times slower.
function elementOf({ subscription }: Frame, element: SubscriptionElement): unknown {
  if (element === "subject") return subscription.subject;
  if (element === "resource") return subscription.resource;
  return element === "action" ? subscription.action : subscription.environment;
}

function followRest(base: Value, keys: readonly string[], frame: Frame): Value {
  let value = base;
  for (const key of keys) if (!isError(value)) value = selectKey(value, key, admitShallow, frame);
  return value;
}
