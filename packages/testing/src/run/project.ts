import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { didYouMean, parseDocument, type Source } from "@geosapl/language";
import { type Content, Findings, Folder } from "@geosapl/pdp/internal";
import type { Setting } from "../syntax/tree.ts";
import { misuse } from "./stop.ts";

/** The documents and policy folders that tests can name. A test's `home` is the policy folder that it belongs to. */
export class Project {
  readonly #folders = new Map<string, Promise<Content>>();
  readonly #declaredNames = new Map<Source, string | undefined>();

  constructor(
    private readonly root: string,
    private readonly documents: readonly Source[],
  ) {}

  /** The nearest folder around a test that has documents, and a pdp.json or fences. Else the root. */
  homeOf(testFile: string): string {
    if (!isWithin(this.root, testFile)) return this.root;
    for (let path = dirname(relative(this.root, testFile)); path !== "."; path = dirname(path)) {
      const folder = join(this.root, path);
      const hasSettings = ["pdp.json", "fences"].some((name) => existsSync(join(folder, name)));
      if (hasSettings && this.documentsIn(folder).length > 0) return folder;
    }
    return this.root;
  }

  documentsIn(folder: string): Source[] {
    return this.documents.filter(({ file }) => isWithin(folder, file));
  }

  /** Read once for all scenarios. Rejects with a PolicyError. */
  read(folder: string): Promise<Content> {
    const content = this.#folders.get(folder) ?? readFolder(folder);
    this.#folders.set(folder, content);
    return content;
  }

  /** A path that a test gives, from its home or else from the root. */
  locate(home: string, { line, value }: Setting<string>): string {
    const paths = [home, this.root].map((base) => join(base, value)).filter((path) => isWithin(this.root, path));
    if (paths.length === 0) misuse(line, `"${value}" is outside ${this.root}`);
    return paths.find((path) => existsSync(path)) ?? misuse(line, `there is no "${value}" in ${home}`);
  }

  /** By relative path, file name or declared name; in the home first. */
  find(home: string, name: string, line: number): Source {
    const path = name.replace(/\.sapl$/i, "");
    for (const base of [home, this.root]) {
      const documents = this.documentsIn(base);
      const ways = [
        (document: Source) => stemOf(document) === join(base, path),
        (document: Source) => basename(stemOf(document)) === path,
        (document: Source) => this.#declaredName(document) === name,
      ];
      for (const way of ways) {
        const [found, rival] = documents.filter(way);
        if (found && rival) misuse(line, `"${name}" may be ${found.file} or ${rival.file}; give its path`);
        if (found) return found;
      }
    }
    const known = this.documents.flatMap((each) => [basename(stemOf(each)), this.#declaredName(each) ?? []].flat());
    const hint = didYouMean(name, known);
    return misuse(line, `there is no document "${name}" in ${this.root}${hint === undefined ? "" : `; ${hint}`}`);
  }

  /** Undefined if the document does not parse, which is the concern only of the scenarios that use it. */
  #declaredName(document: Source): string | undefined {
    if (!this.#declaredNames.has(document)) {
      this.#declaredNames.set(document, new Findings().attempt(() => parseDocument(document))?.element.name.text);
    }
    return this.#declaredNames.get(document);
  }
}

async function readFolder(folder: string): Promise<Content> {
  const findings = new Findings();
  const content = await new Folder(folder).read(findings);
  findings.throwIfAny();
  return content;
}

function stemOf({ file }: Source): string {
  return file.slice(0, -".sapl".length);
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}
