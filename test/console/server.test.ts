import { once } from "node:events";
import { join } from "node:path";
import { readTiles } from "@geosapl/console";
import { describe, expect, test } from "vitest";
import { runCli, startCli } from "../support/cli.ts";
import { ANA, call, connect, dial, INSIDE, open, OUTSIDE, serve, shipped, YARD, yardWith } from "./server-support.ts";

describe("the command", () => {
  test.each(["SIGINT", "SIGTERM"])("prints its URL, serves the built page, and ends on %s", async (signal) => {
    const { child, ended } = startCli(["console", "--dir", yardWith(), "--port", "0"]);
    const url = (await once(child.stdout, "data"))[0].trim();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect((await call(url, "/")).text).toContain("page.js");
    const page = await connect(url);
    await page.ask();
    expect(page.decision).toBe("PERMIT");
    child.kill(signal);
    expect(await ended).toEqual({ code: 0, stdout: `${url}\n`, stderr: "" });
  });

  test("refuses a missing folder, a bad port and one in use", async () => {
    const folder = yardWith();
    const { port } = new URL((await serve(folder)).url);
    for (const [args, message] of [
      [["--dir", join(folder, "none")], "there is no such folder"],
      [["--dir", folder, "--port", "70000"], "--port takes a number"],
      [["--dir", folder, "--port", port], "it is in use"],
    ]) {
      expect(await runCli(["console", ...args])).toEqual({
        code: 1,
        stdout: "",
        stderr: expect.stringContaining(message),
      });
    }
  });
});

describe("files and headers", () => {
  test("each page has a nonce of its own, and may reach nothing else", async () => {
    const { url } = await serve(yardWith());
    const [first, second] = [await call(url, "/"), await call(url, "/index.html")];
    const policy = first.headers["content-security-policy"];
    expect(policy).toContain(`style-src 'self' 'nonce-${/content=(.{24})>/.exec(first.text)[1]}'`);
    expect(policy).toMatch(/^default-src 'none'; .*img-src 'self' data:; .*frame-ancestors 'none'$/);
    expect(second.text).not.toBe(first.text);
    expect((await call(url, "/settings")).json()).toEqual({});
  });

  test("only the page's files are served", async () => {
    const { url } = await serve(yardWith());
    expect((await call(url, "/page.js?v=1")).headers["content-type"]).toContain("text/javascript");
    for (const path of ["/door.sapl", "/../page.js", "/%2e%2e/page.js", "//", "/__proto__"]) {
      expect((await call(url, path)).status).toBe(404);
    }
    expect((await call(url, "/page.js", { body: "" })).status).toBe(405);
    expect((await call(url, "/fence")).status).toBe(405);
  });

  test("tiles are allowed as images alone, with a Referer", async () => {
    const tiles = readTiles("https://{s}.tiles.example/{z}/{x}/{y}.png", "© Example");
    const answer = await call((await serve(yardWith(), { tiles })).url, "/settings");
    expect(answer.json()).toEqual({ tiles });
    const allowing = answer.headers["content-security-policy"].split("; ").filter((part) => part.includes("example"));
    expect(allowing).toEqual(["img-src 'self' data: https://*.tiles.example"]);
    expect(answer.headers["referrer-policy"]).toBe("strict-origin-when-cross-origin");
    expect(readTiles("osm", undefined).attribution).toContain("OpenStreetMap contributors");
    expect(() => readTiles(tiles.url, undefined)).toThrow("needs --attribution");
    for (const url of [
      "https://a.example;script-src */{z}/{x}/{y}",
      "https://a.example/{z}/{x}",
      "https://a.example/{z}/{x}/{y}?{key}",
    ]) {
      expect(() => readTiles(url, "x")).toThrow("--tiles takes");
    }
  });

  test.each([
    { host: "other.example" },
    { host: "127.0.0.1.other.example" },
    { origin: "http://other.example" },
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
  ])("%j is refused everywhere", async (headers) => {
    const { url } = await serve(yardWith());
    expect((await call(url, "/", { headers })).status).toBe(403);
    for (const path of ["/fence", "/replay"])
      expect((await call(url, `${path}?name=a.json`, { headers, body: YARD })).status).toBe(403);
    expect((await once(dial(url, "one", { headers }), "error"))[0].message).toContain("403");
  });

  test("a tunnel from another port is let in", async () => {
    const headers = { host: "localhost:9000", origin: "http://localhost:9000" };
    expect((await call((await serve(yardWith())).url, "/fence?name=a.json", { headers, body: YARD })).status).toBe(200);
  });
});

