import { type Environment, getKey, isObject, type Json, type JsonObject, type SettingProblem } from "@geosapl/engine";
import type { StandIns } from "@geosapl/engine";
import { diagnoseFile } from "@geosapl/language";
import { moveMqttPasswords } from "@geosapl/sources";
import { keyOf } from "../rules.ts";
import type { Catalogue } from "./catalogue.ts";
import { type Config, objectAt, readConfig } from "./config.ts";
import type { Content } from "./content.ts";
import type { Findings } from "./findings.ts";
import type { JsonPath } from "./json-file.ts";
import { mergeSecrets, resolveEnvironment } from "./secrets.ts";
import { keepValue } from "./unchanged.ts";

const FENCES = "fences";

/** Policies that are only tried get no secrets, and so need none of the environment variables behind them. */
export interface Trial {
  readonly standIns?: StandIns | undefined;
}

/** Checks the settings, and loads the named libraries: all that documents are compiled against. */
export async function buildEnvironment(
  content: Content,
  libraryNames: Iterable<string>,
  catalogue: Catalogue,
  findings: Findings,
  trial?: Trial,
  before?: Environment,
): Promise<{ environment: Environment; config: Config }> {
  const problems: SettingProblem[] = [];
  const config = readConfig(content.config?.value, problems);
  const apart = objectAt(["secrets"], content.secrets?.value, problems);
  const merged = mergeSecrets(config.secrets, apart, ["secrets"], problems);
  const moved = moveMqttPasswords(config.variables, merged);
  const secrets = trial ? {} : (resolveEnvironment(moved.secrets, ["secrets"], problems) as JsonObject);

  // A folder with no fence files may use the name for a variable of its own.
  const hasOwnFences = Object.hasOwn(config.variables, FENCES);
  if (hasOwnFences && content.fences.size > 0) {
    problems.push({ path: ["variables", FENCES], message: "the fence files have this name", hint: "rename it" });
  }
  const libraries = await catalogue.load(libraryNames);
  // A library's settings are new at each load, so that the files which they name are read again.
  const settings = new Set([...libraries.values()].flatMap((library) => library.variables ?? []));
  const own = Object.entries(moved.variables).map(([name, value]): [string, Json] => [
    name,
    before && !settings.has(name) ? keepValue(getKey(before.variables, name), value) : value,
  ]);
  const variables = { [FENCES]: Object.fromEntries(content.fences), ...Object.fromEntries(own) };

  for (const { checkSettings } of libraries.values()) problems.push(...(checkSettings?.(variables, secrets) ?? []));
  // Two libraries may check the same settings.
  const distinct = new Map(problems.map((problem) => [keyOf(problem.path) + problem.message, problem]));
  for (const problem of distinct.values()) report(problem, content, findings);

  const closedVariables = new Map(hasOwnFences ? [] : [[FENCES, "fence"]]);
  const environment = { libraries, libraryNames: catalogue.names, variables, secrets, closedVariables };
  return { config, environment: { ...environment, standIns: trial?.standIns } };
}

function report(found: SettingProblem, content: Content, findings: Findings): void {
  const { path, message, hint, severity, isCleartext } = found;
  const [section, ...inner] = path;
  const isApart = section === "secrets" && content.secrets !== undefined && holdsSecret(content.secrets.value, inner);
  const [file, place] = isApart ? [content.secrets, inner] : [content.config, path];
  const problem = {
    code: "INVALID_CONFIG",
    message: place.length > 0 ? `${keyOf(place)}: ${message}` : message,
    hint,
  } as const;
  const diagnostic = file?.diagnose(place, problem) ?? diagnoseFile("pdp.json", problem);
  (severity === "warning" ? findings.warnings : findings.errors).push(diagnostic);
  if (isCleartext) findings.cleartext.add(diagnostic);
}

function holdsSecret(secrets: JsonObject[string] | undefined, [key, ...inner]: JsonPath): boolean {
  if (key === undefined || !isObject(secrets)) return secrets !== undefined;
  return holdsSecret(getKey(secrets, String(key)), inner);
}
