// Where a reader follows one page: a folder with the package installed, terminals, and perhaps a broker.
import { type ChildProcess, spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { vi } from "vitest";
import { ROOT } from "../support/cli.ts";
import { type Mosquitto, startMosquitto } from "../support/mosquitto.ts";
import { keepsPromise, type Step } from "./steps.ts";

/** What examples import beside geosapl. */
const PACKAGES = ["express", "fastify", "hono", "ws"];
const SUBSCRIBED = /^\d+: \S+ [012] \S+$/m;
const PATIENCE = { timeout: 90_000, interval: 20 };

// Below the ports that the system hands out, so that no other test takes one between the probe and its use.
let nextPort = randomInt(10_000, 30_000);

async function unusedPort(): Promise<number> {
  const port = nextPort++;
  const probe = createServer().listen(port, "127.0.0.1");
  try {
    await once(probe, "listening");
  } catch {
    return unusedPort();
  }
  await once(probe.close(), "close");
  return port;
}

export class Desk {
  readonly #home = realpathSync(mkdtempSync(join(tmpdir(), "geosapl-docs-")));
  readonly folder = join(this.#home, "project");
  readonly #running = new Set<ChildProcess>();
  /** What all terminals have shown. */
  readonly #lines: string[] = [];
  #ports: Record<string, number> = {};
  #broker?: Mosquitto;
  /** How much of the broker's log is about programs that have been ended. */
  #logRead = 0;

  async open({ inClone, withBroker }: { inClone: boolean; withBroker: boolean }): Promise<void> {
    if (withBroker) this.#broker = await startMosquitto();
    const mqtt = this.#broker?.port ?? (await unusedPort());
    this.#ports = { 1883: mqtt, 8080: await unusedPort(), 8090: await unusedPort() };

    for (const folder of ["project", "bin", "node_modules"]) mkdirSync(join(this.#home, folder));
    symlinkSync(ROOT, join(this.#home, "node_modules/geosapl"));
    for (const name of PACKAGES) symlinkSync(join(ROOT, "node_modules", name), join(this.#home, "node_modules", name));
    if (inClone) {
      for (const name of ["policies", "examples"])
        cpSync(join(ROOT, name), join(this.folder, name), { recursive: true });
      symlinkSync(join(ROOT, "dist"), join(this.folder, "dist"));
    }

    symlinkSync(process.execPath, join(this.#home, "bin/node"));
    const commands = {
      geosapl: `exec node "${join(ROOT, "dist/cli.js")}" "$@"`,
      // The real one would ask a registry for what it does not find.
      npx: 'exec "$@"',
      mosquitto_pub: `PATH="\${PATH#*:}" exec mosquitto_pub -h 127.0.0.1 -p ${mqtt} "$@"`,
    };
    for (const [name, script] of Object.entries(commands)) {
      writeFileSync(join(this.#home, "bin", name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    }
    writeFileSync(join(this.#home, "shell"), "");
  }

  save(file: string, text: string): void {
    mkdirSync(dirname(join(this.folder, file)), { recursive: true });
    writeFileSync(join(this.folder, file), `${text}\n`);
  }

  /** Types a command, and waits as a reader would: for its end or its first sign of life, then for what was promised. */
  async run({ command, promised, exitCode, keepsRunning }: Step): Promise<void> {
    // A message that is not retained would be lost on a machine that is slow to subscribe.
    if (/^mosquitto_pub (?!.*-r )/.test(command) && this.#running.size > 0) {
      await vi.waitUntil(() => SUBSCRIBED.test(this.#broker!.log().slice(this.#logRead)), PATIENCE);
    }

    const from = this.#lines.length;
    const own: string[] = [];
    const child = this.#start(command, keepsRunning);
    let ending: number | string | undefined;
    child.once("close", (code, signal) => (ending = code ?? signal!));
    createInterface(child.stdout!).on("line", (line) => {
      own.push(line);
      this.#lines.push(line);
    });
    const fault = (problem: string) =>
      new Error([`$ ${command}`, ...this.#lines.slice(from), `... ${problem}`].join("\n"));
    const waitUntil = (condition: () => boolean, problem: string) =>
      vi.waitUntil(condition, PATIENCE).catch(() => Promise.reject(fault(problem)));

    // A server names its address once it listens.
    const isUp = () => own.some((line) => promised.length > 0 || /https?:\/\/|"decision"/.test(line));
    await waitUntil(() => ending !== undefined || (keepsRunning && isUp()), "is still awaited");
    if (ending !== undefined && (keepsRunning || ending !== exitCode)) throw fault(`ended with ${ending}`);

    const isKept = () => keepsPromise(promised.map(this.#withPorts), this.#lines.slice(from));
    const problem = `did not print:\n${promised.join("\n")}`;
    await waitUntil(() => isKept() || this.#running.size === 0, problem);
    if (!isKept()) throw fault(problem);
  }

  /** Ends all that still runs. */
  async interrupt(): Promise<void> {
    await Promise.all(
      [...this.#running].map((child) => {
        try {
          process.kill(-child.pid!, "SIGKILL");
        } catch {
          // It has just ended by itself.
        }
        return once(child, "close");
      }),
    );
    this.#logRead = this.#broker?.log().length ?? 0;
  }

  async close(): Promise<void> {
    await this.interrupt();
    await this.#broker?.stop();
    rmSync(this.#home, { recursive: true, force: true });
  }

  readonly #withPorts = (text: string): string =>
    text.replace(/(?<=(?:127\.0\.0\.1|localhost):)\d+/g, (port) => String(this.#ports[port] ?? port));

  #start(command: string, keepsRunning: boolean): ChildProcess {
    // Each command has a shell of its own, and hands its variables and its folder on to the next.
    const state = join(this.#home, "shell");
    const handOn = keepsRunning ? "wait" : `{ export -p; printf 'cd %q\\n' "$PWD"; } > "${state}"`;
    const script = ["exec 2>&1", "set -ao pipefail", readFileSync(state, "utf8"), this.#withPorts(command)];
    const child = spawn("bash", ["-c", [...script, `status=$?; ${handOn}; exit $status`].join("\n")], {
      cwd: this.folder,
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
      env: {
        HOME: this.#home,
        PATH: [join(this.#home, "bin"), process.env.PATH].join(delimiter),
        NODE_OPTIONS: `--import=${new URL("move-ports.js", import.meta.url).href}`,
        MOVED_PORTS: JSON.stringify(this.#ports),
      },
    });
    this.#running.add(child);
    return child.once("close", () => this.#running.delete(child));
  }
}
