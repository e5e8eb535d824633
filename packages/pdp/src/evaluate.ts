import { evaluateExpression, isObject, type JsonObject, secretTexts, type Subscription } from "@geosapl/engine";
import { takeSnapshot, type Value } from "@geosapl/engine";
import { parseExpression } from "@geosapl/language";
import { Catalogue } from "./loading/catalogue.ts";
import type { GivenContent } from "./loading/content.ts";
import { buildEnvironment } from "./loading/environment.ts";
import { Findings } from "./loading/findings.ts";
import { givenJson, type JsonFile } from "./loading/json-file.ts";
import { checkOptionNames, COMMON_OPTIONS, type CommonOptions, engineSettings, originOf } from "./options.ts";

export interface EvaluateOptions extends CommonOptions, Pick<GivenContent, "fences"> {
  /** Laid over those of `directory`. */
  readonly variables?: Readonly<Record<string, unknown>> | undefined;
  /** For information points, as in pdp.json. */
  readonly secrets?: Readonly<Record<string, unknown>> | undefined;
  readonly subscription?: Partial<Subscription> | undefined;
}

const OPTIONS = [...COMMON_OPTIONS, "fences", "variables", "secrets", "subscription"];

/** The value of one SAPL expression: plain JSON, undefined, or an error value. Rejects with a PolicyError. */
export async function evaluate(expression: string, options: EvaluateOptions = {}): Promise<Value> {
  checkOptionNames("evaluate", options, OPTIONS);
  if (typeof expression !== "string") throw new TypeError("evaluate takes the text of an expression");
  const { directory, fences, variables, secrets, subscription = {} } = options;
  const parsed = parseExpression({ file: "expression", text: expression });
  const snapshot = takeSnapshot(subscription as Subscription);
  const given = givenJson("options", { variables, secrets });

  const findings = new Findings();
  const read = await originOf(directory, { fences }).read(findings);
  const content = { ...read, config: read.config ? layOver(read.config, given) : given };
  const catalogue = new Catalogue(options.libraries);
  const { environment } = await buildEnvironment(content, parsed.libraries, catalogue, findings);
  findings.throwIfAny();
  const masked = secretTexts(environment.secrets);
  return evaluateExpression(
    parsed,
    environment,
    snapshot,
    engineSettings(options, () => masked),
  );
}

/** Lays the members of each given section over those in the file. */
function layOver(file: JsonFile, given: JsonFile): JsonFile {
  if (!isObject(file.value)) return file;
  const value = { ...file.value };
  for (const [section, members] of Object.entries(given.value as JsonObject)) {
    const below = value[section];
    value[section] = isObject(below) && isObject(members) ? { ...below, ...members } : members;
  }
  return { ...file, value };
}
