import type { Cancel, Clock } from "../clock.ts";
import type { AttributeDefinition, AttributeOptions, Host, WatchContext } from "../library/attribute.ts";
import type { Logger } from "../logger.ts";
import { copyValue } from "../values/admit.ts";
import { type Data, isError, type JsonObject, messageOf } from "../values/value.ts";
import type { Site } from "./site.ts";

/** Where an attempt reports to. */
export interface AttemptOwner {
  readonly site: Site;
  readonly subscriptionSecrets: JsonObject;
  onValue(value: Data): void;
  onError(cause: unknown): void;
  onFailure(cause: unknown): void;
  onEnd(): void;
}

/** One run of an attribute's implementation, and the context that it is given. Once over, it is no longer heard. */
export class Attempt implements WatchContext {
  readonly clock: Clock;
  readonly logger: Logger;
  readonly service: Host["service"];
  readonly batch: Host["batch"];
  readonly variables: JsonObject;
  readonly secrets: JsonObject;
  readonly subscriptionSecrets: JsonObject;
  readonly options: AttributeOptions;
  readonly constants: readonly Data[];
  #owner: AttemptOwner | undefined;
  #stop: Cancel | undefined;
  #abort: AbortController | undefined;

  constructor(owner: AttemptOwner, host: Host) {
    this.#owner = owner;
    ({ clock: this.clock, logger: this.logger, service: this.service, batch: this.batch } = host);
    ({ variables: this.variables, secrets: this.secrets } = owner.site.settings);
    ({ options: this.options, constants: this.constants } = owner.site.settings);
    this.subscriptionSecrets = owner.subscriptionSecrets;
  }

  // Made on demand: a controller weighs more than all the rest of a source.
  get signal(): AbortSignal {
    this.#abort ??= new AbortController();
    if (!this.#owner) this.#abort.abort();
    return this.#abort.signal;
  }

  // Arrow functions, so that an implementation can hand them on as callbacks.
  readonly emit = (value: unknown): void => {
    const copy = value instanceof Error || isError(value) ? value : copyValue(value);
    if (copy instanceof Error || isError(copy)) this.#owner?.onError(copy);
    else this.#owner?.onValue(copy);
  };

  readonly emitOwned = (value: Data): void => this.#owner?.onValue(value);

  readonly fail = (cause: unknown): void => this.#owner?.onFailure(cause);

  readonly end = (): void => this.#owner?.onEnd();

  start(definition: AttributeDefinition, inputs: unknown[]): void {
    try {
      if ("fetch" in definition) this.#deliver(definition.fetch(this, ...inputs));
      else this.#follow(definition.watch(this, ...inputs));
    } catch (cause) {
      this.fail(cause);
    }
  }

  stop(): void {
    const stop = this.#stop;
    this.#owner = this.#stop = undefined;
    this.#abort?.abort();
    try {
      stop?.();
    } catch (cause) {
      this.logger.error(`an attribute failed to stop: ${messageOf(cause)}`);
    }
  }

  #deliver(result: unknown): void {
    const finish = (value: unknown): void => {
      if (value instanceof Error) {
        this.fail(value);
      } else {
        this.emit(value);
        this.end();
      }
    };
    if (isThenable(result)) result.then(finish, this.fail);
    else finish(result);
  }

  #follow(result: unknown): void {
    if (typeof result === "function") {
      this.#stop = result as Cancel;
      if (!this.#owner) this.stop();
    } else if (isThenable(result)) {
      result.then((settled) => this.#follow(settled), this.fail);
    } else if (typeof result === "object" && result !== null && Symbol.asyncIterator in result) {
      this.#drain(result as AsyncIterable<unknown>).then(this.end, this.fail);
    }
  }

  async #drain(values: AsyncIterable<unknown>): Promise<void> {
    const iterator = values[Symbol.asyncIterator]();
    this.#follow(() => void Promise.resolve(iterator.return?.()).catch(() => undefined));
    while (this.#owner) {
      const next = await iterator.next();
      if (next.done) return;
      this.emit(next.value);
    }
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && value !== null && "then" in value && typeof value.then === "function";
}
