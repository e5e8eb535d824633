import type { Agent } from "node:http";
import { type Cancel, createStream, type DecideOptions, type Decider, type Decision } from "@geosapl/engine";
import type { DecisionStream, IdentifiedDecision, MultiSubscription, Subscription } from "@geosapl/engine";
import { Conversation, type Link } from "./conversation.ts";
import { readSettings, type RemotePdpOptions, type Settings } from "./options.ts";
import { PauseWatch } from "./pause-watch.ts";
import { createAgent, send } from "./transport.ts";
import { LONE, type Question, type Route, ROUTES, writeQuestion } from "./wire.ts";

/** A PDP that asks a server. It connects when it is first asked. A wrong option is a TypeError. */
export function createRemotePdp(options: RemotePdpOptions): Decider {
  return new RemotePdp(readSettings(options));
}

type Standing = ReadonlyMap<string, Decision>;

/** The values that a stream gives for one change. */
type Present<T> = (standing: Standing, changedIds: readonly string[]) => T[];

class RemotePdp implements Decider {
  readonly #link: Link;
  readonly #agent: Agent;
  /** Logged since the last good answer, so that an outage is one line and not one for each stream and attempt. */
  readonly #reasons = new Set<string>();
  #isClosed = false;

  constructor(settings: Settings) {
    const { logger, base } = settings;
    this.#agent = createAgent(settings);
    this.#link = {
      settings,
      conversations: new Set(),
      pauses: new PauseWatch(),
      send: (call, receiver) => send(call, receiver, this.#agent, settings),
      reportFailure: (reason) => {
        if (this.#reasons.has(reason)) return;
        this.#reasons.add(reason);
        logger.error(`no decision from ${base.origin}: ${reason}`);
      },
      reportAnswer: () => {
        if (this.#reasons.size === 0) return;
        this.#reasons.clear();
        logger.info(`${base.origin} answers again`);
      },
    };
  }

  async decideOnce(subscription: Subscription, options?: DecideOptions): Promise<Decision> {
    for await (const decision of this.#lone(ROUTES.decideOnce, subscription, options)) return decision;
    return { decision: "INDETERMINATE" };
  }

  decide(subscription: Subscription, options?: DecideOptions): DecisionStream<Decision> {
    return this.#lone(ROUTES.decide, subscription, options);
  }

  decideEach<Id extends string>(
    subscriptions: MultiSubscription<Id>,
    options?: DecideOptions,
  ): DecisionStream<IdentifiedDecision<Id>> {
    const present: Present<IdentifiedDecision<Id>> = (standing, changedIds) =>
      changedIds.map((id) => ({ subscriptionId: id as Id, decision: copyOf(standing, id) }));
    const question = this.#write(ROUTES.decideEach, subscriptions);
    return this.#stream(question, present, options, (each) => each.subscriptionId);
  }

  decideAll<Id extends string>(
    subscriptions: MultiSubscription<Id>,
    options?: DecideOptions,
  ): DecisionStream<Record<Id, Decision>> {
    return this.#all(this.#write(ROUTES.decideAll, subscriptions), options);
  }

  async decideAllOnce<Id extends string>(
    subscriptions: MultiSubscription<Id>,
    options?: DecideOptions,
  ): Promise<Record<Id, Decision>> {
    const question = this.#write(ROUTES.decideAllOnce, subscriptions);
    for await (const decisions of this.#all<Id>(question, options)) return decisions;
    return byId(question.ids, () => ({ decision: "INDETERMINATE" }));
  }

  close(): Promise<void> {
    this.#isClosed = true;
    for (const conversation of this.#link.conversations) conversation.shutDown();
    this.#agent.destroy();
    return Promise.resolve();
  }

  #write(route: Route, given: unknown): Question {
    return writeQuestion(route, given, (reason) => this.#link.settings.logger.error(reason));
  }

  #lone(route: Route, subscription: Subscription, options: DecideOptions | undefined): DecisionStream<Decision> {
    return this.#stream(this.#write(route, subscription), (standing) => [copyOf(standing, LONE)], options);
  }

  #all<Id extends string>(question: Question, options?: DecideOptions): DecisionStream<Record<Id, Decision>> {
    const { ids } = question;
    const present: Present<Record<Id, Decision>> = (standing) =>
      standing.size === ids.length ? [byId(ids, (id) => copyOf(standing, id))] : [];
    return this.#stream(question, present, options);
  }

  #stream<T>(
    question: Question,
    present: Present<T>,
    options: DecideOptions | undefined,
    ownerOf?: (value: T) => string,
  ): DecisionStream<T> {
    const { logger, maxBacklog } = this.#link.settings;
    // Room for the first decision and one change of every subscription, besides the backlog.
    const room = maxBacklog + (ownerOf ? 2 * question.ids.length : 0);
    return createStream<T>(
      (sink): Cancel => {
        const outbox: T[] = [];
        const flush = (): void => {
          while (outbox.length > 0) sink.push(outbox.shift()!);
        };
        // A listener may close the PDP in the middle of a batch, whose rest must still come before the end.
        const onChange = (changedIds: readonly string[], standing: Standing): void => {
          for (const value of present(standing, changedIds)) outbox.push(value);
          flush();
        };
        const onEnd = (): void => {
          flush();
          sink.end();
        };
        const conversation = new Conversation(this.#link, question, { onChange, onEnd });
        // With nothing to watch, nothing will ever change.
        const isEmpty = question.ids.length === 0;
        if (isEmpty) onChange([], new Map());
        if (isEmpty || this.#isClosed) conversation.shutDown();
        else conversation.start();
        return () => conversation.stop();
      },
      { signal: options?.signal, maxBacklog: room, logger, ownerOf },
    );
  }
}

function copyOf(standing: Standing, id: string): Decision {
  return structuredClone(standing.get(id)!);
}

function byId<Id extends string>(ids: readonly string[], decide: (id: string) => Decision): Record<Id, Decision> {
  return Object.fromEntries(ids.map((id) => [id, decide(id)])) as Record<Id, Decision>;
}
