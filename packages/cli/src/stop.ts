const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const GRACE_MS = 2000;

/** For a command that runs until it is stopped: aborts on SIGINT or SIGTERM. A second signal kills the process. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => {
    for (const name of SIGNALS) process.off(name, stop);
    // A reader that takes no more output must not hold the process.
    setTimeout(() => process.exit(0), GRACE_MS).unref();
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, stop);
  return controller.signal;
}
