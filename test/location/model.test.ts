// An answer depends only on the fixes and outages seen, the fence, the options and the time.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createPdp } from "@geosapl/pdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folderWith } from "../support/pdp.ts";
import { radio } from "../support/script.ts";
import { steppedClock } from "../support/stepped-clock.ts";
import { inside } from "./model.ts";

const RUNS = Number(process.env.MODEL_RUNS ?? 100);
const SILENT = { info() {}, warn() {}, error() {} };
const some = (...values) => fc.constantFrom(...values);
const maybe = (...values) => some(undefined, undefined, ...values);

const stretch = fc.tuple(fc.integer({ min: 0, max: 30 }), fc.integer({ min: 2, max: 25 })).map(([x, n]) => [x, x + n]);
const fence = fc.record({
  stretches: fc.array(stretch, { minLength: 1, maxLength: 2 }),
  ceiling: maybe(undefined, 100),
});
const options = fc.record({
  maxAgeMs: some(8000, 30_000, 300_000),
  dwellMs: some(0, 3000, 10_000, 25_000),
  confirmDwell: maybe(true),
  exitMarginM: maybe(20, 60),
  certain: maybe(undefined, true),
  maxAccuracyM: maybe(25),
  maxSpeedMps: maybe(15, 40),
  maxClockSkewMs: maybe(2500),
});
const question = fc.record({ fence, options });

const fix = fc.record({
  afterMs: some(1000, 1000, 1000, 1000, 0, 300, 9000),
  move: fc.oneof({ weight: 12, arbitrary: some(0, 0, 1, -1) }, fc.integer({ min: -20, max: 20 })),
  // How far the device's time is ahead of the true one. A text stands for none, or for that of the fix before.
  skew: fc.oneof(
    { weight: 12, arbitrary: fc.constant(0) },
    some(-200, -4000, -20_000, 2000, 5000, 70_000, "none", "same"),
  ),
  accuracy: fc.oneof({ weight: 15, arbitrary: fc.constant(3) }, some(14, 50, undefined)),
  altitude: fc.oneof({ weight: 20, arbitrary: fc.constant(50) }, some(150, undefined)),
});
const step = fc.oneof(
  { weight: 8, arbitrary: fc.record({ fixes: fc.array(fix, { minLength: 1, maxLength: 30, size: "max" }) }) },
  { weight: 3, arbitrary: fc.record({ waitMs: some(1, 999, 3000, 7000, 31_000) }) },
  fc.record({ outage: fc.constant(true) }),
  fc.record({ stepMs: some(-120_000, -5000, 5000, 120_000) }),
  { weight: 2, arbitrary: fc.record({ open: question }) },
  fc.record({ close: fc.constant(true) }),
  fc.record({ edit: question }),
  fc.record({ editOptions: options }),
  fc.record({ grow: fc.tuple(fc.nat(3), fc.nat(3)) }),
  fc.record({ addFarStretch: fc.constant(true) }),
  fc.record({ otherEdit: fc.constant(true) }),
);
const world = fc.record({
  kept: question,
  edited: question,
  probes: fc.array(question, { minLength: 2, maxLength: 2 }),
  // The second has the antimeridian run through the fences.
  origin: some(10, 179.998),
  isUndated: some(false, false, false, true),
  lagMs: some(0, 0, 700),
  steps: fc.array(step, { minLength: 3, maxLength: 25, size: "max" }),
});

function geoJsonOf({ stretches, ceiling }, origin) {
  const features = stretches.map(([west, east]) => {
    const [left, right] = [west - 0.5, east + 0.5].map((x) => origin + x / 10_000);
    const ring = [
      [left, -1],
      [right, -1],
      [right, 1],
      [left, 1],
      [left, -1],
    ];
    return {
      type: "Feature",
      properties: { west, ceiling: ceiling ?? null },
      geometry: { type: "Polygon", coordinates: [ring] },
    };
  });
  return { type: "FeatureCollection", features };
}

const policyOf = (action, attribute, fence, options) =>
  `policy "${action}" permit action == "${action}"; transform subject.<location.${attribute}(${fence}, ${options})>`;
const valueOf = ({ decision, resource, code }) =>
  decision === "PERMIT" ? resource : code === "HISTORY_GAP" ? "gap" : "error";

