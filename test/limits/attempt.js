// node attempt.js MODULE NAME: tries one limit at each of its sizes, and prints a line of JSON for each.
import { mkdtempSync } from "node:fs";
import { join } from "node:path";

const [module, name] = process.argv.slice(2);
const { trials } = await import(module);
const { within, past, input, use } = trials.find((trial) => trial.name === name);

for (const size of [within ?? [], past].flat()) {
  const given = await input(size, mkdtempSync(join(process.env.TRIAL_FOLDER, "input-")));
  const start = performance.now();
  let refusal;
  try {
    await use(given);
  } catch (cause) {
    refusal = String(cause).slice(0, 1000);
  }
  console.log(JSON.stringify({ size, refusal, ms: performance.now() - start }));
}
// The servers that a trial has set up are left open.
process.stdout.write("", () => process.exit(0));
