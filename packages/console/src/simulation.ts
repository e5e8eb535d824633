import { setImmediate } from "node:timers/promises";
import type { Cancel, JsonObject } from "@geosapl/engine";
import type { Diagnostic } from "@geosapl/language";
import { openSandbox } from "@geosapl/pdp/internal";
import { findDevices } from "@geosapl/testing/internal";
import { Cast, type Puppet, type Stage } from "./cast.ts";
import type { Fences } from "./fences.ts";
import { LIMITS } from "./limits.ts";
import { Marker } from "./marker.ts";
import { mapPositions, positionsIn } from "./positions.ts";
import type { DeviceState, LonLat, Move } from "./protocol.ts";
import type { Question } from "./requests.ts";
import { standInsFor } from "./samples.ts";
import { Transcript } from "./transcript.ts";
import { planTrip } from "./trip.ts";

const REPORT_EVERY_MS = 1000;
const BUSY_MS = 20;
/** Enough to reach a policy's working hours, and few enough for one that reads the time each second. */
const LOOK_AHEAD_STEPS = 200;

/** One question to the policies in a sandbox, and the clock by which its devices report. */
export class Simulation {
  transcript = new Transcript(() => this.now);
  stage: Stage | undefined;
  #cast: Cast | undefined;
  #question: Question | undefined;
  #unsubscribe: Cancel | undefined;
  #nextReportAt = 0;
  #pacedAt = performance.now();
  readonly #known = new Map<string, Puppet>();
  /** The positions in the subscription itself. */
  #written = new Map<string, Marker>();

  get now(): number {
    return this.#cast?.sandbox.clock.now() ?? Date.now();
  }

  /** Those that the policies read for this question. */
  get puppets(): ReadonlyMap<string, Puppet> {
    return this.#cast?.puppets ?? new Map();
  }

  /** With its positions where they were moved, and without its secrets. */
  get question(): Question | undefined {
    const moved = (path: string, position: LonLat): LonLat => this.#written.get(path)?.fix?.position ?? position;
    return this.#question && mapPositions(this.#question, moved);
  }

