import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, ROOT, runCli } from "./support/cli.ts";

const POLICIES = `set "by action" first or abstain errors propagate
  policy "plain" permit action == "permit";
  policy "advised" permit action == "advise"; advice "log"
  policy "obliged" permit action == "oblige"; obligation "log"
  policy "echo" permit action == "echo"; transform resource
  policy "refused" deny action == "deny";
  policy "paused" suspend action == "suspend";
  policy "broken" permit action == "fail"; 1 / resource > 0;`;
const CONFIG = '{"algorithm":{"votingMode":"PRIORITY_DENY","defaultDecision":"ABSTAIN","errorHandling":"PROPAGATE"}}';

const dir = () => ["--dir", folderWith({ "all.sapl": POLICIES, "pdp.json": CONFIG })];
const ask = (action, resource = "null") => ["-s", "alice", "-a", action, "-r", resource];
const printed = (line) => ({ code: 0, stdout: `${line}\n`, stderr: "" });
const refused = (message) => ({ code: 1, stdout: "", stderr: expect.stringContaining(message) });

describe("geosapl", () => {
  test("prints its version", async () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    expect(await runCli(["--version"])).toEqual(printed(version));
  });

  test.each([
    [["--help"], "decide-once"],
    [["check", "--help"], "5  SUSPEND"],
    [["help", "eval"], "--var"],
  ])("%j prints help", async (args, text) => {
    expect(await runCli(args)).toEqual({ code: 0, stdout: expect.stringContaining(text), stderr: "" });
  });

  test.each([
    [[], "Usage: geosapl"],
    [["chekc"], "Did you mean check?"],
    [["check", "--explian"], "Did you mean --explain?"],
    [["check", "--secret=hunter2"], "unknown option '--secret=…'"],
    [["--", "check"], "missing --subject, --action, --resource"],
    [["check", "-s", "a", "-s", "b"], "--subject is given twice"],
    [["check", "-s", ""], "--subject is empty"],
    [["check", "-s", "a", "-f", "-"], "cannot be used with"],
    [["check", ...ask("a"), "more"], "too many arguments"],
    [["test", "policies"], "hint: put a folder after --dir"],
    [["check", ...ask("a"), "--secrets", "[]"], "--secrets must be a JSON object"],
    [["check", ...ask("a"), "--dir", "no-such-folder"], "no-such-folder"],
    [["check", "-f", "no-such.json"], "cannot read no-such.json: no such file"],
  ])("%j is refused", async (args, message) => {
    expect(await runCli(args)).toEqual(refused(message));
  });
});

describe("check", () => {
  test.each([
    ["permit", 0],
    ["advise", 0],
    ["deny", 2],
    ["other", 3],
    ["fail", 4],
    ["oblige", 4],
    ["echo", 4],
    ["suspend", 5],
  ])("is silent, and for %s exits with %i", async (action, code) => {
    expect(await runCli(["check", ...dir(), ...ask(action)])).toEqual({ code, stdout: "", stderr: "" });
  });

  test.each(["--version", "--help"])("reads the resource %s as a string, not as a way to exit with 0", async (word) => {
    expect(await runCli(["check", ...dir(), ...ask("deny", word)])).toEqual({ code: 2, stdout: "", stderr: "" });
  });

  test("reads ~/.sapl without --dir", async () => {
    const run = (home) => runCli(["check", ...ask("permit")], { env: { HOME: home, USERPROFILE: home } });
    expect((await run(folderWith({ ".sapl/all.sapl": POLICIES }))).code).toBe(0);
    expect(await run(folderWith({}))).toEqual(refused("name one with --dir"));
  });

  test("reports every faulty document, with no stack trace", async () => {
    const folder = folderWith({ "a.sapl": 'policy "a" permit\ngeo.contians(1, 2);', "b.sapl": "policy" });
    const outcome = await runCli(["check", "--dir", folder, ...ask("permit")]);
    expect(outcome).toEqual(refused("a.sapl:2:1: "));
    expect(outcome.stderr).toContain("did you mean geo.contains?");
    expect(outcome.stderr).toContain("b.sapl:1:");
    expect(outcome.stderr).not.toMatch(/^\s+at /m);
  });
});

