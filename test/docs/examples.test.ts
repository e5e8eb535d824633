// Follows each page of the manual as a reader would, block by block, against the built package.
//
// - A page starts in an empty folder, or in a clone if a block names a ready policy folder, dist/ or examples/.
// - A block after a paragraph that ends "save … as `FILE`:" is written to that file.
// - sh, console and js blocks are run, but a saved program only by a later command. A command must exit with 0, unless
//   its comment says "exits with N". sapl, json and yaml blocks are loaded, and sapltest blocks must pass.
// - A comment after a command or a console.log promises a line of output: what follows "prints", or the whole comment
//   if it is JSON or one word. The line may come from any terminal. `…` stands for any text.
// - `geosapl decide`, `server` and `console`, and whatever mentions Ctrl-C, keep running until the next heading.
import { mkdirSync, mkdtempSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { lintFolder } from "@geosapl/testing/internal";
import { describe, expect, test, vi } from "vitest";
import { readConfig } from "../../packages/cli/src/commands/server-config.ts";
import { ROOT } from "../support/cli.ts";
import { hasMosquitto } from "../support/mosquitto.ts";
import { Desk } from "./desk.ts";
import { type Block, type Page, readPage, WRITTEN_PAGES } from "./pages.ts";
import { programStep, shellSteps, type Step, transcriptSteps } from "./steps.ts";

/** The blocks that cannot run here: the page, how the block starts, and why. */
const NOT_RUN = [
  ["README.md", "npm run demo", "it builds the checkout, and runs this test"],
  ["CONTRIBUTING.md", "npm run setup", "it builds the checkout, and runs this test"],
  ["docs/deployment.md", "docker build", "it needs a container engine"],
  ...["cd examples", "export NODE_EXTRA", "mosquitto_pub", "kill -9", "echo 'policy", "kill %1"].map((start) => [
    "docs/deployment.md",
    start,
    "it needs one shell with jobs; replicas.test.ts types it into one",
  ]),
  ["docs/getting-started.md", "npm init", "it needs a registry; install.test.ts installs the package"],
  ["docs/performance.md", "npm run bench", "it takes minutes, and rewrites the page"],
  ["docs/policy-folders.md", "policies/\n", "it is a drawing of a folder"],
];

const PDP_KEYS = ["algorithm", "variables", "secrets", "configurationId", "compilerFlags"];
const SQUARE = "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))";
const CLONE_PATHS = ["dist/", "examples/", ...readdirSync(join(ROOT, "policies")).map((name) => `policies/${name}`)];

const isListed = ([path, start]: string[], block: Block) =>
  block.place.startsWith(`${path}:`) && block.text.startsWith(start!);

/** Loads files as a policy folder, without starting a source. Hazards pass, since some examples show one. */
async function load(desk: Desk, files: Record<string, string>): Promise<void> {
  const folder = mkdtempSync(join(desk.folder, "../load-"));
  mkdirSync(join(folder, "fences"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const faults = (await lintFolder(folder)).filter(
    ({ severity, rule }) => severity === "error" || ["unknown-name", "invalid-fence", "unused-ignore"].includes(rule),
  );
  if (faults.length > 0) throw new Error(faults.map(({ message }) => message).join("\n"));
}

async function loadServerConfig(desk: Desk, text: string): Promise<void> {
  desk.save("../server.yaml", text);
  await readConfig(join(desk.folder, "../server.yaml"), {}, {});
}

async function runAll(desk: Desk, steps: Step[]): Promise<void> {
  for (const step of steps) await desk.run(step);
}

const RUNNERS: Record<string, (desk: Desk, block: Block) => Promise<void>> = {
  sh: (desk, { text }) => runAll(desk, shellSteps(text)),
  console: (desk, { text }) => runAll(desk, transcriptSteps(text)),
  async js(desk, { text }) {
    desk.save("example.mjs", text);
    await desk.run(programStep(text, "example.mjs"));
  },
  sapl(desk, { text }) {
    const fences = [...text.matchAll(/\bfences\.(\w+)/g)].map(([, name]) => [`fences/${name}.wkt`, SQUARE]);
    return load(desk, { "example.sapl": text, ...Object.fromEntries(fences) });
  },
  async sapltest(desk, { file }) {
    if (!file) throw new Error("say which file to save this test as");
    await runAll(desk, shellSteps(`geosapl test --dir ${dirname(file)} --no-html`));
  },
  json(desk, { text }) {
    const keys = Object.keys(JSON.parse(text));
    if (keys.includes("type")) return load(desk, { "fences/example.geojson": text });
    if (keys.some((key) => PDP_KEYS.includes(key))) return load(desk, { "pdp.json": text });
    return loadServerConfig(desk, text);
  },
  yaml: (desk, { text }) => loadServerConfig(desk, text),
};

const needsBroker = (blocks: Block[]) => blocks.some(({ text }) => text.includes("mosquitto_pub"));

async function follow(blocks: Block[]): Promise<void> {
  const desk = new Desk();
  try {
    const inClone = blocks.some(({ text }) => CLONE_PATHS.some((path) => text.includes(path)));
    await desk.open({ inClone, withBroker: needsBroker(blocks) });
    for (const [index, block] of blocks.entries()) {
      try {
        if (block.section !== blocks[index - 1]?.section) await desk.interrupt();
        if (block.file) desk.save(block.file, block.text);
        const isUsedLater = block.file && blocks.slice(index + 1).some(({ text }) => text.includes(block.file!));
        const isOnlySaved = !(block.language in RUNNERS) || (block.language === "js" && block.file);
        if (isOnlySaved && !isUsedLater) throw new Error("nothing runs this block: change it, or list it in NOT_RUN");
        if (!isOnlySaved) await RUNNERS[block.language]!(desk, block);
      } catch (cause) {
        throw new Error(`${block.place}: ${cause.message}`, { cause });
      }
    }
  } finally {
    await desk.close();
  }
}

const pages = await Promise.all(WRITTEN_PAGES.map(readPage));
const runnable = ({ blocks }: Page) => blocks.filter((block) => !NOT_RUN.some((entry) => isListed(entry, block)));

vi.setConfig({ testTimeout: 300_000 });

describe.concurrent("the examples work", () => {
  // The long pages wait most, so they start first.
  for (const page of pages.toSorted((a, b) => b.blocks.length - a.blocks.length)) {
    const blocks = runnable(page);
    if (blocks.length === 0) continue;
    test.skipIf(needsBroker(blocks) && !hasMosquitto)(page.path, async ({ expect }) => {
      await expect(follow(blocks)).resolves.toBeUndefined();
    });
  }

  test.for([
    ["sh", "echo 1   # 2", "did not print"],
    ["sh", "false | cat", "ended with 1"],
    ["sh", "geosapl server --dir nowhere", "ended with 1"],
    ["console", "$ echo one\ntwo", "did not print"],
    ["js", 'console.log("PERMITTED"); // PERMIT', "did not print"],
    ["js", 'import { nothing } from "geosapl";', "ended with 1"],
    ["sapl", 'policy "p" permit geo.witin(subject, resource);', "geo.witin"],
    ["json", '{ "variables": {}, "secret": {} }', "secret"],
    ["yaml", "prot: 1", "prot"],
    ["python", "print(1)", "nothing runs this block"],
  ])("and a faulty one would fail: %s %j", async ([language, text, problem], { expect }) => {
    await expect(follow([{ language, text, place: "page.md:1", section: "" }])).rejects.toThrow(problem);
  });
});

test.each(NOT_RUN)("%s has one block that starts with %j, not run since %s", (...entry) => {
  expect(pages.flatMap(({ blocks }) => blocks).filter((block) => isListed(entry, block))).toHaveLength(1);
});
