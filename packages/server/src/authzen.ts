// The access evaluation of the OpenID AuthZEN Authorization API 1.0.
import type { Decision, Subscription, Verdict } from "@geosapl/engine";
import { parseBody } from "./body.ts";
import type { Limits } from "./options.ts";
import { Refusal } from "./respond.ts";
import { isRecord } from "@geosapl/pdp/internal";

export function readEvaluation(text: string, limits: Limits): Subscription {
  const body = parseBody(text, limits);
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

function optionalObject(value: unknown, name: string): object | undefined {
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
export function toEvaluation(sapl: Decision): object {
  const isGranted = sapl.decision === "PERMIT" && sapl.obligations === undefined && sapl.resource === undefined;
  return { decision: isGranted, context: isGranted ? { sapl } : { ...REASONS[sapl.decision], sapl } };
}
