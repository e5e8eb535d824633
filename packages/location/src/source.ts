// The interface between the tracker and whatever carries positions. docs/position-sources.md shows how to write one.
import { type AttributeContext, type Cancel, type Data, defineLibrary } from "@geosapl/engine";
import type { JsonObject, LazyLibrary, Library } from "@geosapl/engine";

/** Brings the payloads of one kind of device to the tracker, which decodes and judges them. */
export interface PositionSource {
  /** The key that names its devices in a policy, as `mqtt` does in `{"mqtt": topic}`. */
  readonly name: string;
  /** Further keys that its devices may have. `id` and `fields` are the tracker's. */
  readonly keys?: readonly string[];
  /** The PDP variables that it reads. It sees no others. */
  readonly variables?: readonly string[];
  /** Throws if the device is badly written. It also checks the entries of `follow` at load. */
  readonly check?: (device: JsonObject) => void;
  /** The device as `devices()` and the log may show it. Needed where a device can hold credentials. */
  readonly describe?: (device: JsonObject) => JsonObject;
  /** Says how to hear a device that a policy reads or that is followed. It opens nothing yet, and may throw. */
  readonly route: (device: JsonObject, context: PositionContext) => PositionRoute;
}

export interface PositionContext extends Omit<AttributeContext, "signal" | "constants"> {
  /** The members of the device that the policy or the configuration fixes, and that no subscription can influence. */
  readonly constant: JsonObject;
}

export interface PositionRoute {
  /** Names the device at its server, as a topic does. */
  readonly address: string;
  /** Makes the route a filter, which only `follow` takes: it hears each address for which this is true. */
  readonly matches?: ((address: string) => boolean) | undefined;
  /** The address has one device, whatever ids its payloads state. */
  readonly isOneDevice?: boolean;
  /**
   * Routes with equal `server` and `address` share a record, so it must tell apart callers who may see different things.
   * It is never shown. By default it is made of the device's further keys and the subscription's secrets.
   */
  readonly server?: string;
  /** Those that also agree in this share one `watch`. By default it is made of the variables and the PDP's secrets. */
  readonly connection?: string;
  /** @internal Keys that the device leaves to a default, and that `devices()` should show. */
  readonly shownKeys?: JsonObject | undefined;
  /** Starts to listen, and returns how to stop. It reconnects by itself, and may call the listener before it returns. */
  readonly watch: (listener: PositionListener) => Cancel;
}

export interface PositionListener {
  /** The source is connected, has reported all that it had stored, and will miss nothing from now on. */
  up(): void;
  /** A payload came. An `Error` stands for one that cannot be read, and `undefined` says that there is none yet. */
  report(payload: unknown, details?: PayloadDetails): void;
  /** The source is lost. Its devices are errors until each sends a new fix. */
  down(cause: Error): void;
  /** The source is too far behind its input, and has lost none. Its devices are errors until `caughtUp` or `down`. */
  lagging(cause: Error): void;
  caughtUp(): void;
  /** Makes each dwell wait for the input that is already there. Watches on one connection should give one function. */
  setCatchUp(catchUp: CatchUp): void;
}

/** Calls `done` when all that waits at this moment has been reported, or when the source has gone down. */
export type CatchUp = (done: () => void) => void;

export interface PayloadDetails {
  /** Whose payload it is. Only a filter needs to say so. */
  readonly address?: string | undefined;
  /** `live`, the default, was just sent. `stored` may be of any age. `polled` may repeat the answer before it. */
  readonly delivery?: "live" | "stored" | "polled" | undefined;
  /** When it was sent, in milliseconds since the epoch, if the source knows. It dates a payload that has no time. */
  readonly sentAt?: number | undefined;
  /** How long it may have waited to be read. A payload that has no time counts as that much older. */
  readonly lateByMs?: number | undefined;
  /** What is left of a lifetime that its sender has given it. */
  readonly expiresInMs?: number | undefined;
}

interface SourceLibrary extends Library {
  readonly positionSource: PositionSource;
}

/** The key of the devices that the application reports. */
export const REPORTED = "device";
const RESERVED_NAMES = [REPORTED, "id", "fields", "location"];

/** Declares a position source, as a library to give to `createPdp` or `--library`. Throws a TypeError for a bad one. */
export function definePositionSource(source: PositionSource): Library {
  const { name, route } = source;
  if (RESERVED_NAMES.includes(name)) throw new TypeError(`a position source cannot be named "${name}"`);
  if (typeof route !== "function") throw new TypeError(`the position source ${name} needs a function "route"`);
  const library: SourceLibrary = {
    ...defineLibrary({ name }),
    positionSource: { ...source, route: (device, context) => withBoundListener(route(device, context)) },
  };
  return library;
}

/** So that a source may hand the listener's methods on as callbacks. */
function withBoundListener(route: PositionRoute): PositionRoute {
  return {
    ...route,
    watch: (listener) =>
      route.watch({
        up: () => listener.up(),
        report: (payload: Data, details) => listener.report(payload, details),
        down: (cause) => listener.down(cause),
        lagging: (cause) => listener.lagging(cause),
        caughtUp: () => listener.caughtUp(),
        setCatchUp: (catchUp) => listener.setCatchUp(catchUp),
      }),
  };
}

export function positionSourcesAmong(libraries: readonly (Library | LazyLibrary)[]): PositionSource[] {
  return libraries.flatMap((library) => ("positionSource" in library ? (library as SourceLibrary).positionSource : []));
}
