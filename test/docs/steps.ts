// Turns a block into what a reader types, and what the page promises in return.
import { spawnSync } from "node:child_process";

export interface Step {
  command: string;
  /** Whole lines, in order. `…` stands for any text. */
  promised: string[];
  exitCode: number;
  /** It gets a terminal of its own. */
  keepsRunning: boolean;
}

const ENDLESS_COMMAND = /(geosapl|cli\.js) (decide|server|console) /;

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** What follows "prints", or a whole comment that is JSON or has no spaces. */
function promiseIn(comment = ""): string[] {
  const printed = /\bprints (.+)/.exec(comment)?.[1];
  if (printed) return [printed];
  return isJson(comment) || /^\S+$/.test(comment) ? [comment] : [];
}

function stepOf(command: string): Step {
  const comment = /(?:^|\s)# (.*)$/.exec(command)?.[1] ?? "";
  return {
    command,
    promised: promiseIn(comment),
    exitCode: Number(/\bexits with (\d+)/.exec(comment)?.[1] ?? 0),
    keepsRunning: ENDLESS_COMMAND.test(command) || comment.includes("Ctrl-C"),
  };
}

function isWhole(command: string): boolean {
  // Bash only warns of a here-document that is still open.
  const { status, stderr } = spawnSync("bash", ["-n", "-c", command], { encoding: "utf8" });
  return status === 0 && stderr === "" && !command.endsWith("\\");
}

export function shellSteps(text: string): Step[] {
  const steps: Step[] = [];
  let lines: string[] = [];
  for (const line of text.split("\n")) {
    if (lines.length === 0 && /^\s*(#|$)/.test(line)) continue;
    lines.push(line);
    if (!isWhole(lines.join("\n"))) continue;
    steps.push(stepOf(lines.join("\n")));
    lines = [];
  }
  if (lines.length > 0) throw new Error(`not a whole command: ${lines.join("\n")}`);
  return steps;
}

/** Commands after `$ `, each followed by its output. */
export function transcriptSteps(text: string): Step[] {
  return text.split(/^\$ /m).flatMap((part, index) => {
    if (index === 0 && part === "") return [];
    const [command, ...output] = part.split("\n");
    return { ...stepOf(command!), promised: output.filter(Boolean) };
  });
}

export function programStep(text: string, file: string): Step {
  const comments = [...text.matchAll(/console\.log\(.* \/\/ (.*)$/gm)].map(([, comment]) => comment);
  const promised = comments.flatMap((comment) => promiseIn(comment));
  return { command: `node ${file}`, promised, exitCode: 0, keepsRunning: text.includes("Ctrl-C") };
}

export function keepsPromise(promised: string[], lines: string[]): boolean {
  let from = 0;
  return promised.every((promise) => {
    const parts = promise.split("…").map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    const pattern = new RegExp(`^${parts.join(".*")}$`);
    from = lines.findIndex((line, index) => index >= from && pattern.test(line)) + 1;
    return from > 0;
  });
}
