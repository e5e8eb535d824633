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
  return { between, pick, shuffle, chance: (share) => next() < share };
}