async function play({ kept, probes, origin, isUndated, lagMs, steps, ...start }, directory, tally) {
  let { edited } = start;
  let revision = 0;
  const constant = (action, attribute, { fence, options }) =>
    policyOf(action, attribute, JSON.stringify(geoJsonOf(fence, origin)), JSON.stringify(options));
  const write = () => {
    const policies = [
      constant("kept", "inside", kept),
      constant("zones", "zones", kept),
      constant("status", "status", kept),
      constant("edited", "inside", edited),
      policyOf("computed", "inside", "resource.fence", "resource.options"),
    ];
    writeFileSync(join(directory, "all.sapl"), `set "all" first or abstain errors propagate\n${policies.join("\n")}`);
    const LOCATION_CONFIG = { follow: [{ radio: "van*" }, { radio: `spare${revision}` }] };
    writeFileSync(join(directory, "pdp.json"), JSON.stringify({ variables: { LOCATION_CONFIG } }));
  };
  write();
  const [clock, { library, listeners }] = [steppedClock(), radio()];
  const pdp = await createPdp({ directory, watch: false, clock, libraries: [library], lingerMs: 500, logger: SILENT });
  const source = listeners.get("van*");
  source.up();

  const events = [];
  const truth = ({ fence, options }) =>
    inside(events, fence, options, { now: clock.monotonicNow(), wall: clock.now() });
  const asking = (van, action, { fence, options } = kept) => ({
    subject: { radio: van },
    action,
    resource: JSON.parse(JSON.stringify({ fence: geoJsonOf(fence, origin), options })),
  });
  const ask = async (...what) => valueOf(await pdp.explain(asking(...what)));
  const follow = (action, asked) => {
    const stream = { asked, last: undefined };
    stream.stop = pdp.decideExplained(asking("van-read", action, asked)).subscribe((each) => (stream.last = each));
    return stream;
  };
  /** Exact, unless it may have been forgotten. */
  const agree = (value, asked, mayBeForgotten) => {
    tally[value] = (tally[value] ?? 0) + 1;
    if (value !== "gap" || !mayBeForgotten) expect(value).toBe(truth(asked));
  };

  const always = follow("kept", kept);
  const streams = [];
  let [x, lastTime, trueWall, isEdited] = [12, undefined, clock.now(), false];
  const reload = async (next) => {
    edited = next;
    write();
    await pdp.reload();
  };

  try {
    for (const step of steps) {
      const before = await ask("van-read", "edited");
      const startedAt = clock.monotonicNow();
      for (const { afterMs, move, skew, accuracy, altitude } of step.fixes ?? []) {
        clock.advance(afterMs);
        x = Math.max(-10, Math.min(60, x + move));
        const now = trueWall + clock.monotonicNow() - startedAt - lagMs;
        const time = isUndated || skew === "none" ? undefined : skew === "same" ? lastTime : now + skew;
        lastTime = time;
        events.push({ x, time, accuracy, altitude, arrival: clock.monotonicNow(), wall: clock.now() });
        const lon = origin + x / 10_000;
        const payload = { lon: lon > 180 ? lon - 360 : lon, lat: 0, time, accuracy, altitude };
        for (const address of ["van-read", "van-unread"]) source.report(payload, { address });
        await Promise.resolve();
        agree(valueOf(always.last), kept, false);
      }
      if (step.waitMs) clock.advance(step.waitMs);
      if (step.outage) {
        events.push({ isOutage: true });
        source.down(new Error("lost"));
        source.up();
      }
      if (step.stepMs) {
        clock.step(step.stepMs);
        clock.advance(1000);
      }
      if (step.open) streams.push(follow("computed", step.open));
      if (step.close) streams.shift()?.stop();
      if (step.edit || step.editOptions) {
        isEdited = true;
        await reload(step.edit ?? { ...edited, options: step.editOptions });
      }
      if (step.grow) {
        const stretches = edited.fence.stretches.map(([west, east]) => [west - step.grow[0], east + step.grow[1]]);
        isEdited = true;
        await reload({ ...edited, fence: { ...edited.fence, stretches } });
        const { certain, exitMarginM } = edited.options;
        if (before === true && !(certain && exitMarginM)) expect(await ask("van-read", "edited")).toBe(true);
      }
      if (step.addFarStretch || step.otherEdit) {
        const far = step.addFarStretch ? [[500 + 10 * revision, 505 + 10 * revision]] : [];
        revision++;
        await reload({ ...edited, fence: { ...edited.fence, stretches: [...edited.fence.stretches, ...far] } });
        if (before !== "gap") expect(await ask("van-read", "edited")).toBe(before);
      }
      trueWall += clock.monotonicNow() - startedAt;

      await Promise.resolve();
      const isFolded = events.length > 4;
      agree(valueOf(always.last), kept, false);
      agree(await ask("van-read", "edited"), edited, isEdited && isFolded);
      for (const { last, asked } of streams) {
        // A stream does not tell when one error becomes another, so the code comes from a question beside it.
        const value = await ask("van-read", "computed", asked);
        agree(value, asked, isFolded);
        expect(last.resource).toBe(typeof value === "boolean" ? value : undefined);
      }
      for (const probe of probes) agree(await ask("van-read", "computed", probe), probe, isFolded);
    }

    // Nobody has read this van until now.
    agree(await ask("van-unread", "kept"), kept, false);
    agree(await ask("van-unread", "edited"), edited, isEdited);
    for (const probe of probes) agree(await ask("van-unread", "computed", probe), probe, true);
    const states = { true: ["inside"], false: ["dwelling", "outside"], error: ["unknown"] };
    expect(states[truth(kept)]).toContain((await ask("van-unread", "status")).state);
    const each = kept.fence.stretches.map((one) => truth({ ...kept, fence: { ...kept.fence, stretches: [one] } }));
    const zones = await ask("van-unread", "zones");
    const wests = kept.fence.stretches.filter((_, index) => each[index]).map(([west]) => west);
    expect(zones === "error" ? zones : zones.map(({ properties }) => properties.west)).toEqual(
      each.includes("error") ? "error" : wests,
    );
  } finally {
    await pdp.close();
  }
}

test("the tracker agrees with the model through fixes, outages, readers, reloads and clock steps", async () => {
  const [directory, tally] = [folderWith({}), {}];
  await fc.assert(
    fc.asyncProperty(world, (given) => play(given, directory, tally)),
    { numRuns: RUNS, endOnFailure: true },
  );
  if (process.env.MODEL_RUNS) console.log(tally);
  // Every kind of answer must have been tried, and a gap must be the exception.
  for (const kind of ["true", "false", "error", "gap"]) expect(tally[kind]).toBeGreaterThan(10);
  expect(tally.gap).toBeLessThan(tally.true / 2);
}, 3_600_000);
