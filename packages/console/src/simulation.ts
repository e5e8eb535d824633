import { setImmediate } from "node:timers/promises";
import { type Cancel, equals, type Explanation, isError, type JsonObject, type Library } from "@geosapl/engine";
import type { Diagnostic } from "@geosapl/language";
import { type Content, openSandbox, type Sandbox } from "@geosapl/pdp/internal";
import { devicesRead, findDevices, moverFor, type PayloadShape } from "@geosapl/testing/internal";
import { type Fences, fencesAmong, isInside, placeInside } from "./fences.ts";
import { LIMITS } from "./limits.ts";
import { idOf, Marker } from "./marker.ts";
import { mapPositions, MemoryFeed, offlineSources, type Place, positionsIn } from "./positions.ts";
import type { DeviceState, LonLat } from "./protocol.ts";
import type { Question } from "./requests.ts";
import { type Samples, standInsFor } from "./samples.ts";
import { doubtOf, type Tap, tapped } from "./tap.ts";
import { Transcript } from "./transcript.ts";

const REPORT_EVERY_MS = 1000;
const DEFAULT_ACCURACY_M = 5;
const BUSY_MS = 20;
/** Enough to reach a policy's working hours, and few enough for one that reads the time each second. */
const LOOK_AHEAD_STEPS = 200;
const SHAPES: readonly PayloadShape[] = ["owntracks", "geojson", "plain", "traccar"];

/** A device that the page moves. It outlives edits and questions. */
export interface Puppet {
  readonly marker: Marker;
  readonly device: JsonObject;
  place: Place;
  signal: DeviceState["signal"];
  shape?: PayloadShape | undefined;
}

export interface Stage {
  readonly content: Content;
  readonly samples: Samples;
}

/** The policies in a sandbox, with devices that report where they are put. */
export class Simulation {
  transcript = new Transcript(() => this.now);
  stage: Stage | undefined;
  /** Those that the policies read for this question. */
  readonly cast = new Map<string, Puppet>();
  #question: Question | undefined;
  #sandbox: Sandbox | undefined;
  #unsubscribe: Cancel | undefined;
  #taps = new Set<Tap>();
  #nextReportAt = 0;
  #pacedAt = performance.now();
  readonly #puppets = new Map<string, Puppet>();
  /** The positions in the subscription itself. */
  #written = new Map<string, Marker>();

  get now(): number {
    return this.#sandbox?.clock.now() ?? Date.now();
  }

  /** With its positions where they were moved, and without its secrets. */
  get question(): Question | undefined {
    const moved = (path: string, position: LonLat): LonLat => this.#written.get(path)?.fix?.position ?? position;
    return this.#question && mapPositions(this.#question, moved);
  }

