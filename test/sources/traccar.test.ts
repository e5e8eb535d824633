import type { ServerResponse } from "node:http";
import { type Clock, VirtualClock } from "@geosapl/engine";
import { defineFunction, defineLibrary, param } from "@geosapl/pdp";
import { describe, expect, onTestFinished, test, vi } from "vitest";
// @ts-expect-error -- plain JavaScript, which the examples share
import { TraccarStandIn } from "../../examples/support/traccar-stand-in.js";
import { openPdp, verdictsOf } from "../support/pdp.ts";

vi.setConfig({ testTimeout: 30_000 });

const IN_DEPOT = "geo.within(resource.<traccar.position>, (1).<traccar.geofenceGeometry>)";
const AT_48 = "resource.<traccar.traccarPosition>.latitude == 48";
const PASSWORD = { userName: "fleet@example.org", password: "stand-in-password" };
const ask = (resource: unknown = 7) => ({ subject: "driver", action: "unlock", resource });
const until = (check: () => unknown) => vi.waitFor(check, { timeout: 15_000, interval: 10 });

type StandIn = InstanceType<typeof TraccarStandIn>;

async function startTraccar() {
  const traccar = await new TraccarStandIn().start();
  onTestFinished(() => traccar.stop());
  traccar.setGeofence(1, "CIRCLE (48 11, 200)");
  traccar.report(7, 48, 11);
  return traccar;
}

function pdpFor(condition: string, settings: object, secrets: object = { token: "stand-in-token" }, more = {}) {
  const algorithm = { votingMode: "PRIORITY_DENY", defaultDecision: "DENY", errorHandling: "PROPAGATE" };
  return openPdp({
    documents: [`policy "p" permit ${condition};`],
    config: { algorithm, variables: { TRACCAR_CONFIG: settings }, secrets: { traccar: secrets } },
    ...more,
  });
}

/** A PDP on a clock that moves only in `reach`, with a stream that is at PERMIT and a socket that is open. */
async function permitted(condition = AT_48, secrets?: object, more = {}) {
  const traccar = await startTraccar();
  const virtual = new VirtualClock(Date.now());
  const timers = new Set<object>();
  const clock: Clock = {
    now: () => virtual.now(),
    schedule(delayMs, task) {
      const cancel = virtual.schedule(delayMs, () => (timers.delete(cancel), task()));
      timers.add(cancel);
      return () => (timers.delete(cancel), cancel());
    },
  };
  const pdp = await pdpFor(condition, { baseUrl: traccar.url, maxResponseBytes: 10_000 }, secrets, { clock, ...more });
  const verdicts = await verdictsOf(pdp.decide(ask()));
  await until(() =>
    expect([verdicts, traccar.sockets.size, count(traccar, "GET /api/positions")]).toEqual([["PERMIT"], 1, 2]),
  );
  const step = async (check: () => unknown) => {
    const start = clock.now();
    await until(async () => {
      await virtual.advance(100);
      check();
    });
    return clock.now() - start;
  };
  const reach = (verdict: string) => step(() => expect(verdicts.at(-1)).toBe(verdict));
  return { traccar, pdp, verdicts, timers, step, reach };
}

function count(traccar: { requests: string[] }, request: string) {
  return traccar.requests.filter((each) => each === request).length;
}

