import { CallMemory } from "../call-memory.ts";
import type { Clock } from "../clock.ts";
import type { Frame } from "../compiler/frame.ts";
import type { Host, Service } from "../library/attribute.ts";
import type { Logger } from "../logger.ts";
import { admit, copyValue } from "../values/admit.ts";
import { equals, hashOf, mixHashes } from "../values/equality.ts";
import { type Data, ErrorValue, isError, isObject, type JsonObject, messageOf, type Value } from "../values/value.ts";
import { Dispatcher, type Link } from "./dispatcher.ts";
import { Residents } from "./residents.ts";
import { areSameInputs, type AttributeReader, PENDING, type Site } from "./site.ts";
import { Source } from "./source.ts";

const NO_SECRETS: JsonObject = Object.freeze({});
export const CLOSED = new ErrorValue("the PDP is closed", "CLOSED");

/** The sources that are open. */
export interface SourceStatus {
  open: number;
  /** Those whose value is an error, for each attribute, with one of the errors. */
  failing: { attribute: string; error: string; count: number }[];
}

/** Holds one live source for each distinct attribute call, and lets it go shortly after its last reader. */
export class Broker implements AttributeReader {
  readonly dispatcher = new Dispatcher();
  readonly results = new CallMemory();
  readonly residents: Residents;
  readonly host: Host;
  /** By hash. Few sources share one, so the others do without the weight of an array. */
  readonly #shared = new Map<number, Source | Source[]>();
  readonly #fresh = new Set<Source>();
  readonly #services = new Map<unknown, Service>();
  readonly #punctual: Service[] = [];
  #isClosed = false;

  constructor(
    readonly clock: Clock,
    logger: Logger,
    private readonly lingerMs: number,
  ) {
    this.host = {
      clock,
      logger,
      batch: (work) => this.dispatcher.batch(work),
      service: <T extends Service>(type: new (host: Host) => T): T => {
        if (this.#isClosed) throw new Error(CLOSED.message);
        if (!this.#services.has(type)) {
          const service = new type(this.host);
          this.#services.set(type, service);
          if (service.beforeQuestion) this.#punctual.push(service);
        }
        return this.#services.get(type) as T;
      },
    };
    this.residents = new Residents(this.host);
  }

  beforeQuestion(): void {
    for (let index = 0; index < this.#punctual.length; index++) this.#punctual[index]!.beforeQuestion!();
  }

  /** Reads for an evaluation that will not be repeated, and so holds nothing. */
  read(site: Site, inputs: readonly Data[], frame: Frame, stable: boolean): Value {
    if (site.settings.options.fresh) return PENDING;
    const source = this.sourceFor(site, inputs, frame, stable);
    if (isError(source)) return source;
    if (source.cancelRelease) source.wasReadLately = true;
    else if (source.links.size === 0) this.#linger(source);
    // A listener may report a position and ask at once, in the middle of a round.
    return source.newestValue;
  }

  /** Finds or opens the source of a call. The caller links to it, or lets it linger. */
  sourceFor(site: Site, inputs: readonly Data[], frame: Frame, stableInputs: boolean): Source | ErrorValue {
    if (this.#isClosed) return CLOSED;
    const stable = stableInputs || frame.ownsSubscription;
    const secrets = admit(frame.subscription.secrets) ?? NO_SECRETS;
    if (!isObject(secrets)) return new ErrorValue("the secrets of a subscription must be a JSON object");

    let hash = mixHashes(site.hash, hashOf(secrets, false));
    for (const input of inputs) hash = mixHashes(hash, hashOf(input, stable));
    const { fresh } = site.settings.options;
    const known = fresh ? undefined : this.#find(hash, site, inputs, secrets, stable);
    if (known) {
      // From now on these compare by identity, as a fence must again after a reload.
      known.site = site;
      if (stable) known.inputs = inputs;
      return known;
    }

    const ownInputs = stable ? inputs : inputs.map(copyValue);
    const ownSecrets = secrets === NO_SECRETS ? secrets : (copyValue(secrets) as JsonObject);
    const fault = ownInputs.find(isError);
    if (fault) return fault;
    const source = new Source(site, ownInputs as Data[], ownSecrets, hash, this.host, this.dispatcher);
    if (fresh) this.#fresh.add(source);
    else this.#shared.set(hash, this.#shared.has(hash) ? [...this.#withHash(hash), source] : source);
    source.open();
    return source;
  }

  #find(hash: number, site: Site, inputs: readonly Data[], secrets: JsonObject, stable: boolean): Source | undefined {
    const isSame = stable ? areSameInputs : equals;
    return this.#withHash(hash).find(
      (source) =>
        isSame(source.inputs, inputs) && equals(source.subscriptionSecrets, secrets) && source.site.isLike(site),
    );
  }

  #withHash(hash: number): Source[] {
    const known = this.#shared.get(hash) ?? [];
    return Array.isArray(known) ? known : [known];
  }

  link(source: Source, link: Link): void {
    source.cancelRelease?.();
    source.cancelRelease = undefined;
    source.links.add(link);
  }

  unlink(source: Source, link: Link): void {
    if (!source.links.delete(link) || source.links.size > 0 || this.#isClosed) return;
    if (this.#fresh.delete(source)) source.close();
    else this.#linger(source);
  }

  // A read only sets a flag, so that a busy source costs one timer in each period, not one for each decision.
  #linger(source: Source): void {
    source.wasReadLately = false;
    source.cancelRelease = this.host.clock.schedule(this.lingerMs, () => {
      if (source.wasReadLately) {
        this.#linger(source);
        return;
      }
      const others = this.#withHash(source.hash).filter((other) => other !== source);
      if (others.length > 0) this.#shared.set(source.hash, others);
      else this.#shared.delete(source.hash);
      source.close();
    });
  }

  status(): SourceStatus {
    const sources = this.#all();
    const failing = new Map<string, SourceStatus["failing"][number]>();
    for (const { site, value } of sources) {
      if (!isError(value) || value === PENDING) continue;
      const entry = failing.get(site.name) ?? { attribute: site.name, error: value.message, count: 0 };
      entry.count++;
      failing.set(site.name, entry);
    }
    return { open: sources.length, failing: [...failing.values()] };
  }

  #all(): Source[] {
    return [...[...this.#shared.values()].flat(), ...this.#fresh];
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    // Sources first: a resident that stops hands what is still read over to connections of their own.
    for (const source of this.#all()) source.close();
    this.residents.update(undefined);
    const closing = [...this.#services.values()].map(async (service) => {
      try {
        await service.close();
      } catch (cause) {
        this.host.logger.error(`a service failed to close: ${messageOf(cause)}`);
      }
    });
    for (const collection of [this.#shared, this.#fresh, this.#services]) collection.clear();
    await Promise.all(closing);
  }
}
