import { stringifyJson } from "@geosapl/pdp";
import type { Option } from "commander";
import { commander } from "./commander.ts";

export interface PrettyOptions {
  readonly pretty?: true;
}

export function prettyOption(): Option {
  return new commander.Option("--pretty", "indent the JSON over several lines");
}

/** Waits until the line is written, so that a slow reader cannot fill the memory. False if the reader has left. */
export function printLine(line: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(`${line}\n`, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === "EPIPE") resolve(!error);
      else reject(new Error(`cannot write to stdout: ${error.message}`));
    });
  });
}

export function printJson(value: unknown, { pretty }: PrettyOptions): Promise<boolean> {
  return printLine(stringifyJson(value, pretty ? 2 : 0));
}
