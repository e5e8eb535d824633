import { defineConfig } from "tsdown";

export default defineConfig({
  entry: {
    index: "packages/pdp/src/index.ts",
    geometry: "packages/geometry/src/index.ts",
    cli: "packages/cli/src/index.ts",
  },
  platform: "node",
  target: "node20.19",
  fixedExtension: false,
  dts: true,
  checks: { pluginTimings: false },
  logLevel: "warn",
});
