import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { delimiter } from "node:path";
import { onTestFinished } from "vitest";

/** Packages put servers where an ordinary user's PATH does not look. */
export const env = {
  ...process.env,
  PATH: [process.env.PATH, "/usr/sbin", "/usr/local/sbin", "/opt/homebrew/sbin"].join(delimiter),
};

/** For `skipIf`. Says what is skipped, and lets CI skip nothing. */
export function installed(...programs: string[]): boolean {
  const missing = programs.filter((program) => spawnSync(program, ["--help"], { env }).error).join(", ");
  if (missing === "") return true;
  if (process.env.CI === "true") throw new Error(`CI must run every test; not installed: ${missing}`);
  process.stderr.write(`Skipping some tests; not installed: ${missing}\n`);
  return false;
}

export interface DaemonOptions {
  cwd: string;
  /** What it logs once it serves. */
  ready: RegExp;
  variables?: Record<string, string>;
  /** How it is stopped when the test ends. */
  signal?: NodeJS.Signals;
}

export interface Daemon {
  readonly child: ChildProcess;
  /** Its exit code. */
  readonly ended: Promise<number | null>;
  log(): string;
}

/** Resolves once the program serves, and rejects with its log if it ends before. */
export async function startDaemon(program: string, args: string[], options: DaemonOptions): Promise<Daemon> {
  const { cwd, ready, variables, signal = "SIGKILL" } = options;
  const child = spawn(program, args, { cwd, env: { ...env, ...variables }, stdio: ["ignore", "pipe", "pipe"] });
  const ended = new Promise<number | null>((resolve) => child.on("close", resolve));
  onTestFinished(async () => void (child.kill(signal), await ended));
  let log = "";
  await new Promise<void>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => ready.test((log += text)) && resolve());
    }
    child.on("error", reject);
    void ended.then(() => reject(new Error(`${program} did not start:\n${log}`)));
  });
  return { child, ended, log: () => log };
}
