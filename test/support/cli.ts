import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export interface RunOptions {
  stdin?: string | Buffer;
  env?: Record<string, string>;
  /** Another program than the built command, from the root of the repository. */
  script?: string;
}

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Running {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<Outcome>;
  stderr(): string;
  /** The `decision` of each whole line so far. */
  decisions(): string[];
}

/** Starts the built command. It is killed when the test ends. */
export function startCli(args: string[], { stdin, env, script = "dist/cli.js" }: RunOptions = {}): Running {
  const child = spawn(process.execPath, [join(ROOT, script), ...args], { env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => (output[name] += text));
  }
  // The command may refuse its input before it has read all of it.
  child.stdin.on("error", () => undefined).end(stdin);
  return {
    child,
    ended: once(child, "close").then(([code]) => ({ code, ...output })),
    stderr: () => output.stderr,
    decisions: () =>
      output.stdout
        .split("\n")
        .slice(0, -1)
        .map((line) => JSON.parse(line).decision),
  };
}

export function runCli(args: string[], options?: RunOptions): Promise<Outcome> {
  return startCli(args, options).ended;
}

/** A folder with these files, removed when the test ends. */
export function folderWith(files: Record<string, string | Buffer>): string {
  const folder = mkdtempSync(join(tmpdir(), "geosapl-cli-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
