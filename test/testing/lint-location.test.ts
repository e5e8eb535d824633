import { describe, expect, test } from "vitest";
import { lintFolder } from "../../packages/testing/src/lint/lint.ts";
import { folderWith, runCli } from "../support/cli.ts";

const SQUARE = "POLYGON ((13 52, 14 52, 14 53, 13 53, 13 52))";
const read = (name, options = "{}") => `{"device": subject}.<location.${name}(fences.a, ${options})>`;
const STATUS = read("status");

function lint(document, variables = {}) {
  return lintFolder(
    folderWith({ "p.sapl": document, "fences/a.wkt": SQUARE, "pdp.json": JSON.stringify({ variables }) }),
  );
}
const rulesOf = async (...args) => (await lint(...args)).map(({ severity, rule }) => `${severity} ${rule}`);

describe("unknown-permits", () => {
  const WARNED = ["warning unknown-permits"];
  const judge = (effect, body) =>
    rulesOf(`policy "p" ${effect} var s = ${STATUS}; ${body};`, { banned: ["inside", "dwelling"] });

  test.each([
    ["permit", 's.state != "outside"'],
    ["permit", '"outside" != s["state"]'],
    ["permit", '!(s.state == "inside")'],
    ["permit", 'var state = s.state; var away = state == "outside"; action == "open" && !away'],
    ["permit", 's.state in ["inside", "unknown"]'],
    ["permit", 's.state == "inside" || s.state == "unknown"'],
    ["permit", "!(s.state in banned)"],
    ["permit", 's.state =~ ".*n.*"'],
    ["permit", 'subject == "admin" || s.state != "outside"'],
    ["permit", 's.state != "outside"; s.state != "unknown" || s.code == "STALE"'],
    ["permit", "s.distanceM != 0"],
    ["permit", 's.code != "STALE"'],
    ["permit", '!(s has "dwellEndsAt")'],
    ["permit", `${read("inside")}; ${read("status", '{"certain": true}')}.state != "inside"`],
    ["deny", 's.state == "inside"'],
    ["suspend", "s.state in banned"],
    ["deny", 's.state =~ "inside|dwelling"'],
    ["deny", 's.state == "inside" && s.distanceM > resource.margin'],
    ["deny", 's.state != "outside"; s.state != "unknown"'],
    ["deny", 's.code == "STALE"'],
    ["deny", "s.distanceM == 25"],
  ])("warns of %s %s", async (effect, body) => {
    expect(await judge(effect, body)).toEqual(WARNED);
  });

  test.each([
    ["permit", 's.state == "inside"'],
    ["permit", 's.state == "inside" || subject == "admin"'],
    ["permit", 's.state != "outside"; s.state != "unknown"'],
    ["permit", `s.state != "outside"; ${STATUS}.code == undefined`],
    ["permit", `s.state != "dwelling"; !${read("inside")}`],
    ["permit", 's.state != "inside"; s.distanceM > 50'],
    ["permit", 'action == "call for help"; s.state == "unknown"'],
    ["permit", 's.code == "STALE"'],
    ["permit", 's.state == "inside" || (s.state == "unknown" && subject == "guard")'],
    ["permit", "s.state in resource.states"],
    ["deny", 's.state != "outside"'],
    ["deny", 's.state == "inside" || s.state == "unknown"'],
    ["deny", 's.state == "unknown"'],
    ["deny", "s.distanceM < 50"],
  ])("is silent on %s %s", async (effect, body) => {
    expect(await judge(effect, body)).toEqual([]);
  });

  test("follows a set's variable into each of its policies", async () => {
    const policies = 'policy "a" deny s.state == "inside";\npolicy "b" permit s.state == "inside";';
    expect(await lint(`set "s" first or deny var s = ${STATUS};\n${policies}`)).toMatchObject([
      { rule: "unknown-permits", line: 2 },
    ]);
  });

  test("need not judge a set's target, where the load refuses a status", async () => {
    expect(await lint(`set "s" first or deny for ${STATUS}.state == "inside" policy "a" deny`)).toMatchObject([
      { severity: "error", message: expect.stringMatching(/attribute/) },
    ]);
  });

  test("stands at the condition, where a comment silences it", async () => {
    const document = `policy "p" permit\nvar s = ${STATUS};\naction == "open";\ns.state != "outside";`;
    expect(await lint(document)).toMatchObject([{ line: 4, column: 1 }]);
    expect(await lint(`${document} // lint-ignore unknown-permits`)).toEqual([]);
  });

  test("follows variables that double at each step", async () => {
    const steps = Array.from({ length: 60 }, (_, i) => `var a${i + 1} = a${i} || a${i};`);
    expect(await judge("permit", `var a0 = s.state != "outside"; ${steps.join(" ")} a60`)).toEqual(WARNED);
  });
});

