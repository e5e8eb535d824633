// The entry point imports this file, so it imports no more of the product than it must.
import { PolicyError, printable } from "@geosapl/language";

/** Writes lines for a person to stderr, without the characters that could steer a terminal. */
export function printNote(text: string): void {
  process.stderr.write(`${text.split("\n").map(printable).join("\n")}\n`);
}

export function printFailure(cause: unknown): void {
  if (cause instanceof PolicyError) printNote(cause.message);
  else printNote(`error: ${cause instanceof Error ? cause.message : String(cause)}`);
}

export const logger = {
  info: printNote,
  warn: (message: string): void => printNote(`warning: ${message}`),
  error: (message: string): void => printNote(`error: ${message}`),
};
