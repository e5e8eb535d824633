import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.ts";
import { readPage, WRITTEN_PAGES } from "./pages.ts";

const filesUnder = (folder: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name}`);
const paths = new Set([...WRITTEN_PAGES, ...["docs", "policies", "examples"].flatMap(filesUnder)]);
const pages = new Map(
  (await Promise.all([...paths].filter((path) => path.endsWith(".md")).map(readPage))).map((page) => [page.path, page]),
);

function targetsOf(path: string) {
  return pages
    .get(path)!
    .links.filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [file, anchor] = decodeURI(link).split("#");
      return { link, anchor, file: file ? posix.join(posix.dirname(path), file) : path };
    });
}

const resolves = ({ file, anchor }) =>
  !file.startsWith("..") && existsSync(join(ROOT, file)) && (!anchor || pages.get(file)?.anchors.has(anchor));

test("every relative link and anchor resolves", () => {
  const broken = [...pages.keys()].flatMap((path) =>
    targetsOf(path).flatMap((target) => (resolves(target) ? [] : `${path}: ${target.link}`)),
  );
  expect(broken).toEqual([]);
});

test("every page can be reached from the README", () => {
  const reached = new Set(["README.md"]);
  for (const path of reached) {
    for (const { file } of targetsOf(path)) {
      // A link to a folder shows its README.
      for (const page of [file, posix.join(file, "README.md")]) if (pages.has(page)) reached.add(page);
    }
  }
  expect([...pages.keys()].filter((path) => !reached.has(path))).toEqual([]);
});

test("every page that the source names exists", () => {
  const named = readdirSync(join(ROOT, "packages"))
    .flatMap((name) => filesUnder(`packages/${name}/src`))
    .filter((path) => path.endsWith(".ts"))
    .flatMap((path) => readFileSync(join(ROOT, path), "utf8").match(/\bdocs\/[\w/-]+\.md/g) ?? []);
  expect(named).not.toEqual([]);
  expect(named.filter((path) => !pages.has(path))).toEqual([]);
});
