import { equals, type Explanation, type JsonObject } from "@geosapl/engine";
import type { LazyLibrary, Library } from "@geosapl/engine";
import type { Content, Sandbox } from "@geosapl/pdp/internal";
import { devicesRead, moverFor, type PayloadShape } from "@geosapl/testing/internal";
import { type Fences, fencesAmong, isInside, placeInside } from "./fences.ts";
import { LIMITS } from "./limits.ts";
import { idOf, Marker } from "./marker.ts";
import type { Place } from "./positions.ts";
import type { DeviceState } from "./protocol.ts";
import type { Samples } from "./samples.ts";
import { doubtOf, dwellEndOf, type Tap } from "./tap.ts";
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
    private readonly taps: ReadonlySet<Tap>,
    /** Those of earlier casts too, the longest unread first. */
    private readonly known: Map<string, Puppet>,
  ) {}

  /** When the last dwell that is under way ends. */
  get dwellEndsAt(): number | undefined {
    return dwellEndOf([...this.taps]);
  }

  tapsOf({ device }: Puppet): Tap[] {
    return [...this.taps].filter((tap) => this.sandbox.feed.reaches(device, tap.device));
  }

  describe(fences: Fences): DeviceState[] {
    return Array.from(this.puppets.values(), (puppet) => {
      const { marker, signal } = puppet;
      const taps = this.tapsOf(puppet);
      return {
        ...marker.describe(signal, signal === "down" ? "the source is down" : doubtOf(taps), fences),
        dwellEndsAt: dwellEndOf(taps),
        maxSpeedMps: slowestOf(taps)?.options.maxSpeedMps,
      };
    });
  }

  signal(puppet: Puppet, signal: Puppet["signal"]): void {
    const { feed, engine } = this.sandbox;
    const wasDown = puppet.signal === "down";
    // A source goes down, and comes back, for all of its devices.
    for (const other of this.puppets.values()) {
      if (sharesSource(other.device, puppet.device) && (wasDown || signal === "down")) {
        other.signal = signal === "down" ? "down" : "reporting";
      }
    }
    puppet.signal = signal;
    engine.broker.dispatcher.batch(() => {
      if (signal === "down") feed.down(puppet.device);
      else feed.up(puppet.device);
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
      const inTraccar = this.sandbox.feed.readings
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
      marker: Marker.of(device),
      device,
      place: this.#startOf(device, transcript),
      signal: "reporting",
    };
    this.puppets.set(id, puppet);
    this.known.delete(id);
    if (this.known.set(id, puppet).size > 10 * LIMITS.devices) this.known.delete(this.known.keys().next().value!);

    const { feed, clock } = this.sandbox;
    if (puppet.signal === "down") feed.down(device);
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
    const position = inside ?? sample?.position ?? [0, 0];
    return { position, accuracy: sample?.accuracy ?? DEFAULT_ACCURACY_M, altitude: sample?.altitude };
  }

  #send({ marker, device, shape, underway }: Puppet, place: Place, timeMs: number): void {
    const { position, accuracy, altitude } = place;
    if (!underway) marker.note(place, timeMs);
    const move = moverFor(this.sandbox, device, shape);
    move({ timeMs, longitude: position[0], latitude: position[1], accuracy, altitude });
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
