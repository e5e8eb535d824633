import { type Data, getKey, isArray, isObject } from "@geosapl/engine";
import type { JsonObject, SettingProblem } from "@geosapl/engine";
import { checkRules, flag, type Rule, text, whole } from "../rules.ts";

const VARIABLE = "TRACCAR_CONFIG";
export const TRACCAR_VARIABLES: readonly string[] = [VARIABLE];
export const SETTINGS_PATH = ["variables", VARIABLE] as const;

export interface ServerSettings {
  readonly name?: string;
  readonly baseUrl?: string;
  readonly allowInsecureHttp?: boolean;
  readonly pollingIntervalMs?: number;
  readonly repetitions?: number | bigint;
  readonly timeoutMs?: number;
  readonly maxResponseBytes?: number;
}

export interface Settings extends ServerSettings {
  readonly servers?: readonly ServerSettings[];
  readonly defaultServerName?: string;
}

export const SERVER_RULES: Record<keyof ServerSettings, Rule> = {
  name: text,
  baseUrl: { expected: "an http or https URL without a user, query or fragment", accepts: isBaseUrl },
  allowInsecureHttp: flag,
  pollingIntervalMs: whole(10, 86_400_000),
  repetitions: {
    expected: "a whole number of at least 1",
    accepts: (value) => (typeof value === "bigint" || Number.isInteger(value)) && Number(value) >= 1,
  },
  timeoutMs: whole(100, 600_000),
  maxResponseBytes: whole(1, 256 * 1024 * 1024),
};

const TOP_RULES: Record<keyof Settings, Rule> = {
  ...SERVER_RULES,
  servers: { expected: "an array of objects", accepts: isArray },
  defaultServerName: text,
};

export const CREDENTIAL_RULES: Record<string, Rule> = {
  token: {
    expected: "a string of printable ASCII without blanks",
    accepts: (value) => typeof value === "string" && /^[!-~]+$/.test(value),
  },
  userName: text,
  password: text,
};

function isBaseUrl(value: Data): boolean {
  if (typeof value !== "string" || !/^https?:\/\/[^?#]+$/i.test(value) || !URL.canParse(value)) return false;
  const { username, password } = new URL(value);
  return username === "" && password === "";
}

/** Credentials among the settings are ignored, with a warning. */
export function checkKeys(object: Data, rules: Record<string, Rule>, path: SettingProblem["path"]): SettingProblem[] {
  return checkRules("Traccar", object, rules, path).map((problem) => {
    const key = String(problem.path[path.length]);
    if (Object.hasOwn(rules, key) || !Object.hasOwn(CREDENTIAL_RULES, key)) return problem;
    const message = `${key} is ignored here, and any policy can read it: move it to secrets.traccar`;
    return { path: problem.path, message, severity: "warning" };
  });
}

export function isFatal({ severity }: SettingProblem): boolean {
  return severity !== "warning";
}

export function checkShape(variables: JsonObject): SettingProblem[] {
  const top = getKey(variables, VARIABLE);
  if (top === undefined) return [];
  const servers = isObject(top) ? getKey(top, "servers") : undefined;
  return [
    ...checkKeys(top, TOP_RULES, SETTINGS_PATH),
    ...(isArray(servers) ? servers : []).flatMap((server, index) =>
      checkKeys(server, SERVER_RULES, [...SETTINGS_PATH, "servers", index]),
    ),
  ];
}

/** Throws if a key or a type is wrong. */
export function readSettings(variables: JsonObject): Settings {
  const fault = checkShape(variables).find(isFatal);
  if (fault) throw new Error(`${fault.path.slice(1).join(".")}: ${fault.message}`);
  return (getKey(variables, VARIABLE) ?? {}) as Settings;
}

/** The configured servers, each over the top level's settings. Without `servers`, the top level is the one server. */
export function listServers(settings: Settings): ServerSettings[] {
  if (settings.servers) return settings.servers.map((server) => ({ ...sharedSettings(settings), ...server }));
  return settings.baseUrl === undefined ? [] : [{ name: settings.defaultServerName ?? "default", ...settings }];
}

export function sharedSettings(settings: Settings): ServerSettings {
  return Object.fromEntries(Object.entries(settings).filter(([key]) => key !== "name" && key !== "baseUrl"));
}
