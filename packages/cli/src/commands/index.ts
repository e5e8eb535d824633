import type { Command } from "commander";

interface Entry {
  readonly summary: string;
  /** `define` adds the options and the action, which sets `process.exitCode` or throws. */
  readonly load: () => Promise<{ define: (command: Command) => void }>;
}

/** A command's file is imported only when it is asked for, so that no command slows the start of another. */
export const COMMANDS: Readonly<Record<string, Entry>> = {
  decide: { summary: "print a decision, and again each time it changes", load: () => import("./decide.ts") },
  "decide-once": { summary: "print one decision", load: () => import("./decide-once.ts") },
  check: { summary: "give one decision as the exit code", load: () => import("./check.ts") },
  test: { summary: "run the .sapltest files of a policy folder", load: () => import("./test.ts") },
  server: { summary: "serve decisions over HTTP", load: () => import("./server.ts") },
  replay: { summary: "run a recorded track through the policies", load: () => import("./replay.ts") },
  console: { summary: "show fences, devices and decisions on a map", load: () => import("./console.ts") },
  eval: { summary: "print the value of one expression", load: () => import("./eval.ts") },
  convert: { summary: "print a fence file in another format", load: () => import("./convert.ts") },
  lint: { summary: "report the errors and hazards of a policy folder", load: () => import("./lint.ts") },
  init: { summary: "write a starter policy folder with a test", load: () => import("./init.ts") },
  bundle: { summary: "make, sign and check policy bundles", load: () => import("./bundle.ts") },
  generate: { summary: "make an API key or a password for the server", load: () => import("./generate.ts") },
};
