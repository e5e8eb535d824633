import { SUBSCRIPTION_ELEMENTS } from "@geosapl/language";
import { copyForeign, copyValue } from "./values/admit.ts";
import { isError } from "./values/value.ts";

/** The question put to the PDP. Each part is JSON; a Date is read as its ISO text. */
export interface Subscription {
  readonly subject: unknown;
  readonly action: unknown;
  readonly resource: unknown;
  readonly environment?: unknown;
  /** Credentials for information points. No policy can read them. */
  readonly secrets?: Readonly<Record<string, unknown>> | undefined;
}

/** A subscription that its caller can no longer change. */
export interface Snapshot {
  readonly subscription: Partial<Subscription>;
  /** False if it holds errors in place of what was not JSON. */
  readonly isJson: boolean;
}

export function assertSubscription(subscription: unknown): asserts subscription is Subscription {
  if (typeof subscription !== "object" || subscription === null || Array.isArray(subscription)) {
    throw new TypeError("a subscription is an object with subject, action and resource");
  }
}

export function takeSnapshot(original: Subscription): Snapshot {
  assertSubscription(original);
  const subscription: Record<string, unknown> = {};
  let isJson = true;
  for (const part of [...SUBSCRIPTION_ELEMENTS, "secrets"] as const) {
    const copy = copyValue(original[part]);
    subscription[part] = isError(copy) ? copyForeign(original[part]) : copy;
    isJson &&= !isError(copy);
  }
  return { subscription, isJson };
}
