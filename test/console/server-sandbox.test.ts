import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith } from "../support/pdp.ts";
import { ANA, DOOR, filesIn, INSIDE, open, OUTSIDE, shipped, YARD, yardWith } from "./server-support.ts";

const verdicts = (page) => page.state.timeline.map(({ decision }) => decision);
const configured = (options) => ({ "pdp.json": JSON.stringify({ variables: { LOCATION_CONFIG: options } }) });

test.each(readdirSync(shipped("")))("%s permits its first example, and denies it elsewhere", async (name) => {
  const page = await open(shipped(name));
  // A GBFS feed has dates and rules, which the policy applies and the fence does not.
  const unapplied = name === "shared-scooters" ? ["start", "end", "rules", "global_rules"] : [];
  const warnings = unapplied.map((key) => ({ message: expect.stringMatching(`"${key}" .*not applied`) }));
  expect(page.last("folder")).toMatchObject({ name, errors: [], warnings });
  await page.ask(page.last("folder").examples[0].subscription);
  // On to working hours that will not end during the test.
  if (name === "records-on-site") {
    const day = 86_400_000;
    await page.wait(day - ((page.state.now - day / 2) % day));
    while (new Date(page.state.now).getUTCDay() % 6 === 0) await page.wait(day);
  }
  expect(page.decision).toBe("PERMIT");
  const [longitude, latitude] = page.device.fix.position;
  await page.move([longitude, latitude + (name === "border-crossing" ? 3 : 0.1)]);
  expect(page.decision).toBe("DENY");
});

