import type { Decision, Json, Logger, Subscription } from "@geosapl/engine";

export interface ConstraintContext {
  readonly decision: Decision;
  readonly subscription: Subscription;
}

/** Carries out an obligation or advice. It fails if it throws, rejects, gives `false` or takes too long. */
export type ConstraintHandler = (constraint: Json, context: ConstraintContext) => unknown;

export interface EnforcementOptions {
  /** By a constraint's `type`, or by the constraint itself if it is a string. */
  readonly handlers?: Readonly<Record<string, ConstraintHandler>> | undefined;
  /** How long one handler may take. 10 seconds by default. */
  readonly handlerTimeoutMs?: number | undefined;
  /** Is told of each constraint that was not met. `console` by default. */
  readonly logger?: Pick<Logger, "warn"> | undefined;
}

const HANDLER_TIMEOUT_MS = 10_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function checkOptions(options: EnforcementOptions & { readonly onDeny?: unknown }): void {
  const { handlers = {}, handlerTimeoutMs = HANDLER_TIMEOUT_MS, onDeny } = options;
  if (onDeny !== undefined && typeof onDeny !== "function") throw new TypeError("onDeny must be a function");
  for (const [type, handler] of Object.entries<unknown>(handlers)) {
    if (typeof handler !== "function") throw new TypeError(`handlers.${type} must be a function`);
  }
  if (!(handlerTimeoutMs >= 1 && handlerTimeoutMs <= LONGEST_TIMER_MS)) {
    throw new TypeError(`handlerTimeoutMs must be a number from 1 to ${LONGEST_TIMER_MS}`);
  }
}

export function warn({ logger = console }: EnforcementOptions, message: string): void {
  try {
    logger.warn(message);
  } catch {
    // A broken logger must not change what is enforced.
  }
}

export function messageOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : typeof cause === "string" ? cause : "a value that is no Error";
}

/** Runs a decision's handlers in order, and tells of the first obligation that was not met. Never rejects. */
export async function fulfil(context: ConstraintContext, options: EnforcementOptions): Promise<string | undefined> {
  const { decision, obligations = [], advice = [] } = context.decision;
  // A PERMIT that cannot stand leaves as few traces of a grant as possible. A refusal does all that it can.
  const isPermit = decision === "PERMIT";
  const unhandled = isPermit ? obligations.filter((each) => !handlerOf(each, options)) : [];
  let unmet: string | undefined;
  for (const obligation of unhandled.length > 0 ? unhandled : obligations) {
    const fault = await run(obligation, context, options);
    if (fault === undefined) continue;
    const problem = `the obligation ${nameOf(obligation)} ${fault}`;
    warn(options, problem);
    if (isPermit) return problem;
    unmet ??= problem;
  }
  for (const each of advice) {
    const fault = handlerOf(each, options) && (await run(each, context, options));
    if (fault !== undefined) warn(options, `the advice ${nameOf(each)} ${fault}`);
  }
  return unmet;
}

async function run(
  constraint: Json,
  context: ConstraintContext,
  options: EnforcementOptions,
): Promise<string | undefined> {
  const handler = handlerOf(constraint, options);
  if (!handler) return "has no handler";
  try {
    const result = await inTime(() => handler(constraint, context), "its handler", options);
    return result === false ? "failed: its handler returned false" : undefined;
  } catch (cause) {
    return `failed: ${messageOf(cause)}`;
  }
}

/** Calls a user's function, and rejects if it takes too long. `name` begins that error's message. */
export async function inTime(call: () => unknown, name: string, options: EnforcementOptions): Promise<unknown> {
  const { handlerTimeoutMs = HANDLER_TIMEOUT_MS } = options;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeout = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`${name} took over ${handlerTimeoutMs} ms`)), handlerTimeoutMs);
  });
  try {
    return await Promise.race([call(), timeout]);
  } finally {
    clearTimeout(timer);
  }
}

/** A framework takes `undefined`, and Express also "route", as leave to go on, so only an Error may be thrown at it. */
export function asError(cause: unknown): Error {
  return cause instanceof Error ? cause : new Error("the guard failed", { cause });
}

function handlerOf(constraint: Json, { handlers = {} }: EnforcementOptions): ConstraintHandler | undefined {
  const type = typeOf(constraint);
  return type !== undefined && Object.hasOwn(handlers, type) ? handlers[type] : undefined;
}

function typeOf(constraint: Json): string | undefined {
  const type = typeof constraint === "object" && constraint && "type" in constraint ? constraint.type : constraint;
  return typeof type === "string" ? type : undefined;
}

/** Only the type is shown: the rest may hold a position. */
function nameOf(constraint: Json): string {
  const type = typeOf(constraint);
  return type === undefined ? "without a type" : JSON.stringify(type);
}
