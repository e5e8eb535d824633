import { type Cancel, type Decision, equals, type Json } from "@geosapl/engine";
import { type Decisions, HeldPermits } from "./held-permits.ts";
import type { Settings } from "./options.ts";
import type { PauseWatch } from "./pause-watch.ts";
import type { Call, Receiver } from "./transport.ts";
import { type Question, readDecision } from "./wire.ts";

/** What a conversation needs of its PDP. */
export interface Link {
  readonly settings: Settings;
  readonly conversations: Set<Conversation>;
  readonly pauses: PauseWatch;
  send(call: Call, receiver: Receiver): Cancel;
  reportFailure(reason: string): void;
  reportAnswer(): void;
}

export interface Audience {
  /** `standing` goes on changing, and its decisions are shared: copy what you keep. */
  onChange(changedIds: readonly string[], standing: ReadonlyMap<string, Decision>): void;
  onEnd(): void;
}

const INDETERMINATE: Decision = { decision: "INDETERMINATE" };

/** A connection that lasted this long starts the back-off afresh. An answer alone does not: the server may be flapping. */
const STABLE_MS = 5000;

/** Follows the decisions of one request across its connections, and reports each change. */
export class Conversation {
  readonly #standing = new Map<string, Decision>();
  readonly #heldPermits = new HeldPermits((permits) => this.#update(permits));
  #cancel: Cancel | undefined;
  #failures = 0;
  #isStopped = false;

  constructor(
    private readonly link: Link,
    private readonly question: Question,
    private readonly audience: Audience,
  ) {}

  start(): void {
    const { ids, sent, route } = this.question;
    this.link.conversations.add(this);
    if (route.isStream) this.link.pauses.start();
    if (sent.size > 0) this.#connect();
    this.#withdraw(ids.filter((id) => !sent.has(id)));
  }

  stop(): void {
    this.#isStopped = true;
    this.#cancel?.();
    this.#heldPermits.clear();
    if (this.link.conversations.delete(this) && this.question.route.isStream) this.link.pauses.stop();
  }

  /** Ends because the PDP does. A PERMIT is withdrawn, and whoever still waits gets an answer. */
  shutDown(): void {
    this.stop();
    this.#withdraw(this.question.ids.filter((id) => (this.#standing.get(id)?.decision ?? "PERMIT") === "PERMIT"));
    this.audience.onEnd();
  }

  #connect(): void {
    const { route, body, sent } = this.question;
    let answeredAt = Infinity;
    const receiver: Receiver = {
      onAnswer: (answer) => {
        answeredAt = Math.min(answeredAt, performance.now());
        this.#accept(answer);
      },
      onFailure: (reason) => {
        if (performance.now() - answeredAt >= STABLE_MS) this.#failures = 0;
        this.link.reportFailure(reason);
        if (route.isStream && !this.#isStopped) this.#reconnectLater();
        this.#heldPermits.clear();
        this.#withdraw([...sent]);
      },
    };
    this.#cancel = this.link.send({ route: route.name, isStream: route.isStream, body }, receiver);
  }

  #reconnectLater(): void {
    const { retryMs, maxRetryMs } = this.link.settings;
    const longest = Math.min(retryMs * 2 ** this.#failures++, maxRetryMs);
    // Jitter keeps the clients of a restarted server from all coming back at once.
    const timer = setTimeout(() => this.#connect(), (longest * (1 + Math.random())) / 2);
    this.#cancel = () => clearTimeout(timer);
  }

  #accept(answer: Json): void {
    const { route, sent } = this.question;
    const decisions = route.read(answer, sent).map(([id, value]) => [id, readDecision(value)] as const);
    if (decisions.every(([, decision]) => decision)) this.link.reportAnswer();
    else this.link.reportFailure("a decision is missing, malformed or unknown");
    const read: Decisions = decisions.map(([id, decision]) => [id, decision ?? INDETERMINATE]);
    const mayBeOld = route.isStream && (this.#heldPermits.isHolding || this.link.pauses.hasJustPaused);
    this.#update(mayBeOld ? this.#heldPermits.take(read) : read);
  }

  #withdraw(ids: readonly string[]): void {
    this.#update(ids.map((id) => [id, INDETERMINATE]));
  }

  #update(decisions: Decisions): void {
    const changes = decisions.filter(([id, decision]) => !equals({ ...this.#standing.get(id) }, { ...decision }));
    for (const [id, decision] of changes) this.#standing.set(id, decision);
    const changedIds = changes.map(([id]) => id);
    if (changedIds.length > 0) this.audience.onChange(changedIds, this.#standing);
  }
}
