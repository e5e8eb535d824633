import { getKey, isObject, type JsonObject } from "@geosapl/engine";
import { type Algorithm, diagnoseFile } from "@geosapl/language";
import { type Content, type JsonFile, MOST_BYTES, parseJsonFile } from "@geosapl/pdp/internal";
import type { Given } from "../syntax/tree.ts";
import { readSource } from "./files.ts";
import type { Project } from "./project.ts";
import { misuse } from "./stop.ts";

/** That of the reference's test runner, which is not that of a PDP. */
const DEFAULT_ALGORITHM: Algorithm = {
  votingMode: "PRIORITY_DENY",
  defaultDecision: "ABSTAIN",
  errorHandling: "PROPAGATE",
};

/** The documents and settings that a scenario decides with. */
export async function arrange(
  given: Given,
  file: string,
  project: Project,
): Promise<{ content: Content; uncombined: boolean }> {
  const { documents: named, configuration, pdpConfiguration, algorithm } = given;
  const uncombined = named?.value.isUnit === true && !pdpConfiguration;
  if (uncombined && algorithm) {
    misuse(algorithm.line, "one 'document' is tested with no algorithm; write 'documents' to combine");
  }
  if (configuration && (named ?? pdpConfiguration)) {
    misuse(configuration.line, "'configuration' brings its own documents and pdp.json, so the test can name no others");
  }

  const home = project.homeOf(file);
  const folder = await project.read(configuration ? project.locate(home, configuration) : home);
  const documents = configuration
    ? folder.documents
    : (named?.value.names.map((name) => project.find(home, name, named.line)) ?? project.documentsIn(home));
  if (documents.length === 0) throw new Error("there is no .sapl document to test");
  const config = pdpConfiguration
    ? parseJsonFile(await readSource(project.locate(home, pdpConfiguration), MOST_BYTES.config))
    : folder.config;

  const content = override({ ...folder, documents, config }, given, file);
  return { content, uncombined };
}

/** Lays the test's algorithm and variables over the folder's. */
function override(content: Content, given: Given, file: string): Content {
  const { config } = content;
  const settings = config?.value ?? {};
  const inherited = isObject(settings) ? (getKey(settings, "variables") ?? {}) : undefined;
  // The load refuses these with their place.
  if (!isObject(settings) || !isObject(inherited)) return content;

  const own = given.variables?.value ?? {};
  const ownFences = getKey(own, "fences");
  const fences = isObject(ownFences) && { fences: { ...Object.fromEntries(content.fences), ...ownFences } };
  const usesConfig = given.configuration ?? given.pdpConfiguration;
  const algorithm = given.algorithm?.value ?? (usesConfig ? undefined : DEFAULT_ALGORITHM);
  const value: JsonObject = {
    ...settings,
    ...(algorithm && { algorithm: { ...algorithm } }),
    variables: { ...inherited, ...own, ...fences },
  };

  const diagnose: JsonFile["diagnose"] = (path, problem) => {
    const [section, key] = path;
    const isOwnVariable = section === "variables" && Object.hasOwn(own, key ?? "");
    const setting = section === "algorithm" ? given.algorithm : isOwnVariable ? given.variables : undefined;
    if (config && !setting) return config.diagnose(path, problem);
    return { ...diagnoseFile(file, problem), line: setting?.line ?? 1 };
  };
  return { ...content, config: { value, diagnose }, fences: ownFences === undefined ? content.fences : new Map() };
}
