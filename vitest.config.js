import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@geosapl\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@geosapl\/(\w+)\/internal$/, replacement: `${packages}/$1/src/internal.ts` },
      { find: "@geosapl/pdp/tables", replacement: `${packages}/pdp/src/tables/index.ts` },
    ],
  },
  test: {
    include: ["packages/*/src/**/*.test.ts", "test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    // Generous on purpose: a time-out catches a hang, and must not fail a slow machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 10 } },
  },
});