  /** Puts other policies in force, and gives their warnings. Rejects with a PolicyError, and then changes nothing. */
  async load(stage: Stage): Promise<readonly Diagnostic[]> {
    const [feed, taps, standIns] = [new MemoryFeed(), new Set<Tap>(), standInsFor(stage.samples)];
    const location = offlineSources(feed).find(({ name }) => name === "location") as Library;
    const startMs = this.now;
    const sandbox = await openSandbox(stage.content, { startMs, feed, standIns, libraries: [tapped(location, taps)] });
    const { question } = this;
    const ahead = { standIns, mostSteps: LOOK_AHEAD_STEPS };
    const found = question && (await findDevices(stage.content, question, startMs, [], ahead));

    await this.close();
    [this.stage, this.#sandbox, this.#taps] = [stage, sandbox, taps];
    this.#nextReportAt = startMs + REPORT_EVERY_MS;
    this.cast.clear();
    if (found) this.#rehearse(found.devices);
    this.#subscribe();
    return sandbox.warnings;
  }

  /** Leaves no policies in force. */
  async unload(): Promise<void> {
    await this.close();
    this.stage = undefined;
    this.cast.clear();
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

  move(id: string, { position, accuracy, altitude }: Place): void {
    const written = this.#written.get(id);
    if (written) {
      written.note({ position }, this.now);
      this.#subscribe();
    } else {
      const puppet = this.#puppet(id);
      puppet.place = {
        position,
        accuracy: accuracy ?? puppet.place.accuracy,
        altitude: altitude ?? puppet.place.altitude,
      };
      if (puppet.signal === "silent") puppet.signal = "reporting";
      this.#report(puppet);
    }
    this.#adoptNew();
  }

  signal(id: string, signal: Puppet["signal"]): void {
    if (this.#written.has(id)) throw new Error("this position is written in the subscription, so it has no signal");
    const puppet = this.#puppet(id);
    const { feed, engine } = this.#sandbox!;
    const wasDown = puppet.signal === "down";
    // A source goes down, and comes back, for all of its devices.
    for (const other of this.cast.values()) {
      if (sharesSource(other.device, puppet.device) && (wasDown || signal === "down")) {
        other.signal = signal === "down" ? "down" : "reporting";
      }
    }
    puppet.signal = signal;
    engine.broker.dispatcher.batch(() => {
      if (signal === "down") feed.down(puppet.device);
      else feed.up(puppet.device);
      this.#reportAll();
    });
    this.#adoptNew();
  }

  /** Lets the real time pass that has gone by since the last call, and `extraMs` more. */
  async pass(extraMs = 0): Promise<void> {
    const realMs = Math.floor(performance.now() - this.#pacedAt);
    this.#pacedAt += realMs;
    const sandbox = this.#sandbox;
    if (!sandbox) return;
    const end = this.now + Math.min(realMs, LIMITS.waitMs) + Math.round(extraMs);
    for (let pauseAt = performance.now() + BUSY_MS; this.#nextReportAt <= end; this.#nextReportAt += REPORT_EVERY_MS) {
      sandbox.clock.advanceTo(this.#nextReportAt);
      this.#reportAll();
      this.#adoptNew();
      if (performance.now() < pauseAt) continue;
      await setImmediate();
      if (this.#sandbox !== sandbox) return;
      pauseAt = performance.now() + BUSY_MS;
    }
    sandbox.clock.advanceTo(end);
    this.#adoptNew();
  }

  devices(fences: Fences): DeviceState[] {
    const describe = ({ marker, device, signal }: Puppet): DeviceState => {
      const taps = [...this.#taps].filter((tap) => this.#sandbox?.feed.reaches(device, tap.device));
      return marker.describe(signal, signal === "down" ? "the source is down" : doubtOf(taps), fences);
    };
    const written = Array.from(this.#written.values(), (marker) => {
      marker.note(marker.fix!, this.now);
      return marker.describe("reporting", undefined, fences);
    });
    return [...Array.from(this.cast.values(), describe), ...written];
  }

  /** What the policies read that a sandbox does not have. */
  notes(): string[] {
    const notes = this.transcript.reads.flatMap(({ name, value }) => {
      const lack = `The sandbox has no network, so no ${name}`;
      if (isError(value)) {
        const remedy = "give it a value in a .sapltest file, or switch to live";
        return value.message.includes("no network here") ? [`${lack}: ${remedy}.`] : [];
      }
      const isMocked = this.stage?.samples.mocks.some(
        ({ call, initial }) => call.name === name && equals(initial?.value as typeof value, value),
      );
      return isMocked ? [`${lack}: the value from the folder's tests stands in.`] : [];
    });
    return [...new Set(notes)];
  }

  async close(): Promise<void> {
    const sandbox = this.#sandbox;
    this.#unsubscribe?.();
    this.#sandbox = this.#unsubscribe = undefined;
    await sandbox?.engine.close();
  }

  #puppet(id: string): Puppet {
    const puppet = this.cast.get(id);
    if (!puppet) throw new Error("the policies read no such device for this subscription");
    return puppet;
  }

  #subscribe(): void {
    const { question } = this;
    this.#unsubscribe?.();
    this.#unsubscribe = question && this.#sandbox?.engine.observe(question, this.transcript);
  }

  /** Has every device reporting before the first evaluation that counts, in a shape that the policies understand. */
  #rehearse(devices: readonly JsonObject[]): void {
    const rehearsal = new Transcript(() => 0);
    const stop = this.#sandbox!.engine.observe(this.question!, rehearsal);
    for (const device of devices) this.#adopt(device, rehearsal);
    this.#adoptNew(rehearsal);
    stop();
  }

  #adoptNew(transcript = this.transcript): void {
    const sandbox = this.#sandbox;
    for (let size = -1; sandbox && size < this.cast.size;) {
      size = this.cast.size;
      const inTraccar = sandbox.feed.readings
        .map(({ device }) => device)
        .filter(({ traccar }) => traccar !== undefined);
      for (const device of [...devicesRead(sandbox), ...inTraccar]) this.#adopt(device, transcript);
    }
  }

  #adopt(device: JsonObject, transcript: Transcript): void {
    const isCast = [...this.cast.values()].some((puppet) => equals(puppet.device, device));
    if (isCast || this.cast.size >= LIMITS.devices) return;
    const id = idOf(device);
    const puppet = this.#puppets.get(id) ?? {
      marker: Marker.of(device),
      device,
      place: this.#startOf(device, transcript),
      signal: "reporting",
    };
    this.cast.set(id, puppet);
    this.#puppets.delete(id);
    if (this.#puppets.set(id, puppet).size > 10 * LIMITS.devices)
      this.#puppets.delete(this.#puppets.keys().next().value!);

    const { feed } = this.#sandbox!;
    if (puppet.signal === "down") feed.down(device);
    // The last fix of a silent device is as old as it was.
    const time = puppet.signal === "reporting" ? this.now : (puppet.marker.fix?.time ?? this.now);
    const place = puppet.signal === "reporting" ? puppet.place : { ...puppet.place, ...puppet.marker.fix };
    const failures = (shape: PayloadShape | undefined): number => {
      puppet.shape = shape;
      this.#send(puppet, place, time);
      return countUnknown(transcript.explanation?.documents ?? []);
    };
    // A policy that reads payloads as they come does not say which shape it expects.
    if (failures(puppet.shape) === 0) return;
    const counts = SHAPES.map(failures);
    failures(SHAPES[counts.indexOf(Math.min(...counts))]);
  }

  #startOf(device: JsonObject, { reads }: Transcript): Place {
    const { content, samples } = this.stage!;
    const fences = new Map([...content.fences, ...fencesAmong(reads)]);
    const sample = samples.places.find((place) => equals(place.device, device)) ?? samples.places[0];
    const inside = sample && isInside(sample.position, fences) ? undefined : placeInside(fences);
    const position = inside ?? sample?.position ?? [0, 0];
    return { position, accuracy: sample?.accuracy ?? DEFAULT_ACCURACY_M, altitude: sample?.altitude };
  }

  #reportAll(): void {
    this.#sandbox!.engine.broker.dispatcher.batch(() => this.cast.forEach((puppet) => this.#report(puppet)));
  }

  #report(puppet: Puppet): void {
    if (puppet.signal === "reporting") this.#send(puppet, puppet.place, this.now);
  }

  #send({ marker, device, shape }: Puppet, place: Place, timeMs: number): void {
    const { position, accuracy, altitude } = place;
    marker.note(place, timeMs);
    moverFor(
      this.#sandbox!,
      device,
      shape,
    )({ timeMs, longitude: position[0], latitude: position[1], accuracy, altitude });
  }
}

function sharesSource(first: JsonObject, second: JsonObject): boolean {
  const sourceOf = ({ mqtt, http, broker, server }: JsonObject): JsonObject[string][] => [
    mqtt !== undefined,
    http ?? broker ?? server ?? null,
  ];
  return equals(sourceOf(first), sourceOf(second));
}

function countUnknown(policies: Explanation["documents"]): number {
  return policies.reduce(
    (count, { conditions, policies: inner }) =>
      count + conditions.filter(({ result }) => result === "unknown").length + countUnknown(inner),
    0,
  );
}
