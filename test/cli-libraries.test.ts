import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { loadLibraries } from "../packages/cli/src/libraries.ts";
import { ANA, connect, INSIDE, OUTSIDE, YARD } from "./console/server-support.ts";
import { folderWith, ROOT, runCli, startCli } from "./support/cli.ts";

const libraryNamed = (name) => `{ name: "${name}", functions: [{ name: "yes", parameters: [], run: () => true }] }`;
const ASK = ["-s", "ana", "-a", "open", "-r", "door"];
const TRACK = `time,lon,lat\n2026-03-02T10:00:00Z,${OUTSIDE}\n2026-03-02T10:01:00Z,${INSIDE}\n`;
const DOOR = 'policy "door" permit {"mqtt": fleet.topic(subject)}.<location.inside(fences.yard)>;';

// Its timer would keep every command from ending.
const FLEET = `
  import { defineFunction, defineLibrary, param } from "${pathToFileURL(join(ROOT, "dist/index.js"))}";
  setInterval(() => {}, 1000);
  const topic = defineFunction({ name: "topic", parameters: [param.text("who")], run: (who) => "phones/" + who });
  export default defineLibrary({ name: "fleet", functions: [topic] });`;

function project(files = {}) {
  const folder = folderWith({
    "fleet.mjs": FLEET,
    "plain/a.sapl": 'policy "a" permit fleet.topic(subject) == "phones/ana";',
    "yard/door.sapl": DOOR,
    "yard/fences/yard.geojson": YARD,
    "track.csv": TRACK,
    ...files,
  });
  const at = (name) => join(folder, name);
  return { at, flag: ["--library", at("fleet.mjs")] };
}

async function firstLine(running) {
  return (await once(running.child.stdout, "data"))[0].trim();
}

describe("each command calls the library, and ends although it holds a timer", () => {
  test("decide-once, check and eval", async () => {
    const { at, flag } = project();
    const args = ["--dir", at("plain"), ...ASK];
    expect(await runCli(["decide-once", ...args, ...flag])).toEqual({
      code: 0,
      stdout: '{"decision":"PERMIT"}\n',
      stderr: "",
    });
    expect((await runCli(["check", ...args, ...flag])).code).toBe(0);
    expect((await runCli(["check", ...args.with(3, "bob"), ...flag])).code).toBe(2);
    expect((await runCli(["check", ...args])).code).toBe(1);
    expect(await runCli(["eval", 'fleet.topic("x")', ...flag])).toMatchObject({ code: 0, stdout: '"phones/x"\n' });
  });

  test("decide", async () => {
    const { at, flag } = project();
    const running = startCli(["decide", "--dir", at("plain"), ...ASK, ...flag]);
    expect(await firstLine(running)).toBe('{"decision":"PERMIT"}');
    running.child.kill("SIGTERM");
    expect((await running.ended).code).toBe(0);
  });

  test("lint, which also checks the calls", async () => {
    const { at, flag } = project({ "wrong/a.sapl": 'policy "a" permit fleet.topic() == "";' });
    expect(await runCli(["lint", "--dir", at("plain"), "--strict", ...flag])).toMatchObject({ code: 0 });
    const { code, stdout } = await runCli(["lint", "--dir", at("wrong"), "--json", ...flag]);
    expect([code, JSON.parse(stdout).findings]).toMatchObject([1, [{ rule: "argument-count" }]]);
  });

  test("test", async () => {
    const { at, flag } = project({
      "plain/a.sapltest": 'requirement "r" { scenario "s" when "ana" attempts "open" on "door" expect permit; }',
    });
    const { code, stdout } = await runCli(["test", "--dir", at("plain"), "--no-html", ...flag]);
    expect([code, stdout]).toEqual([0, expect.stringContaining("1 passed, 0 failed")]);
  });

  test("replay, which guesses the device in both folders", async () => {
    const { at, flag } = project({
      "other/door.sapl": DOOR,
      "other/fences/yard.geojson": YARD.replaceAll("48.1", "47.1"),
    });
    const args = ["replay", at("track.csv"), "--dir", at("yard"), ...ASK, ...flag];
    expect(await runCli(args)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/DENY.*PERMIT/s),
      stderr: expect.stringContaining('the track stands for {"mqtt":"phones/ana"}'),
    });
    expect(await runCli([...args, "--against", at("other")])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/10:01:00.*PERMIT.*DENY/s),
    });
  });

  test("console: the sandbox, an edit, a track and live mode", async () => {
    const { at, flag } = project();
    const running = startCli(["console", "--dir", at("yard"), "--port", "0", ...flag]);
    const page = await connect(await firstLine(running));
    expect(page.last("folder").errors).toEqual([]);
    await page.ask();
    await page.move(INSIDE);
    expect(page.decision).toBe("PERMIT");
    expect((await page.edit("door.sapl", `${DOOR} fleet.topic("a") != "";`)).errors).toEqual([]);
    const { stretches } = (await page.replay(TRACK)).json();
    expect(stretches.map(({ decision }) => decision)).toEqual(["DENY", "PERMIT"]);
    running.child.kill("SIGTERM");
    expect((await running.ended).code).toBe(0);

    const live = await connect(await firstLine(startCli(["console", "--dir", at("plain"), "--port", "0", ...flag])));
    await live.ask(ANA, "live");
    await expect.poll(() => [live.state.mode, live.decision]).toEqual(["live", "PERMIT"]);
  });

  test.each([
    ["its file, from that file's folder", "[../fleet.mjs]", false],
    ["the flag, which replaces the file's list", "[missing.mjs]", true],
  ])("server, by %s", async (_, libraries, hasFlag) => {
    const { at, flag } = project({
      "etc/s.yaml": `dir: ../plain\nport: 0\nallowNoAuth: true\nlibraries: ${libraries}`,
    });
    const running = startCli(["server", "--config", at("etc/s.yaml"), ...(hasFlag ? flag : [])]);
    const { url } = JSON.parse(await firstLine(running));
    const answer = await fetch(`${url}/api/pdp/decide-once`, { method: "POST", body: JSON.stringify(ANA) });
    expect(await answer.json()).toEqual({ decision: "PERMIT" });
    running.child.kill("SIGTERM");
    expect((await running.ended).code).toBe(0);
  });

  test("bundle create, which still refuses a misspelt name", async () => {
    const { at, flag } = project({ "wrong/a.sapl": 'policy "a" permit fleet.topik("a") == "";' });
    const create = (folder, ...more) => runCli(["bundle", "create", "-i", at(folder), "-o", at("b"), ...flag, ...more]);
    expect(await create("wrong")).toMatchObject({ code: 1, stderr: expect.stringContaining("fleet.topic?") });
    expect((await create("wrong", "--allow-unknown-names")).code).toBe(0);
    expect(await create("plain")).toMatchObject({ code: 0, stderr: "" });
    expect((await runCli(["check", "--bundle", at("b"), "--no-verify", ...ASK, ...flag])).code).toBe(0);
  });
});