describe("attributes", () => {
  test.each([
    '<traccar.server>.version == "6.14.5"',
    "<traccar.devices>[0].id == 7",
    "<traccar.geofences>[0].id == 1",
    '"7".<traccar.device>.uniqueId == "unit-7"',
    '"7".<traccar.traccarPosition>.deviceId == 7',
    '"7".<traccar.position> == {"type": "Point", "coordinates": [11, 48]}',
    '"1".<traccar.traccarGeofence>.area == "CIRCLE (48 11, 200)"',
    '"1".<traccar.geofenceGeometry(TRACCAR_CONFIG)>.type == "Polygon"',
  ])("%s", async (condition) => {
    const pdp = await pdpFor(condition, { baseUrl: (await startTraccar()).url });
    expect((await pdp.decideOnce(ask())).decision).toBe("PERMIT");
  });

  test.each([0, "0", -1, 1.5, "7&deviceId=8", "../server", null])("the id %j asks nothing", async (id) => {
    const traccar = await startTraccar();
    const pdp = await pdpFor(AT_48, { baseUrl: traccar.url });
    expect((await pdp.explain(ask(id))).reason).toContain("positive whole number");
    expect(traccar.requests).toEqual([]);
  });

  test.each([undefined, PASSWORD])("positions are pushed over one socket, with credentials %j", async (secrets) => {
    const { traccar, pdp, verdicts } = await permitted(AT_48, secrets);
    traccar.report(8, 48, 11);
    const other = await verdictsOf(pdp.decide(ask(8)));
    await until(() => expect(other).toEqual(["PERMIT"]));
    for (const id of [7, 8]) traccar.report(id, 49, 11);
    await until(() => expect([verdicts.at(-1), other.at(-1)]).toEqual(["DENY", "DENY"]));
    expect(count(traccar, "UPGRADE /api/socket")).toBe(1);
  });

  test.each(["without a socket", "that only an administrator may read"])("a device %s is polled", async (kind) => {
    const traccar = await startTraccar();
    Object.assign(
      traccar,
      kind === "without a socket" ? { hasSocket: false } : { isAdmin: true, unlinked: new Set([7]) },
    );
    const pdp = await pdpFor(AT_48, { baseUrl: traccar.url, pollingIntervalMs: 20 });
    const verdicts = await verdictsOf(pdp.decide(ask()));
    await until(() => expect(verdicts).toEqual(["PERMIT"]));
    traccar.report(7, 49, 11);
    await until(() => expect(verdicts).toEqual(["PERMIT", "DENY"]));
  });

  test("a device that never reported is an error until it does", async () => {
    const { traccar, pdp } = await permitted();
    traccar.addDevice(9);
    const verdicts = await verdictsOf(pdp.decide(ask(9)));
    expect((await pdp.explain(ask(9))).reason).toContain("never reported");
    traccar.report(9, 48, 11);
    await until(() => expect(verdicts).toEqual(["INDETERMINATE", "PERMIT"]));
  });

  test("a mocked position is an error, and stays so through a heartbeat", async () => {
    const { traccar, pdp, verdicts } = await permitted("resource.<traccar.position>.coordinates[1] < 49");
    const fixTime = new Date(Date.now() + 1).toISOString();
    traccar.report(7, 48.5, 11, { fixTime, attributes: { mock: true } });
    await until(() => expect(verdicts).toEqual(["PERMIT", "INDETERMINATE"]));
    expect((await pdp.explain(ask())).code).toBe("MOCKED");
    traccar.report(7, 48.5, 11, { fixTime });
    traccar.report(7, 50, 11, { fixTime });
    await until(() => expect(verdicts).toEqual(["PERMIT", "INDETERMINATE", "DENY"]));
  });

  test.each([
    [false, "INDETERMINATE"],
    [true, "PERMIT"],
  ])("with allowMocked %s, a mocked position gives %s", async (allowMocked, decision) => {
    const traccar = await startTraccar();
    traccar.report(7, 48, 11, { attributes: { mock: true } });
    const variables = { TRACCAR_CONFIG: { baseUrl: traccar.url }, LOCATION_CONFIG: { allowMocked } };
    for (const point of [
      "resource.<traccar.position>",
      "traccar.traccarPositionToGeoJSON(resource.<traccar.traccarPosition>)",
      '{"traccar": resource}.<location.position>',
    ]) {
      const pdp = await openPdp({
        documents: [`policy "p" permit ${point}.coordinates[1] == 48;`],
        config: { variables, secrets: { traccar: { token: traccar.token } } },
      });
      expect((await pdp.decideOnce(ask())).decision, point).toBe(decision);
    }
  });

  test("a push is newer than a listed position whose time the database has rounded up", async () => {
    const { traccar, verdicts } = await permitted();
    const second = Math.ceil(Date.now() / 1000) * 1000 + 1000;
    const push = (id: number, latitude: number, time: number) =>
      traccar.push(JSON.stringify({ positions: [{ id, deviceId: 7, latitude, fixTime: new Date(time) }] }));
    push(100, 48, second);
    push(101, 49, second - 100);
    await until(() => expect(verdicts).toEqual(["PERMIT", "DENY"]));
  });

  test("an unchanged fence causes no evaluation, and a redrawn one does", async () => {
    const run = vi.fn(() => true);
    const seen = defineFunction({ name: "seen", parameters: [param.any("value")], volatile: true, run });
    const libraries = [defineLibrary({ name: "spy", functions: [seen] })];
    const { traccar, step, reach } = await permitted(`spy.seen(resource); ${IN_DEPOT}`, undefined, { libraries });
    run.mockClear();
    await step(() => expect(count(traccar, "GET /api/geofences/1")).toBeGreaterThan(3));
    expect(run).not.toHaveBeenCalled();
    traccar.setGeofence(1, "CIRCLE (49 11, 200)");
    await reach("DENY");
  });

  test("many devices share the poll of the list", async () => {
    const traccar = await startTraccar();
    const ids = Array.from({ length: 50 }, (_, index) => index + 1);
    for (const id of ids) traccar.addDevice(id);
    const pdp = await pdpFor("resource.<traccar.device>.id == resource", {
      baseUrl: traccar.url,
      pollingIntervalMs: 60_000,
    });
    const decisions = await Promise.all(ids.map((id) => pdp.decideOnce(ask(id))));
    expect(new Set(decisions.map(({ decision }) => decision))).toEqual(new Set(["PERMIT"]));
    expect(traccar.requests).toHaveLength(9);
  });

  test("polling rests after its repetitions, and starts again after pollIntervalMs", async () => {
    const devices =
      '<traccar.devices({"baseUrl": TRACCAR_CONFIG.baseUrl, "repetitions": 1})[{"pollIntervalMs": 8000}]>';
    const { traccar, step } = await permitted(`${devices} != []; ${AT_48}`);
    expect(await step(() => expect(count(traccar, "GET /api/devices")).toBe(2))).toBeGreaterThanOrEqual(8000);
  });
});

