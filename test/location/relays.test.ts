// What Traccar, Home Assistant and the OwnTracks Recorder do to the fixes that they pass on.
import { describe, expect, test } from "vitest";
import { IN, inside, OUT, site } from "./support.ts";

interface Place {
  lon: number;
  lat: number;
}

const HOUR_MS = 3_600_000;
const iso = (time: number): string => new Date(time).toISOString();

/** A site with a stream that reads one endpoint, whose answers the test gives. */
async function endpoint(expression = inside(), config: object = {}, id?: string) {
  const place = await site(expression, { config });
  const device = { radio: "server", ...(id !== undefined && { id }) };
  const seen = await place.values(device);
  const listener = place.listeners.get("server");
  const answer = async (payload: unknown, delivery = "polled"): Promise<unknown> => {
    listener.report(payload, { delivery });
    listener.up();
    return place.value(device);
  };
  return { ...place, device, seen, listener, answer, start: place.clock.now() };
}

function traccar({ lon, lat }: Place, fixTime: number, serverTime: number, more: object = {}): object {
  const times = { fixTime: iso(fixTime), serverTime: iso(serverTime) };
  return { deviceId: 7, longitude: lon, latitude: lat, ...times, valid: true, attributes: {}, ...more };
}

const MOCK = { attributes: { mock: true } };

function state(entity_id: string, place: Place | undefined, time: number, more: object = {}): object {
  const attributes = place ? { latitude: place.lat, longitude: place.lon, gps_accuracy: 8, ...more } : {};
  return { entity_id, attributes, last_updated: iso(time) };
}

describe("lists of devices", () => {
  const recorded = (username: string, place: Place, time: number): object => {
    return { _type: "location", ...place, tst: time / 1000, username, device: "phone" };
  };

  test.each([
    [undefined, "SEVERAL_DEVICES"],
    ["ada/phone", false],
    ["bob/phone", true],
  ])("the Recorder's list with the id %s gives %s", async (id, expected) => {
    const { answer, start } = await endpoint(inside(), {}, id);
    expect(await answer([recorded("ada", OUT, start - 9000), recorded("bob", IN, start)])).toBe(expected);
  });

  test("row numbers do not hide that two devices report in turn", async () => {
    const { answer, start } = await endpoint();
    await answer({ id: 1, ...state("person.ada", OUT, start - 1000) }, "live");
    expect(await answer({ id: 2, ...state("person.bob", IN, start) }, "live")).toBe("SEVERAL_DEVICES");
  });

  test.each([
    [undefined, "SEVERAL_DEVICES"],
    ["person.ada", "NO_FIX"],
    ["zone.home", "NO_FIX"],
    ["person.bob", true],
  ])("Home Assistant's list, in which one device has a position, with the id %s gives %s", async (id, expected) => {
    const { answer, start } = await endpoint(inside(), {}, id);
    const list = [state("person.ada", undefined, start), state("zone.home", IN, start), state("person.bob", IN, start)];
    expect(await answer(list)).toBe(expected);
  });

  test("a followed list keeps the fix of its one located device for a later question", async () => {
    const { listeners, clock, value } = await site(inside(), { config: { follow: { radio: "server" } } });
    const list = [state("sensor.rain", undefined, clock.now()), state("person.bob", IN, clock.now())];
    listeners.get("server").report(list, { delivery: "polled" });
    listeners.get("server").up();
    expect(await value({ radio: "server", id: "person.bob" })).toBe(true);
  });

  test("one phone needs no id, though its messages name their topics", async () => {
    const { answer } = await endpoint();
    const location = { _type: "location", ...IN, topic: "owntracks/ada/phone" };
    expect(await answer(location, "live")).toBe(true);
    expect(await answer([{ _type: "transition", topic: "owntracks/ada/phone/event" }, location], "live")).toBe(true);
  });
});

describe("Home Assistant", () => {
  test.each([undefined, "person.ada"])("a restart renews nothing, with the id %s", async (id) => {
    const { answer, listener, clock, start } = await endpoint(inside(), {}, id);
    expect(await answer([state("person.ada", IN, start - HOUR_MS, { altitude: 30 })])).toBe("STALE");
    listener.down(new Error("refused"));
    await answer([state("person.ada", undefined, start)]);
    for (const step of [1, 2]) {
      clock.advance(1000);
      expect(await answer([state("person.ada", IN, start + step * 1000)])).toBe("STALE");
    }
    expect(await answer([state("person.ada", IN, start + 2000, { gps_accuracy: 9 })])).toBe(true);
  });

  test("another sender's last_updated does renew a position", async () => {
    const { answer, start } = await endpoint();
    await answer({ ...IN, last_updated: iso(start - HOUR_MS) });
    expect(await answer({ ...IN, last_updated: iso(start) })).toBe(true);
  });
});

