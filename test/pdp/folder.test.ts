import { renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { createPdp, defineAttribute, evaluate } from "@geosapl/pdp";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ANYONE, folderWith, openPdp, sensors, verdictsOf } from "../support/pdp.ts";

const PERMIT = 'policy "p" permit';
const SUSPEND = 'policy "p" suspend';
const SQUARE = '{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,9],[0,9],[0,0]]]}';

async function faultsOf(files) {
  const { diagnostics } = await createPdp({ directory: folderWith(files) }).catch((error) => error);
  return diagnostics.map(({ file, line, column, message, hint }) =>
    [`${basename(file)}:${line}:${column} ${message}`, hint].filter(Boolean).join(" | "),
  );
}

describe("loading", () => {
  const utf32 = (text) => Buffer.from(Uint32Array.from(text, (letter) => letter.codePointAt(0)).buffer);
  test.each([
    ["a byte-order mark", (text) => `\uFEFF${text}`],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["UTF-16LE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16BE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
    ["UTF-16 with no mark", (text) => Buffer.from(text, "utf16le")],
    ["UTF-32", (text) => utf32(`\uFEFF${text}`)],
  ])("reads files saved with %s", async (_, save) => {
    const directory = folderWith({
      "p.sapl": save('// doors\npolicy "p" permit\nsubject == driver;\ngeo.contains(fences.yard, resource);\n'),
      "pdp.json": save('{ // who\n# may\n"variables": {"driver": "Zoë /* # */",},\n}'),
      "fences/yard.geojson": save(SQUARE),
    });
    const subscription = { subject: "Zoë /* # */", action: "", resource: { type: "Point", coordinates: [1, 1] } };
    expect(await (await openPdp({ directory })).decideOnce(subscription)).toEqual({ decision: "PERMIT" });
  });

  test("passes over subfolders and litter, and warns of a hidden ending", async () => {
    const litter = [
      "old/x.sapl",
      "._p.sapl",
      ".#p.sapl",
      "p.sapl~",
      "fences/.DS_Store",
      "fences/a.geojson~",
      "q.sapl.txt",
    ];
    const directory = folderWith({ "P.SAPL": PERMIT, ...Object.fromEntries(litter.map((path) => [path, "?"])) });
    const pdp = await openPdp({ directory });
    expect(pdp.status()).toMatchObject({ state: "current", documents: 1 });
    expect(pdp.logged).toEqual([expect.stringContaining("rename it to q.sapl")]);
  });

  test("reports every faulty file at once", async () => {
    const files = {
      "a.sapl": 'policy "a" permit\n  geo.contians(1, 2);',
      "b.sapl": 'policy "b" permit true',
      "c.sapl": Buffer.from('policy "c" permit\n"Zoë";', "latin1"),
      "d.sapl": 'policy "a" deny fences.yrd == 1;',
      "fences/yard.geojson": "{",
    };
    expect((await faultsOf(files)).sort()).toEqual([
      "a.sapl:2:3 no function geo.contians | did you mean geo.contains?",
      expect.stringMatching(/^b.sapl:1:23 expected ';'/),
      "c.sapl:2:4 this is not valid UTF-8, and its encoding cannot be known | save the file as UTF-8",
      expect.stringMatching(/^d.sapl:1:23 no fence yrd . did you mean yard/),
      expect.stringMatching(/^d.sapl:1:8 the name "a" is taken by .*a.sapl/),
      "yard.geojson:1:2 not valid JSON: close brace expected",
    ]);
  });

  const algorithm = (votingMode) =>
    `{"algorithm": {"votingMode": "${votingMode}", "defaultDecision": "DENY", "errorHandling": "ABSTAIN"}}`;
  test.each([
    ['{\n "varaibles": {}}', "2:2 varaibles: there is no such key | did you mean variables?"],
    [
      algorithm("PRIORTY_DENY"),
      '1:16 algorithm.votingMode: "PRIORTY_DENY" is not one of its values | did you mean PRIORITY_DENY?',
    ],
    [algorithm("FIRST"), "1:2 algorithm: no document comes first"],
    ['{"algorithm": "DENY_OVERIDES"}', "did you mean DENY_OVERRIDES?"],
    [
      '{"algorithm": {"votingMode": "UNIQUE", "defaultDecision": "DENY"}}',
      "algorithm.errorHandling: this key is missing",
    ],
    ['{"variables": {"subject": 1}}', "variables.subject: no policy can read this"],
    ['{"variables": []}', "variables: expected an object, got an array"],
    ['{"variables": {"a": 1, "a": 2}}', '1:24 the key "a" stands twice'],
    ['{"variables": {"attributeFinderOptions": {"retries": -1}}}', "1:43 variables.attributeFinderOptions.retries"],
    ['{"secrets": {"key": "${GEOSAPL_UNSET}"}}', "secrets.key: the environment variable GEOSAPL_UNSET is not set"],
    ['{"variables": {} /* open', "not valid JSON"],
    ["", "the file is empty"],
  ])("names the fault in the pdp.json %s", async (text, fault) => {
    expect(await faultsOf({ "pdp.json": text })).toEqual([expect.stringContaining(fault)]);
  });

  test("never quotes a settings file", async () => {
    const directory = folderWith({ "secrets.json": '{"key": "hunter22" "more": 1}' });
    const { message } = await createPdp({ directory }).catch((error) => error);
    expect(message).toMatch(/secrets.json:1:20: not valid JSON: comma expected$/);
  });

  test("joins the secrets of both files and of the environment", async () => {
    vi.stubEnv("GEOSAPL_KEY", "from the environment");
    onTestFinished(() => void vi.unstubAllEnvs());
    const files = { "pdp.json": '{"secrets": {"a": {"x": 1}}}', "secrets.json": '{"a": {"y": "${GEOSAPL_KEY}"}}' };
    const libraries = [
      { name: "own", attributes: [defineAttribute({ name: "vault", fetch: ({ secrets }) => secrets })] },
    ];
    const secrets = await evaluate("<own.vault>", { directory: folderWith(files), libraries });
    expect(secrets).toEqual({ a: { x: 1, y: "from the environment" } });
    expect(await faultsOf({ ...files, "secrets.json": '{"a": {"x": 2}}' })).toEqual([
      "secrets.json:1:8 a.x: this stands in pdp.json too | remove one of them",
    ]);
  });

  test("refuses a missing folder, a broken link and too many documents", async () => {
    const directory = folderWith({});
    await expect(createPdp({ directory: join(directory, "none") })).rejects.toThrow("folder: it does not exist");
    symlinkSync("nowhere", join(directory, "deny.sapl"));
    await expect(createPdp({ directory })).rejects.toThrow("deny.sapl:1:1: cannot read this file");
    const config = { compilerFlags: { maxPolicyDocuments: 1 } };
    await expect(createPdp({ documents: [PERMIT, 'policy "q" deny'], config })).rejects.toMatchObject({
      code: "LIMIT",
    });
  });
});

describe("an open stream", () => {
  async function following(files, inner = "") {
    const directory = folderWith(files);
    const path = (name) => join(directory, name);
    if (inner) symlinkSync("one", path(inner));
    const pdp = await openPdp({ directory: path(inner) });
    return { pdp, path, verdicts: await verdictsOf(pdp.decide(ANYONE)) };
  }

  test("follows an edit in place, a save by rename and a removal", async () => {
    const { path, verdicts } = await following({ "p.sapl": PERMIT });
    writeFileSync(path("p.sapl"), SUSPEND);
    await expect.poll(() => verdicts.length).toBe(2);
    writeFileSync(path("p.tmp"), PERMIT);
    renameSync(path("p.tmp"), path("p.sapl"));
    await expect.poll(() => verdicts.length).toBe(3);
    rmSync(path("p.sapl"));
    await expect.poll(() => verdicts).toEqual(["PERMIT", "SUSPEND", "PERMIT", "DENY"]);
  });

  test("follows a swapped link to the folder", async () => {
    const { path, verdicts } = await following({ "one/p.sapl": PERMIT, "two/p.sapl": SUSPEND }, "current");
    symlinkSync("two", path("next"));
    renameSync(path("next"), path("current"));
    await expect.poll(() => verdicts).toEqual(["PERMIT", "SUSPEND"]);
  });

  test("follows the ..data link of Kubernetes", async () => {
    const { pdp, path, verdicts } = await following({ "..1/p.sapl": PERMIT, "..2/p.sapl": SUSPEND });
    symlinkSync("..1", path("..data"));
    symlinkSync("..data/p.sapl", path("p.sapl"));
    await pdp.reload();
    symlinkSync("..2", path("..data_tmp"));
    renameSync(path("..data_tmp"), path("..data"));
    await expect.poll(() => verdicts).toEqual(["DENY", "PERMIT", "SUSPEND"]);
  });

  test("keeps the last good policies whole through a faulty edit", async () => {
    const { pdp, path, verdicts } = await following({ "p.sapl": PERMIT });
    const { configurationId } = pdp.status();
    writeFileSync(path("q.sapl"), "policy");
    writeFileSync(path("p.sapl"), SUSPEND);
    await expect
      .poll(() => pdp.status())
      .toMatchObject({ state: "stale", configurationId, errors: [{ code: "SYNTAX" }] });
    expect([verdicts, pdp.logged]).toEqual([["PERMIT"], [expect.stringContaining("stay in force")]]);
    rmSync(path("q.sapl"));
    await expect.poll(() => verdicts).toEqual(["PERMIT", "SUSPEND"]);
    expect(pdp.status()).toMatchObject({ state: "current", errors: [] });
    expect(pdp.status().configurationId).not.toBe(configurationId);
  });

  test("is INDETERMINATE while the folder is gone", async () => {
    const { pdp, path, verdicts } = await following({ "one/p.sapl": PERMIT }, "current");
    renameSync(path("one"), path("away"));
    await expect.poll(() => pdp.status().state).toBe("down");
    renameSync(path("away"), path("one"));
    await expect.poll(() => verdicts).toEqual(["PERMIT", "INDETERMINATE", "PERMIT"]);
  });

  test("keeps its source through a reload", async () => {
    const sensor = sensors();
    const directory = folderWith({ "p.sapl": `${PERMIT} "a".<sensor.value>;` });
    const pdp = await openPdp({ directory, watch: false, libraries: [sensor.library] });
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    sensor.set("a", true);
    writeFileSync(join(directory, "p.sapl"), `${SUSPEND} "a".<sensor.value>;`);
    await pdp.reload();
    expect([verdicts, sensor.starts]).toEqual([["PERMIT", "SUSPEND"], 1]);
  });
});
