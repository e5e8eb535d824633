import { didYouMean } from "@geosapl/language";
import type { Subscription } from "@geosapl/pdp";
import type { Command } from "commander";
import { nameOfFile, readJsonArgument, readJsonFile } from "./input.ts";
import { valueOption } from "./options.ts";
import { logger } from "./stderr.ts";

const REQUIRED_PARTS = ["subject", "action", "resource"] as const;
const PARTS = [...REQUIRED_PARTS, "environment", "secrets"] as const;

export type SubscriptionOptions = Readonly<Partial<Record<(typeof PARTS)[number] | "file", string>>>;

export function addSubscriptionOptions(command: Command): Command {
  const file = valueOption("-f, --file <file>", "the whole subscription as a JSON file; - is stdin");
  return command
    .addOption(valueOption("-s, --subject <json>", "who asks; here and below, a bare word is a string"))
    .addOption(valueOption("-a, --action <json>", "what they want to do"))
    .addOption(valueOption("-r, --resource <json>", "what they want to do it to"))
    .addOption(valueOption("-e, --environment <json>", "the circumstances"))
    .addOption(valueOption("--secrets <json>", "an object of credentials for information points"))
    .addOption(file.conflicts([...PARTS]));
}

export async function readSubscription(options: SubscriptionOptions): Promise<Subscription> {
  const parts = await readSubscriptionParts(options);
  const missing = REQUIRED_PARTS.filter((part) => parts[part] === undefined);
  if (missing.length === 0) return parts as Subscription;
  throw new Error(
    options.file === undefined
      ? `missing ${missing.map((part) => `--${part}`).join(", ")}: give -s, -a and -r, or -f FILE`
      : `${nameOfFile(options.file)}: the subscription has no ${missing.join(", no ")}`,
  );
}

/** As much of a subscription as the options give. */
export async function readSubscriptionParts(options: SubscriptionOptions): Promise<Partial<Subscription>> {
  const parts = options.file === undefined ? partsFromFlags(options) : await partsFromFile(options.file);
  // Serialisers write null for a part that was left out.
  const secrets = parts.secrets ?? undefined;
  if (secrets !== undefined && !isObject(secrets)) {
    const place = options.file === undefined ? "--secrets" : `${nameOfFile(options.file)}: "secrets"`;
    throw new Error(`${place} must be a JSON object`);
  }
  return { ...parts, secrets };
}

function partsFromFlags(options: SubscriptionOptions): Record<string, unknown> {
  const parts: Record<string, unknown> = {};
  for (const part of PARTS) {
    const text = options[part];
    if (text !== undefined) parts[part] = readJsonArgument(text, `--${part}`);
  }
  return parts;
}

async function partsFromFile(file: string): Promise<Record<string, unknown>> {
  const content = await readJsonFile(file);
  if (!isObject(content)) {
    throw new Error(`${nameOfFile(file)}: a subscription is a JSON object with subject, action and resource`);
  }
  const keys = new Set<string>(PARTS);
  const unknown = Object.keys(content).filter((key) => !keys.has(key));
  for (const key of unknown) {
    // A misspelt "environment" would silence every deny policy that reads it.
    const hint = didYouMean(key, PARTS);
    if (hint !== undefined) throw new Error(`${nameOfFile(file)}: unknown key "${key}"; ${hint}`);
  }
  if (unknown.length > 0) logger.warn(`${nameOfFile(file)}: keys other than ${PARTS.join(", ")} are ignored`);
  return Object.fromEntries(Object.entries(content).filter(([key]) => keys.has(key)));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
