import { seededRandom } from "../../bench/support/data.js";

export function createDice(seed) {
  const next = seededRandom(seed);
  // The first numbers of a small seed are all near 0.
  for (let skipped = 0; skipped < 8; skipped++) next();
  const between = (least, most) => least + Math.floor(next() * (most - least + 1));
  const pick = (items) => items[between(0, items.length - 1)];
  const shuffle = (items) => {
    const left = [...items];
    return items.map(() => left.splice(between(0, left.length - 1), 1)[0]);
  };
  // Each part of a run has its own dice, so that the timing of one does not change the throws of another.
  const fork = () => createDice(between(1, 2 ** 30));
  return { between, pick, shuffle, fork, chance: (share) => next() < share };
}
