import { type AttributeRead, equals, isError, isObject, type JsonObject, type Logger } from "@geosapl/engine";
import type { LazyLibrary, Library } from "@geosapl/engine";
import { INFORMATION_POINTS, type Keeper, startKeeper } from "@geosapl/pdp/internal";
import type { Fences } from "./fences.ts";
import { LIMITS } from "./limits.ts";
import { idOf, Marker } from "./marker.ts";
import { placeIn, positionsIn } from "./positions.ts";
import type { DeviceState } from "./protocol.ts";
import type { Question } from "./requests.ts";
import { doubtOf, dwellEndOf, type Tap, tapped, unlessHidden } from "./tap.ts";
import { Transcript } from "./transcript.ts";

/** A raw attribute has no tap, so only its words tell that the source works and has nothing to give. */
const RAW_SILENCE = /^[\w.]+: (no value within|no MQTT message has arrived|the device has never reported)/;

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
  /** Absent for a device of `location`, whose taps tell instead. */
  raw?: AttributeRead | undefined;
}

/** A PDP on the folder as it is on disk, with its real sources and secrets. */
export class Live {
  transcript = new Transcript(Date.now);
  #keeper: Keeper | undefined;
  #unsubscribe: (() => void) | undefined;
  #written: Marker[] = [];
  #followed = new Map<string, Followed>();
  #before = new Map<string, Followed>();
  readonly #taps = new Set<Tap>();

  /** Rejects with a PolicyError. */
  static async open(directory: string, logger: Logger, own: readonly (Library | LazyLibrary)[]): Promise<Live> {
    const live = new Live();
    const location = INFORMATION_POINTS.find(({ name }) => name === "location")!;
    const load = async (): ReturnType<typeof location.load> =>
      tapped(await location.load(), live.#taps, (tap) => live.#hear(tap));
    live.#keeper = await startKeeper({
      directory,
      logger,
      libraries: unlessHidden({ name: location.name, load }, own),
    });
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
    const isLocated = all.some(({ raw }) => !raw);
    // A topic or endpoint counts as a tracker once it gave a position, or while nothing speaks against it.
    const trackers = all.filter(({ raw, marker }) => !raw || marker.fix || (!isLocated && !hasValue(raw)));
    return [
      ...trackers.map((followed) => ({
        ...followed.marker.describe(...this.#statusOf(followed), fences),
        dwellEndsAt: dwellEndOf(this.#tapsOf(followed.device)),
      })),
      ...this.#written.map((marker) => marker.describe("reporting", undefined, fences)),
    ];
  }

  async close(): Promise<void> {
    this.#unsubscribe?.();
    await this.#keeper?.close();
  }

  #statusOf({ device, raw }: Followed): [DeviceState["signal"], string | undefined] {
    const taps = this.#tapsOf(device);
    const read = this.transcript.reads.find((each) => equals(deviceOf(each), device));
    if (!read) {
      // A fence that comes from the device's own server fails first.
      const outage = this.transcript.reads.find((each) => isOutage(each) && each.name.split(".")[0]! in device);
      return isError(outage?.value)
        ? ["down", outage.value.message]
        : ["silent", "the policies do not read it at present"];
    }
    // An attribute that could not even start has no tap.
    if (isError(read.value) && (raw ?? taps.length === 0))
      return [isOutage(read) ? "down" : "silent", read.value.message];
    const failed = taps.find(({ isDown }) => isDown) ?? taps.find(({ error }) => error !== undefined);
    if (failed) return [failed.isDown ? "down" : "silent", failed.error];
    if (raw)
      return !isError(raw.value) && placeIn(raw.value) ? ["reporting", undefined] : ["silent", "it gives no position"];
    return taps.some(({ heard }) => heard) ? ["reporting", doubtOf(taps)] : ["silent", "it has not reported yet"];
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
      const marker = this.#before.get(id)?.marker ?? Marker.of(device);
      this.#followed.set(id, (followed = { marker, device, raw: read }));
      for (const tap of this.#tapsOf(device)) this.#hear(tap);
    }
    followed.raw = isRaw && followed.raw ? read : undefined;
    const place = followed.raw && read.value !== last && !isError(read.value) && placeIn(read.value);
    if (place) followed.marker.note(place, place.time ?? Date.now());
  }

  #hear({ device, heard }: Tap): void {
    const place = placeIn(heard);
    if (place) this.#followed.get(idOf(device))?.marker.note(place, place.time!);
  }

  #tapsOf(device: JsonObject): Tap[] {
    return [...this.#taps].filter((tap) => equals(tap.device, device));
  }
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
  return isError(value) && !RAW_SILENCE.test(value.message);
}
