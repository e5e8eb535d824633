import { readdirSync } from "node:fs";
import { join } from "node:path";
import { registerPolicyTests } from "@geosapl/testing";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/cli.ts";

const thresholds = { sets: 100, policies: 100, conditions: 100, branches: 100 };

for (const entry of readdirSync(join(ROOT, "policies"), { withFileTypes: true })) {
  if (!entry.isDirectory()) continue;
  await registerPolicyTests({ describe, test, expect }, { directory: join(ROOT, "policies", entry.name), thresholds });
}