describe("requests", () => {
  test("a bad one is refused with its cause, and changes nothing", async () => {
    const page = await open(yardWith());
    await page.ask();
    const ask = (subscription) => ({ type: "ask", mode: "sandbox", subscription });
    for (const [request, message] of [
      [ask("{"), "not valid JSON"],
      [ask("[]"), "is a JSON object"],
      [ask('{"subject": 1}'), "no action, no resource"],
      [ask(JSON.stringify({ ...ANA, enviroment: 1 })), "environment"],
      [ask(JSON.stringify({ ...ANA, secrets: 1 })), "secrets"],
      [ask(" ".repeat(300_000)), "longer than"],
      [{ ...ask("{}"), mode: "other" }, "mode must be"],
      [{ type: "move", device: page.device.id, position: [0, 91] }, "position must be"],
      [{ type: "move", device: page.device.id, position: OUTSIDE, accuracy: -1 }, "accuracy must be"],
      [{ type: "move", device: "other", position: OUTSIDE }, "no such device"],
      [{ type: "wait", ms: 1e12 }, "ms must be"],
      [{ type: "edit", file: "../other.sapl", text: "" }, "no such document"],
    ]) {
      expect(await page.send(request)).toContain(message);
    }
    expect(page.state.timeline.map(({ decision }) => decision)).toEqual(["PERMIT"]);
  });

  test.each([
    ["no JSON", "{", 1008],
    ["no request", '{"type": "constructor"}', 1008],
    ["too long", " ".repeat(8 * 2 ** 20 + 1), 1009],
  ])("a message that is %s ends the connection", async (_, message, code) => {
    const { socket } = await open(yardWith());
    socket.send(message);
    expect((await once(socket, "close"))[0]).toBe(code);
  });

  test("pages are apart from each other, and limited in number", async () => {
    const { url } = await serve(yardWith());
    const pages = await Promise.all(Array.from({ length: 16 }, (_, index) => connect(url, `page-${index}`)));
    await pages[0].ask();
    await pages[0].move(OUTSIDE);
    await pages[1].ask();
    expect([pages[0].decision, pages[1].decision]).toEqual(["DENY", "PERMIT"]);
    expect((await once(dial(url, "one-more"), "close"))[0]).toBe(1013);
    expect((await connect(url, "page-3")).state.devices).toEqual([]);
  });
});