describe("Traccar's times", () => {
  test("a fix ages from its serverTime, which a heartbeat does not move", async () => {
    const { answer, clock, start, value, device } = await endpoint(inside({ maxAgeMs: 40_000 }));
    expect(await answer(traccar(IN, start, start - 30_000))).toBe(true);
    clock.advance(9000);
    expect(await answer(traccar(IN, start, clock.now()))).toBe(true);
    clock.advance(1001);
    expect(await value(device)).toBe("STALE");
  });

  test.each([
    [3000, true],
    [50_000, "STALE"],
    [HOUR_MS, "CLOCK_AHEAD"],
  ])("location.check of a fix that is dated now and came %d ms ago gives %s", async (agoMs, expected) => {
    const { value, clock } = await site('location.check(subject, fences.yard, {"maxAgeMs": 40000})');
    expect(await value(traccar(IN, clock.now(), clock.now() - agoMs))).toBe(expected);
  });

  test.each([
    ["a fix", {}, {}, 90_000, "CLOCK_AHEAD"],
    ["a fix, for a stricter policy", { maxClockSkewMs: 5000 }, {}, 30_000, "CLOCK_AHEAD"],
    ["an invalid position", {}, { valid: false }, 90_000, "NO_FIX"],
    ["a mocked position", {}, MOCK, 90_000, "NO_FIX"],
  ])("%s from the future ends the PERMIT until a true fix comes", async (_, options, more, aheadMs, code) => {
    const { answer, listener, clock, start, seen } = await endpoint(inside(options));
    await answer(traccar(IN, start, start));
    expect(await answer(traccar(IN, start + aheadMs, start, more))).toBe(code);
    clock.advance(aheadMs + 1000);
    listener.down(new Error("refused"));
    const heartbeat = traccar(IN, start + aheadMs, clock.now(), { ...more, attributes: {} });
    expect(await answer(heartbeat)).toBe(code);
    expect(seen.lastIndexOf(true)).toBe(0);
    expect(await answer(traccar(IN, clock.now(), clock.now()))).toBe(true);
  });

  test("no dwell spans the time in which fixes were withheld", async () => {
    const { answer, clock, start } = await endpoint(inside({ dwellMs: 60_000 }));
    await answer(traccar(IN, start, start));
    await answer(traccar(IN, start + 90_000, start));
    clock.advance(91_000);
    expect(await answer(traccar(IN, clock.now(), clock.now()))).toBe(false);
  });

  test("a forwarded fix from the future is only ignored, and so is its heartbeat after other fixes", async () => {
    const { answer, clock, start } = await endpoint();
    const forward = (position: object): Promise<unknown> => answer({ position, device: { id: 7 } }, "live");
    await forward(traccar(OUT, start, start));
    expect(await forward(traccar(IN, start + 90_000, start))).toBe(false);
    clock.advance(80_000);
    await forward(traccar(OUT, clock.now(), clock.now()));
    clock.advance(11_000);
    expect(await forward(traccar(IN, start + 90_000, clock.now()))).toBe(false);
  });

  test.each([
    ["cut off", -1300, -2000, IN, true],
    ["rounded up", -1300, -1000, IN, true],
    ["rounded up, and was seen first", -1000, -1300, IN, true],
    ["cut off, of a further fix", -1300, -2000, OUT, false],
  ])("a time that the database has %s is not late", async (_, first, second, place, expected) => {
    const { answer, listener, start, pdp } = await endpoint();
    await answer(traccar(IN, start + first, start, { speed: 1.23456789 }));
    listener.down(new Error("closed"));
    expect(await answer(traccar(place, start + second, start, { speed: 1.23457 }))).toBe(expected);
    expect([...pdp.devices()]).toMatchObject([{ fix: { time: iso(start + first) } }]);
  });
});

describe("mocked positions", () => {
  test.each(["polled", "live"])("a %s one is counted, and no heartbeat revives it", async (delivery) => {
    const { answer, listener, clock, start, pdp, seen } = await endpoint();
    await answer(traccar(OUT, start - 5000, start - 5000), delivery);
    expect(await answer(traccar(IN, start - 1300, start, MOCK), delivery)).toBe(false);
    listener.down(new Error("closed"));
    clock.advance(1000);
    await answer(traccar(IN, start - 2000, clock.now()), delivery);
    expect(seen).not.toContain(true);
    expect(pdp.status().devices.rejected).toEqual({ MOCKED: 2 });
    expect(await answer(traccar(IN, clock.now(), clock.now()), delivery)).toBe(true);
  });

  test.each([[[7]], [[7, 8]], [[8, 7]]])("nor does one on a followed topic, of the devices %j", async (ids) => {
    const expression = '{"radio": "all", "id": subject}.<location.inside(fences.yard)>';
    const { listeners, clock, value } = await site(expression, { config: { follow: { radio: "all" } } });
    const forward = (deviceId: number, more = {}): void =>
      listeners.get("all").report({ position: traccar(IN, clock.now(), clock.now(), { deviceId, ...more }) });
    listeners.get("all").up();
    for (const id of ids) forward(id, id === 7 ? MOCK : {});
    expect(await value(7)).toBe("NO_FIX");
    forward(7);
    expect(await value(7)).toBe("NO_FIX");
    clock.advance(1000);
    forward(7);
    expect(await value(7)).toBe(true);
  });

  test("nor does one in a list of a device's positions", async () => {
    const { answer, start } = await endpoint();
    const at = (place: Place, ago: number, more = {}): object => traccar(place, start - ago, start, more);
    expect(await answer([at(OUT, 9000), at(IN, 6000, MOCK), at(IN, 6000), at(IN, 3000, MOCK)])).toBe(false);
    expect(await answer(at(IN, 3000))).toBe(false);
  });

  test("allowMocked lets one in, until a reload takes the setting away", async () => {
    const { pdp, clock, value, edit } = await site(inside(), { config: { allowMocked: true } });
    const mocked = traccar(IN, clock.now(), clock.now(), MOCK);
    pdp.report("van", mocked);
    expect(await value()).toBe(true);
    await edit({ config: {} });
    expect(await value()).toBe("NO_FIX");
    expect(pdp.report("van", mocked)).toMatchObject({ reason: "MOCKED" });
  });

  test.each([
    [false, "MOCKED"],
    [true, true],
  ])("location.check with allowMocked %s gives %s", async (allowMocked, expected) => {
    const { value, clock } = await site("location.check(subject, fences.yard)", { config: { allowMocked } });
    expect(await value(traccar(IN, clock.now(), clock.now(), MOCK))).toBe(expected);
  });
});
