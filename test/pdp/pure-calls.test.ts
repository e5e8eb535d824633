import { CallMemory } from "@geosapl/engine";
import { defineFunction, defineLibrary, param } from "@geosapl/pdp";
import { describe, expect, test, vi } from "vitest";
import { geo } from "../../packages/libraries/src/geo/index.ts";
import { ANYONE, circle, openPdp, sensors, verdictsOf } from "../support/pdp.ts";

/** `own.echo` gives its argument back. */
async function setUp(body, traits = { pure: true }, answer = (value) => value) {
  const sensor = sensors();
  const run = vi.fn(answer);
  const own = defineLibrary({
    name: "own",
    functions: [defineFunction({ name: "echo", parameters: [param.any("value")], run, ...traits })],
  });
  const pdp = await openPdp({ documents: [`policy "p" permit ${body}`], libraries: [sensor.library, own] });
  sensor.set("a", 0);
  return { sensor, run, pdp };
}

const about = (resource) => ({ ...ANYONE, resource });

describe("a pure call in a stream", () => {
  test.each([
    ["beside an attribute", '"a".<sensor.value> < own.echo(resource).limit;', 1],
    ["through a variable", 'var kept = own.echo(resource); "a".<sensor.value> < kept.limit;', 1],
    ["as an attribute's input", "own.echo(resource).name.<sensor.value> < 2;", 1],
    ["on a literal", '"a".<sensor.value> < own.echo({"at": [resource.limit]}).at[0];', 1],
    ["on a pure call", '"a".<sensor.value> < own.echo(own.echo(resource).limit);', 2],
    ["in a loop", '"a".<sensor.value> < (resource.* :: own.echo(@))[1];', 2],
  ])("is not repeated %s", async (_, body, calls) => {
    const { sensor, run, pdp } = await setUp(body);
    const verdicts = await verdictsOf(pdp.decide(about({ name: "a", limit: 2 })));
    for (const value of [1, 2, 3, 1]) sensor.set("a", value);
    expect([verdicts, run.mock.calls.length]).toEqual([["PERMIT", "DENY", "PERMIT"], calls]);
  });

  test("is repeated when its own attribute changes, and only then", async () => {
    const { sensor, run, pdp } = await setUp('"a".<sensor.value> < own.echo("limit".<sensor.value>);');
    sensor.set("limit", 5);
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    sensor.set("a", 1);
    sensor.set("limit", 1);
    sensor.set("a", 2);
    sensor.set("limit", 5);
    expect(verdicts).toEqual(["PERMIT", "DENY", "PERMIT"]);
    expect(run.mock.calls).toEqual([[5], [1], [5]]);
  });

  test("is shared by the streams with its arguments, and forgotten with the last", async () => {
    const { run, pdp } = await setUp('"a".<sensor.value> < own.echo(resource);');
    const open = (limit) => pdp.decide(about(limit)).subscribe(() => undefined);
    const stops = [1, 1, 2].map(open);
    stops[0]();
    stops.push(open(1));
    expect(run.mock.calls).toEqual([[1], [2]]);
    for (const stop of stops) stop();
    open(1);
    expect(run.mock.calls).toEqual([[1], [2], [1]]);
  });

  test("tells apart objects whose keys are in another order", async () => {
    const { pdp } = await setUp('own.echo(resource).*[0] == 1; "a".<sensor.value> == 0;');
    const verdicts = [await verdictsOf(pdp.decide(about({ a: 1, b: 2 })))];
    verdicts.push(await verdictsOf(pdp.decide(about({ b: 2, a: 1 }))));
    expect(verdicts).toEqual([["PERMIT"], ["DENY"]]);
  });

  test("is tried again after an error", async () => {
    const { sensor, run, pdp } = await setUp('"a".<sensor.value> < own.echo(resource);');
    run.mockImplementationOnce(() => {
      throw new Error("out of time");
    });
    const verdicts = await verdictsOf(pdp.decide(about(5)));
    sensor.set("a", 1);
    expect(verdicts).toEqual(["INDETERMINATE", "PERMIT"]);
  });

  test("does not keep the object of a caller who asks once", async () => {
    const { pdp } = await setUp("own.echo(resource).limit == 1;");
    const question = about({ limit: 1 });
    await verdictsOf(pdp.decide(question));
    expect(pdp.decideOnceSync(question).decision).toBe("PERMIT");
    question.resource.limit = 2;
    expect(pdp.decideOnceSync(question).decision).toBe("DENY");
  });
});

test.each([{}, { volatile: true, pure: true }])("a user's function with %j is asked each time", async (traits) => {
  let limit = 5;
  const { sensor, pdp } = await setUp('"a".<sensor.value> < math.abs(own.echo(subject));', traits, () => limit);
  const verdicts = await verdictsOf(pdp.decide(ANYONE));
  limit = 0;
  sensor.set("a", 1);
  expect(verdicts).toEqual(["PERMIT", "DENY"]);
});

test("a buffer round the fence that a subscription picks is computed once for all fixes and streams", async () => {
  const buffer = vi.spyOn(
    geo.functions.find(({ name }) => name === "buffer"),
    "run",
  );
  const sensor = sensors();
  const pdp = await openPdp({
    documents: ['policy "p" permit geo.within(subject.<sensor.value>, geo.buffer(fences[(resource)], 0.0005));'],
    fences: { door: circle(500) },
    libraries: [sensor.library],
  });
  const streams = [await verdictsOf(pdp.decide(ANYONE)), await verdictsOf(pdp.decide(ANYONE))];
  for (const lon of [8, 8.0102, 8.02]) sensor.set("anyone", { type: "Point", coordinates: [lon, 47] });
  expect(streams).toEqual(Array(2).fill(["PERMIT", "DENY"]));
  expect(buffer).toHaveBeenCalledTimes(1);
});

test("a full memory computes what it has no room for, until a holder leaves", () => {
  const memory = new CallMemory(150);
  const compute = vi.fn(([first]) => Array(100).fill(first));
  const call = { definition: {}, leastMs: 0, isForeign: [true], compute };
  const askTwice = (holder) => [1, 2].map(() => memory.resultOf(holder, call, [holder])[0]);
  expect([askTwice(1), askTwice(2)].flat()).toEqual([1, 1, 2, 2]);
  expect(compute).toHaveBeenCalledTimes(3);
  memory.release(1);
  askTwice(2);
  expect(compute).toHaveBeenCalledTimes(4);
});
