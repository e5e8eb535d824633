import type { AttributeDefinition, LazyLibrary, Library } from "@geosapl/engine";
import { createLocationLibrary } from "../location/library.ts";
import type { MemoryFeed } from "../location/memory-feed.ts";

export { MemoryFeed } from "../location/memory-feed.ts";

/** Information points that hide the real ones, and hear of devices from `feed` alone. */
export function offlineSources(feed: MemoryFeed): (Library | LazyLibrary)[] {
  return [
    createLocationLibrary(feed),
    { name: "http", load: async () => offline((await import("../http/index.ts")).http) },
    { name: "mqtt", load: async () => offline((await import("../mqtt/index.ts")).mqtt) },
    { name: "traccar", load: async () => offline((await import("../traccar/index.ts")).traccar) },
  ];
}

function offline({ name, functions = [], attributes = [] }: Library): Library {
  return { name, functions, attributes: attributes.map(unreachable) };
}

function unreachable({ name, entity, parameters }: AttributeDefinition): AttributeDefinition {
  return { name, entity, parameters, watch: (context) => context.emit(new Error("there is no network here")) };
}
