import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { hasChromium } from "../support/browser.ts";
import { folderWith } from "../support/cli.ts";
import { hasMosquitto, startMosquitto } from "../support/mosquitto.ts";
import { drop, expectDecision, retype, serve, textOf, useBrowser } from "./page-support.ts";
import { shipped } from "./server-support.ts";

const POLICY = `policy "open from the yard"
permit
  action == "open";
  {"mqtt": "phones/" + subject}.<location.inside(fences.yard)>;
`;

const SCENARIOS = `requirement "The door" {
  scenario "opens" when "alice" attempts "open" on "door" expect permit;
  scenario "cannot be removed" when "alice" attempts "remove" on "door" expect deny;
}`;

function fence(west: number, properties: object) {
  const ring = [
    [0, 0],
    [4, 0],
    [4, 2],
    [0, 2],
    [0, 0],
  ].map(([x, y]) => [west + x / 1000, 52.5 + y / 1000]);
  return JSON.stringify({ type: "Feature", properties, geometry: { type: "Polygon", coordinates: [ring] } });
}

// Only live mode connects to the broker.
function yard(files = {}, brokerPort = 1) {
  return folderWith({
    "door.sapl": POLICY,
    "door.sapltest": SCENARIOS,
    "fences/yard.geojson": fence(13.4, { name: "North yard", gate: "B" }),
    "pdp.json": JSON.stringify({
      algorithm: { votingMode: "PRIORITY_DENY", defaultDecision: "DENY", errorHandling: "PROPAGATE" },
      variables: { mqttPipConfig: { brokerAddress: "127.0.0.1", brokerPort } },
    }),
    ...files,
  });
}

/** West of the yard, through it, and out in the east. */
const TRACK = [13.398, 13.399, 13.401, 13.402, 13.403, 13.405, 13.406].map((lon, minute) => ({
  lon,
  time: `2025-05-06T08:0${minute}:00Z`,
}));
const GPX = `<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1"><trk><trkseg>
${TRACK.map(({ lon, time }) => `<trkpt lat="52.501" lon="${lon}"><time>${time}</time></trkpt>`).join("")}
</trkseg></trk></gpx>`;
const CSV = ["time,lat,lon", ...TRACK.map(({ lon, time }) => `${time.slice(0, -1)},52.501,${lon}`)].join("\n");

const REFUSED_UPLOAD = /status of 400/;