  /** Puts other policies in force, and gives their warnings. Rejects with a PolicyError, and then changes nothing. */
  async load(stage: Stage): Promise<readonly Diagnostic[]> {
    const { question, now } = this;
    const ahead = { standIns: standInsFor(stage.samples), libraries: stage.libraries, mostSteps: LOOK_AHEAD_STEPS };
    const devices = question ? (await findDevices(stage.content, question, now, [], ahead)).devices : [];
    await this.#rehearse(stage, devices, now);

    // The clock starts a dwell earlier, or a device in its fence would be refused at first sight and after each edit.
    const dwellMs = (this.#cast!.dwellEndsAt ?? now) - now;
    const allReport = [...this.puppets.values()].every(({ signal }) => signal === "reporting");
    if (dwellMs > 0 && dwellMs <= LIMITS.headStartMs && allReport) {
      // In whole reports, since under confirmDwell only a fix ends a dwell.
      const headStartMs = Math.ceil(dwellMs / REPORT_EVERY_MS) * REPORT_EVERY_MS;
      const rehearsal = await this.#rehearse(stage, devices, now - headStartMs);
      await this.#runUntil(now, rehearsal);
    }
    this.#subscribe();
    return this.#cast?.sandbox.warnings ?? [];
  }

  /** Leaves no policies in force. */
  async unload(): Promise<void> {
    await this.close();
    this.stage = undefined;
    this.transcript.onEvaluation(undefined, []);
  }

  async ask(question: Question): Promise<void> {
    this.#question = { ...question, secrets: {} };
    this.#written = new Map();
    for (const [path, position] of [...positionsIn(question)].slice(0, LIMITS.devices)) {
      this.#written.set(path, new Marker(path)).get(path)!.note({ position }, this.now);
    }
    this.transcript = new Transcript(() => this.now);
    // A sandbox remembers every device that it was asked for, so each question gets its own.
    if (this.stage) await this.load(this.stage);
  }

  async move({ device, position, accuracy, altitude }: Move): Promise<void> {
    const written = this.#written.get(device);
    if (written) {
      written.note({ position }, this.now);
      this.#subscribe();
    } else {
      const puppet = this.#puppet(device);
      puppet.place = {
        position,
        accuracy: accuracy === undefined ? puppet.place.accuracy : (accuracy ?? undefined),
        altitude: altitude === undefined ? puppet.place.altitude : (altitude ?? undefined),
      };
      if (puppet.signal === "silent") puppet.signal = "reporting";
      if (puppet.signal === "reporting") await this.#travel(puppet);
      this.#cast?.report(puppet);
    }
    this.#cast?.adoptNew(this.transcript);
  }

  signal(id: string, signal: Puppet["signal"]): void {
    if (this.#written.has(id)) throw new Error("this position is written in the subscription, so it has no signal");
    const puppet = this.#puppet(id);
    this.#cast!.signal(puppet, signal);
    this.#cast!.adoptNew(this.transcript);
  }

  /** Lets the real time pass that has gone by since the last call, and `extraMs` more. */
  async pass(extraMs = 0): Promise<void> {
    const realMs = Math.floor(performance.now() - this.#pacedAt);
    this.#pacedAt += realMs;
    await this.#runUntil(this.now + Math.min(realMs, LIMITS.waitMs) + Math.round(extraMs), this.transcript);
  }

  devices(fences: Fences): DeviceState[] {
    const written = Array.from(this.#written.values(), (marker) => {
      marker.note(marker.fix!, this.now);
      return marker.describe("reporting", undefined, fences);
    });
    return [...(this.#cast?.describe(fences) ?? []), ...written];
  }

  async close(): Promise<void> {
    const cast = this.#cast;
    this.#unsubscribe?.();
    this.#cast = this.#unsubscribe = undefined;
    await cast?.sandbox.engine.close();
  }

  #puppet(id: string): Puppet {
    const puppet = this.puppets.get(id);
    if (!puppet) throw new Error("the policies read no such device for this subscription");
    return puppet;
  }

  #subscribe(transcript = this.transcript): void {
    const { question } = this;
    const unsubscribe = this.#unsubscribe;
    this.#unsubscribe = question && this.#cast?.sandbox.engine.observe(question, transcript);
    // Only now, so that the attributes stay open and dwells go on.
    unsubscribe?.();
  }

  /** Opens a sandbox, and has every device reporting before the first evaluation that counts. */
  async #rehearse(stage: Stage, devices: readonly JsonObject[], startMs: number): Promise<Transcript> {
    const sandbox = await openSandbox(stage.content, {
      startMs,
      standIns: standInsFor(stage.samples),
      libraries: stage.libraries,
    });
    await this.close();
    const [cast, rehearsal] = [new Cast(sandbox, stage, this.#known), new Transcript(() => 0)];
    [this.stage, this.#cast, this.#nextReportAt] = [stage, cast, startMs + REPORT_EVERY_MS];
    this.#subscribe(rehearsal);
    for (const device of devices) cast.adopt(device, rehearsal);
    cast.adoptNew(rehearsal);
    return rehearsal;
  }

  /** The clock jumps by the time that the way takes at a speed that the policies believe. */
  async #travel(puppet: Puppet): Promise<void> {
    const trip = planTrip(this.#cast!.readersOf(puppet), puppet.place.position, this.now);
    for await (const { time, position } of this.#paced(trip)) {
      puppet.underway = { ...puppet.place, position };
      this.#reportAt(time, this.transcript);
    }
    puppet.underway = undefined;
  }

  async #runUntil(end: number, transcript: Transcript): Promise<void> {
    const first = this.#nextReportAt;
    const length = this.#cast ? Math.floor((end - first) / REPORT_EVERY_MS) + 1 : 0;
    const times = Array.from({ length }, (_, index) => first + index * REPORT_EVERY_MS);
    for await (const time of this.#paced(times)) this.#reportAt(time, transcript);
    this.#cast?.sandbox.clock.advanceTo(end);
    this.#cast?.adoptNew(transcript);
  }

  #reportAt(time: number, transcript: Transcript): void {
    this.#cast?.sandbox.clock.advanceTo(time);
    this.#cast?.reportAll();
    this.#cast?.adoptNew(transcript);
    this.#nextReportAt = time + REPORT_EVERY_MS;
  }

  /** Lets other pages be served meanwhile, and ends early if the simulation is closed. */
  async *#paced<Step>(steps: readonly Step[]): AsyncGenerator<Step> {
    let pauseAt = performance.now() + BUSY_MS;
    for (const step of steps) {
      if (performance.now() >= pauseAt) {
        await setImmediate();
        pauseAt = performance.now() + BUSY_MS;
      }
      if (!this.#cast) return;
      yield step;
    }
  }
}
