import { expect, test } from "vitest";
import { VirtualClock } from "./clock.ts";

test.each([new Date(), "5000", NaN, Infinity])("a virtual clock refuses %s as a time", (time) => {
  const clock = new VirtualClock(7);
  expect(() => new VirtualClock(time)).toThrow(TypeError);
  expect(() => clock.advance(time)).toThrow(TypeError);
  expect(() => clock.advanceTo(time)).toThrow(TypeError);
  expect(clock.now()).toBe(7);
});

test("each of many timers fires at its own time, and those of one time in the order in which they were set", () => {
  const clock = new VirtualClock();
  const fired = [];
  const timers = Array.from({ length: 24_000 }, (_, index) => ({ index, at: 1 + ((index * 7919) % 1000) }));
  const cancels = timers.map(({ index, at }) => clock.schedule(at, () => fired.push({ index, at: clock.now() })));
  for (let index = 0; index < cancels.length; index += 3) cancels[index]();
  expect([clock.pending, clock.nextDueAt]).toEqual([16_000, 1]);

  clock.advance(600);
  const due = timers.filter(({ index, at }) => index % 3 > 0 && at <= 600);
  expect(fired).toEqual(due.sort((first, second) => first.at - second.at));
  expect([clock.pending, clock.nextDueAt]).toEqual([16_000 - due.length, 601]);
});
