import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { loadSuite } from "../../packages/testing/src/run/suite.ts";

export function folderOf(files) {
  const directory = mkdtempSync(join(tmpdir(), "geosapl-scenario-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(directory, path), isRaw ? content : JSON.stringify(content));
  }
  return directory;
}

/** Runs one scenario, whose body starts on line 2 of a.sapltest. */
export async function outcomeOf(files, body, options = {}) {
  const directory = folderOf({ ...files, "a.sapltest": `requirement "r" { scenario "s"\n${body}; }` });
  const { scenarios } = await loadSuite({ directory, ...options });
  return scenarios[0].run();
}

export async function statusOf(files, body, options?) {
  return (await outcomeOf(files, body, options)).status;
}

export const WHEN = 'when "ada" attempts "open" on "gate"';
