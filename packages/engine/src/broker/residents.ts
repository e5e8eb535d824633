import type { Cancel } from "../clock.ts";
import type { Environment } from "../compiler/environment.ts";
import type { Host } from "../library/attribute.ts";
import type { AttributeCall } from "../library/call.ts";
import { type Library, variablesFor } from "../library/library.ts";
import { equals } from "../values/equality.ts";
import { type JsonObject, messageOf } from "../values/value.ts";
import { defaultOptionsIn, readOptions } from "./options.ts";

interface Run {
  readonly settings: JsonObject;
  readonly cancel: Cancel;
}

/** Runs the `start` of each library that the policies in force name. */
export class Residents {
  #runs = new Map<Library, Run>();

  constructor(private readonly host: Host) {}

  /** Without an environment, all are stopped. */
  update(environment: Environment | undefined, calls: readonly AttributeCall[] = []): void {
    const before = this.#runs;
    this.#runs = new Map();
    if (environment) {
      for (const library of environment.libraries.values()) {
        const own = calls.filter((call) => call.library === library.name);
        this.#guard(library, () => library.onLoad?.(this.host, environment.variables, own));
        if (library.start) this.#runs.set(library, this.#runFor(library, environment, before.get(library)));
      }
    }
    for (const [library, run] of before) if (this.#runs.get(library) !== run) run.cancel();
  }

  #runFor(library: Library, environment: Environment, known: Run | undefined): Run {
    const { secrets } = environment;
    const variables = variablesFor(library, environment.variables);
    const defaults = defaultOptionsIn(environment.variables);
    const settings = { variables, secrets, defaults };
    if (known && equals(known.settings, settings)) return known;

    const abort = new AbortController();
    const { options } = readOptions(defaults, {});
    const context = { ...this.host, variables, secrets, options, subscriptionSecrets: {}, constants: [] };
    const stop = this.#guard(library, () => library.start?.({ ...context, signal: abort.signal }));
    const cancel = (): void => {
      abort.abort();
      this.#guard(library, () => stop?.());
    };
    return { settings, cancel };
  }

  #guard<T>(library: Library, step: () => T): T | undefined {
    try {
      return step();
    } catch (cause) {
      this.host.logger.error(`the library ${library.name} failed: ${messageOf(cause)}`);
      return undefined;
    }
  }
}
