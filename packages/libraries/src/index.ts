import type { LazyLibrary } from "@geosapl/engine";

/** The function libraries that ship with the package. */
export const FUNCTION_LIBRARIES: readonly LazyLibrary[] = [
  { name: "filter", load: async () => (await import("./filter/index.ts")).filter },
  { name: "geo", load: async () => (await import("./geo/index.ts")).geo },
];
