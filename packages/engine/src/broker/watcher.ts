import type { PureCall } from "../call-memory.ts";
import type { Clock } from "../clock.ts";
import type { Frame } from "../compiler/frame.ts";
import { type Data, isError, type Value } from "../values/value.ts";
import type { Broker } from "./broker.ts";
import type { Link, Observer } from "./dispatcher.ts";
import { areSameInputs, type AttributeReader, PENDING, type Site } from "./site.ts";
import type { Source } from "./source.ts";

interface Read extends Link {
  readonly site: Site;
  readonly inputs: readonly Data[];
  readonly source: Source;
  /** For the head form: the first value, once there is one. */
  first: Value;
  evaluation: number;
}

/** An evaluation that is repeated when an attribute that it read changes. It holds exactly what it last read. */
export abstract class Watcher implements AttributeReader, Observer {
  isDue = false;
  /** Most watchers read one attribute, and do without the weight of a map. */
  #mainRead: Read | undefined;
  #otherReads: Map<Site, Read> | undefined;
  #evaluation = 0;
  #isClosed = false;

  constructor(private readonly broker: Broker) {}

  get clock(): Clock {
    return this.broker.clock;
  }

  /** Evaluates with `this` as the reader of attributes. It must not throw. */
  protected abstract evaluate(): void;

  /** Call it only while the dispatcher holds changes back. */
  refresh(): void {
    if (this.#isClosed) return;
    this.#evaluation++;
    this.evaluate();
    this.#releaseUnread();
    this.broker.results.sweep(this);
  }

  close(): void {
    this.#isClosed = true;
    this.#evaluation++;
    this.#releaseUnread();
    this.broker.results.release(this);
  }

  recall(call: PureCall, inputs: readonly Data[], frame: Frame): Value {
    return this.#isClosed ? call.compute(inputs, frame) : this.broker.results.resultOf(this, call, inputs, frame);
  }

  read(site: Site, given: readonly Data[], frame: Frame): Value {
    let read = this.#mainRead?.site === site ? this.#mainRead : this.#otherReads?.get(site);
    if (!read || !areSameInputs(read.inputs, given)) {
      // A copy has no spare room, which a pushed array would.
      const inputs = given.slice();
      // A watcher's subscription is a snapshot, so all inputs are stable.
      const source = this.broker.sourceFor(site, inputs, frame, true);
      if (isError(source)) return source;
      if (read) this.broker.unlink(read.source, read);
      read = { observer: this, site, inputs, source, first: PENDING, evaluation: 0 };
      this.broker.link(source, read);
      this.#keep(read);
    }
    read.evaluation = this.#evaluation;
    if (!site.head) return read.source.value;

    if (read.first === PENDING) read.first = read.source.value;
    if (read.first !== PENDING) this.broker.unlink(read.source, read);
    return read.first;
  }

  #keep(read: Read): void {
    const isMain = this.#mainRead ? this.#mainRead.site === read.site : !this.#otherReads?.has(read.site);
    if (isMain) this.#mainRead = read;
    else (this.#otherReads ??= new Map()).set(read.site, read);
  }

  #releaseUnread(): void {
    const main = this.#mainRead;
    if (main && main.evaluation !== this.#evaluation) {
      this.#mainRead = undefined;
      this.broker.unlink(main.source, main);
    }
    if (!this.#otherReads) return;
    for (const [site, read] of this.#otherReads) {
      if (read.evaluation === this.#evaluation) continue;
      this.#otherReads.delete(site);
      this.broker.unlink(read.source, read);
    }
  }
}
