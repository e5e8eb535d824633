import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { joinOutages } from "./bursts.ts";

/** Digits are values and letters are faults. */
function play(burst: string) {
  let heard = "";
  const joined = joinOutages({
    message: (value) => (heard += String(value)),
    down: ({ message }) => (heard += message),
  });
  for (const part of burst) {
    if (/\d/.test(part)) joined.message(part, 0);
    else joined.down(new Error(part));
  }
  return { heard: () => heard, stop: joined.stop };
}

test.each([
  ["123", "123", "123"],
  ["1a23", "1a", "1a23"],
  ["abcd", "a", "a"],
  ["1a2b3c45", "1a", "1a45"],
])("of the burst %s, %s is heard at once and %s in the end", async (burst, atOnce, inTheEnd) => {
  const { heard } = play(burst);
  expect(heard()).toBe(atOnce);
  await nextTurn();
  expect(heard()).toBe(inTheEnd);
});

test("nothing is heard after it is stopped", async () => {
  const { heard, stop } = play("a1b2");
  stop();
  await nextTurn();
  expect(heard()).toBe("a");
});
