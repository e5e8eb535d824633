import type { Subscription } from "@geosapl/engine";
import { parseBody, parseEntries } from "./body.ts";
import type { Limits } from "./options.ts";
import { Refusal } from "./respond.ts";
import { isRecord } from "@geosapl/pdp/internal";

export type Subscriptions = Readonly<Record<string, Subscription>>;

export function readSubscription(text: string, limits: Limits): Subscription {
  const body = parseBody(text, limits);
  const fault = faultOf(body);
  if (fault !== undefined) throw new Refusal(400, `the subscription ${fault}`);
  return body as unknown as Subscription;
}

export function readSubscriptions(text: string, limits: Limits): Subscriptions {
  const body = parseEntries(text, limits);
  for (const [id, entry] of Object.entries(body)) {
    const fault = faultOf(entry);
    if (fault !== undefined) throw new Refusal(400, `the subscription ${JSON.stringify(id.slice(0, 80))} ${fault}`);
  }
  return body as Subscriptions;
}

function faultOf(value: unknown): string | undefined {
  if (!isRecord(value)) return "must be an object";
  if (value.subject === undefined) return "has no subject";
  if (value.action === undefined) return "has no action";
  if (value.resource === undefined) return "has no resource";
  if (value.secrets !== undefined && !isRecord(value.secrets)) return "has secrets that are not an object";
  return undefined;
}
