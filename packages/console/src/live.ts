import { type AttributeRead, equals, isError, isObject, type JsonObject, type Logger } from "@geosapl/engine";
import type { LazyLibrary, Library } from "@geosapl/engine";
import { type Position, type ReaderState, REPORTED } from "@geosapl/location";
import { type Keeper, startKeeper } from "@geosapl/pdp/internal";
import type { Fences } from "./fences.ts";
import { LIMITS } from "./limits.ts";
import { idOf, Marker } from "./marker.ts";
import { placeIn, placeOf, positionsIn } from "./positions.ts";
import type { DeviceState } from "./protocol.ts";
import { doubtOf, dwellEndOf, inspectReaders } from "./readers.ts";
import type { Question } from "./requests.ts";
import { Transcript } from "./transcript.ts";

/** The source works, and has nothing that could be used. */
const SILENCE_CODES = ["NO_VALUE", "NO_FIX"];

const UNHEARD = "the application reports it to its own PDP, which the console does not hear: move it in the sandbox";

/** The attributes that give a payload as it came, and the kind of device that each names. */
const RAW = new Map([
  ["mqtt.messages", "mqtt"],
  ["traccar.position", "traccar"],
  ["traccar.traccarPosition", "traccar"],
  ["http.get", "http"],
  ["http.websocket", "http"],
]);

interface Followed {
  readonly marker: Marker;
  readonly device: JsonObject;
  /** Absent for a device of `location`, for which the tracker tells. */
  raw?: AttributeRead | undefined;
  /** The last fix that was put on the map. */
  drawn?: Position | undefined;
}

/** A PDP on the folder as it is on disk, with its real sources and secrets. */
export class Live {
  transcript = new Transcript(Date.now);
  #keeper: Keeper | undefined;
  #unsubscribe: (() => void) | undefined;
  #written: Marker[] = [];
  #followed = new Map<string, Followed>();
  #before = new Map<string, Followed>();

  private constructor(private readonly libraries: readonly (Library | LazyLibrary)[]) {}

  /** Rejects with a PolicyError. */
  static async open(directory: string, logger: Logger, libraries: readonly (Library | LazyLibrary)[]): Promise<Live> {
    const live = new Live(libraries);
    live.#keeper = await startKeeper({ directory, logger, libraries });
    return live;
  }

  ask(question: Question): void {
    this.#unsubscribe?.();
    [this.#before, this.#followed] = [this.#followed, new Map<string, Followed>()];
    this.#written = Array.from(positionsIn(question), ([path, position]) => {
      const marker = new Marker(path);
      marker.note({ position }, Date.now());
      return marker;
    }).slice(0, LIMITS.devices);
    const transcript = (this.transcript = new Transcript(Date.now));
    this.#unsubscribe = this.#keeper!.engine.observe(question, {
      onDecision: (explanation) => transcript.onDecision(explanation),
      onEvaluation: (explanation, reads) => {
        transcript.onEvaluation(explanation, reads);
        for (const read of reads) this.#follow(read);
      },
    });
  }

  devices(fences: Fences): DeviceState[] {
    const all = [...this.#followed.values()];
    const readers = inspectReaders(this.#keeper!.tracker);
    const isLocated = all.some(({ raw }) => !raw);
    // A topic or endpoint counts as a tracker once it gave a position, or while nothing speaks against it.
    const trackers = all.filter(({ raw, marker }) => !raw || marker.fix || (!isLocated && !hasValue(raw)));
    return [
      ...trackers.map((followed) => {
        const own = readers.filter(({ device }) => equals(device, followed.device));
        if (own[0]) draw(followed, own[0].received);
        return { ...followed.marker.describe(...this.#statusOf(followed, own), fences), dwellEndsAt: dwellEndOf(own) };
      }),
      ...this.#written.map((marker) => marker.describe("reporting", undefined, fences)),
    ];
  }

  async close(): Promise<void> {
    this.#unsubscribe?.();
    await this.#keeper?.close();
  }

  #statusOf({ device, raw }: Followed, readers: readonly ReaderState[]): [DeviceState["signal"], string | undefined] {
    const read = this.transcript.reads.find((each) => equals(deviceOf(each), device));
    if (!read) {
      // A fence that comes from the device's own server fails first.
      const outage = this.transcript.reads.find((each) => isOutage(each) && each.name.split(".")[0]! in device);
      return isError(outage?.value)
        ? ["down", outage.value.message]
        : ["silent", "the policies do not read it at present"];
    }
    // An attribute that could not even start has no reader.
    if (isError(read.value) && (raw ?? readers.length === 0))
      return [isOutage(read) ? "down" : "silent", read.value.message];
    if (REPORTED in device) return ["silent", UNHEARD];
    const errors = readers.flatMap(({ error }) => error ?? []);
    const failure = errors.find(({ code }) => code === "SOURCE_LOST") ?? errors[0];
    if (failure) return [failure.code === "SOURCE_LOST" ? "down" : "silent", this.#keeper!.mask(failure.message)];
    if (raw)
      return !isError(raw.value) && placeIn(raw.value) ? ["reporting", undefined] : ["silent", "it gives no position"];
    return readers.some(({ believed }) => believed)
      ? ["reporting", doubtOf(readers)]
      : ["silent", "it has not reported yet"];
  }

  #follow(read: AttributeRead): void {
    const device = deviceOf(read);
    if (!device) return;
    const id = idOf(device);
    const isRaw = RAW.has(read.name);
    let followed = this.#followed.get(id);
    const last = followed?.raw?.value;
    if (!followed) {
      if (this.#followed.size >= LIMITS.devices) return;
      const marker = this.#before.get(id)?.marker ?? Marker.of(device, this.libraries);
      this.#followed.set(id, (followed = { marker, device, raw: read }));
    }
    followed.raw = isRaw && followed.raw ? read : undefined;
    const place = followed.raw && read.value !== last && !isError(read.value) && placeIn(read.value);
    if (place) followed.marker.note(place, place.time ?? Date.now());
  }
}

/** Adds the fixes that have come since the last look. */
function draw(followed: Followed, received: readonly Position[]): void {
  const { drawn } = followed;
  const from = received.findLastIndex(
    ({ time, lon, lat }) => time === drawn?.time && lon === drawn.lon && lat === drawn.lat,
  );
  for (const fix of received.slice(from + 1)) followed.marker.note(placeOf((followed.drawn = fix)), fix.time);
}

function deviceOf({ name, inputs: [first] }: AttributeRead): JsonObject | undefined {
  if (name.startsWith("location.")) return isObject(first) ? first : undefined;
  const kind = RAW.get(name);
  if (kind === undefined || first === undefined) return undefined;
  if (kind !== "http") return { [kind]: first };
  // Its headers and parameters may hold credentials.
  const { baseUrl = "", path = "" } = isObject(first) ? first : ({ baseUrl: first } as JsonObject);
  return { http: { baseUrl, path } };
}

function hasValue({ value }: AttributeRead): boolean {
  return value !== undefined && !isError(value);
}

function isOutage({ value }: AttributeRead): boolean {
  return isError(value) && !SILENCE_CODES.includes(value.code);
}
