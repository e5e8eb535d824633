import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A broker on loopback that delays no message, and drops none unless `maxQueued` is set. The caller must `stop` it. */
export async function startMosquitto(port, maxQueued = 0) {
  port ??= await freePort();
  const folder = mkdtempSync(join(tmpdir(), "geosapl-bench-"));
  const file = join(folder, "mosquitto.conf");
  const settings = [
    "allow_anonymous true",
    `max_queued_messages ${maxQueued}`,
    "set_tcp_nodelay true",
    "log_dest stderr",
  ];
  writeFileSync(file, [`listener ${port} 127.0.0.1`, ...settings, ""].join("\n"));
  const env = { ...process.env, PATH: [process.env.PATH, "/usr/sbin", "/opt/homebrew/sbin"].join(delimiter) };
  const broker = spawn("mosquitto", ["-c", file], { env, stdio: ["ignore", "ignore", "pipe"] });
  const stop = () => broker.kill("SIGKILL");
  const exit = () => process.exit(1);
  process.once("exit", stop).once("SIGTERM", exit);
  broker.once("close", () => process.off("exit", stop).off("SIGTERM", exit));
  try {
    await new Promise((resolve, reject) => {
      let log = "";
      broker.stderr.on("data", (chunk) => / running$/m.test((log += chunk)) && resolve());
      broker.on("error", (cause) => reject(new Error("mosquitto must be on the PATH", { cause })));
      broker.on("close", () => reject(new Error(`Mosquitto did not start:\n${log}`)));
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
  return { port, child: broker, stop };
}
