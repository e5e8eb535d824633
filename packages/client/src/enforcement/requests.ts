import { stringifyJson } from "@geosapl/engine";
import type { Decider, Subscription } from "@geosapl/engine";
import { asError, checkOptions, warn } from "./constraints.ts";
import { callOnDeny, type Denial, denialOf, type DenialOptions, type Ruling } from "./denial.ts";
import { AccessDeniedError, failureOf, honour, type Permit } from "./enforce.ts";
import { askOnce } from "./rulings.ts";

export type SubscriptionOf<Request> = (request: Request) => Subscription | Promise<Subscription>;

/** Declared as a method, so that a hook may annotate its parameters with the types of its framework. */
type RequestDenialHook = { hook(denial: Denial, request?: object, response?: object): unknown }["hook"];

export interface MiddlewareOptions extends DenialOptions {
  /**
   * Is told of each refusal, and may answer in place of the default: by the response in Express, by the reply in
   * Fastify, and by returning a response in Hono, where it gets the context alone. The route never runs.
   */
  readonly onDeny?: RequestDenialHook | undefined;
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

/** Calls `onDeny` with what the framework has after the request, and gives its result. Never rejects. */
type Tell = (response?: object) => Promise<unknown>;

/** A framework's way to let `onDeny` answer, with `status` unless it sets another. Tells whether it did. */
export type Offer = (tell: Tell, status: 403 | 500) => Promise<boolean>;

export const FORBIDDEN: Answer = { status: 403, body: '{"error":"Forbidden"}' };
const permits = new WeakMap<object, Permit>();

/** The permit under which a route runs, by its request or its Hono context. */
export function permitOf(request: object): Permit {
  const permit = permits.get(request);
  if (!permit) throw new Error("this request has passed no guard");
  return permit;
}

/** What all frameworks share. The check gives "pass" if the route may run, and "answered" if `onDeny` has answered. */
export function createCheck<Request extends object>(
  pdp: Pick<Decider, "decideOnce">,
  subscriptionOf: SubscriptionOf<Request>,
  options: MiddlewareOptions,
): (request: Request, signal: AbortSignal, offer: Offer) => Promise<Answer | "pass" | "answered"> {
  checkOptions(options);
  const { transformed, onDeny } = options;
  if (![undefined, "send", "route"].includes(transformed)) throw new TypeError('transformed must be "send" or "route"');

  function judge(ruling: Ruling, request: Request, signal: AbortSignal): Denial | Promise<Permit | Denial> {
    const { decision, resource } = ruling.decision;
    const wasTransformed = permits.get(request)?.isTransformed === true;
    if (decision === "PERMIT" && resource !== undefined && (!transformed || wasTransformed)) {
      const cause = wasTransformed ? "an earlier guard's did too" : 'the guard has no "transformed" option';
      const reason = `the decision transforms the resource, and ${cause}`;
      warn(options, `access denied: ${reason}`);
      return denialOf(ruling, "transform", reason);
    }
    return honour(ruling, { ...options, signal });
  }

  async function refuse(denial: Denial, request: Request, offer: Offer): Promise<Answer | "answered"> {
    const { error } = denial;
    const tell: Tell = (response) =>
      callOnDeny(() => {
        const result = onDeny?.(denial, request, response);
        // Fastify's reply is a promise of its own end, and each of its setters returns it.
        return result === response ? undefined : result;
      }, options);
    if (onDeny && (await offer(tell, error ? 500 : 403))) return "answered";
    if (error) throw error;
    return FORBIDDEN;
  }

  return async (request, signal, offer) => {
    try {
      const subscription = await subscriptionOf(request);
      const outcome = await askOnce(pdp, subscription, { ...options, signal })
        .then((ruling) => judge(ruling, request, signal))
        .catch((cause: unknown) => failureOf(subscription, cause));
      if ("cause" in outcome) return await refuse(outcome, request, offer);
      if (outcome.isTransformed && transformed === "send")
        return { status: 200, body: stringifyJson(outcome.resource) };
      // A later guard must not bring back what an earlier one took out.
      if (!permits.get(request)?.isTransformed) permits.set(request, outcome);
      return "pass";
    } catch (cause) {
      if (cause instanceof AccessDeniedError) return FORBIDDEN;
      throw asError(cause);
    }
  };
}
