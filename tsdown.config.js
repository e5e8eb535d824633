import { defineConfig } from "tsdown";
import { consoleAssets } from "./scripts/console-assets.js";

const common = {
  platform: "node",
  target: "node20.19",
  fixedExtension: false,
  dts: true,
  checks: { pluginTimings: false },
  logLevel: "warn",
};

const main = defineConfig({
  ...common,
  entry: {
    index: "packages/pdp/src/index.ts",
    geometry: "packages/geometry/src/public.ts",
    server: "packages/server/src/index.ts",
    testing: "packages/testing/src/index.ts",
    cli: "packages/cli/src/index.ts",
  },
  copy: ["packages/geometry/src/crs/epsg.tsv"],
  outputOptions: {
    codeSplitting: {
      // Each file costs start-up time, so what every PDP needs is one chunk. Dynamic imports stay chunks of their own.
      // An entry that shares any of this code loads all of it: one that must not belongs in a build of its own.
      groups: [
        {
          name: "core",
          test: /packages[\\/](language|engine|libraries|location|sources|pdp)[\\/].*(?<!\.d)\.ts$/,
          tags: ["$initial"],
        },
      ],
    },
  },
});

// It keeps only the few helpers that it uses of the engine.
const client = defineConfig({
  ...common,
  entry: { client: "packages/client/src/index.ts" },
  treeshake: { moduleSideEffects: false },
});

// Built apart, or its static imports would put the fence readers into `core`.
const fenceWorker = defineConfig({
  ...common,
  entry: { "fence-worker": "packages/pdp/src/fences/worker.ts" },
  dts: false,
  treeshake: { moduleSideEffects: false },
});

// For the browser, with Leaflet and CodeMirror inside.
const consolePage = defineConfig({
  ...common,
  entry: { page: "packages/console/page/main.ts" },
  outDir: "dist/console",
  platform: "browser",
  target: "es2023",
  dts: false,
  minify: true,
  deps: { onlyBundle: false },
  plugins: [consoleAssets()],
});

export default [main, client, fenceWorker, consolePage];
