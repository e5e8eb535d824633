import { expect, test } from "vitest";
import { openScripted } from "../support/script.ts";

const VAN = { mqtt: "vans/1" };

async function follow(policy) {
  const config = { variables: { LOCATION_CONFIG: { follow: [VAN] } } };
  const { clock, script, pdp } = await openScripted({ documents: [policy], config });
  return (afterMs, lon, fields = {}) => {
    clock.advance(afterMs);
    script.report(VAN, { lon: 1 + lon, lat: 0, time: clock.now(), ...fields });
    return pdp.decideOnceSync({ subject: VAN, action: "a", resource: "r" });
  };
}

test("a speed limit on a track permits only while it is known to hold", async () => {
  const move = await follow(`policy "walking pace" permit
    geo.topSpeed(subject.<location.track(60000)>) <= geo.convertUnit(10, "km/h", "m/s");`);
  expect(move(0, 0).decision).not.toBe("PERMIT");
  expect(move(10_000, 0.0002).decision).toBe("PERMIT");
  expect(move(10_000, 0.002).decision).not.toBe("PERMIT");
  expect(move(55_000, 0.0021).decision).toBe("PERMIT");
});

test("a policy measures the fixes of a track", async () => {
  const move = await follow(`policy "measure" permit
    var track = subject.<location.track(60000)>;
    transform [geo.travelDistance(track), geo.timeSpan(track), geo.speed(track), geo.acceleration(track),
      geo.heading(track[0].position, track[-1].position)]`);
  move(0, 0, { speed: 6 });
  expect(move(10_000, 0.001, { speed: 16 }).resource).toEqual(
    [111.319, 10_000, 11.132, 1, 90].map((value) => expect.closeTo(value, 3)),
  );
});
