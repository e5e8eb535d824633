import { describe, expect, test } from "vitest";
import { allTrials } from "./catalogue.js";
import { trials as faulty } from "./faulty-trials.js";
import { CAPS, tryUnderCaps } from "./under-caps.js";

const TIME_OUT_MS = (CAPS.ordinary.seconds + 10) * 1000;

// `npm run limits` runs the others too.
const quick = (await allTrials()).filter(({ trial }) => !trial.large && !trial.slow);

test.each(quick.map((entry) => [entry.trial.name, entry]))(
  "%s",
  async (_, { module, trial }) => expect((await tryUnderCaps(module, trial)).faults).toEqual([]),
  TIME_OUT_MS,
);

describe("a trial fails", () => {
  const module = new URL("faulty-trials.js", import.meta.url).href;
  test.each(faulty.map((trial) => [trial.name, trial]))("%s", async (_, trial) => {
    const { faults } = await tryUnderCaps(module, trial, { ...CAPS.ordinary, ...trial.caps });
    expect(faults).toEqual([expect.stringContaining(trial.fault)]);
  });
});
