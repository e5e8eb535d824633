import { type Logger, messageOf } from "@geosapl/engine";
import type { DecisionLog, DecisionLogEntry } from "./decision-log.ts";
import { type Journal, retractionOf } from "./journal.ts";
import type { Written } from "./output.ts";

const DEFAULT_TIMEOUT_MS = 2000;
/** Of writes that are late and have not ended, and of retractions that wait to be tried again. */
const MAX_BACKLOG = 10_000;

/** A user's `decisionLog`, whose writes may throw, reject, hang, or end in any order. */
export class UserJournal implements Journal {
  readonly recoversAlone = false;
  readonly fields: readonly string[];
  fault: string | undefined;
  /** The writes under way, by the function that gives each up. */
  readonly #writes = new Map<(reason: string) => void, Promise<Written>>();
  /** Each write that has not ended, though it may have been given up. Its promise says whether it succeeded. */
  readonly #open = new WeakMap<DecisionLogEntry, Promise<boolean>>();
  #late = 0;
  #triedAt = 0;
  readonly #owed: DecisionLogEntry[] = [];

  constructor(
    private readonly log: DecisionLog,
    private readonly logger: Logger,
  ) {
    this.fields = log.fields ?? [];
  }

  write(entry: DecisionLogEntry): Written | Promise<Written> {
    // A log that hangs keeps what it is given. One entry a second finds out whether it is back.
    if (this.#late >= MAX_BACKLOG && performance.now() - this.#triedAt < 1000) return "no";
    this.#triedAt = performance.now();
    const write: (entry: DecisionLogEntry) => unknown = this.log.write;
    try {
      const result = write(entry);
      return isThenable(result) ? this.#follow(entry, result) : this.#succeed();
    } catch (cause) {
      this.#fail(messageOf(cause));
      return "no";
    }
  }

  retract(entry: DecisionLogEntry): void {
    const retraction = retractionOf(entry);
    const original = this.#open.get(entry);
    this.#insist(retraction);
    void original?.then((isWritten) => {
      // The PERMIT came in after its retraction, and must not be the last word.
      if (isWritten && !this.#open.has(retraction) && !this.#owed.includes(retraction)) this.#insist(retraction);
    });
  }

  async flush(): Promise<void> {
    this.#repay();
    await Promise.all(this.#writes.values());
  }

  giveUp(): void {
    for (const abandon of this.#writes.keys()) abandon("the server closed before the write ended");
  }

  #insist(retraction: DecisionLogEntry): void {
    void Promise.resolve(this.write(retraction)).then((written) => {
      // One that is merely late may still arrive, and trying it again at each time-out would never end.
      if (written !== "no") return;
      if (this.#owed.length < MAX_BACKLOG) this.#owed.push(retraction);
      else this.logger.error(`the decision log may hold a PERMIT of request ${retraction.request} that was not given`);
    });
  }

  #repay(): void {
    for (const retraction of this.#owed.splice(0)) this.#insist(retraction);
  }

  #follow(entry: DecisionLogEntry, writing: PromiseLike<unknown>): Promise<Written> {
    const { timeoutMs = DEFAULT_TIMEOUT_MS } = this.log;
    let settle!: (written: Written) => void;
    const written = new Promise<Written>((resolve) => (settle = resolve));
    const stopWaiting = (): boolean => {
      clearTimeout(timer);
      return this.#writes.delete(abandon);
    };
    const abandon = (reason: string): void => {
      stopWaiting();
      this.#late++;
      this.#fail(reason);
      settle("unknown");
    };
    const timer = setTimeout(abandon, timeoutMs, `a write took over ${timeoutMs} ms (decisionLog.timeoutMs)`);
    const end = (fault: string | undefined): boolean => {
      this.#open.delete(entry);
      if (!stopWaiting()) {
        this.#late--;
        if (fault !== undefined && entry.retracted && this.#owed.length < MAX_BACKLOG) this.#owed.push(entry);
      } else if (fault === undefined) {
        settle(this.#succeed());
      } else {
        this.#fail(fault);
        settle("no");
      }
      return fault === undefined;
    };
    this.#writes.set(abandon, written);
    this.#open.set(
      entry,
      Promise.resolve(writing).then(
        () => end(undefined),
        (cause: unknown) => end(messageOf(cause)),
      ),
    );
    return written;
  }

  #succeed(): "yes" {
    this.fault = undefined;
    if (this.#owed.length > 0) this.#repay();
    return "yes";
  }

  #fail(fault: string): void {
    this.fault = fault;
    this.logger.error(`the decision log failed: ${fault}`);
  }
}

/** The queries of database clients often have a `then` without being promises. */
function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function";
}
