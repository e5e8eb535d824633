/** Starts a clock of this process's CPU time, which a busy machine does not stretch. It gives milliseconds. */
export function stopwatch() {
  const [start, before] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(before);
    // CPU time also counts the collector's threads.
    return Math.min(performance.now() - start, (user + system) / 1000);
  };
}

let isAside = false;
let asideMs = 0;

/** The time of all that has run `aside` so far. */
export const timeAside = () => asideMs;

export function aside(work) {
  if (isAside) return work();
  const elapsed = stopwatch();
  isAside = true;
  try {
    return work();
  } finally {
    isAside = false;
    asideMs += elapsed();
  }
}
