import { createHash } from "node:crypto";
import { type JsonObject, type LazyLibrary, type Library, stringifyJson, toText } from "@geosapl/engine";
import { maskCredentials } from "@geosapl/language";
import { idText, positionSourcesAmong, REPORTED } from "@geosapl/location";
import { edgesNear, type Fences } from "./fences.ts";
import { LIMITS } from "./limits.ts";
import type { Place } from "./positions.ts";
import type { DeviceState, LonLat } from "./protocol.ts";

type Libraries = readonly (Library | LazyLibrary)[];

/** A digest, since a device's settings may hold a credential. */
export function idOf({ mqtt, traccar, http, broker, server, id, qos: _qos, ...others }: JsonObject): string {
  // What tells it from others, so that it has one id in both modes.
  const { baseUrl, path = "", urlParameters } = (http ?? {}) as JsonObject;
  const device = [mqtt, toText(traccar), baseUrl, path, urlParameters, broker, server, id, others];
  return createHash("sha256")
    .update(maskCredentials(stringifyJson(device)))
    .digest("hex")
    .slice(0, 16);
}

function nameOf(device: JsonObject, libraries: Libraries): string {
  // Only a user's source knows which of its keys may be shown.
  const own = positionSourcesAmong(libraries).find(({ name }) => name in device);
  if (own) return `${own.name} ${toText((own.describe?.(device) ?? device)[own.name])}`;
  const { mqtt, traccar, http } = device;
  if (traccar !== undefined) return `Traccar ${toText(traccar)}`;
  if (http === undefined) return toText(mqtt ?? idText(device[REPORTED]) ?? "no device");
  const { baseUrl = "", path = "" } = (http ?? {}) as JsonObject;
  return toText(baseUrl) + toText(path);
}

/** One device on the map: where it was last, and how it came there. */
export class Marker {
  #fix: DeviceState["fix"];
  readonly #trail: LonLat[] = [];
  #measured: { fences: Fences; edges: DeviceState["edges"] } | undefined;

  constructor(
    readonly id: string,
    readonly label = id,
    private readonly isReported?: boolean,
  ) {}

  static of(device: JsonObject, libraries: Libraries): Marker {
    const label = nameOf(device, libraries) + (device.id === undefined ? "" : ` ${toText(device.id)}`);
    return new Marker(idOf(device), maskCredentials(label), REPORTED in device || undefined);
  }

  get fix(): DeviceState["fix"] {
    return this.#fix;
  }

  note({ position, accuracy, altitude }: Place, time: number): void {
    this.#fix = { position, time, accuracy, altitude };
    const last = this.#trail.at(-1);
    if (last?.[0] === position[0] && last[1] === position[1]) return;
    if (this.#trail.push(position) > LIMITS.trail) this.#trail.shift();
    this.#measured = undefined;
  }

  describe(signal: DeviceState["signal"], error: string | undefined, fences: Fences): DeviceState {
    const { id, label, isReported, fix } = this;
    if (this.#measured?.fences !== fences)
      this.#measured = { fences, edges: fix ? edgesNear(fix.position, fences) : [] };
    return { id, label, isReported, signal, error, fix, trail: this.#trail, edges: this.#measured.edges };
  }
}
