import { type AttributeCall, combine, compileDocument, type Environment, type Voter } from "@geosapl/engine";
import { diagnose, diagnoseFile, type Document, parseDocument } from "@geosapl/language";
import type { Catalogue } from "./catalogue.ts";
import { type Config, readConfig } from "./config.ts";
import { contentIdOf } from "./content-id.ts";
import type { Content } from "./content.ts";
import { buildEnvironment, type Trial } from "./environment.ts";
import type { Findings } from "./findings.ts";
import { Pacer } from "./pacer.ts";

/** Compiled, a character of a dense document takes up to 80 bytes, and twice that on the way. */
const MOST_CHARACTERS = 16 * 1024 * 1024;
/** The room for each document where `maxPolicyDocuments` is raised. */
const CHARACTERS_EACH = 1024;

/** A whole folder's worth of documents, compiled and combined. */
export interface Policies {
  readonly root: Voter;
  /** One for each document, in their order. */
  readonly voters: readonly Voter[];
  readonly environment: Environment;
  readonly calls: readonly AttributeCall[];
  readonly config: Config;
  readonly content: Content;
}

/** Throws a PolicyError with every fault, those already in `findings` too. */
export async function compilePolicies(
  content: Content,
  catalogue: Catalogue,
  findings: Findings,
  trial?: Trial,
): Promise<Policies> {
  checkLength(content, findings);
  const pacer = new Pacer();
  const documents: Document[] = [];
  const named = new Set<string>();
  for (const source of content.documents) {
    const document = findings.attempt(() => parseDocument(source));
    if (document) documents.push(document);
    for (const library of document?.libraries ?? []) named.add(library);
    if (pacer.isDue) await pacer.pause();
  }

  const { environment, config } = await buildEnvironment(content, named, catalogue, findings, trial);
  checkCount(content, config, findings);
  checkNames(documents, findings);

  const voters: Voter[] = [];
  const calls: AttributeCall[] = [];
  for (const document of documents) {
    const { voter, errors, warnings, calls: own } = compileDocument(document, environment);
    voters.push(voter);
    for (const call of own) calls.push(call);
    findings.errors.push(...errors);
    findings.warnings.push(...warnings);
    if (pacer.isDue) await pacer.pause();
  }
  findings.throwIfAny();
  const root = combine(config.algorithm, voters);
  // Indexing the voters cannot be split, and neither can deciding every stream again, which comes next.
  if (pacer.isDue) await pacer.pause();
  return { root, voters, environment, calls, config, content };
}

/** Throws before anything is parsed, which could take all memory. */
function checkLength({ documents, config }: Content, findings: Findings): void {
  const most = Math.max(MOST_CHARACTERS, readConfig(config?.value, []).maxPolicyDocuments * CHARACTERS_EACH);
  let length = 0;
  const surplus = documents.find(({ text }) => (length += text.length) > most);
  if (!surplus) return;
  const message = `with this one, the documents have more than ${most} characters`;
  const hint = `compilerFlags.maxPolicyDocuments in pdp.json makes room for ${CHARACTERS_EACH} characters each`;
  findings.errors.push(diagnoseFile(surplus.file, { code: "LIMIT", message, hint }));
  findings.throwIfAny();
}

function checkCount({ documents }: Content, { maxPolicyDocuments }: Config, findings: Findings): void {
  const surplus = documents[maxPolicyDocuments];
  if (!surplus) return;
  const message = `there are ${documents.length} documents, and at most ${maxPolicyDocuments} are allowed`;
  const hint = "raise compilerFlags.maxPolicyDocuments in pdp.json";
  findings.errors.push(diagnoseFile(surplus.file, { code: "LIMIT", message, hint }));
}

function checkNames(documents: readonly Document[], findings: Findings): void {
  const files = new Map<string, string>();
  for (const { source, element } of documents) {
    const other = files.get(element.name.text);
    files.set(element.name.text, other ?? source.file);
    if (other === undefined) continue;
    const message = `the name "${element.name.text}" is taken by ${other}`;
    findings.errors.push(diagnose(source, element.name, { code: "DUPLICATE_NAME", message }));
  }
}

const ids = new WeakMap<Policies, string>();

/** The id in pdp.json, or else a hash of the content. */
export function configurationIdOf(policies: Policies): string {
  let id = policies.config.configurationId ?? ids.get(policies);
  if (id === undefined) ids.set(policies, (id = contentIdOf(policies.content)));
  return id;
}
