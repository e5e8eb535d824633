import { equals, type Json, type Logger, messageOf, type PolicyTrace, secretTexts } from "@geosapl/engine";
import { type Diagnostic, diagnoseFile, PolicyError } from "@geosapl/language";
import type { Content } from "@geosapl/pdp/internal";
import type { FeatureCollection, GeoJSON } from "geojson";
import { conceal, longestFirst } from "./conceal.ts";
import { drawFence } from "./drawing.ts";
import { type Fences, fencesAmong } from "./fences.ts";
import { LIMITS } from "./limits.ts";
import { Live } from "./live.ts";
import type { EditNotice, FolderNotice, Mode, Notice, Request, StateNotice } from "./protocol.ts";
import { checkRequest, type Question, readEnvelope, readSubscription } from "./requests.ts";
import { Simulation } from "./simulation.ts";
import type { Workspace } from "./workspace.ts";

const TICK_MS = 250;

export interface Peer {
  send(notice: Notice): void;
  /** It has not yet taken what was sent before. */
  readonly isBehind: boolean;
  dismiss(reason: string): void;
}

type Edits = ReadonlyMap<string, string>;

/** One open page: its subscription, edits and devices, which no other page sees. */
export class Session {
  readonly simulation = new Simulation();
  #mode: Mode = "sandbox";
  #question: Question | undefined;
  #asks = 0;
  #answeredAsk = 0;
  #live: Live | undefined;
  #liveFault = "";
  #edits: Edits = new Map();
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
    if (request.type === "edit") {
      this.#send(await this.#edit(request.file, request.text));
      return;
    }
    if (this.#mode === "live") throw new Error("real devices and real time cannot be steered: switch to the sandbox");
    if (request.type === "move") this.simulation.move(request.device, request);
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
      this.#live ??= await Live.open(this.workspace.directory, this.logger);
    } catch (cause) {
      if (!(cause instanceof PolicyError)) throw cause;
      const [{ file, line, message }] = this.workspace.present(cause.diagnostics) as [Diagnostic];
      this.#liveFault = `Live mode cannot load the folder: ${file}:${line}: ${message}`;
    }
  }

  async #edit(file: string, text: string | null): Promise<EditNotice> {
    if (!this.#hasDocument(file)) throw new Error("the folder has no such document");
    const edits = new Map(this.#edits);
    if (text === null) edits.delete(file);
    else edits.set(file, text);
    const { errors, warnings } = await this.#load(edits);
    if (errors.length === 0 || text === null) this.#edits = edits;
    if (errors.length > 0 && text === null) await this.#dropEdits(errors);
    return { type: "edit", file, errors, warnings: warnings.filter((warning) => warning.file === file) };
  }

  /** Lays edits over the documents on disk or, where those are broken, over the last good ones. */
  async #load(edits: Edits): Promise<Pick<EditNotice, "errors" | "warnings">> {
    const { good, mendable, samples, errors: ofFolder } = this.workspace.snapshot;
    let errors = ofFolder;
    for (const content of [mendable, good]) {
      if (!content) continue;
      try {
        const warnings = await this.simulation.load({ content: edited(content, edits), samples });
        return { errors: [], warnings: this.workspace.present(warnings) };
      } catch (cause) {
        if (!(cause instanceof PolicyError)) throw cause;
        errors = this.workspace.present(cause.diagnostics);
      }
    }
    return { errors, warnings: [] };
  }

  async #takeFolder(): Promise<void> {
    this.#sendFolder();
    this.#edits = new Map([...this.#edits].filter(([file]) => this.#hasDocument(file)));
    const { errors } = await this.#load(this.#edits);
    if (errors.length > 0) await this.#dropEdits(errors);
    if (this.#mode === "live" && !this.#live) await this.#ask(this.#question!, "live");
  }

  /** For edits that no longer load, since something beneath them has changed. */
  async #dropEdits(errors: Diagnostic[]): Promise<void> {
    for (const file of this.#edits.keys()) this.#send({ type: "edit", file, errors, warnings: [] });
    this.#edits = new Map();
    if ((await this.#load(this.#edits)).errors.length > 0) await this.simulation.unload();
  }

  #hasDocument(file: string): boolean {
    return this.workspace.snapshot.documents.some((document) => document.file === file);
  }

  #sendFolder(): void {
    const { documents, fences, errors, warnings, samples } = this.workspace.snapshot;
    this.#fences = new Map([...fences, ...this.#given]);
    const notice: FolderNotice = {
      type: "folder",
      name: this.workspace.name,
      documents: [...documents],
      fences: [],
      errors,
      warnings: [...warnings],
      examples: samples.examples,
    };
    for (const [name, fence] of this.#fences) {
      const drawing = drawFence(asCollection(fence), this.#fences.size);
      notice.fences.push({ name, features: drawing.features });
      for (const message of drawing.warnings)
        notice.warnings.push(diagnoseFile(`fences.${name}`, { code: "LIMIT", message }));
    }
    this.#send(notice);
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
    return this.simulation.stage ? this.simulation.notes() : ["Nothing decides until the folder's errors are mended."];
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

function edited(content: Content, edits: Edits): Content {
  const texts = new Map([...content.documents.map(({ file, text }) => [file, text] as const), ...edits]);
  return { ...content, documents: Array.from(texts, ([file, text]) => ({ file, text })) };
}

function asCollection(fence: Json): FeatureCollection {
  const geoJson = fence as unknown as GeoJSON;
  if (geoJson.type === "FeatureCollection") return geoJson;
  const feature =
    geoJson.type === "Feature" ? geoJson : ({ type: "Feature", properties: {}, geometry: geoJson } as const);
  return { type: "FeatureCollection", features: [feature] };
}
