import { type ChildProcess, execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { env, installed } from "./programs.ts";

/** For `describe.skipIf(!hasMosquitto)`. */
export const hasMosquitto = installed("mosquitto", "mosquitto_passwd", "mosquitto_pub", "openssl");

export interface MosquittoOptions {
  /** Passwords by user name. If given, nobody else may connect. */
  users?: Record<string, string>;
  /** Serves TLS with a self-signed certificate for 127.0.0.1. */
  tls?: boolean;
  /** With `tls`: clients must show that same certificate. */
  requireCertificate?: boolean;
  /** More lines for mosquitto.conf. */
  config?: string[];
}

export interface PublishOptions {
  retain?: boolean;
  contentType?: string;
}

export interface Mosquitto {
  readonly port: number;
  /** PEM files, which exist with `tls` while the broker runs. */
  readonly certificateFile: string;
  readonly keyFile: string;
  /** All that the broker has logged, subscriptions included. */
  log(): string;
  /** Resolves once the broker has the message. */
  publish(topic: string, payload: string | Buffer, options?: PublishOptions): Promise<void>;
  /** Freezes the broker with its sockets open. */
  hang(): void;
  resume(): void;
  /** Kills the broker. Retained messages are lost. */
  stop(): Promise<void>;
  /** Starts it again on the same port, whether it runs or not. */
  restart(): Promise<void>;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a real broker on a free loopback port. The caller must `stop` it. */
export async function startMosquitto(options: MosquittoOptions = {}): Promise<Mosquitto> {
  const folder = mkdtempSync(join(tmpdir(), "geosapl-mosquitto-"));
  const [configFile, passwordFile, certificateFile, keyFile] = ["mosquitto.conf", "users", "cert.pem", "key.pem"].map(
    (name) => join(folder, name),
  ) as [string, string, string, string];
  const users = Object.entries(options.users ?? {});

  const config = [`user ${userInfo().username}`, "log_dest stderr", `allow_anonymous ${users.length === 0}`];
  config.push(...["error", "warning", "notice", "information", "subscribe", "unsubscribe"].map((t) => `log_type ${t}`));
  if (users.length > 0) {
    writeFileSync(passwordFile, "", { mode: 0o600 });
    for (const user of users) execFileSync("mosquitto_passwd", ["-b", passwordFile, ...user], { env });
    config.push(`password_file ${passwordFile}`);
  }
  if (options.tls) {
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=broker";
    const outputs = ["-keyout", keyFile, "-out", certificateFile];
    execFileSync("openssl", [...request.split(" "), "-addext", "subjectAltName=IP:127.0.0.1", ...outputs], {
      stdio: "pipe",
    });
    config.push(`cafile ${certificateFile}`, `certfile ${certificateFile}`, `keyfile ${keyFile}`);
    config.push(`require_certificate ${options.requireCertificate ?? false}`);
  }
  config.push(...(options.config ?? []));

  const files = readdirSync(folder).map((name) => [join(folder, name), readFileSync(join(folder, name))] as const);
  let port = 0;
  let child: ChildProcess | undefined;
  let log = "";

  const start = (): Promise<void> =>
    new Promise((resolve, reject) => {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      for (const [file, content] of files) writeFileSync(file, content, { mode: 0o600 });
      writeFileSync(configFile, [`listener ${port} 127.0.0.1`, ...config, ""].join("\n"));
      const from = log.length;
      const started = (child = spawn("mosquitto", ["-c", configFile], { env, stdio: ["ignore", "ignore", "pipe"] }));
      let ready = false;
      started.stderr.on("data", (chunk: Buffer) => {
        log += chunk.toString();
        ready ||= / running$/m.test(log.slice(from));
        if (ready) resolve();
      });
      started.once("close", () => {
        child = undefined;
        rmSync(folder, { recursive: true, force: true });
        reject(new Error(`Mosquitto did not start:\n${log.slice(from)}`));
      });
    });

  const stop = async (): Promise<void> => {
    if (!child) return;
    child.kill("SIGKILL");
    await once(child, "close");
  };

  // Another test may take the port before the broker does.
  for (let attempt = 1; ; attempt++) {
    port = await freePort();
    try {
      await start();
      break;
    } catch (cause) {
      if (attempt === 3) throw cause;
    }
  }

  return {
    port,
    certificateFile,
    keyFile,
    log: () => log,
    async publish(topic, payload, { retain, contentType } = {}) {
      const args = ["-h", "127.0.0.1", "-p", String(port), "-V", "5", "-q", "1", "-t", topic];
      args.push(payload.length === 0 ? "-n" : "-s");
      if (retain) args.push("-r");
      if (contentType) args.push("-D", "publish", "content-type", contentType);
      if (users[0]) args.push("-u", users[0][0], "-P", users[0][1]);
      if (options.tls) args.push("--cafile", certificateFile, "--cert", certificateFile, "--key", keyFile);
      const publishing = promisify(execFile)("mosquitto_pub", args, { env });
      if (payload.length > 0) publishing.child.stdin!.end(payload);
      await publishing;
    },
    hang: () => void child!.kill("SIGSTOP"),
    resume: () => void child!.kill("SIGCONT"),
    stop,
    async restart() {
      await stop();
      await start();
    },
  };
}
