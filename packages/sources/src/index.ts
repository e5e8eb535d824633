// The information points: MQTT, Traccar and HTTP, each with its raw attributes and its position source.
import type { LazyLibrary } from "@geosapl/engine";
import type { PositionSource } from "@geosapl/location";

export { moveMqttPasswords } from "./mqtt/passwords.ts";
export { isExposed } from "./net/origin.ts";
export { NO_NETWORK_CODE } from "./scripted/no-network.ts";

/** Those that ship with the package. `location` also hears the position sources that are given. */
export function informationPoints(own: readonly PositionSource[] = []): LazyLibrary[] {
  return [
    { name: "http", load: async () => (await import("./http/index.ts")).http },
    { name: "location", load: async () => (await import("./location.ts")).loadLocation(own) },
    { name: "mqtt", load: async () => (await import("./mqtt/index.ts")).mqtt },
    { name: "traccar", load: async () => (await import("./traccar/index.ts")).traccar },
  ];
}

export async function loadPositionSources(own: readonly PositionSource[]): Promise<PositionSource[]> {
  return (await import("./location.ts")).withBuiltIn(own);
}

/** A function, so that only tests, replays and the console load it. */
export const loadScript = (): Promise<typeof import("./scripted/script.ts")> => import("./scripted/script.ts");
export type { Script } from "./scripted/script.ts";