describe("devices", () => {
  test("one starts inside, and a move gives the decision, the trail and the distance at once", async () => {
    const page = await open(yardWith());
    await page.ask();
    expect(page.device).toMatchObject({ label: "phones/ana", edges: [{ fence: "yard", inside: true }] });
    await page.move(OUTSIDE, { accuracy: 12 });
    expect(verdicts(page)).toEqual(["PERMIT", "DENY"]);
    expect(page.device).toMatchObject({
      fix: { position: OUTSIDE, accuracy: 12 },
      trail: [expect.anything(), OUTSIDE],
    });
    // 0.009° of the parallel at 48.1005°, whose radius is N cos φ = 4,267,411 m.
    expect(page.device.edges).toEqual([{ fence: "yard", inside: false, metres: expect.closeTo(670.3, 0) }]);
  });

  test("the explanation follows while the decision stands", async () => {
    const page = await open(
      yardWith({ "door.sapl": 'policy "p" permit {"mqtt": "a"}.<location.position>.type == "Point";' }),
    );
    await page.ask();
    await page.move(OUTSIDE);
    expect(page.state.explanation.attributes[0].value.coordinates).toEqual(OUTSIDE);
    expect(verdicts(page)).toEqual(["PERMIT"]);
  });

  test("one keeps reporting until it is silenced or its source is lost", async () => {
    const page = await open(yardWith());
    await page.ask();
    await page.wait(600_000);
    await page.signal("silent");
    expect(page.decision).toBe("PERMIT");
    await page.wait(301_000);
    expect(page.device).toMatchObject({ signal: "silent", error: expect.stringContaining("maxAgeMs") });
    await page.edit("door.sapl", `${DOOR} `);
    expect(page.state.now - page.device.fix.time).toBeGreaterThan(300_000);
    await page.signal("reporting");
    await page.signal("down");
    await page.edit("door.sapl", null);
    expect(page.state.explanation.reason).toContain("the source is down");
    await page.signal("reporting");
    expect(verdicts(page)).toEqual(["PERMIT", "INDETERMINATE", "PERMIT", "INDETERMINATE", "PERMIT"]);
  });

  test("a move takes the time that maxSpeedMps needs, and no fix grows too old on the way", async () => {
    const page = await open(yardWith(configured({ maxSpeedMps: 0.05, maxAgeMs: 60_000 })));
    await page.ask();
    await page.move(INSIDE);
    const before = page.state.now;
    await page.move(OUTSIDE);
    expect(verdicts(page)).toEqual(["PERMIT", "DENY"]);
    expect(page.device).toMatchObject({ maxSpeedMps: 0.05, fix: { position: OUTSIDE } });
    expect(page.device.error).toBeUndefined();
    // 707.6 m, of which the first 37.2 m are in the yard.
    expect(page.state.now - before).toBeGreaterThan(707_000 / 0.05);
    expect(page.state.now - page.state.timeline.at(-1).time).toBeGreaterThan(660_000 / 0.05);
  });

  test.each([
    ["more than a day away", { maxSpeedMps: 0.001 }, {}],
    ["too vague", { maxAccuracyM: 10 }, { accuracy: 50 }],
  ])("a fix that is %s is not believed, which is pointed out", async (_, options, more) => {
    const page = await open(yardWith(configured(options)));
    await page.ask();
    await page.move(OUTSIDE, more);
    expect([page.decision, page.device.error]).toEqual(["PERMIT", expect.stringContaining("an earlier fix")]);
  });

  test("one starts with its dwell behind it, and says when the next will end", async () => {
    const page = await open(yardWith(configured({ dwellMs: 600_000 })));
    await page.ask();
    await page.edit("door.sapl", `${DOOR} `);
    expect([page.device.dwellEndsAt, ...verdicts(page)]).toEqual([undefined, "PERMIT"]);
    await page.move(OUTSIDE);
    expect(page.device.dwellEndsAt).toBeUndefined();
    await page.move(INSIDE);
    const { dwellEndsAt } = page.device;
    await page.wait(300_000);
    expect([page.decision, page.device.dwellEndsAt]).toEqual(["DENY", dwellEndsAt]);
    await page.wait(300_000);
    expect(page.state.timeline.at(-1)).toMatchObject({ decision: "PERMIT", time: dwellEndsAt });
    expect(page.device.dwellEndsAt).toBeUndefined();
  });

  test("a move keeps the accuracy and altitude that it leaves out, and null takes them away", async () => {
    const page = await open(yardWith());
    await page.ask();
    await page.move(INSIDE, { accuracy: 12, altitude: 80 });
    await page.move(OUTSIDE);
    expect(page.device.fix).toMatchObject({ accuracy: 12, altitude: 80 });
    await page.move(OUTSIDE, { accuracy: null, altitude: null });
    expect(page.device.fix).toEqual({ position: OUTSIDE, time: expect.any(Number) });
  });

  test.each([
    'geo.within("a".<mqtt.messages>, fences.yard)',
    '"a".<mqtt.messages>.lon < 11.505',
    '"a".<mqtt.messages>.longitude < 11.505',
    'geo.within("7".<traccar.position>, fences.yard)',
    "geo.within(subject.at, fences.yard)",
    "resource.lng < 11.505",
  ])("a move reaches %s", async (condition) => {
    const page = await open(yardWith({ "door.sapl": `policy "p" permit ${condition};` }));
    const subject = condition.includes("subject") ? { at: { type: "Point", coordinates: INSIDE } } : "ana";
    const resource = condition.includes("resource") ? { lng: INSIDE[0], lat: INSIDE[1] } : "door";
    await page.ask({ ...ANA, subject, resource });
    await page.move(OUTSIDE);
    expect(verdicts(page)).toEqual(["PERMIT", "DENY"]);
  });

  test("what the sandbox lacks is named, with or without a test to stand in", async () => {
    const { "cargo.sapltest": tests, ...files } = filesIn(shipped("traccar-depot"));
    const subscription = { subject: "driver", action: "unlock", resource: 42 };
    const bare = await open(folderWith(files));
    await bare.ask(subscription);
    expect([bare.decision, ...bare.state.notes]).toEqual(["INDETERMINATE", expect.stringContaining("switch to live")]);

    const page = await open(folderWith({ ...files, "cargo.sapltest": tests }));
    await page.ask(subscription);
    expect(page.state.notes).toEqual([expect.stringMatching(/traccar.geofenceGeometry.*tests stands in/)]);
    expect(page.last("folder").fences.map(({ name }) => name)).toEqual(["traccar.geofenceGeometry 1"]);
  });

  test("large integers stay exact", async () => {
    const page = await open(yardWith({ "door.sapl": 'policy "p" permit subject == 9007199254740993;' }));
    await page.ask('{"subject": 9007199254740993, "action": 1, "resource": 1}');
    expect(page.decision).toBe("PERMIT");
    await page.ask('{"subject": 9007199254740992, "action": 1, "resource": 1}');
    expect(page.decision).toBe("DENY");
  });
});

