import { createServer } from "node:net";
import { basename, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { lintFolder } from "../../packages/testing/src/lint/lint.ts";
import { folderWith, runCli } from "../support/cli.ts";

const SQUARE = "POLYGON ((13 52, 14 52, 14 53, 13 53, 13 52))";
const AREA = {
  type: "Polygon",
  coordinates: [
    [
      [13, 52],
      [14, 52],
      [14, 53],
      [13, 52],
    ],
  ],
};

const policy = (body, head = "") => `${head}\npolicy "p" permit\n${body}`;
const lint = (files) => lintFolder(folderWith(files));
const places = (findings) => findings.map((f) => `${basename(f.file)}:${f.line}:${f.column} ${f.severity} ${f.rule}`);

/** The rules that a policy's body trips; a note is in brackets. */
async function rulesOf(body, { head, variables, secrets } = {}) {
  const config = JSON.stringify({ variables: { area: AREA, ...variables }, secrets });
  const findings = await lint({ "p.sapl": policy(body, head), "pdp.json": config });
  for (const { hint } of findings) expect(hint).toBeTruthy();
  return findings.map(({ rule, severity }) => (severity === "note" ? `(${rule})` : rule)).join(" ");
}

const SECRET_HEADERS = { secrets: { http: { hr: { headers: { Authorization: "${LINT_NOT_SET}" } } } } };

describe("rules", () => {
  test.each(
    [
      ["planar-metres", "geo.isWithinDistance(subject, area, 100);"],
      ["planar-metres", "geo.within(subject, grow(area, 50));", { head: "import geo.buffer as grow" }],
      [
        "planar-metres",
        "var r = site.radius * 2; geo.isWithinDistance(subject, area, r);",
        { variables: { site: { radius: 9 } } },
      ],
      ["planar-metres", "var d = geo.distance(subject, area); 500 > d;"],
      ["planar-metres", "geo.isWithinDistance(subject, area, resource.radiusM);"],
      ["planar-metres", "geo.isWithinDistance(subject, area, geo.milesToMeter(1));"],
      ["planar-metres", "geo.within(subject, area |- geo.buffer(30));"],
      ["", "geo.isWithinDistance(subject, area, 100 / 111000);"],
      ["", "geo.isWithinGeodesicDistance(subject, area, 100);"],
      ["", 'geo.isWithinDistance(subject, {"type": "Point", "coordinates": [500000, 5700000]}, 100);'],

      ["computed-topic", "resource.topic.<mqtt.messages> == 1;"],
      ["computed-topic", 'var d = {"mqtt": "t/" + subject}; d.<inside(area)>;', { head: "import location.inside" }],
      ["(computed-topic)", '("t/" + resource + "/state").<mqtt.messages> == 1;'],
      [
        "computed-topic",
        '("t/" + resource + "/s").<mqtt.messages> == 1;',
        { variables: { mqtt: { allowComputedWildcards: true } } },
      ],
      ["", 'resource.id =~ "[a-z]+"; ("t/" + resource.id).<mqtt.messages> == 1;'],
      ["computed-topic", 'resource.id =~ "[a-z]+" || subject == 1; ("t/" + resource.id).<mqtt.messages> == 1;'],
      ["computed-topic", 'resource.id == subject.id; ("t/" + resource.id).<mqtt.messages> == 1;'],
      ["", "topics[(resource)].<mqtt.messages> == 1;", { variables: { topics: { a: "t/a" } } }],

      ["computed-address", "resource.url.<http.get>.ok;"],
      ["computed-address", '<http.get({"baseUrl": "https://example.com" + resource})>.ok;'],
      ["computed-address", '"t".<mqtt.messages(0, {"brokerAddress": resource.host})> == 1;'],
      ["computed-address", '{"traccar": 1, "server": {"baseUrl": subject}}.<location.inside(area)>;'],
      ["", 'resource in ["a", "b"]; "t".<mqtt.messages(0, resource)> == 1;'],
      ["(computed-address)", '("https://example.com/" + resource).<http.get>.ok;'],
      ["", '<http.get({"baseUrl": "https://example.com", "path": ["a", subject]})>.ok;'],

      ["stale-position", 'var m = "t".<mqtt.messages>; geo.within(m.position, area);'],
      ["stale-position", 'geo.contains(area, "https://example.com".<http.get>);'],
      ["", 'geo.within(subject, "https://example.com/fence".<http.get>);'],
      [
        "",
        'var m = "t".<mqtt.messages>; geo.within(m.position, area); time.before(<time.now>, time.plusSeconds(m.time, 60));',
      ],
      ["", 'geo.within({"mqtt": "t"}.<location.position>, area);'],

      ["written-credential", '"https://example.com".<http.get({"headers": {"X-API-Key": "k-1234"}})>.ok;'],
      ["written-credential", 'subject.password == "hunter2";'],
      [
        "written-credential",
        "<http.get(hr)>.ok;",
        { variables: { hr: { baseUrl: "https://example.com/?token=abcd1" } } },
      ],
      ["", 'subject.plan == "Basic plan"; obligation {"token": "revoke"}'],

      ["cleartext-credential", '<http.get({"baseUrl": "http://example.com", "secretsKey": "hr"})>.ok;', SECRET_HEADERS],
      ["", '<http.get({"baseUrl": "http://127.0.0.1:8080", "secretsKey": "hr"})>.ok;', SECRET_HEADERS],
      ["", '<http.get({"baseUrl": "https://example.com", "secretsKey": "hr"})>.ok;', SECRET_HEADERS],
      ["", '"http://example.com".<http.get>.ok;'],
      [
        "cleartext-credential",
        '"t".<mqtt.messages(0, {"brokerAddress": "example.com"})> == 1;',
        { secrets: { mqtt: { username: "u", password: "pw-12" } } },
      ],
      [
        "cleartext-credential",
        '"t".<mqtt.messages> == 1;',
        {
          variables: { mqtt: { brokerAddress: "example.com" } },
          secrets: { mqtt: { username: "u", password: "${LINT_NOT_SET}" } },
        },
      ],
      [
        "cleartext-credential stale-position",
        "geo.within((1).<traccar.position>, area);",
        { variables: { TRACCAR_CONFIG: { baseUrl: "http://example.com" } }, secrets: { traccar: { token: "t-1234" } } },
      ],
    ].map(([rules, body, options]) => ({ rules, body, options })),
  )("$body gives $rules", async ({ rules, body, options }) => {
    expect((await rulesOf(body, options)).split(" ").sort().join(" ")).toBe(rules);
  });

  test("a finding has its place, message, hint and excerpt", async () => {
    expect(await lint({ "p.sapl": policy("  geo.isWithinDistance(subject, resource, 100);") })).toEqual([
      {
        severity: "warning",
        rule: "planar-metres",
        file: expect.stringMatching(/p\.sapl$/),
        line: 3,
        column: 3,
        message: "geo.isWithinDistance counts in degrees, so 100 is about 11,100 km",
        hint: "for metres, use geo.isWithinGeodesicDistance",
        excerpt: "  geo.isWithinDistance(subject, resource, 100);\n  ^^^^^^^^^^^^^^^^^^^^",
      },
    ]);
  });

  test("variables that double at each step cost no more than their text", async () => {
    const steps = Array.from(
      { length: 60 },
      (_, i) => `var a${i + 1} = [a${i}, a${i}]; var t${i + 1} = t${i} + t${i};`,
    );
    const body = `var a0 = subject; var t0 = "x" + subject; ${steps.join("\n")} t60.<http.get({"body": a60})>.ok;`;
    expect(await rulesOf(body)).toBe("computed-address");
  });
});

describe("a folder", () => {
  test("shows all errors, load warnings and hazards at once", async () => {
    const findings = await lint({
      "a.sapl": 'policy "a" permit (',
      "b.sapl": policy("geo.contians(1, 2);\nmissing == subject;\ngeo.isWithinDistance(subject, fences.bad, 50);"),
      "pdp.json": '{"algoritm": 1}',
      "fences/bad.geojson": "{",
    });
    expect(places(findings)).toEqual([
      expect.stringMatching(/^a.sapl:1:\d+ error syntax$/),
      "b.sapl:3:1 error unknown-name",
      "b.sapl:4:1 warning unknown-name",
      "b.sapl:5:1 warning planar-metres",
      "bad.geojson:1:2 error invalid-fence",
      "pdp.json:1:2 error invalid-config",
    ]);
  });

  test("has no unused fence if a policy picks one at run time, or a comment names it", async () => {
    const unused = async (body) =>
      places(await lint({ "p.sapl": policy(body), "fences/a.wkt": SQUARE, "fences/b-2.wkt": SQUARE }));
    expect(await unused('geo.within(subject, fences["b-2"]);')).toEqual(["a.wkt:1:1 warning unused-fence"]);
    expect(await unused("geo.within(subject, fences[(resource)]);")).toEqual([]);
    expect(await unused("geo.within(subject, fences.a); // lint-ignore fences.b-2")).toEqual([]);
  });

  test("that is empty or missing is not called clean", async () => {
    expect(await lint({})).toMatchObject([{ rule: "no-policy" }]);
    expect(await lintFolder(join(folderWith({}), "none"))).toMatchObject([{ severity: "error", rule: "unreadable" }]);
  });

  test("reads the same in UTF-16 with CRLF", async () => {
    const text = policy("// lint-ignore unknown-name\nmissing == subject;\nother == subject;");
    const saved = Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
    expect(places(await lint({ "p.sapl": saved }))).toEqual(["p.sapl:5:1 warning unknown-name"]);
  });
});

describe("lint-ignore", () => {
  const near = "geo.isWithinDistance(subject, area, 100);";
  test.each([
    ["", `${near} // lint-ignore planar-metres -- a grid, in metres`],
    ["", `/* lint-ignore planar-metres, unknown-name */\n${near} missing == subject;`],
    ["unused-ignore planar-metres", `true; // lint-ignore planar-metres\n${near}`],
    ["planar-metres unused-ignore", `${near} // lint-ignore planar-meters`],
    ["planar-metres", `${near} subject == "// lint-ignore planar-metres";`],
    ["unknown-name", "geo.contians(1, 2); // lint-ignore unknown-name"],
  ])("leaves [%s] of %s", async (rules, body) => {
    expect(await rulesOf(body)).toBe(rules);
  });
});

describe("the command", () => {
  test("exits with 1 for an error, and for a warning only if strict", async () => {
    const codes = (body) => {
      const args = ["lint", "--dir", folderWith({ "p.sapl": policy(body) })];
      return Promise.all([args, [...args, "--strict"]].map(async (each) => (await runCli(each)).code));
    };
    expect(await codes('("t/" + resource + "/s").<mqtt.messages> == 1;')).toEqual([0, 0]);
    expect(await codes("missing == subject;")).toEqual([0, 1]);
    expect(await codes("(")).toEqual([1, 1]);
  });

  test("prints no credential", async () => {
    const dir = folderWith({
      "a.sapl": policy(
        '"http://example.com/?token=LEAK-1".<http.get({"headers": {"Cookie":\n"LEAK-2", "a": missing}})>.ok;',
      ),
      "b.sapl": 'policy "b" permit subject.password "LEAK-3";',
      "c.sapl": 'policy "c" permit var x = "LEAK-4" + missing == subject; subject.token == x;\nmissing == "LEAK-5";',
      "secrets.json": '{"other": "LEAK-5"}',
      "d.sapl": 'policy "d" permit\nvar x = "LEAK-6"; missing == subject;\nsubject.token == x;',
    });
    for (const flags of [[], ["--json"]]) {
      const { stdout, stderr } = await runCli(["lint", "--dir", dir, ...flags]);
      expect(stdout).toContain("written-credential");
      expect(stdout + stderr).not.toContain("LEAK");
    }
  });

  test("connects nowhere, not even to the devices that are followed", async () => {
    let connections = 0;
    const server = createServer((socket) => (connections++, socket.destroy()));
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => void server.close());
    const mqtt = { brokerAddress: "127.0.0.1", brokerPort: server.address().port };
    const dir = folderWith({
      "p.sapl": policy('{"mqtt": "t"}.<location.inside(fences.a)>;'),
      "fences/a.wkt": SQUARE,
      "pdp.json": JSON.stringify({ variables: { mqtt, LOCATION_CONFIG: { follow: [{ mqtt: "t" }] } } }),
    });
    const { stdout } = await runCli(["lint", "--dir", dir, "--json"]);
    expect(JSON.parse(stdout)).toEqual({ errors: 0, warnings: 0, notes: 0, findings: [] });
    expect(connections).toBe(0);
  });
});
