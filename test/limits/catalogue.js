import { readdirSync } from "node:fs";

const folder = new URL("trials/", import.meta.url);

/** Every trial, with the module that holds it. */
export async function allTrials() {
  const found = [];
  for (const file of readdirSync(folder).sort()) {
    const module = new URL(file, folder).href;
    for (const trial of (await import(module)).trials) found.push({ module, trial });
  }
  return found;
}
