import { expect, test } from "vitest";
import { readConfig } from "../packages/cli/src/commands/server-config.ts";
import { folderWith } from "./support/cli.ts";

test("a secret that YAML takes for an alias is not shown", async () => {
  const file = `${folderWith({ "server.yaml": "tls:\n  passphrase: *Hunter22\n" })}/server.yaml`;
  const refusal = "not valid YAML or JSON (bad alias); put a value that starts with * in quotes";
  await expect(readConfig(file, {}, {})).rejects.toHaveProperty("message", `${file}: ${refusal}`);
  const environment = { GEOSAPL_BUNDLE_HEADERS: "{authorization: *Hunter22}" };
  await expect(readConfig(undefined, {}, environment)).rejects.toHaveProperty(
    "message",
    `GEOSAPL_BUNDLE_HEADERS: ${refusal}`,
  );
});
