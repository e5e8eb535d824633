import { type Daemon, installed, startDaemon } from "./programs.ts";

/** For `skipIf(!hasNginx)`. */
export const hasNginx = installed("nginx");

/** Runs the folder's nginx.conf, which says `daemon off`, until the test ends. Resolves once its ports are open. */
export function startNginx(folder: string): Promise<Daemon> {
  const args = ["-p", ".", "-c", "nginx.conf", "-e", "stderr", "-g", "error_log stderr notice;"];
  // SIGKILL would leave the workers running.
  return startDaemon("nginx", args, { cwd: folder, ready: /start worker processes/, signal: "SIGTERM" });
}
