import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const LOOK_INTERVAL_MS = 300;
const IS_INPUT = /\.sapl(test)?$|\.json$|(^|[\\/])fences[\\/]/i;

/** Calls `run` now, and whenever the policies, tests, settings or fences under the folders have changed and settled. */
export async function repeatOnChange(
  folders: readonly string[],
  signal: AbortSignal,
  run: () => Promise<void>,
): Promise<void> {
  // Polled, as a policy folder is: file events are lost on network mounts and when an editor replaces a file.
  const look = async (): Promise<string> => (await Promise.all(folders.map((folder) => stampOf(folder)))).join();
  let lastSeen = await look();
  let lastRun: string | undefined;
  while (!signal.aborted) {
    const stamp = await look();
    if (stamp === lastSeen && stamp !== lastRun) {
      lastRun = stamp;
      await run();
    }
    lastSeen = stamp;
    await sleep(LOOK_INTERVAL_MS, undefined, { signal }).catch(() => undefined);
  }
}

/** What cannot be read is left out: the run reports it. */
async function stampOf(folder: string, ancestors: readonly string[] = []): Promise<string> {
  const real = await realpath(folder).catch(() => folder);
  // A link may lead back up.
  if (ancestors.includes(real)) return "";
  let stamp = "";
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    const path = join(folder, entry.name);
    const target = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
    if (target.isDirectory()) stamp += await stampOf(path, [...ancestors, real]);
    else if (IS_INPUT.test(path)) {
      const info = await stat(path).catch(() => undefined);
      stamp += `${path} ${info?.size} ${info?.ctimeMs}\n`;
    }
  }
  return stamp;
}
