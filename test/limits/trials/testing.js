import { join } from "node:path";
import { listed, MIB, nest, padded, PERMIT, write } from "../inputs.js";
import { command } from "../product.js";

const scenario = (subject, steps = "") =>
  `requirement "r" { given - configuration "." scenario "s" when ${subject} attempts "a" on "r" expect permit ${steps}; }`;
const withTest = (folder, test, policy = PERMIT) => write(folder, { "p.sapl": policy, "p.sapltest": test });
const runTests = (folder) => command(["test", "--dir", folder, "--no-html"]);

const withTrack = (folder, track) =>
  write(folder, { "p.sapl": `${PERMIT}{"mqtt": "truck"}.<location.position> != 0;`, "track.txt": track });
const replay =
  (...flags) =>
  (folder) =>
    command(["replay", join(folder, "track.txt"), "--dir", folder, "-s", "s", "-a", "a", "-r", "r", ...flags]);

const START = 1_700_000_000;
const record = (extra) => `{"_type":"location","tst":${START},"lon":1,"lat":2,"extra":${extra}}`;
const csv = (count, timeOf) => listed("time,lon,lat\n", count, (n) => `${timeOf(n)},1,2`, "\n", "\n");

export const trials = [
  {
    name: "Bytes of a test file",
    within: 2 * MIB,
    past: [2 * MIB + 1, 200 * MIB],
    refusal: /[28] MiB/,
    input: (bytes, folder) => withTest(folder, padded(scenario(1), bytes)),
    use: runTests,
  },
  {
    name: "Levels of a test file",
    within: 500,
    past: [501, 500_000],
    refusal: /500 levels/,
    input: (levels, folder) => withTest(folder, scenario(nest("[", "1", "]", levels))),
    use: runTests,
  },
  {
    name: "Days that pass in a test's step",
    within: 366,
    past: [367, 100_000_000],
    refusal: /366 days/,
    input: (days, folder) => withTest(folder, scenario(1, `then - time passes "P${days}D" expect unchanged`)),
    use: runTests,
  },
  {
    name: "Evaluations of a scenario",
    slow: true,
    within: 1,
    past: [366],
    refusal: /200000 evaluations/,
    input: (days, folder) =>
      withTest(folder, scenario(1, `then - time passes "P${days}D" expect unchanged`), `${PERMIT}<time.now> != 0;`),
    use: runTests,
  },
  {
    name: "Characters of a track's record",
    within: MIB - 100,
    past: [MIB + 1, 100 * MIB],
    refusal: /1048576/,
    input: (length, folder) => withTrack(folder, record(`"${"x".repeat(length)}"`)),
    use: replay(),
  },
  {
    name: "Levels of a track's JSON",
    within: 63,
    past: [65, 400_000],
    refusal: /64/,
    input: (levels, folder) => withTrack(folder, record(nest("[", "", "]", levels))),
    use: replay(),
  },
  {
    name: "Rows down to a track's header",
    within: 100,
    past: [101, 1_000_000],
    refusal: /longitude/,
    input: (rows, folder) => withTrack(folder, ["note\n".repeat(rows - 1), ...csv(1, () => START)]),
    use: replay(),
  },
  {
    name: "Positions in a track's GeoJSON line",
    large: true,
    within: 4_000_000,
    past: [4_000_001],
    refusal: /4000000/,
    input: (count, folder) =>
      withTrack(folder, [
        ...listed('{"type":"Feature","geometry":{"type":"LineString","coordinates":[', count, () => "[1,2]", ",", "]}"),
        ...listed(',"properties":{"coordTimes":[', count, (n) => START + n, ",", "]}}"),
      ]),
    use: replay(),
  },
  {
    name: "Fixes in the window of location.track",
    slow: true,
    within: 10_000,
    past: [10_001],
    refusal: /INDETERMINATE/,
    input: (count, folder) =>
      write(folder, {
        "p.sapl": `${PERMIT}{"mqtt": "truck"}.<location.track(86400000)> != 0;`,
        "track.txt": csv(count, (n) => START + n),
      }),
    use: async (folder) => {
      const timeline = await replay()(folder);
      if (timeline.includes("INDETERMINATE")) throw new Error(timeline);
    },
  },
  {
    name: "Points of a track that is sorted",
    large: true,
    within: 5_000_000,
    past: [5_000_001],
    refusal: /5000000/,
    input: (count, folder) =>
      withTrack(
        folder,
        csv(count, (n) => START - n),
      ),
    use: replay("--out-of-order", "sort"),
  },
];