describe.skipIf(!hasChromium)("the console's page", () => {
  const open = useBrowser();

  async function openPermitted(folder = yard(), options = {}) {
    const page = await open(await serve(folder), options);
    await expectDecision(page, "PERMIT");
    return page;
  }

  const tab = (page, name) => page.getByRole("tab", { name }).click();

  const isCutOff = (field) => field.evaluate(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth);

  /** Leaves the button down. */
  async function dragWestOfFence(page) {
    await page.locator(".device").hover();
    const outline = await page.locator(".fence").boundingBox();
    await page.mouse.down();
    await page.mouse.move(outline.x - 40, outline.y + outline.height / 2, { steps: 8 });
  }

  it("moves a device that the application reports, offers no outage for it, and says why live mode has none", async () => {
    const page = await openPermitted(yard({ "door.sapl": POLICY.replace('"mqtt": "phones/" +', '"device":') }));
    expect(await textOf(page, "#signal label:visible")()).toBe("Reporting | Silent");
    await dragWestOfFence(page);
    await page.mouse.up();
    await expectDecision(page, "DENY");
    await page.getByText("Live", { exact: true }).click();
    await expectDecision(page, "INDETERMINATE");
    await expect.poll(textOf(page, "body")).toContain("the console does not hear");
  });

  it("turns PERMIT to DENY while the device is dragged out of the fence", async () => {
    const page = await openPermitted();
    await expect.poll(textOf(page, ".truth")).toBe("true | true");
    await expect.poll(textOf(page, "#device-facts")).toMatch(/Edge of yard [\d.]+ m inside/);

    await dragWestOfFence(page);
    await expectDecision(page, "DENY");
    await page.mouse.up();
    await expect.poll(textOf(page, ".truth")).toBe("true | false");
    await expect.poll(textOf(page, "#device-facts")).toMatch(/Edge of yard [\d.]+ m outside/);
    await expect.poll(textOf(page, "#timeline .badge")).toBe("DENY | PERMIT");

    await page.locator(".fence").click();
    await expectDecision(page, "PERMIT");
  });

  it("is worked by keyboard alone", async () => {
    const page = await openPermitted();
    const tabTo = async (selector) => {
      const isReached = async () => {
        await page.keyboard.press("Tab");
        return page.locator(`${selector}:focus`).count();
      };
      await expect.poll(isReached).toBe(1);
    };

    await tabTo("#why-tab");
    await page.keyboard.press("ArrowRight");
    await tabTo("#policy .cm-content");
    await tabTo(".device");
    for (let step = 0; step < 6; step++) await page.keyboard.press("Shift+ArrowUp");
    await expectDecision(page, "DENY");

    await tabTo("#longitude");
    await page.keyboard.type("13.402");
    await tabTo("#latitude");
    await page.keyboard.type("52.5001\n");
    await expectDecision(page, "PERMIT");
    await expect.poll(textOf(page, "#device-facts")).toContain("11.1 m inside");
  });

  it("shows a silent device expire as time passes, and a source go down", async () => {
    const page = await openPermitted();
    await page.getByLabel("Silent").check();
    await page.getByRole("button", { name: "10 min" }).click();
    await expectDecision(page, "INDETERMINATE");
    await expect.poll(textOf(page, ".truth")).toBe("true | unknown");
    await expect.poll(textOf(page, "#device-facts")).toContain("Age of fix 10 min");

    await page.getByLabel("Reporting", { exact: true }).check();
    await expectDecision(page, "PERMIT");
    await page.getByLabel("Down", { exact: true }).check();
    await expectDecision(page, "INDETERMINATE");
    await expect.poll(textOf(page, "#map-alert")).toContain("Source lost");
  });

  it("believes a drag under a speed limit, and counts down a dwell that can be skipped", async () => {
    const options = '{"maxSpeedMps": 0.5, "dwellMs": 600000}';
    const page = await openPermitted(yard({ "door.sapl": POLICY.replace("fences.yard", `fences.yard, ${options}`) }));
    await expect.poll(textOf(page, "#map-hint")).toContain("under 0.5 m/s");
    await dragWestOfFence(page);
    await page.mouse.up();
    await expectDecision(page, "DENY");
    await expect.poll(textOf(page, "#device-facts")).toMatch(/Status Reporting Age .* m outside/);

    await page.locator(".fence").click({ position: { x: 30, y: 30 } });
    await expect.poll(textOf(page, "#dwell:visible")).toMatch(/Inside, with \d+ min.* left to dwell/);
    await expectDecision(page, "DENY");
    await page.getByRole("button", { name: "Skip ahead" }).click();
    await expectDecision(page, "PERMIT");
    await expect.poll(textOf(page, "#dwell:visible")).toBe("");
  });

  it("shows the altitude that the tests give, keeps it in a drag, and takes another", async () => {
    const page = await openPermitted(shipped("drone-no-fly"));
    const altitude = page.getByLabel("Altitude, m");
    const given = await altitude.inputValue();
    expect(given).toMatch(/^\d+$/);
    const longitude = await page.getByLabel("Longitude").inputValue();
    await page.locator(".device").press("ArrowLeft");
    await expect.poll(() => page.getByLabel("Longitude").inputValue()).not.toBe(longitude);
    expect(await altitude.inputValue()).toBe(given);
    await expectDecision(page, "PERMIT");
    await altitude.fill("5000");
    await altitude.press("Enter");
    await expectDecision(page, "DENY");
  });

  it("keeps a fence, a trail and a track together across the antimeridian", async () => {
    const halves = [179.996, -180].map((west) => JSON.parse(fence(west, {})).geometry.coordinates);
    const page = await openPermitted(
      yard({ "fences/yard.geojson": JSON.stringify({ type: "MultiPolygon", coordinates: halves }) }),
    );
    // Were the halves a world apart, the fence would be flat, and a line across it far wider than the fence.
    const outline = await page.locator(".fence").boundingBox();
    expect(outline.height).toBeGreaterThan(100);
    for (const [share, longitude] of [
      [0.25, /^179\.99/],
      [0.75, /^-179\.99/],
    ]) {
      await page.mouse.click(outline.x + share * outline.width, outline.y + 20);
      await expect.poll(() => page.getByLabel("Longitude").inputValue()).toMatch(longitude);
    }
    await expectDecision(page, "PERMIT");
    expect(await isCutOff(page.getByLabel("Longitude"))).toBe(false);
    await expect.poll(textOf(page, ".label.meridian:visible")).toMatch(/^179\.99\d°.* -179\.99\d°$/);
    expect((await page.locator(".trail").boundingBox()).width).toBeLessThan(outline.width);

    const rows = [179.994, 179.998, -179.998, -179.994].map((lon, at) => `2025-05-06T08:0${at}:00Z,52.501,${lon}`);
    await drop(page, "track", "ferry.csv", ["time,lat,lon", ...rows].join("\n"));
    await expect.poll(textOf(page, ".stretches .badge")).toBe("DENY | PERMIT | DENY");
    const widthOf = async (selector) => (await page.locator(selector).boundingBox()).width;
    await expect.poll(async () => (await widthOf(".casing")) / (await widthOf(".fence"))).toBeCloseTo(1.5, 1);
  });

  it("asks what the subscription says, and shows no decision for a broken one", async () => {
    const page = await openPermitted();
    await retype(page, "Subscription", '{"subject": ');
    await expectDecision(page, "No decision");
    expect(await page.locator("#subscription-error .error").count()).toBe(1);
    await page.locator("#examples").selectOption({ index: 2 });
    await expectDecision(page, "DENY");
    await expect.poll(textOf(page, "#subscription")).toContain('"remove"');
    await expect.poll(textOf(page, "#subscription-error")).toBe("");
  });

  it("replays a dropped track, with a colour and a pattern for each decision", async () => {
    const page = await openPermitted();
    await drop(page, "track", "walk.gpx", GPX);
    await expect.poll(textOf(page, ".stretches .badge")).toBe("DENY | PERMIT | DENY");
    await expect.poll(textOf(page, ".stretches time")).toBe("08:00:00 | 08:02:00 | 08:05:00");
    await expect.poll(textOf(page, ".legend li")).toBe("DENY 3 min | PERMIT 3 min");
    const [denied, permitted] = await page
      .locator("#map .stretch")
      .evaluateAll((lines) => lines.map((line) => getComputedStyle(line)).map((s) => [s.stroke, s.strokeDasharray]));
    expect(denied[0]).not.toBe(permitted[0]);
    expect(denied[1]).not.toBe(permitted[1]);

    await tab(page, "Policies");
    await retype(page, "Policy", POLICY.replace("permit", "suspend"));
    await expectDecision(page, "SUSPEND");
    await tab(page, "Replay");
    await page.getByRole("button", { name: "Replay again" }).click();
    await expect.poll(textOf(page, ".stretches .badge")).toBe("DENY | SUSPEND | DENY");
  });

  it("says why a chosen track is refused, and replays it once it has a time zone", async () => {
    const page = await openPermitted(yard(), { tolerate: REFUSED_UPLOAD });
    await tab(page, "Replay");
    await page
      .getByLabel("Choose a track")
      .setInputFiles({ name: "walk.csv", mimeType: "text/csv", buffer: Buffer.from(CSV) });
    await expect.poll(textOf(page, "#replay-status .error")).toMatch(/zone/);
    expect(await page.locator("#replay-status .error").innerText()).toMatch(/\nhint: .*"Time zone"/);
    await page.getByLabel("Time zone").fill("Europe/Berlin");
    expect(await isCutOff(page.getByLabel("Time zone"))).toBe(false);
    await page.keyboard.press("Enter");
    await expect.poll(textOf(page, ".stretches time")).toBe("06:00:00 | 06:02:00 | 06:05:00");
  });

  it("gives a track that states no accuracy the one that is typed", async () => {
    const strict = POLICY.replace("fences.yard", 'fences.yard, {"maxAccuracyM": 30}');
    const page = await openPermitted(yard({ "door.sapl": strict }));
    await drop(page, "track", "walk.gpx", GPX);
    await expect.poll(textOf(page, ".stretches .badge")).toBe("INDETERMINATE");
    await page.getByText("How to read the file").click();
    await page.locator("#track-form").getByLabel("Accuracy").fill("10");
    await page.keyboard.press("Enter");
    await expect.poll(textOf(page, ".stretches .badge")).toBe("DENY | PERMIT | DENY");
  });

  it("lists the fences, previews a dropped one, and says why another is refused", async () => {
    const page = await openPermitted(yard(), { tolerate: REFUSED_UPLOAD });
    await drop(page, "fence", "annex.geojson", fence(13.41, { name: "Annex", owner: "Stores" }));
    await expect.poll(textOf(page, "#preview")).toContain("Annex owner Stores");
    await expect.poll(textOf(page, "#fence-list")).toBe("yard 1 feature North yard gate B");
    await page.locator(".fence.previewed").hover();
    await expect.poll(textOf(page, ".leaflet-tooltip")).toBe("annex.geojson · Annex owner Stores");

    await drop(page, "fence", "cut.geojson", '{"type": "Poly');
    await expect.poll(textOf(page, "#preview .error")).toContain("This is no usable fence");
    expect(await page.locator(".fence.previewed").count()).toBe(0);
  });

  it("marks a policy's error in place, tries a sound edit, and reverts", async () => {
    const page = await openPermitted();
    await tab(page, "Policies");
    await expect.poll(textOf(page, "#policy .token-keyword")).toBe("policy | permit");

    await retype(page, "Policy", POLICY.replace("location.inside", "location.insde"));
    await expect.poll(textOf(page, ".cm-lintRange-error")).toContain("location.insde");
    await expect.poll(textOf(page, "#policy-problems")).toMatch(/door\.sapl:4:\d+.*location\.inside/);
    await expect.poll(textOf(page, "#basis")).toBe("Sandbox, edit refused");

    await retype(page, "Policy", POLICY.replace("permit", "suspend"));
    await expectDecision(page, "SUSPEND");
    await expect.poll(() => page.locator(".cm-lintRange-error").count()).toBe(0);
    await page.getByRole("button", { name: "Revert" }).click();
    await expectDecision(page, "PERMIT");
    await expect.poll(textOf(page, "#policy .token-keyword")).toBe("policy | permit");
  });

  it("follows edits on disk, the broken ones too", async () => {
    const folder = yard();
    const page = await openPermitted(folder);
    await tab(page, "Policies");
    writeFileSync(join(folder, "door.sapl"), POLICY.replace("permit", "deny"));
    await expectDecision(page, "DENY");
    await expect.poll(textOf(page, "#policy .token-keyword")).toBe("policy | deny");
    writeFileSync(join(folder, "door.sapl"), POLICY.replace("fences.yard", "fences.yrad"));
    await expect.poll(textOf(page, "#folder-errors")).toContain("door.sapl:4:");
    await expect.poll(textOf(page, ".cm-lintRange-error")).toContain("yrad");
  });

  it("shows markup in names, properties and the attribution as text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    const asked: string[] = [];
    const tiles = createServer((request, response) => {
      asked.push(request.url!);
      response.setHeader("content-type", "image/svg+xml").end('<svg xmlns="http://www.w3.org/2000/svg"/>');
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void tiles.close());
    await once(tiles, "listening");
    const origin = `http://127.0.0.1:${tiles.address().port}`;

    const folder = yard({ [`fences/${markup}.geojson`]: fence(13.405, { name: markup, [markup]: markup }) });
    const served = await serve(folder, "--tiles", `${origin}/{z}/{x}/{y}.png`, "--attribution", markup);
    const page = await open(served, { alsoAsks: origin });
    await expect.poll(textOf(page, ".label.fence-name")).toContain(markup);
    await expect.poll(textOf(page, ".credit")).toBe(markup);
    await expect.poll(textOf(page, "#device-facts")).toContain(`Edge of ${markup}`);
    await page.locator(".fence.tint-0").hover({ position: { x: 20, y: 20 } });
    await expect.poll(textOf(page, ".leaflet-tooltip")).toBe(`${markup} · ${markup} ${markup} ${markup}`);
    await tab(page, "Fences");
    await expect.poll(textOf(page, "#fence-list")).toContain(`${markup} 1 feature ${markup}`);
    expect(await page.locator("[onerror]").count()).toBe(0);
    await expect.poll(() => asked[0]).toMatch(/^\/\d+\/\d+\/\d+\.png$/);
  });

  it("leaves no PERMIT standing when the console hangs or ends, and takes up its work again", async () => {
    const folder = yard({ "door.sapl": POLICY.replace("permit", "deny") });
    const served = await serve(folder);
    const page = await open(served, { tolerate: /WebSocket connection/ });
    await expectDecision(page, "DENY");
    await tab(page, "Policies");
    await retype(page, "Policy", POLICY);
    await tab(page, "Decision");

    for (const [stop, resume] of [
      ["SIGSTOP", () => served.child.kill("SIGCONT")],
      ["SIGKILL", () => serve(folder, "--port", served.url.port)],
    ]) {
      await expectDecision(page, "PERMIT");
      served.child.kill(stop);
      await expectDecision(page, "Not connected");
      expect(await textOf(page, "body")()).not.toContain("PERMIT");
      await resume();
    }
    await expectDecision(page, "PERMIT");
  });

  it("puts a device back, with its signal, when the console is started again", async () => {
    const folder = yard();
    const served = await serve(folder);
    const page = await open(served, { tolerate: /WebSocket connection/ });
    await expectDecision(page, "PERMIT");
    await page.getByLabel("Longitude").fill("13.399");
    await page.getByLabel("Altitude, m").fill("35");
    await page.keyboard.press("Enter");
    await expectDecision(page, "DENY");
    await page.getByLabel("Silent").check();
    await expect.poll(textOf(page, "#device-facts")).toContain("Silent");

    served.child.kill("SIGKILL");
    await served.ended;
    await expectDecision(page, "Not connected");
    await serve(folder, "--port", served.url.port);
    await expectDecision(page, "DENY");
    await expect.poll(textOf(page, "#device-facts")).toMatch(/Silent.* m outside/);
    expect(await page.getByLabel("Longitude").inputValue()).toBe("13.399");
    expect(await page.getByLabel("Altitude, m").inputValue()).toBe("35");
  });

  it("says what to do with an empty folder, beside the countries", async () => {
    const page = await open(await serve(folderWith({})));
    await expect.poll(textOf(page, ".label.country")).toContain("BRAZIL");
    await tab(page, "Policies");
    await expect.poll(textOf(page, "#policies")).toContain("This folder has no policy");
    await tab(page, "Fences");
    await expect.poll(textOf(page, "#fences")).toContain("No fences");
  });

  it("fits a narrow screen", async () => {
    const page = await openPermitted(yard(), { width: 390 });
    for (const name of ["Decision", "Policies", "Fences", "Replay"]) {
      await tab(page, name);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    }
  });

  it.skipIf(!hasMosquitto)("watches a real device, and shows the loss of its broker", async () => {
    const broker = await startMosquitto();
    onTestFinished(() => broker.stop());
    const report = (lon) =>
      broker.publish("phones/alice", JSON.stringify({ lon, lat: 52.501, accuracy: 12, alt: 34, time: Date.now() }), {
        retain: true,
      });
    await report(13.399);
    const page = await openPermitted(yard({}, broker.port));
    await page.getByLabel("Live").check();
    await expectDecision(page, "DENY");
    await report(13.402);
    await expectDecision(page, "PERMIT");
    await expect
      .poll(textOf(page, "#device-facts"))
      .toMatch(/Reporting Age of fix \d+ s .*13\.402, 52\.501 Accuracy ± 12 m Altitude 34 m/);
    await expect.poll(textOf(page, "#timeline .badge")).toMatch(/^PERMIT \| DENY/);
    expect((await page.locator(".accuracy").boundingBox()).width).toBeGreaterThan(20);
    expect((await page.locator(".trail").boundingBox()).width).toBeGreaterThan(100);
    expect(await page.locator("#device-controls").isVisible()).toBe(false);

    await broker.stop();
    await expectDecision(page, "INDETERMINATE");
    await expect.poll(textOf(page, "#map-alert")).toContain("Source lost");
  });
});
