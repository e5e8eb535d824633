import { equals, type Json, type Logger, messageOf, type PolicyTrace, secretTexts } from "@geosapl/engine";
import { type Diagnostic, PolicyError } from "@geosapl/language";
import { conceal, longestFirst } from "./conceal.ts";
import { Drafts } from "./drafts.ts";
import { type Fences, fencesAmong } from "./fences.ts";
import { describeFolder } from "./folder-notice.ts";
import { LIMITS } from "./limits.ts";
import { Live } from "./live.ts";
import type { Mode, Notice, Request, StateNotice } from "./protocol.ts";
import { checkRequest, type Question, readEnvelope, readSubscription } from "./requests.ts";
import { describeLacks } from "./samples.ts";
import { Simulation } from "./simulation.ts";
import type { Workspace } from "./workspace.ts";

const TICK_MS = 250;

export interface Peer {
  send(notice: Notice): void;
  /** It has not yet taken what was sent before. */
  readonly isBehind: boolean;
  dismiss(reason: string): void;
}

/** One open page: its subscription, edits and devices, which no other page sees. */
export class Session {
  readonly simulation = new Simulation();
  #mode: Mode = "sandbox";
  #question: Question | undefined;
  #asks = 0;
  #answeredAsk = 0;
  #live: Live | undefined;
  #liveFault = "";
  readonly #drafts: Drafts;
  /** The folder's, and those in `#given`. */
  #fences: Fences = new Map();
  /** The fences that attributes gave. */
  #given = new Map<string, Json>();
  #queue = Promise.resolve();
  #waiting = 0;
  #isClosed = false;
  readonly #timer: NodeJS.Timeout;
  readonly #onChange = (): void => this.#enqueue(() => this.#takeFolder());

  constructor(
    private readonly workspace: Workspace,
    private readonly peer: Peer,
    private readonly logger: Logger,
  ) {
    this.#drafts = new Drafts(workspace, this.simulation, (notice) => this.#send(notice));
    workspace.listeners.add(this.#onChange);
    this.#onChange();
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
  }

  get secrets(): readonly string[] {
    return longestFirst(this.workspace.secrets, secretTexts(this.#question?.secrets));
  }

  /** Resolves when the requests so far have had their effect. */
  get settled(): Promise<void> {
    return this.#queue;
  }

  receive(message: string): void {
    const envelope = readEnvelope(message);
    if (!envelope) this.peer.dismiss("this is no request");
    else if (this.#waiting >= LIMITS.waitingRequests) this.peer.dismiss("too many requests are waiting");
    else {
      this.#enqueue(async () => {
        try {
          if (envelope.type === "ask") this.#asks++;
          await this.#handle(checkRequest(envelope));
          if (envelope.type === "ask") this.#answeredAsk = this.#asks;
        } catch (cause) {
          this.#send({ type: "refusal", request: envelope.type, message: messageOf(cause) });
        }
      });
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#timer);
    this.workspace.listeners.delete(this.#onChange);
    // The first ends a long wait, and the second closes what a request has opened meanwhile.
    await this.simulation.close();
    await this.#queue;
    await Promise.all([this.simulation.close(), this.#live?.close()]);
  }

  #tick(): void {
    if (this.#waiting === 0) this.#enqueue(() => undefined);
  }

  /** One at a time, and the state is sent when none is left. */
  #enqueue(work: () => void | Promise<void>): void {
    this.#waiting++;
    const run = async (): Promise<void> => {
      if (this.#isClosed) return;
      await this.simulation.pass();
      await work();
      if (this.#waiting === 1 && !this.peer.isBehind) this.#sendState();
    };
    this.#queue = this.#queue
      .then(run)
      .catch((cause: unknown) => {
        this.logger.error(conceal([`the console failed: ${messageOf(cause)}`], this.secrets)[0]!);
        this.peer.dismiss("the console failed");
      })
      .finally(() => this.#waiting--);
  }

  async #handle(request: Request): Promise<void> {
    if (request.type === "ask") return this.#ask(readSubscription(request.subscription), request.mode);
    if (request.type === "edit") return this.#drafts.edit(request.file, request.text);
    if (this.#mode === "live") throw new Error("real devices and real time cannot be steered: switch to the sandbox");
    if (request.type === "move") await this.simulation.move(request);
    else if (request.type === "signal") this.simulation.signal(request.device, request.signal);
    else await this.simulation.pass(request.ms);
  }

  async #ask(question: Question, mode: Mode): Promise<void> {
    // Also in live mode, since a track is replayed in the sandbox.
    await this.simulation.ask(question);
    [this.#question, this.#mode] = [question, mode];
    if (mode === "live") {
      await this.#openLive();
      this.#live?.ask(question);
    } else {
      await this.#live?.close();
      this.#live = undefined;
    }
  }

  async #openLive(): Promise<void> {
    try {
      this.#live ??= await Live.open(this.workspace.directory, this.logger, this.workspace.libraries);
    } catch (cause) {
      if (!(cause instanceof PolicyError)) throw cause;
      const [{ file, line, message }] = this.workspace.present(cause.diagnostics) as [Diagnostic];
      this.#liveFault = `Live mode cannot load the folder: ${file}:${line}: ${message}`;
    }
  }

  async #takeFolder(): Promise<void> {
    this.#sendFolder();
    await this.#drafts.takeFolder();
    if (this.#mode === "live" && !this.#live) await this.#ask(this.#question!, "live");
  }

  #sendFolder(): void {
    this.#fences = new Map([...this.workspace.snapshot.fences, ...this.#given]);
    this.#send(describeFolder(this.workspace, this.#fences));
  }

  #sendState(): void {
    const isLive = this.#mode === "live";
    const run = isLive ? this.#live : this.simulation;
    const { explanation, reads = [], timeline = [] } = run?.transcript ?? {};
    const given = fencesAmong(reads);
    if (given.size !== this.#given.size || [...given].some(([name, fence]) => !equals(fence, this.#given.get(name)))) {
      this.#given = given;
      this.#sendFolder();
    }
    const state: StateNotice = {
      type: "state",
      ask: this.#answeredAsk,
      mode: this.#mode,
      now: isLive ? Date.now() : this.simulation.now,
      explanation: explanation && { ...explanation, documents: this.#relative(explanation.documents) },
      devices: run?.devices(this.#fences) ?? [],
      timeline,
      notes: this.#notes(),
    };
    this.#send(state);
  }

  #notes(): string[] {
    if (this.#mode === "live") return this.#live ? [] : [this.#liveFault];
    const { stage, transcript } = this.simulation;
    return stage
      ? describeLacks(transcript.reads, stage.samples)
      : ["Nothing decides until the folder's errors are mended."];
  }

  #relative(policies: readonly PolicyTrace[]): PolicyTrace[] {
    return policies.map((policy) => ({
      ...policy,
      file: this.workspace.relative(policy.file),
      policies: this.#relative(policy.policies),
    }));
  }

  #send(notice: Notice): void {
    this.peer.send(conceal(notice, this.secrets));
  }
}
