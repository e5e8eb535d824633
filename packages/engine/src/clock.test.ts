import { expect, test } from "vitest";
import { VirtualClock } from "./clock.ts";

test.each([new Date(), "5000", NaN, Infinity])("a virtual clock refuses %s as a time", (time) => {
  const clock = new VirtualClock(7);
  expect(() => new VirtualClock(time)).toThrow(TypeError);
  expect(() => clock.advance(time)).toThrow(TypeError);
  expect(() => clock.advanceTo(time)).toThrow(TypeError);
  expect(clock.now()).toBe(7);
});
