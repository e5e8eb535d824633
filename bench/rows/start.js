import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { brazil, counties } from "../support/data.js";
import { CLI, doorPolicy, doorRequest, program, withFolder } from "../support/folder.js";
import { duration } from "../support/row.js";
import { median } from "../support/timing.js";

const ROUNDS = 15;
const PERMIT = '{"decision":"PERMIT"}\n';

/** Nanoseconds from the start of a process to its exit. */
function time(args, expected) {
  const start = performance.now();
  // Variables such as NODE_EXTRA_CA_CERTS slow every start of Node, which would flatter the ratio.
  const output = execFileSync(process.execPath, args, { encoding: "utf8", env: {}, stdio: "pipe" });
  const elapsed = (performance.now() - start) * 1e6;
  assert.equal(output, expected);
  return elapsed;
}

function measureFence(name, fence, position) {
  return withFolder({ "door.sapl": doorPolicy(0), "fences/area.geojson": JSON.stringify(fence) }, (directory) => {
    const request = doorRequest(0, position);
    const flags = Object.entries(request).flatMap(([part, value]) => [`--${part}`, JSON.stringify(value)]);
    const rounds = Array.from({ length: ROUNDS }, () => ({
      bare: time(["-e", "0"], ""),
      embedded: time([program("first-decision"), directory, JSON.stringify(request)], PERMIT),
      CLI: time([CLI, "decide-once", "--dir", directory, ...flags], PERMIT),
    }));
    const typical = (way) => median(rounds.map((round) => round[way]));
    return ["embedded", "CLI"].map((way) => ({
      work: `Start, load ${name}, decide: ${way}`,
      ours: duration(typical(way)),
      beside: `\`node -e 0\`: ${duration(typical("bare"))}`,
      value: typical(way) / typical("bare"),
      unit: "× the time",
      atMost: 4,
    }));
  });
}

export async function measure() {
  const losAngeles = counties().features.find(({ id }) => id === "06037");
  return [
    ...(await measureFence("a county", losAngeles, [-118.24, 34.05])),
    ...(await measureFence("and repair Brazil", brazil(), [-47.9, -15.8])),
  ];
}
