import { stringifyJson } from "@geosapl/engine";
import type { Decider, Subscription } from "@geosapl/engine";
import { checkOptions, type EnforcementOptions, warn } from "./constraints.ts";
import { AccessDeniedError, honour, type Permit } from "./enforce.ts";

export type SubscriptionOf<Request> = (request: Request) => Subscription | Promise<Subscription>;

export interface MiddlewareOptions extends EnforcementOptions {
  /**
   * What becomes of a transformed resource. "send" answers with it in place of the route. "route" is a promise that the
   * route uses `permitOf(request).resource`. With neither, such a PERMIT is refused.
   */
  readonly transformed?: "send" | "route" | undefined;
}

/** A JSON response in place of the route's. */
export interface Answer {
  readonly status: 200 | 403;
  readonly body: string;
}

const FORBIDDEN: Answer = { status: 403, body: '{"error":"Forbidden"}' };
const permits = new WeakMap<object, Permit>();

/** The permit under which a route runs, by its request or its Hono context. */
export function permitOf(request: object): Permit {
  const permit = permits.get(request);
  if (!permit) throw new Error("this request has passed no guard");
  return permit;
}

/** What all frameworks share. The check gives no answer if the route may run. */
export function createCheck<Request extends object>(
  pdp: Pick<Decider, "decideOnce">,
  subscriptionOf: SubscriptionOf<Request>,
  options: MiddlewareOptions,
): (request: Request, signal: AbortSignal) => Promise<Answer | undefined> {
  checkOptions(options);
  const { transformed } = options;
  if (![undefined, "send", "route"].includes(transformed)) throw new TypeError('transformed must be "send" or "route"');

  return async (request, signal) => {
    try {
      const subscription = await subscriptionOf(request);
      const decision = await pdp.decideOnce(subscription, { signal });
      const wasTransformed = permits.get(request)?.isTransformed === true;
      if (decision.decision === "PERMIT" && decision.resource !== undefined && (!transformed || wasTransformed)) {
        const cause = wasTransformed ? "an earlier guard's did too" : 'the guard has no "transformed" option';
        warn(options, `access denied: the decision transforms the resource, and ${cause}`);
        return FORBIDDEN;
      }
      const permit = await honour(decision, subscription, { ...options, signal });
      if (permit.isTransformed && transformed === "send") return { status: 200, body: stringifyJson(permit.resource) };
      // A later guard must not bring back what an earlier one took out.
      if (!wasTransformed) permits.set(request, permit);
      return undefined;
    } catch (cause) {
      if (cause instanceof AccessDeniedError) return FORBIDDEN;
      // A framework takes `undefined`, and Express also "route", as leave to go on.
      throw cause instanceof Error ? cause : new Error("the guard failed", { cause });
    }
  };
}