describe("servers", () => {
  test("a named server gets its own secrets", async () => {
    const [north, south] = [await startTraccar(), await startTraccar()];
    south.token = "southern-token";
    const servers = [
      { name: "north", baseUrl: north.url },
      { name: "south", baseUrl: `${south.url}/` },
    ];
    const secrets = { token: north.token, south: { token: south.token } };
    const pdp = await pdpFor(
      "<traccar.devices(resource)>[0].id == <traccar.devices>[0].id",
      { servers, defaultServerName: "north" },
      secrets,
    );
    expect((await pdp.decideOnce(ask("south"))).decision).toBe("PERMIT");
    expect((await pdp.explain(ask("west"))).reason).toContain('no Traccar server is named "west"');
  });

  test("an address gets the credentials only if it is a constant or its origin is listed", async () => {
    const [listed, other] = [await startTraccar(), await startTraccar()];
    const computed = await pdpFor('<traccar.devices({"baseUrl": resource})> != []', { baseUrl: listed.url });
    expect((await computed.decideOnce(ask(listed.url))).decision).toBe("PERMIT");
    expect((await computed.explain(ask(other.url))).reason).toContain("a computed baseUrl gets no credentials");
    expect(other.requests).toEqual([]);
    const constant = await pdpFor(`<traccar.devices({"baseUrl": "${other.url}"})> != []`, { baseUrl: listed.url });
    expect((await constant.decideOnce(ask())).decision).toBe("PERMIT");
  });

  test("a redirect is not followed", async () => {
    const [traccar, other] = [await startTraccar(), await startTraccar()];
    traccar.intercept = (_: unknown, response: ServerResponse) =>
      response.writeHead(302, { location: `${other.url}/api/server` }).end();
    const pdp = await pdpFor("<traccar.server>.id == 1", { baseUrl: traccar.url });
    expect((await pdp.decideOnce(ask())).decision).toBe("INDETERMINATE");
    expect(other.requests).toEqual([]);
  });

  test.each([
    [{ baseURL: "https://example.org" }, "baseUrl"],
    [{ baseUrl: "example.org" }, "http or https URL"],
    [{ baseUrl: "https://example.org", pollingIntervalMs: "fast" }, "pollingIntervalMs must be"],
    [{ servers: [{ name: "a", baseUrl: "https://example.org" }], defaultServerName: "b" }, 'named "b"'],
  ])("the settings %j refuse the start", async (settings, message) => {
    await expect(pdpFor(AT_48, settings)).rejects.toThrow(message);
  });
});

