// Reads the manual with Prettier's Markdown parser.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parsers } from "prettier/plugins/markdown";
import { ROOT } from "../support/cli.ts";

export interface Block {
  language: string;
  text: string;
  /** Such as `docs/cli.md:12`. */
  place: string;
  /** The heading above it. */
  section: string;
  /** The file that the paragraph before it says to save it as. */
  file?: string;
}

export interface Page {
  path: string;
  blocks: Block[];
  links: string[];
  anchors: Set<string>;
}

/** All but the pages of docs/reference/, which are generated from examples that have their own test. */
export const WRITTEN_PAGES = ["", "docs/"].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => folder + name),
);

const descendants = (node) => [node, ...(node.children ?? []).flatMap(descendants)];
const textOf = (node): string => node.value ?? (node.children ?? []).map(textOf).join("");

/** As GitHub makes them. */
function anchorOf(heading: string, taken: Set<string>): string {
  const slug = heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
  let anchor = slug;
  for (let count = 1; taken.has(anchor); count++) anchor = `${slug}-${count}`;
  return anchor;
}

export async function readPage(path: string): Promise<Page> {
  const source = readFileSync(join(ROOT, path), "utf8");
  const page: Page = { path, blocks: [], links: [], anchors: new Set() };
  let section = "";
  let paragraph = "";
  for (const node of descendants(await parsers.markdown.parse(source, {}))) {
    if (node.url !== undefined) page.links.push(node.url);
    if (node.type === "paragraph") paragraph = source.slice(node.position.start.offset, node.position.end.offset);
    if (node.type === "heading") page.anchors.add(anchorOf((section = textOf(node)), page.anchors));
    if (node.type === "code") {
      const file = /\bsave\s[^.]*\sas\s`([^`]+)`:$/i.exec(paragraph)?.[1];
      const place = `${path}:${node.position.start.line}`;
      page.blocks.push({ language: node.lang ?? "", text: node.value, place, section, file });
      paragraph = "";
    }
  }
  return page;
}
