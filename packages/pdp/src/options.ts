import { type Clock, type EngineSettings, guardLogger, type LazyLibrary, type Library } from "@geosapl/engine";
import { type Logger, systemClock } from "@geosapl/engine";
import { didYouMean } from "@geosapl/language";
import { Folder } from "./folder/folder.ts";
import { type GivenContent, readGiven } from "./loading/content.ts";
import type { Origin } from "./origin.ts";

/** What `createPdp` and `evaluate` both take. */
export interface CommonOptions {
  /** A policy folder. */
  readonly directory?: string | undefined;
  /** Function libraries and information points of your own. One hides the built-in library of its name. */
  readonly libraries?: readonly (Library | LazyLibrary)[] | undefined;
  /** The default writes warnings and errors to stderr. */
  readonly logger?: Logger | undefined;
  readonly clock?: Clock | undefined;
}

export const COMMON_OPTIONS = ["directory", "libraries", "logger", "clock"];

export interface Tuning {
  /** A source is kept this long after its last reader, and at most twice as long. The default is 3000. */
  readonly lingerMs?: number | undefined;
  /** How long a streamed PERMIT stands while its new evaluation waits for an attribute. The default is 100. */
  readonly permitGraceMs?: number | undefined;
  /** A consumer that has this many decisions waiting skips to the newest. The default is 1000. */
  readonly maxBacklog?: number | undefined;
}

export const DEFAULT_TUNING = { lingerMs: 3000, permitGraceMs: 100, maxBacklog: 1000 } as const;

const toStderr = (message: string): void => console.error(`geosapl: ${message}`);
const STDERR_LOGGER: Logger = { info: () => undefined, warn: toStderr, error: toStderr };

/** A misspelt option must not be ignored in silence. */
export function checkOptionNames(caller: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) throw new TypeError(`${caller} takes an object of options`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new TypeError(
    `${caller} has no option ${unknown}; ${didYouMean(unknown, known) ?? `it has ${known.join(", ")}`}`,
  );
}

export function engineSettings(options: CommonOptions & Tuning, secrets: () => readonly string[]): EngineSettings {
  const tuned = (name: keyof Tuning, least: number): number => {
    const value = options[name] ?? DEFAULT_TUNING[name];
    if (!Number.isInteger(value) || value < least)
      throw new TypeError(`${name} is a whole number of at least ${least}`);
    return value;
  };
  return {
    clock: options.clock ?? systemClock,
    logger: guardLogger(options.logger ?? STDERR_LOGGER, secrets),
    lingerMs: tuned("lingerMs", 1),
    permitGraceMs: tuned("permitGraceMs", 0),
    maxBacklog: tuned("maxBacklog", 1),
  };
}

export function originOf(directory: string | undefined, given: GivenContent): Origin {
  if (directory === undefined) return { read: (findings) => readGiven(given, findings) };
  if (typeof directory !== "string" || directory === "") throw new TypeError("directory is the path of a folder");
  refuseBeside("directory", given);
  return new Folder(directory);
}

export function refuseBeside(option: string, others: object): void {
  const [also] = Object.entries(others).find(([, value]) => value !== undefined) ?? [];
  if (also !== undefined) throw new TypeError(`give either ${option} or ${also}: a ${option} holds all its content`);
}
