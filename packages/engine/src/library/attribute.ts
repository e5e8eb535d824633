import type { Cancel, Clock } from "../clock.ts";
import type { Logger } from "../logger.ts";
import type { Data, JsonObject } from "../values/value.ts";
import type { CallWarnings } from "./call.ts";
import type { Arguments, Parameter } from "./parameter.ts";

/** What a policy may write in square brackets after an attribute's arguments. */
export interface AttributeOptions {
  readonly initialTimeOutMs: number;
  readonly pollIntervalMs: number;
  readonly retries: number;
  readonly backoffMs: number;
  readonly fresh: boolean;
  /** @internal The policy or the configuration states `pollIntervalMs`. */
  readonly isPollIntervalWritten?: boolean;
  /** @internal The same for `retries`. */
  readonly areRetriesWritten?: boolean;
}

/** Something that the sources of one PDP share, such as a pool of connections. */
export interface Service {
  close(): void | Promise<void>;
  /** Called before a new question is evaluated, for a service whose timers may be overdue. */
  beforeQuestion?(): void;
}

/** What the PDP lends to its information points. */
export interface Host {
  readonly clock: Clock;
  /** Known secrets are masked before they reach it. */
  readonly logger: Logger;
  /** @internal The PDP's one instance of a service: made on first use, and closed with the PDP. */
  readonly service: <T extends Service>(type: new (host: Host) => T) => T;
  /** @internal Values that different sources emit during `work` reach the policies together. */
  readonly batch: (work: () => void) => void;
}

export interface AttributeContext extends Host {
  /** The PDP's variables: those that the library names in `variables`, or else all. */
  readonly variables: JsonObject;
  readonly secrets: JsonObject;
  readonly subscriptionSecrets: JsonObject;
  readonly options: AttributeOptions;
  /**
   * For each input, the entity first, the part that the policy or the configuration fixes: all of a constant, the
   * constant members of an array or object literal, and nothing of what is computed from a subscription or attribute.
   * An array keeps the length that was written, with `undefined` for each computed item.
   * @internal
   */
  readonly constants: readonly Data[];
  /** Aborted when this attempt is over. */
  readonly signal: AbortSignal;
}

export interface WatchContext extends AttributeContext {
  /** Publishes a copy of the value. An `Error` makes the attribute an error until the next value, with no retry. */
  readonly emit: (value: unknown) => void;
  /**
   * Like `emit`, without the copy: for plain JSON that nobody will change, such as the result of `parseJson`.
   * @internal
   */
  readonly emitOwned: (value: Data) => void;
  /** Ends this attempt. The attribute is an error at once, and is retried with back-off. */
  readonly fail: (cause: unknown) => void;
  /** Ends this attempt. The last value stands, and the attribute starts again after `pollIntervalMs`. */
  readonly end: () => void;
}

interface AttributeSignature<E extends Parameter | undefined, P extends readonly Parameter[]> {
  /** Without the library's name. */
  readonly name: string;
  readonly description?: string;
  /** What stands before the dot, as in `entity.<library.name>`. Absent for an environment attribute. */
  readonly entity?: E;
  readonly parameters?: P;
  /** @internal It gives a value or an error of its own within `initialTimeOutMs`, so the engine need not keep watch. */
  readonly answersInTime?: boolean;
  /** @internal */
  readonly warningsFor?: CallWarnings;
}

type Inputs<E, P extends readonly Parameter[]> = E extends Parameter<infer T> ? [T, ...Arguments<P>] : Arguments<P>;

interface Fetched<I extends unknown[]> {
  /** Gives one value, or a promise of one. It is asked again every `pollIntervalMs` while a policy reads it. */
  fetch(context: AttributeContext, ...inputs: I): unknown;
}

interface Watched<I extends unknown[]> {
  /** Starts a stream: either emits through `context` and returns how to stop, or is an async generator. */
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a source with nothing to stop returns nothing
  watch(context: WatchContext, ...inputs: I): Cancel | AsyncIterable<unknown> | void;
}

export type AttributeDefinition = AttributeSignature<Parameter | undefined, readonly Parameter[]> &
  (Fetched<unknown[]> | Watched<unknown[]>);

/** Declares an attribute; the types of the inputs follow from `entity` and `parameters`. */
export function defineAttribute<
  E extends Parameter | undefined = undefined,
  const P extends readonly Parameter[] = readonly [],
>(definition: AttributeSignature<E, P> & (Fetched<Inputs<E, P>> | Watched<Inputs<E, P>>)): AttributeDefinition {
  return definition;
}
