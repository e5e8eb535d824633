import { createHash } from "node:crypto";
import { type JsonObject, stringifyJson, toText } from "@geosapl/engine";
import { maskCredentials } from "@geosapl/language";
import { edgesNear, type Fences } from "./fences.ts";
import { LIMITS } from "./limits.ts";
import type { Place } from "./positions.ts";
import type { DeviceState, LonLat } from "./protocol.ts";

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

/** One device on the map: where it was last, and how it came there. */
export class Marker {
  #fix: DeviceState["fix"];
  readonly #trail: LonLat[] = [];
  #measured: { fences: Fences; edges: DeviceState["edges"] } | undefined;

  constructor(
    readonly id: string,
    readonly label = id,
  ) {}

  static of(device: JsonObject): Marker {
    const { mqtt, traccar, http, id, fields: _fields, ...others } = device;
    const { baseUrl = "", path = "" } = (http ?? {}) as JsonObject;
    const address = http === undefined ? Object.values(others)[0] : toText(baseUrl) + toText(path);
    const name = mqtt ?? (traccar === undefined ? address : `Traccar ${toText(traccar)}`);
    return new Marker(idOf(device), maskCredentials(toText(name) + (id === undefined ? "" : ` ${toText(id)}`)));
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
    const { id, label, fix } = this;
    if (this.#measured?.fences !== fences)
      this.#measured = { fences, edges: fix ? edgesNear(fix.position, fences) : [] };
    return { id, label, signal, error, fix, trail: this.#trail, edges: this.#measured.edges };
  }
}
