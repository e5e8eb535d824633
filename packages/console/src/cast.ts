import { equals, type Explanation, type JsonObject } from "@geosapl/engine";
import type { LazyLibrary, Library } from "@geosapl/engine";
import type { ReaderState } from "@geosapl/location";
import type { Content, Sandbox } from "@geosapl/pdp/internal";
import { devicesRead, moverFor, type PayloadShape } from "@geosapl/testing/internal";
import { type Fences, fencesAmong, isInside, placeInside } from "./fences.ts";
import { LIMITS } from "./limits.ts";
import { idOf, Marker } from "./marker.ts";
import type { Place } from "./positions.ts";
import type { DeviceState } from "./protocol.ts";
import { doubtOf, dwellEndOf, inspectReaders } from "./readers.ts";
import type { Samples } from "./samples.ts";
import type { Transcript } from "./transcript.ts";
import { slowestOf } from "./trip.ts";

const DEFAULT_ACCURACY_M = 5;
const SHAPES: readonly PayloadShape[] = ["owntracks", "geojson", "plain", "traccar"];

/** A device that the page moves. It outlives edits and questions. */
export interface Puppet {
  readonly marker: Marker;
  readonly device: JsonObject;
  place: Place;
  /** Where it is while it travels to its place. */
  underway?: Place | undefined;
  signal: DeviceState["signal"];
  shape?: PayloadShape | undefined;
}

export interface Stage {
  readonly content: Content;
  readonly samples: Samples;
  readonly libraries: readonly (Library | LazyLibrary)[];
}

/** The devices that the policies of one sandbox read, each reporting where it is put. */
export class Cast {
  readonly puppets = new Map<string, Puppet>();

  constructor(
    readonly sandbox: Sandbox,
    private readonly stage: Stage,
    /** Those of earlier casts too, the longest unread first. */
    private readonly known: Map<string, Puppet>,
  ) {}

  /** When the last dwell that is under way ends. */
  get dwellEndsAt(): number | undefined {
    return dwellEndOf(inspectReaders(this.sandbox.tracker));
  }

  readersOf({ device }: Puppet, all = inspectReaders(this.sandbox.tracker)): ReaderState[] {
    return all.filter((reader) => this.sandbox.script.reaches(device, reader.device));
  }

  describe(fences: Fences): DeviceState[] {
    const all = inspectReaders(this.sandbox.tracker);
    return Array.from(this.puppets.values(), (puppet) => {
      const { marker, signal } = puppet;
      const readers = this.readersOf(puppet, all);
      return {
        ...marker.describe(signal, signal === "down" ? "the source is down" : doubtOf(readers), fences),
        dwellEndsAt: dwellEndOf(readers),
        maxSpeedMps: slowestOf(readers)?.options.maxSpeedMps,
      };
    });
  }

  signal(puppet: Puppet, signal: Puppet["signal"]): void {
    const { script, engine } = this.sandbox;
    const source = script.sourceOf(puppet.device);
    if (signal === "down" && source === undefined)
      throw new Error("the application reports this device, so it has no source to lose");
    const wasDown = puppet.signal === "down";
    // A source goes down, and comes back, for all of its devices.
    for (const other of this.puppets.values()) {
      if (script.sourceOf(other.device) === source && (wasDown || signal === "down")) {
        other.signal = signal === "down" ? "down" : "reporting";
      }
    }
    puppet.signal = signal;
    engine.broker.dispatcher.batch(() => {
      if (signal === "down") script.down(puppet.device);
      else if (wasDown) script.up(puppet.device);
      this.reportAll();
    });
  }

  reportAll(): void {
    this.sandbox.engine.broker.dispatcher.batch(() => this.puppets.forEach((puppet) => this.report(puppet)));
  }

  report(puppet: Puppet): void {
    if (puppet.signal === "reporting") this.#send(puppet, puppet.underway ?? puppet.place, this.sandbox.clock.now());
  }

  /** Takes in the devices that the policies have begun to read. */
  adoptNew(transcript: Transcript): void {
    for (let size = -1; size < this.puppets.size;) {
      size = this.puppets.size;
      const inTraccar = this.sandbox.script.readings.all
        .map(({ device }) => device)
        .filter(({ traccar }) => traccar !== undefined);
      for (const device of [...devicesRead(this.sandbox), ...inTraccar]) this.adopt(device, transcript);
    }
  }

  adopt(device: JsonObject, transcript: Transcript): void {
    const isCast = [...this.puppets.values()].some((puppet) => equals(puppet.device, device));
    if (isCast || this.puppets.size >= LIMITS.devices) return;
    const id = idOf(device);
    const puppet = this.known.get(id) ?? {
      marker: Marker.of(device, this.stage.libraries),
      device,
      place: this.#startOf(device, transcript),
      signal: "reporting",
    };
    this.puppets.set(id, puppet);
    this.known.delete(id);
    if (this.known.set(id, puppet).size > 10 * LIMITS.devices) this.known.delete(this.known.keys().next().value!);

    const { script, clock } = this.sandbox;
    if (puppet.signal === "down") script.down(device);
    // The last fix of a silent device is as old as it was.
    const time = puppet.signal === "reporting" ? clock.now() : (puppet.marker.fix?.time ?? clock.now());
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
    const { content, samples } = this.stage;
    const fences = new Map([...content.fences, ...fencesAmong(reads)]);
    const sample = samples.places.find((place) => equals(place.device, device)) ?? samples.places[0];
    const inside = sample && isInside(sample.position, fences) ? undefined : placeInside(fences);
    const [lon, lat] = inside ?? sample?.position ?? [0, 0];
    // 0, 0 is no fix, but a centimetre beside it is.
    const position: Place["position"] = [lon === 0 && lat === 0 ? 1e-7 : lon, lat];
    return { position, accuracy: sample?.accuracy ?? DEFAULT_ACCURACY_M, altitude: sample?.altitude };
  }

  #send({ marker, device, shape, underway }: Puppet, place: Place, timeMs: number): void {
    const { position, accuracy, altitude } = place;
    if (!underway) marker.note(place, timeMs);
    const move = moverFor(this.sandbox, device, shape);
    move({ timeMs, longitude: position[0], latitude: position[1], accuracy, altitude });
  }
}

function countUnknown(policies: Explanation["documents"]): number {
  return policies.reduce(
    (count, { conditions, policies: inner }) =>
      count + conditions.filter(({ result }) => result === "unknown").length + countUnknown(inner),
    0,
  );
}
