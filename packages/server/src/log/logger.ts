import { type Logger, pino, stdTimeFunctions } from "pino";
import type { LogOutput } from "./output.ts";

export const LOG_LEVELS = ["info", "warn", "error", "silent"];

/** Hands `write` one JSON object a line. */
export function createLogger(write: (line: string) => void, level = "info"): Logger {
  return pino(
    { level, base: null, timestamp: stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
    { write },
  );
}

/** Tells of each fault of `output`, and of its end: in the log itself, and at once in `other`. */
export function reportFaults(output: LogOutput, other: LogOutput | undefined): void {
  // The line about a fault is tried until it gets through, which ends the fault though no request comes.
  const logger = createLogger((line) => {
    output.insist(line);
    other?.write(line);
  });
  let lostBefore = 0;
  output.listeners.add(() => {
    if (output.fault !== undefined) {
      logger.error(`the log cannot be written: ${output.fault}`);
      return;
    }
    logger.warn(`the log is written again, and ${output.lostLines - lostBefore} lines were lost`);
    lostBefore = output.lostLines;
  });
}

/** For the end of the process. Waits for `output` while it works, and tells `other` what it has not taken. */
export async function finishLog(output: LogOutput, other: LogOutput | undefined): Promise<void> {
  await output.flush();
  if (!other || output.waitingLines === 0) return;
  createLogger((line) => other.write(line)).error(`the log ends without its last ${output.waitingLines} lines`);
  await other.flush();
}
