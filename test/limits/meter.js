// Loaded into every process of a trial, so that memory outside the heap is held to a cap too.
import { appendFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

if (isMainThread) {
  process.on("exit", () => appendFileSync(process.env.TRIAL_METER, `${process.resourceUsage().maxRSS}\n`));
}
