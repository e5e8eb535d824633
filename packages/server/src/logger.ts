import { destination, type Logger, pino, stdTimeFunctions } from "pino";

export const LOG_LEVELS = ["info", "warn", "error", "silent"];

/** One JSON object a line, written before the call returns so that a crash loses none. */
export function createLogger(fileDescriptor: number, level = "info"): Logger {
  return pino(
    { level, base: null, timestamp: stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
    destination({ dest: fileDescriptor, sync: true }),
  );
}