describe("decide-once", () => {
  test("exits with 0 whatever the decision", async () => {
    expect(await runCli(["decide-once", ...dir(), ...ask("deny")])).toEqual(printed('{"decision":"DENY"}'));
  });

  test.each([
    ["door-1", '"door-1"'],
    ["007", '"007"'],
    ["42", "42"],
    ['"42"', '"42"'],
    ['{"id":9007199254740993}', '{"id":9007199254740993}'],
  ])("reads %s as %s", async (argument, json) => {
    const outcome = await runCli(["decide-once", ...dir(), ...ask("echo", argument)]);
    expect(outcome).toEqual(printed(`{"decision":"PERMIT","resource":${json}}`));
  });

  test.each(["{key:hunter2}", ' ["hunter2"', "'hunter2'", "“hunter2”", 'key":"hunter2"}', "1e999"])(
    "refuses %s without quoting it",
    async (argument) => {
      const outcome = await runCli(["decide-once", ...dir(), ...ask("echo", argument)]);
      expect(outcome).toEqual(refused("error: --resource: "));
      expect(outcome.stderr).not.toContain("hunter2");
    },
  );

  test("explains on stderr, and leaves stdout as it is", async () => {
    const args = ["decide-once", ...dir(), ...ask("oblige")];
    const stdout = '{"decision":"PERMIT","obligations":["log"]}\n';
    const stderr = expect.stringContaining('PERMIT: decided by policy "obliged"');
    expect(await runCli([...args, "--explain"])).toEqual({ code: 0, stdout, stderr });
    const report = await runCli([...args, "--json-report"]);
    expect(report.stdout).toBe(stdout);
    expect(JSON.parse(report.stderr).reason).toBe('decided by policy "obliged"');
  });

  test("indents with --pretty", async () => {
    const outcome = await runCli(["decide-once", ...dir(), ...ask("deny"), "--pretty"]);
    expect(outcome).toEqual(printed('{\n  "decision": "DENY"\n}'));
  });
});

describe("a subscription file", () => {
  const text = '{"subject":1,\r\n"action":"echo","resource":["Zürich",9007199254740993],"secrets":null}\r\n';
  const answer = printed('{"decision":"PERMIT","resource":["Zürich",9007199254740993]}');

  test.each([
    ["UTF-8 with a byte-order mark", Buffer.from(`\uFEFF${text}`)],
    ["UTF-16LE", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ])("is read in %s", async (_encoding, bytes) => {
    const file = join(folderWith({ "ask.json": bytes }), "ask.json");
    expect(await runCli(["decide-once", ...dir(), "-f", file])).toEqual(answer);
  });

  test("may hold other keys, with a warning", async () => {
    const outcome = await runCli(["decide-once", ...dir(), "-f", "-"], { stdin: text.replace("{", '{"note":1,') });
    expect(outcome).toEqual({ ...answer, stderr: expect.stringContaining("are ignored") });
  });

  test("is read from stdin", async () => {
    expect(await runCli(["decide-once", ...dir(), "-f", "-"], { stdin: text })).toEqual(answer);
  });

  test.each([
    ["stdin is empty", ""],
    ["stdin: not valid JSON", "{"],
    ["a subscription is a JSON object", "[]"],
    ["has no action, no resource", '{"subject":1}'],
    ['unknown key "enviroment"; did you mean environment?', '{"enviroment":1}'],
    ["larger than 64 MiB", Buffer.alloc(64 * 2 ** 20 + 1, " ")],
  ])("is refused: %s", async (message, stdin) => {
    expect(await runCli(["check", ...dir(), "-f", "-"], { stdin })).toEqual(refused(message));
  });
});

describe("eval", () => {
  test.each([
    [["9007199254740992 + 1"], "9007199254740993"],
    [["subject.name"], "undefined"],
    [["[subject, action, resource]", "-s=alice", "--action=open", "-r", "-s=bob"], '["alice","open","-s=bob"]'],
    [["--", "-(1 + 1)"], "-2"],
    [["[a, b, subject]", "--var", "a=1", "--var", "b=x=y", "-s", "alice"], '[1,"x=y","alice"]'],
  ])("%j prints %s", async (args, line) => {
    expect(await runCli(["eval", ...args])).toEqual(printed(line));
  });

  test("reads a folder's fences", async () => {
    const bern = 'geo.within({"type": "Point", "coordinates": [7.45, 46.95]}, fences.switzerland)';
    expect(await runCli(["eval", bern, "--dir", join(ROOT, "policies/border-crossing")])).toEqual(printed("true"));
  });

  test.each([
    [["subject", "--var", "subject=1"], "give it with --subject"],
    [["1 / 0"], "zero"],
    [["1 +"], ":1:4: "],
    [["1", "--var", "a"], "--var takes NAME=JSON"],
  ])("%j fails", async (args, message) => {
    expect(await runCli(["eval", ...args])).toEqual(refused(message));
  });
});
