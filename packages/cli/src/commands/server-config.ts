// The settings of `geosapl server`. A flag beats the environment, which beats the file.
import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { didYouMean, messageOf } from "@geosapl/engine";
import { boolean, BUNDLE_RULES, decodeText, isRecord, keyOf, rule, section, text } from "@geosapl/pdp/internal";
import type { AuthSettings, Limits } from "@geosapl/server";
import { checkAuthSettings, FIELDS, LIMIT_RULES, LOG_LEVELS, OPTION_RULES } from "@geosapl/server/internal";
import { parseDocument } from "yaml";
import type { BundleSettings } from "../bundle-options.ts";

export interface ServerConfig {
  dir?: string;
  bundle?: BundleSettings;
  libraries?: string[];
  host?: string;
  port?: number;
  allowNoAuth?: boolean;
  keepAliveMs?: number;
  publicUrl?: string;
  auth?: AuthSettings;
  tls?: { certFile?: string; keyFile?: string; passphrase?: string; clientCaFile?: string };
  limits?: Partial<Limits>;
  log?: { level?: string; decisions?: boolean; fields?: string[] };
}

type Settings = Record<string, unknown>;

const FILES = rule(
  (value) => Array.isArray(value) && value.every((each) => text(each).length === 0),
  "a list of paths",
);
const TOP = { dir: text, libraries: FILES, ...OPTION_RULES, auth: checkAuthSettings };
const SECTIONS = {
  bundle: { ...BUNDLE_RULES, publicKeyFile: text },
  tls: { certFile: text, keyFile: text, passphrase: text, clientCaFile: text },
  limits: LIMIT_RULES,
  log: {
    level: rule((value) => LOG_LEVELS.includes(value as string), `one of ${LOG_LEVELS.join(", ")}`),
    decisions: boolean,
    fields: FIELDS,
  },
};

const checkConfig = section({
  ...TOP,
  ...Object.fromEntries(Object.entries(SECTIONS).map(([name, members]) => [name, section(members)])),
});

const PATHS = [
  ...Object.keys(TOP).map((key) => [key]),
  ...Object.entries(SECTIONS).flatMap(([name, members]) => Object.keys(members).map((key) => [name, key])),
];

const variableOf = (path: readonly string[]): string =>
  `GEOSAPL_${path.join("_").replace(/[A-Z]/g, "_$&").toUpperCase()}`;
const VARIABLES = new Map(PATHS.map((path) => [variableOf(path), path]));
const TEXT_KEY = /^(dir|file|url|publicUrl|mode|host|level|passphrase)$|File$/;

export async function readConfig(
  file: string | undefined,
  flags: Settings,
  environment: NodeJS.ProcessEnv,
): Promise<ServerConfig> {
  const layers = [
    ...(file === undefined ? [] : [await fromFile(file)]),
    ...fromEnvironment(environment),
    checked(flags, "the flag --"),
  ];
  const config: Settings = {};
  for (const layer of layers) {
    dropRivals(config, layer);
    for (const [key, value] of Object.entries(layer)) {
      if (value !== undefined) config[key] = key in SECTIONS ? { ...(config[key] as Settings), ...value } : value;
    }
  }
  return config;
}

/** A layer that names where the policies are overrides another kind of place too. */
function dropRivals(config: ServerConfig, { dir, bundle }: ServerConfig): void {
  if (dir !== undefined) delete config.bundle;
  if ((bundle?.file ?? bundle?.url) === undefined) return;
  delete config.dir;
  config.bundle = { ...config.bundle, file: undefined, url: undefined };
}

function checked(settings: unknown, place: string): ServerConfig {
  const lines = checkConfig(settings).map(({ path, message }) => `${place}${keyOf(path) || "the content"} ${message}`);
  if (lines.length > 0) throw new Error(lines.join("\n"));
  return settings as ServerConfig;
}

/** Paths in a file start at its folder. */
async function fromFile(file: string): Promise<ServerConfig> {
  const content = decodeText(await readSetting("--config", file), file);
  const config = checked(parseYaml(content, file) ?? {}, `${file}: `);
  const anchor = (settings: unknown): void => {
    if (!isRecord(settings)) return;
    for (const [key, value] of Object.entries(settings)) {
      if (typeof value === "string" && /^(dir|file)$|File$/.test(key)) settings[key] = resolve(dirname(file), value);
      else if (key !== "headers") anchor(value);
    }
  };
  anchor(config);
  config.libraries &&= config.libraries.map((path) => resolve(dirname(file), path));
  return config;
}

/** JSON is YAML too. The parser's own messages are not shown, since they quote lines that may hold secrets. */
function parseYaml(content: string, place: string): unknown {
  const document = parseDocument(content.replace(/\r\n?/g, "\n"), { logLevel: "error" });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault !== undefined) {
    const { line = 1, col = 1 } = fault.linePos?.[0] ?? {};
    const kind = fault.code.toLowerCase().replaceAll("_", " ");
    throw new Error(`${place}:${line}:${col}: not valid YAML or JSON (${kind})`);
  }
  try {
    return document.toJS();
  } catch {
    throw new Error(`${place}: not valid YAML or JSON (bad alias); put a value that starts with * in quotes`);
  }
}

function fromEnvironment(environment: NodeJS.ProcessEnv): ServerConfig[] {
  return Object.entries(environment).flatMap(([name, given = ""]) => {
    const path = VARIABLES.get(name);
    if (path === undefined) {
      if (!/^GEOSAPL_(BUNDLE|TLS|LIMITS|LOG|AUTH)_/.test(name)) return [];
      throw new Error(`${name} is not a setting; ${didYouMean(name, VARIABLES.keys()) ?? "see docs/server.md"}`);
    }
    // Kubernetes sets this for a service named geosapl.
    if (name === "GEOSAPL_PORT" && given.startsWith("tcp://")) return [];
    const value = TEXT_KEY.test(path.at(-1)!) ? given : parseYaml(given, name);
    return [
      checked(
        path.reduceRight<unknown>((inner, key) => ({ [key]: inner }), value),
        `${name}: `,
      ),
    ];
  });
}

export async function readSetting(key: string, file: string | undefined): Promise<Buffer> {
  if (file === undefined) throw new Error(`${key} is missing`);
  try {
    return await readFile(file);
  } catch (cause) {
    // The system's message quotes the name, and people paste keys where a name belongs.
    const reason = file.includes("-----BEGIN") ? "give a file's name, not its content" : messageOf(cause);
    // eslint-disable-next-line preserve-caught-error -- see above
    throw new Error(`${key} cannot be read: ${reason}`);
  }
}
