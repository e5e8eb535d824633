import { guardLogger, type Logger } from "@geosapl/engine";
import type { HandlerOptions } from "../options.ts";
import type { Journal } from "./journal.ts";
import { createLogger } from "./logger.ts";
import { type LogOutput, standardOutput } from "./output.ts";
import { UserJournal } from "./user-journal.ts";

/** All that a server writes. */
export interface Logs {
  readonly logger: Logger;
  /** Where `logger` writes, unless it is the user's own. */
  readonly output: LogOutput | undefined;
  readonly journal: Journal | undefined;
}

export function logsOf({ logger: given, decisionLog }: HandlerOptions): Logs {
  const output = given ? undefined : standardOutput("stderr");
  const logger = guardLogger(given ?? createLogger((line) => output?.write(line)), () => []);
  return { logger, output, journal: decisionLog && new UserJournal(decisionLog, logger) };
}
