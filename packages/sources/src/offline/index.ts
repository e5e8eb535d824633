import type { AttributeDefinition, LazyLibrary, Library } from "@geosapl/engine";
import type { Device } from "../location/device.ts";
import { createLocationLibrary } from "../location/library.ts";
import type { MemoryFeed } from "../location/memory-feed.ts";
import { rawAttribute } from "./raw.ts";

export { MemoryFeed } from "../location/memory-feed.ts";
export { overlay, readConfig } from "../location/options.ts";
export { readFix } from "../location/payload.ts";
export { Silence } from "../location/record.ts";

/** Information points that hide the real ones, and hear of devices from `feed` alone. */
export function offlineSources(feed: MemoryFeed): (Library | LazyLibrary)[] {
  const location = createLocationLibrary(feed);
  return [
    { ...location, attributes: (location.attributes ?? []).map((attribute) => noted(attribute, feed)) },
    { name: "http", load: async () => offline((await import("../http/index.ts")).http, feed) },
    { name: "mqtt", load: async () => offline((await import("../mqtt/index.ts")).mqtt, feed) },
    { name: "traccar", load: async () => offline((await import("../traccar/index.ts")).traccar, feed) },
  ];
}

function noted(attribute: AttributeDefinition, feed: MemoryFeed): AttributeDefinition {
  if (!("watch" in attribute)) return attribute;
  return {
    ...attribute,
    watch(context, ...inputs) {
      feed.noteReading(inputs[0] as Device, false);
      return attribute.watch(context, ...inputs);
    },
  };
}

function offline({ name, functions = [], attributes = [] }: Library, feed: MemoryFeed): Library {
  return { name, functions, attributes: attributes.map((attribute) => rawAttribute(name, attribute, feed)) };
}
