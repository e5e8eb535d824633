import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

/** The time covers a trial's every size and the making of its input. It catches a hang, and must not fail a slow machine. */
export const CAPS = {
  ordinary: { heapMb: 256, residentMb: 768, seconds: 120 },
  large: { heapMb: 2048, residentMb: 4096, seconds: 600 },
};

/**
 * Runs a trial in a process of its own. A trial has:
 * - `within`, a size that must be accepted, and `past`, sizes that must be refused with a message that fits `refusal`
 * - `input(size, folder)`, which makes what `use` gives to the product; `use` throws the product's refusal
 * - `large` if it needs the larger caps, and `slow` if it is left out of the ordinary tests for its time alone
 */
export async function tryUnderCaps(module, trial, caps = trial.large ? CAPS.large : CAPS.ordinary) {
  const folder = mkdtempSync(join(tmpdir(), "geosapl-limits-"));
  try {
    const meter = join(folder, "meter");
    writeFileSync(meter, "");
    const env = {
      ...process.env,
      NODE_OPTIONS: `--max-old-space-size=${caps.heapMb} --import=${new URL("meter.js", import.meta.url)}`,
      TRIAL_METER: meter,
      TRIAL_FOLDER: folder,
    };
    const program = fileURLToPath(new URL("attempt.js", import.meta.url));
    const child = spawn(process.execPath, [program, module, trial.name], {
      env,
      timeout: caps.seconds * 1000,
      killSignal: "SIGKILL",
    });
    const [out, errors, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    const attempts = linesOf(out).map((line) => JSON.parse(line));
    const residentMb = Math.max(0, ...linesOf(readFileSync(meter, "utf8")).map(Number)) / 1024;

    const faults = attempts.flatMap((attempt) => faultOf(attempt, trial) ?? []);
    if (child.killed) faults.push(`took more than ${caps.seconds} s`);
    else if (errors.includes("out of memory")) faults.push(`needed a heap of more than ${caps.heapMb} MB`);
    else if (code !== 0) faults.push(`crashed: ${errors.slice(0, 1000)}`);
    if (residentMb > caps.residentMb) faults.push(`needed more than ${caps.residentMb} MB`);
    return { attempts, residentMb, faults };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function faultOf({ size, refusal }, trial) {
  if (size === trial.within) return refusal && `${size} was refused: ${refusal}`;
  if (refusal === undefined) return `${size} was accepted`;
  return trial.refusal.test(refusal) ? undefined : `${size} was refused for another reason: ${refusal}`;
}

function linesOf(written) {
  return written.split("\n").filter((line) => line !== "");
}
