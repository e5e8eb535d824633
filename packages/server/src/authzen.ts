// The access evaluations of the OpenID AuthZEN Authorization API 1.0.
import { type Decision, stringifyJson, type Subscription, type Verdict } from "@geosapl/engine";
import { parseBody } from "./body.ts";
import { weigh } from "./memory.ts";
import type { Limits } from "./options.ts";
import { Refusal } from "./respond.ts";
import { isRecord } from "@geosapl/pdp/internal";

export function readEvaluation(text: string, limits: Limits): Subscription {
  return toSubscription(parseBody(text, limits));
}

export interface Batch {
  /** An evaluation that is malformed fails alone. */
  readonly items: readonly (Subscription | Refusal)[];
  /** The heap that the items take, each with its own copy of the defaults. */
  readonly weight: number;
  /** Whether the answer stops after this decision. */
  readonly endsAt: (decision: Decision) => boolean;
}

const PARTS = ["subject", "action", "resource", "context"];

const SEMANTICS = new Map<unknown, Batch["endsAt"]>([
  ["execute_all", () => false],
  ["deny_on_first_deny", (decision) => !isGranted(decision)],
  ["permit_on_first_permit", isGranted],
]);

/** A request that lists no evaluations is a single one. */
export function readEvaluations(text: string, limits: Limits): Batch | Subscription {
  const body = parseBody(text, limits);
  const options = optionalObject(body.options, "options");
  const endsAt = SEMANTICS.get(options?.evaluations_semantic ?? "execute_all");
  if (!endsAt)
    throw new Refusal(400, `options.evaluations_semantic must be one of ${[...SEMANTICS.keys()].join(", ")}`);
  const evaluations = body.evaluations ?? [];
  if (!Array.isArray(evaluations) || !evaluations.every(isRecord)) {
    throw new Refusal(400, "evaluations must be a list of objects");
  }
  if (evaluations.length === 0) return toSubscription(body);
  if (evaluations.length > limits.maxSubscriptions) {
    throw new Refusal(400, `there are more than ${limits.maxSubscriptions} evaluations (limits.maxSubscriptions)`);
  }

  let [length, weight] = [text.length, weigh(text)];
  for (const part of PARTS) {
    if (!optionalObject(body[part], part)) continue;
    const copies = Math.max(0, evaluations.filter((each) => each[part] === undefined).length - 1);
    const written = stringifyJson(body[part]);
    length += copies * written.length;
    weight += copies * weigh(written);
  }
  if (length > limits.maxBodyBytes) {
    const limit = `${limits.maxBodyBytes} bytes (limits.maxBodyBytes)`;
    throw new Refusal(413, `with its defaults filled in, the body has more than ${limit}`);
  }
  return { items: evaluations.map((each) => toItem(each, body)), weight, endsAt };
}

function toItem(given: Record<string, unknown>, defaults: Record<string, unknown>): Subscription | Refusal {
  try {
    // A null does not fall back: the client may have failed to look up whom it meant.
    return toSubscription(Object.fromEntries(PARTS.map((part) => [part, (part in given ? given : defaults)[part]])));
  } catch (cause) {
    if (cause instanceof Refusal) return cause;
    throw cause;
  }
}

function toSubscription(body: Record<string, unknown>): Subscription {
  return {
    subject: readEntity(body, "subject", ["type", "id"]),
    action: readEntity(body, "action", ["name"]),
    resource: readEntity(body, "resource", ["type", "id"]),
    environment: optionalObject(body.context, "context"),
  };
}

function readEntity(body: Record<string, unknown>, part: string, names: readonly string[]): object {
  const given = body[part];
  if (!isRecord(given)) throw new Refusal(400, `${part} must be an object`);
  const entity: Record<string, unknown> = {};
  for (const name of names) {
    const value = given[name];
    if (typeof value !== "string" || value.trim() === "") {
      throw new Refusal(400, `${part}.${name} must be a text that is not empty`);
    }
    entity[name] = value;
  }
  const properties = optionalObject(given.properties, `${part}.properties`);
  if (properties) entity.properties = properties;
  return entity;
}

function optionalObject(value: unknown, name: string): Record<string, unknown> | undefined {
  if (value === undefined || value === null) return undefined;
  if (!isRecord(value)) throw new Refusal(400, `${name} must be an object`);
  return value;
}

const REASONS: Readonly<Record<Verdict, object>> = {
  PERMIT: { reason_admin: { en: "Permitted only if the obligations and the resource in context.sapl are enforced." } },
  INDETERMINATE: { reason_admin: { en: "An error kept the policies from deciding." } },
  DENY: { reason_user: { "en-403": "The policies deny this." } },
  NOT_APPLICABLE: { reason_user: { "en-403": "No policy covers this." } },
  SUSPEND: { reason_user: { "en-403": "Access is suspended for now." } },
};

/** An AuthZEN client may ignore the context, so a PERMIT that asks anything of it is false. */
function isGranted({ decision, obligations, resource }: Decision): boolean {
  return decision === "PERMIT" && obligations === undefined && resource === undefined;
}

export function toEvaluation(sapl: Decision): object {
  const decision = isGranted(sapl);
  return { decision, context: decision ? { sapl } : { ...REASONS[sapl.decision], sapl } };
}

export function toFailedEvaluation({ status, message }: Refusal): object {
  return { decision: false, context: { error: { status, message }, sapl: { decision: "INDETERMINATE" } } };
}