describe("edits", () => {
  test("one keeps the devices where they are, is refused if faulty, and writes no file", async () => {
    const folder = yardWith();
    const before = filesIn(folder);
    const page = await open(folder);
    await page.ask();
    await page.move(OUTSIDE);
    expect((await page.edit("door.sapl", DOOR.replace("permit ", "permit !"))).errors).toEqual([]);
    expect((await page.edit("door.sapl", 'policy "p"\npermit geo.witin(1, 2);')).errors).toMatchObject([
      { file: "door.sapl", line: 2 },
    ]);
    expect([page.decision, page.device.fix.position]).toEqual(["PERMIT", OUTSIDE]);
    await page.edit("door.sapl", null);
    expect(verdicts(page)).toEqual(["PERMIT", "DENY", "PERMIT", "DENY"]);
    expect(filesIn(folder)).toEqual(before);
  });

  test("those on disk appear, and the last good state outlasts a broken one", async () => {
    const folder = yardWith();
    const page = await open(folder);
    await page.ask();
    writeFileSync(join(folder, "fences/yard.geojson"), "{");
    await expect.poll(() => page.last("folder").errors).toMatchObject([{ file: join("fences", "yard.geojson") }]);
    await page.wait(0);
    expect(page.decision).toBe("PERMIT");
    writeFileSync(join(folder, "fences/yard.geojson"), YARD.replaceAll("48.", "49."));
    await expect.poll(() => page.decision).toBe("DENY");
    expect(page.last("folder").errors).toEqual([]);
    rmSync(folder, { recursive: true });
    await expect.poll(() => page.last("folder").errors[0]?.message).toContain("does not exist");
  });

  test("a test file that is added, changed or removed gives other examples", async () => {
    const folder = yardWith();
    const page = await open(folder);
    const file = join(folder, "door.sapltest");
    const example = () => page.last("folder").examples[0];
    for (const name of ["ana", "ben"]) {
      const subject = `{"name": "${name}", "roles": ["a", "b"]}`;
      writeFileSync(file, `requirement "r" { scenario "s" when ${subject} attempts "open" on 1 expect permit; }`);
      await expect
        .poll(example)
        .toEqual({ label: "s", subscription: `{\n  "subject": ${subject},\n  "action": "open",\n  "resource": 1\n}` });
    }
    rmSync(file);
    await expect.poll(() => example().label).toBe("a subscription to fill in");
  });

  test("a folder that is broken from the start is shown, and can be mended in the page", async () => {
    const page = await open(yardWith({ "door.sapl": "policy", "door.sapltest": "requirement" }));
    expect(page.last("folder")).toMatchObject({
      documents: [{ file: "door.sapl", text: "policy" }],
      fences: [{ name: "yard" }],
      errors: [{ file: "door.sapl" }],
      warnings: [{ file: "door.sapltest" }],
    });
    await page.ask(page.last("folder").examples[0].subscription);
    expect([page.decision, ...page.state.notes]).toEqual([undefined, expect.stringContaining("Nothing decides")]);
    await page.edit("door.sapl", DOOR);
    expect(page.decision).toBe("PERMIT");
    await page.edit("door.sapl", null);
    expect(page.decision).toBeUndefined();
  });

  test("one cannot read a credential, even to re-encode it", async () => {
    const variables = {
      partner: { apiKey: "hush-one", url: "https://me:hush-two@partner.example" },
      copy: "hush-three",
    };
    const page = await open(
      yardWith({
        "pdp.json": JSON.stringify({ variables, secrets: { other: "hush-three" } }),
        "key.sapl": 'policy "key" deny subject.token == "hush-four";',
      }),
    );
    await page.ask();
    await page.edit(
      "door.sapl",
      'policy "p" permit obligation [partner.apiKey, partner.url, copy] :: string.toUpperCase(@)',
    );
    expect(page.state.explanation.obligations).toEqual([["***", "HTTPS://ME:********@PARTNER.EXAMPLE", "***"]]);
    expect(JSON.stringify(page.notices)).not.toMatch(/hush/i);
  });

  test("one cannot tell the start of a secret from any other text", async () => {
    const page = await open(yardWith({ "secrets.json": '{"key": "hush-hush-hush"}' }));
    await page.ask();
    const long = "-".repeat(300);
    await page.edit("door.sapl", `policy "p" permit obligation ["hush-…", "${long}hush-…", "${long}rush-…"]`);
    const [short, right, wrong] = page.state.explanation.obligations[0];
    expect([short, right]).toEqual(["hush-…", wrong]);
  });

  test("a password that is an ordinary word changes no decision", async () => {
    const page = await open(yardWith({ "secrets.json": '{"one": "phones", "two": "sandbox"}' }));
    await page.ask();
    await page.move(OUTSIDE);
    expect([page.state.mode, page.device.label, ...verdicts(page)]).toEqual(["sandbox", "***/ana", "PERMIT", "DENY"]);
    expect(page.last("folder").warnings).toMatchObject([
      { file: "door.sapl", message: expect.stringContaining("stars") },
    ]);
  });
});