describe("faults", () => {
  const answer = (body: string) => (traccar: StandIn) => {
    traccar.intercept = (_: unknown, response: ServerResponse) => response.end(body);
  };
  const mend = (traccar: StandIn) =>
    Object.assign(traccar, { intercept: undefined, token: "stand-in-token" }).unlinked.clear();

  test.each([
    [
      "killed and restarted",
      (traccar: StandIn) => traccar.stop(),
      (traccar: StandIn) => traccar.start(),
      /refused|lost|closed/,
    ],
    ["hung", (traccar: StandIn) => traccar.hang(), (traccar: StandIn) => traccar.resume(), /\d+ ms/],
    ["refusing an expired token", (traccar: StandIn) => (traccar.token = "another"), mend, /401/],
    ["unlinking the device", (traccar: StandIn) => traccar.unlinked.add(7), mend, /400/],
    ["sending garbage", answer("<html>"), mend, /not valid JSON/],
    ["sending other JSON", answer("[1]"), mend, /not a list of positions/],
    ["sending too much", answer(" ".repeat(20_000)), mend, /10000/],
  ])("a server that is %s ends the PERMIT, which then returns", async (_, breakIt, mendIt, cause) => {
    const { traccar, pdp, reach, timers } = await permitted();
    await breakIt(traccar);
    expect(await reach("INDETERMINATE")).toBeLessThanOrEqual(8200);
    const explanation = await pdp.explain(ask());
    expect(explanation.reason).toMatch(cause);
    await mendIt(traccar);
    await reach("PERMIT");
    expect(JSON.stringify([explanation, pdp.logged])).not.toContain("stand-in-token");

    await pdp.close();
    expect(timers.size).toBe(0);
    await until(() => expect(traccar.connections.size).toBe(0));
  });

  test.each(["<html>", '{"positions": 5}', `"${"x".repeat(20_000)}"`])(
    "bad socket message %# is an outage",
    async (message) => {
      const { traccar, verdicts, step } = await permitted();
      traccar.push(message);
      await step(() =>
        expect([verdicts, count(traccar, "UPGRADE /api/socket")]).toEqual([["PERMIT", "INDETERMINATE", "PERMIT"], 2]),
      );
    },
  );

  test("a push does not revive a device whose token has expired", async () => {
    const { traccar, verdicts, reach, step } = await permitted();
    traccar.token = "another";
    await reach("INDETERMINATE");
    traccar.report(7, 48, 11);
    const polls = count(traccar, "GET /api/positions");
    await step(() => expect(count(traccar, "GET /api/positions")).toBeGreaterThan(polls + 1));
    expect(verdicts).toEqual(["PERMIT", "INDETERMINATE"]);
  });
});
