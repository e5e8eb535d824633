import { type AttributeCall, carryOver, combine, type CompiledDocument, compileDocument } from "@geosapl/engine";
import type { Environment, Voter } from "@geosapl/engine";
import { diagnose, diagnoseFile, type Document, parseDocument } from "@geosapl/language";
import type { Catalogue } from "./catalogue.ts";
import { type Config, readConfig } from "./config.ts";
import { contentIdOf } from "./content-id.ts";
import type { Content } from "./content.ts";
import { buildEnvironment, type Trial } from "./environment.ts";
import type { Findings } from "./findings.ts";
import { Pacer } from "./pacer.ts";
import type { Outline, Precedent, Prepared } from "./precedent.ts";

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
  precedent?: Precedent,
): Promise<Policies> {
  // Before anything is parsed, which could take all memory.
  const { maxPolicyDocuments } = readConfig(content.config?.value, []);
  checkLength(content, maxPolicyDocuments, findings);
  checkCount(content, maxPolicyDocuments, findings);
  const pacer = new Pacer();
  const documents: (Outline & { readonly tree?: Document; readonly compiled?: CompiledDocument })[] = [];
  const named = new Set<string>();
  for (const source of content.documents) {
    const document = precedent?.find(source) ?? findings.attempt(() => outlineOf(parseDocument(source)));
    if (document) documents.push(document);
    for (const library of document?.libraries ?? []) named.add(library);
    if (pacer.isDue) await pacer.pause();
  }

  const built = await buildEnvironment(content, named, catalogue, findings, trial, precedent?.environment);
  const { config } = built;
  const environment = { ...built.environment, folded: precedent?.folded };
  checkNames(documents, findings);

  const isAsBefore = precedent?.holdsIn(environment) ?? false;
  const prepared: Prepared[] = [];
  const reused: CompiledDocument[] = [];
  for (const { source, name, libraries, tree, compiled: known } of documents) {
    const compiled =
      isAsBefore && known?.isReusable ? known : compileDocument(tree ?? parseDocument(source), environment);
    if (compiled === known) reused.push(compiled);
    prepared.push({ source, name, libraries, compiled });
    findings.errors.push(...compiled.errors);
    findings.warnings.push(...compiled.warnings);
    if (pacer.isDue) await pacer.pause();
  }
  findings.throwIfAny();
  // Only now, since the policies in force must keep their settings if this load is refused.
  for (const compiled of reused) carryOver(compiled, environment);
  precedent?.set(environment, prepared);
  const voters = prepared.map(({ compiled }) => compiled.voter);
  const calls = prepared.flatMap(({ compiled }) => compiled.calls);
  const root = combine(config.algorithm, voters);
  // Indexing the voters cannot be split, and neither can deciding every stream again, which comes next.
  if (pacer.isDue) await pacer.pause();
  return { root, voters, environment, calls, config, content };
}

function outlineOf(tree: Document): Outline & { readonly tree: Document } {
  return { source: tree.source, name: tree.element.name, libraries: tree.libraries, tree };
}

function checkLength({ documents }: Content, maxPolicyDocuments: number, findings: Findings): void {
  const most = Math.max(MOST_CHARACTERS, maxPolicyDocuments * CHARACTERS_EACH);
  let length = 0;
  const surplus = documents.find(({ text }) => (length += text.length) > most);
  if (!surplus) return;
  const message = `with this one, the documents have more than ${most} characters`;
  const hint = `compilerFlags.maxPolicyDocuments in pdp.json makes room for ${CHARACTERS_EACH} characters each`;
  findings.errors.push(diagnoseFile(surplus.file, { code: "LIMIT", message, hint }));
  findings.throwIfAny();
}

function checkCount({ documents }: Content, maxPolicyDocuments: number, findings: Findings): void {
  const surplus = documents[maxPolicyDocuments];
  if (!surplus) return;
  const message = `there are ${documents.length} documents, and at most ${maxPolicyDocuments} are allowed`;
  const hint = "raise compilerFlags.maxPolicyDocuments in pdp.json";
  findings.errors.push(diagnoseFile(surplus.file, { code: "LIMIT", message, hint }));
  findings.throwIfAny();
}

function checkNames(documents: readonly Outline[], findings: Findings): void {
  const files = new Map<string, string>();
  for (const { source, name } of documents) {
    const other = files.get(name.text);
    files.set(name.text, other ?? source.file);
    if (other === undefined) continue;
    const message = `the name "${name.text}" is taken by ${other}`;
    findings.errors.push(diagnose(source, name, { code: "DUPLICATE_NAME", message }));
  }
}

const ids = new WeakMap<Policies, string>();

/** The id in pdp.json, or else a hash of the content. */
export function configurationIdOf(policies: Policies): string {
  let id = policies.config.configurationId ?? ids.get(policies);
  if (id === undefined) ids.set(policies, (id = contentIdOf(policies.content)));
  return id;
}
