import type { LazyLibrary } from "@geosapl/engine";

export { moveMqttPasswords } from "./mqtt/passwords.ts";
export { isExposed } from "./net/origin.ts";

/** The information points that ship with the package. */
export const INFORMATION_POINTS: readonly LazyLibrary[] = [
  { name: "http", load: async () => (await import("./http/index.ts")).http },
  { name: "location", load: async () => (await import("./location/index.ts")).location },
  { name: "mqtt", load: async () => (await import("./mqtt/index.ts")).mqtt },
  { name: "traccar", load: async () => (await import("./traccar/index.ts")).traccar },
];

/** A function, so that only tests, replays and the console load them. */
export const loadOfflineSources = (): Promise<typeof import("./offline/index.ts")> => import("./offline/index.ts");
export type { MemoryFeed } from "./location/memory-feed.ts";