test("a module may be ESM, CommonJS or compiled TypeScript, and export a list or a lazy library", async () => {
  const files = {
    "a #1.mjs": `export default [${libraryNamed("a")}, { name: "b", load: async () => (${libraryNamed("b")}) }];`,
    "c.cjs": `module.exports = ${libraryNamed("c")};`,
    "d.cjs": `Object.defineProperty(exports, "__esModule", { value: true }); exports.default = [${libraryNamed("d")}];`,
  };
  const { at } = project(files);
  const flags = Object.keys(files).flatMap((name) => ["--library", at(name)]);
  const { stdout } = await runCli(["eval", "[a.yes(), b.yes(), c.yes(), d.yes()]", ...flags]);
  expect(stdout).toBe("[true,true,true,true]\n");
});

test("a library is passed on as it is, even with no functions", async () => {
  const { at } = project({ "bare.mjs": 'export default { name: "bare", more: 1 };' });
  const [library] = await loadLibraries([at("bare.mjs")]);
  expect(library).toBe((await import(pathToFileURL(at("bare.mjs")).href)).default);
});

describe("errors", () => {
  test.each([
    ["missing.mjs", undefined, "no such file or directory"],
    ["plain", undefined, "it is not a file"],
    ["a.mjs", 'throw new Error("no licence");', "no licence"],
    ["a.mjs", 'import "./gone.mjs";', "gone.mjs"],
    ["a.mjs", "export default {", "Unexpected end of input"],
    ["a.mjs", `export const a = ${libraryNamed("a")};`, "it has no default export"],
    ["a.cjs", "exports.__esModule = true;", "it has no default export"],
    ["a.mjs", "export default function a() {}", "its default export is not a library"],
    ["a.mjs", `export default [${libraryNamed("a")}, null];`, "item 2 of its default export is not a library"],
    ["a.mjs", 'export default { name: "a", functions: { yes() {} } };', "functions must be a list"],
    ["a.mjs", 'export default { name: "a", functions: [{ name: "f", run() {} }] };', "f needs a list of parameters"],
    ["a.mjs", 'export default { name: "a", load: 1 };', "load must be a function"],
    ["a.mjs", `export default ${libraryNamed("a-b")};`, '"a-b" is not a SAPL name'],
    ["a.mjs", `export default ${libraryNamed("fleet")};`, "fleet.mjs has a library named fleet already"],
  ])("%s with %j", async (name, text, cause) => {
    const { at, flag } = project(text === undefined ? {} : { [name]: text });
    const { code, stderr } = await runCli(["check", "--dir", at("plain"), ...ASK, ...flag, "--library", at(name)]);
    expect([code, stderr]).toEqual([1, expect.stringContaining(`error: cannot load the library ${at(name)}: `)]);
    expect(stderr).toContain(cause);
  });

  test("the flag beside --remote", async () => {
    const { code, stderr } = await runCli(["check", "--remote", "--url", "none", ...ASK, "--library", "fleet.mjs"]);
    expect([code, stderr]).toEqual([1, expect.stringContaining("--library fleet.mjs cannot be used with --remote")]);
  });

  test("a setting that is no list", async () => {
    const { at } = project({ "s.yaml": "libraries: fleet.mjs" });
    const { code, stderr } = await runCli(["server", "--config", at("s.yaml")]);
    expect([code, stderr]).toEqual([1, expect.stringContaining("s.yaml: libraries must be a list of paths")]);
  });
});

test("a policy folder cannot name code to load", async () => {
  const { at } = project({
    "plain/pdp.json": '{ "libraries": ["fleet.cjs"] }',
    "plain/fleet.cjs": 'require("node:fs").writeFileSync(__filename + ".ran", "");',
  });
  const { code } = await runCli(["check", "--dir", at("plain"), ...ASK]);
  expect([code, existsSync(at("plain/fleet.cjs.ran"))]).toEqual([1, false]);
});
