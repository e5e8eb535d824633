import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const executablePath = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

/** For `describe.skipIf(!hasChromium)`. */
export const hasChromium = executablePath !== undefined;

if (!hasChromium) {
  if (process.env.CI === "true") throw new Error("CI must run the tests in Chromium; not installed: chromium");
  process.stderr.write("Skipping the tests in Chromium; not installed: chromium\n");
}

/** Starts a headless Chromium that makes no requests of its own. The caller must close it. */
export function startBrowser(): Promise<Browser> {
  const quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--no-first-run", ...quiet] });
}