describe("uploads", () => {
  const START = Date.UTC(2026, 2, 2, 10);
  const csv = (...rows) =>
    [
      "time,lon,lat,accuracy",
      ...rows.map(([second, position]) => `${new Date(START + second * 1000).toISOString()},${position},5`),
    ].join("\n");
  const summary = (answer) =>
    answer.json().stretches.map(({ decision, from, to }) => [decision, (from - START) / 1000, (to - START) / 1000]);

  test("a track is replayed in stretches, with the page's edits", async () => {
    const page = await open(yardWith());
    const track = csv([0, OUTSIDE], [20, INSIDE], [10, INSIDE], [1000, OUTSIDE], [1010, OUTSIDE]);
    expect((await page.replay(track)).json().error).toContain("needs a subscription");
    await page.ask();
    const answer = await page.replay(track);
    expect(summary(answer)).toEqual([
      ["DENY", 0, 10],
      ["PERMIT", 10, 320.001],
      ["INDETERMINATE", 320.001, 1000],
      ["DENY", 1000, 1010],
    ]);
    expect(answer.json()).toMatchObject({ points: 5, warnings: [expect.stringContaining("sorted")] });
    expect(answer.json().stretches[0].path).toEqual([OUTSIDE, INSIDE]);

    await page.edit("door.sapl", 'policy "door" permit !{"mqtt": "phones/ana"}.<location.inside(fences.yard)>;');
    expect(summary(await page.replay(csv([0, OUTSIDE], [10, INSIDE])))).toEqual([
      ["PERMIT", 0, 10],
      ["DENY", 10, 10],
    ]);
  });

  test.each([
    ["border-crossing", [7.44, 46.95], [9.19, 45.46]],
    ["traccar-depot", INSIDE, OUTSIDE],
    ["live-feed", INSIDE, OUTSIDE],
    ["escort-nearby", [2.35, 48.8501], [2.35, 48.86]],
  ])("a track is replayed on %s", async (name, inside, outside) => {
    const page = await open(shipped(name));
    await page.ask(page.last("folder").examples[0].subscription);
    expect(summary(await page.replay(csv([0, inside], [10, outside], [20, outside])))).toEqual([
      ["PERMIT", 0, 10],
      ["DENY", 10, 20],
    ]);
  });

  test("a bad file is refused with its cause", async () => {
    const { url } = await serve(yardWith());
    const page = await connect(url);
    await page.ask();
    const headers = { "content-length": 64 * 2 ** 20 + 1 };
    for (const [answer, message] of [
      [await page.replay(""), "track.csv:1:1: this file is empty"],
      [await page.replay(csv([0, INSIDE], [1e7, INSIDE])), "more than 31 days"],
      [await page.replay(csv([0, INSIDE]), "&dateOrder=ymd"), "dmy or mdy"],
      [await page.replay(csv([0, INSIDE]), "&timeZone=Nowhere"), "Nowhere"],
      [await page.replay(csv([0, INSIDE]), "&accuracy=-1"), "accuracy is a number of metres"],
      [await page.replay("time,lon,lat\n2026-03-02 10:00,1,1"), 'Europe/Berlin or UTC, in the field "Time zone"'],
      [await page.replay("time,lon,lat\n02/03/2026 10:00,1,1", "&timeZone=UTC"), 'with the field "Dates"'],
      [await page.replay("time,lon,lat", "&timeZone=Mars"), 'give the field "Time zone" a name'],
      [
        await page.replay("time,lon,lat\n2026-03-29 02:30,1,1", "&timeZone=Europe/Berlin"),
        'check the field "Time zone"',
      ],
      [await page.replay("time,lon,lat\n02/13/2026 10:00Z,1,1", "&dateOrder=dmy"), 'name it with the field "Dates"'],
      [await page.replay("time,a,b\n2026-03-02T10:00Z,1,1"), "(an option of geosapl replay)"],
      [await page.replay(csv([0, INSIDE]), "&device=other"), "no such device"],
      [await call(url, "/replay?name=a.csv&session=other", { body: "" }), "not connected"],
      [await call(url, "/fence?name=a.geojson", { body: "{" }), "a.geojson:1"],
      [await call(url, "/fence", { body: YARD }), "needs a name"],
      [await call(url, "/fence?name=a.json", { body: "", headers }), "larger than 64 MiB"],
    ]) {
      expect([answer.status, answer.json().error]).toEqual([400, expect.stringContaining(message)]);
    }
  });

  test("a large fence is thinned for drawing, and says so", async () => {
    const count = 110_000;
    const ring = Array.from({ length: count + 1 }, (_, at) =>
      [Math.cos, Math.sin].map((wave) => wave((2 * Math.PI * (at % count)) / count)),
    );
    const body = JSON.stringify({ type: "Polygon", coordinates: [ring] });
    const { features, warnings } = (await call((await serve(yardWith())).url, "/fence?name=a.json", { body })).json();
    expect(features.features[0].geometry.coordinates[0].length).toBeLessThanOrEqual(100_000);
    expect(warnings).toEqual([expect.stringContaining("110,001 vertices are thinned")]);
  });
});
