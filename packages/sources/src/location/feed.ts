import type { AttributeContext, Cancel, Data } from "@geosapl/engine";
import type { Device } from "./device.ts";

/** `live` was just sent. `stored` may be of any age. `polled` is an answer that may repeat the last one. */
export type Delivery = "live" | "stored" | "polled";

/** Any of these may be called before `connect` returns. */
export interface FeedListener {
  /** From now on nothing is missed. */
  up(): void;
  /** Called only while up. The payload is undefined if there is none yet, and an Error if it cannot be read. */
  report(name: string, payload: Data | Error, delivery: Delivery): void;
  /** The feed retries by itself. */
  down(cause: Error): void;
}

/** Where a device's payloads come from. */
export interface Route {
  /** Equal for routes that get the same answers: the server, the credentials and the settings. Never shown. */
  readonly source: string;
  /** A topic or an id within the source, or an MQTT filter. */
  readonly name: string;
  /** Listens to any name of the source. It outlives the attribute that asked for the route. */
  readonly connect: (name: string, listener: FeedListener) => Cancel;
}

/** Connects devices to raw payloads and outages. */
export interface Feed {
  /** The PDP variables that it reads. */
  readonly variables: readonly string[];
  /** `constant` is the part of the device that no subscription can influence. Throws if there is no such route. */
  route(context: AttributeContext, device: Device, constant: Data): Route;
}
