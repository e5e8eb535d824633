import type { LazyLibrary } from "@geosapl/engine";

/** The function libraries that ship with the package. */
export const FUNCTION_LIBRARIES: readonly LazyLibrary[] = [
  { name: "filter", load: async () => (await import("./filter/index.ts")).filter },
  { name: "geo", load: async () => (await import("./geo/index.ts")).geo },
  { name: "graphql", load: async () => (await import("./graphql/index.ts")).graphql },
  { name: "x509", load: async () => (await import("./x509/index.ts")).x509 },
  { name: "time", load: async () => (await import("./time/index.ts")).time },
  { name: "math", load: async () => (await import("./math/index.ts")).math },
  { name: "array", load: async () => (await import("./array/index.ts")).arrayLibrary },
  { name: "object", load: async () => (await import("./object/index.ts")).objectLibrary },
  { name: "string", load: async () => (await import("./string/index.ts")).stringLibrary },
  { name: "standard", load: async () => (await import("./standard/index.ts")).standardLibrary },
];
