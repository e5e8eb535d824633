import type { Logger } from "./logger.ts";
import { type Data, isArray, isObject } from "./values/value.ts";

// Masking a shorter text, or a user name such as "fleet", would garble ordinary messages.
const SHORTEST_MASKED = 4;
const NAMES_A_USER = /^user(name)?$/i;

/** The texts in `secrets` that no output may show, longest first, in the spellings that a message may use. */
export function secretTexts(secrets: Data): string[] {
  const texts = new Set<string>();
  const collect = (value: Data): void => {
    if (isArray(value)) {
      value.forEach(collect);
    } else if (isObject(value)) {
      for (const [key, member] of Object.entries(value)) if (!NAMES_A_USER.test(key)) collect(member);
    } else if (typeof value === "string" && value.length >= SHORTEST_MASKED) {
      texts.add(value).add(new URLSearchParams({ value }).toString().slice("value=".length));
    }
  };
  collect(secrets);
  return [...texts].sort((first, second) => second.length - first.length);
}

export function maskSecrets(message: string, texts: readonly string[]): string {
  return texts.reduce((masked, text) => masked.replaceAll(text, "***"), message);
}

/** A logger that masks the present secrets, and whose own failure harms nothing. */
export function guardLogger(logger: Logger, texts: () => readonly string[]): Logger {
  const guarded = (level: keyof Logger) => (message: string) => {
    try {
      logger[level](maskSecrets(message, texts()));
    } catch {
      // There is nowhere left to report it.
    }
  };
  return { info: guarded("info"), warn: guarded("warn"), error: guarded("error") };
}