describe("unconfirmed-dwell", () => {
  const NOTED = ["note unconfirmed-dwell"];
  const DWELL = '{"dwellMs": 1000}';

  test.each([
    [NOTED, `permit ${read("inside", DWELL)}`, {}],
    [NOTED, `permit ${read("inside")}`, { dwellMs: 1000 }],
    [NOTED, `permit ${read("inside", '{"dwellMs": resource.dwell}')}`, {}],
    [NOTED, `permit ${read("status", DWELL)}.state == "inside"`, {}],
    [NOTED, `permit "a" in ${read("zones", DWELL)}[*].id`, {}],
    [NOTED, `deny !${read("inside", DWELL)}`, {}],
    [NOTED, `deny ${read("zones", DWELL)} == []`, {}],
    [[], `permit ${read("inside")}`, {}],
    [[], `permit ${read("inside", '{"dwellMs": 0}')}`, { dwellMs: 1000 }],
    [[], `permit ${read("inside", '{"dwellMs": 1000, "confirmDwell": false}')}`, {}],
    [[], `permit ${read("inside", DWELL)}`, { confirmDwell: true }],
    [[], `permit ${read("inside", "resource.options")}`, { dwellMs: 1000 }],
    [[], `permit !${read("inside", DWELL)}`, {}],
    [[], `deny ${read("inside", DWELL)}`, {}],
    [[], `suspend "a" in ${read("zones", DWELL)}[*].id`, {}],
  ])("gives %j for %s under %j", async (rules, policy, config) => {
    expect(await rulesOf(`policy "p" ${policy};`, { LOCATION_CONFIG: config })).toEqual(rules);
  });
});

test.each(["inside", "status", "zones"])("location.%s has a topic only if its device has one", async (name) => {
  const policy = (source) => `policy "p" permit advice {"${source}": subject}.<location.${name}(fences.a)>`;
  expect(await rulesOf(policy("device"))).toEqual([]);
  expect(await rulesOf(policy("mqtt"))).toEqual(["warning computed-topic"]);
});

test("location.check gives a raw position an age limit", async () => {
  const policy = (name) => `policy "p" permit ${name}("t".<mqtt.messages>, fences.a);`;
  expect(await lint(policy("geo.within"))).toMatchObject([{ hint: expect.stringContaining("location.check") }]);
  expect(await lint(policy("location.check"))).toEqual([]);
});

test("lint and check warn of a floor that looks like a storey, until the option is stated", async () => {
  const geometry = { type: "Polygon", coordinates: JSON.parse("[[[13, 52], [14, 52], [14, 53], [13, 52]]]") };
  const outputs = async (options) => {
    const dir = folderWith({
      "p.sapl": `policy "p" permit ${read("inside", options)};`,
      "fences/a.geojson": JSON.stringify({ type: "Feature", properties: { floor: 2 }, geometry }),
    });
    const linted = await runCli(["lint", "--strict", "--dir", dir]);
    const checked = await runCli(["check", "--dir", dir, "-s", "a", "-a", "open", "-r", "door"]);
    return [linted.code, linted.stdout, checked.stderr];
  };
  const warning = /"floor": 2, which is read as an altitude.*altitudeProperties/s;
  expect(await outputs("{}")).toEqual([1, expect.stringMatching(warning), expect.stringMatching(warning)]);
  expect(await outputs('{"altitudeProperties": false}')).toEqual([
    0,
    "0 errors, 0 warnings, 0 notes\n",
    expect.not.stringMatching(warning),
  ]);
});
