import assert from "node:assert/strict";

const ROUNDS = 21;
const WARM_UP_ROUNDS = 4;
const ROUND_MS = 40;

export function median(values) {
  return values.toSorted((first, second) => first - second)[values.length >> 1];
}

/** Throws unless all contenders give the same answer for each input, and the answers are not all alike. */
export function checkAgreement(contenders, inputs) {
  const [[, first], ...others] = Object.entries(contenders);
  const expected = inputs.map((input) => first(input));
  assert(new Set(expected.map(String)).size > 1, "every input has the same answer");
  for (const [name, work] of others) {
    inputs.forEach((input, index) => assert.deepEqual(work(input), expected[index], `${name}, input ${index}`));
  }
}

/** The median nanoseconds a call of each contender. They take turns, and each goes round and round the inputs. */
export function race(contenders, inputs) {
  const runners = Object.entries(contenders).map(([name, work]) => ({ name, time: timerFor(work, inputs), times: [] }));
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { time, times } of runners) {
      const nanoseconds = time();
      if (round >= 0) times.push(nanoseconds);
    }
  }
  return Object.fromEntries(runners.map(({ name, times }) => [name, median(times)]));
}

function timerFor(work, inputs) {
  // A loop of its own for each contender, since V8 would tune a shared one for whoever came first.
  const loop = new Function(
    "work, inputs, start, count",
    `let hits = 0; // ${Math.random()}
    for (let done = 0, at = start; done < count; done++, at = at + 1 === inputs.length ? 0 : at + 1) {
      if (work(inputs[at])) hits++;
    }
    return hits;`,
  );
  let start = 0;
  let count = 1;
  return () => {
    for (;;) {
      const before = performance.now();
      loop(work, inputs, start, count);
      const elapsedMs = performance.now() - before;
      start = (start + count) % inputs.length;
      if (elapsedMs >= ROUND_MS) return (elapsedMs * 1e6) / count;
      count *= 2;
    }
  };
}
