import { execFile } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { promisify } from "node:util";
import { connectAsync } from "mqtt";
import { startMosquitto } from "../../bench/support/fleet/mosquitto.js";

/** Mosquitto, and the one connection on which all is published, so that all arrives in order. */
export class Broker {
  #child;
  #client;

  /** The port is below those that the system hands out, so that nobody gets it while the broker is dead. */
  static async start() {
    for (let attempt = 1; ; attempt++) {
      const broker = new Broker(randomInt(20_000, 30_000));
      try {
        await broker.restart();
        return broker;
      } catch (cause) {
        if (attempt === 5) throw cause;
      }
    }
  }

  constructor(port) {
    this.port = port;
  }

  publish(topic, payload, options) {
    this.#client.publish(topic, payload, options);
  }

  /** Retained messages are lost. */
  async kill() {
    const child = this.#child;
    if (!child) return;
    this.#child = undefined;
    child.kill("SIGKILL");
    this.#client.end(true);
    await once(child, "close");
  }

  async restart() {
    await this.kill();
    this.#child = (await startMosquitto(this.port)).child;
    const options = { protocolVersion: 5, keepalive: 0, reconnectPeriod: 0, log() {} };
    this.#client = await connectAsync({ host: "127.0.0.1", port: this.port, ...options });
    // A kill resets the connection. Any other loss stops the markers, and so the run.
    this.#client.on("error", () => undefined).stream.setNoDelay(true);
  }

  /** Resolves when the process stands still, with its sockets open. */
  async freeze() {
    this.#child.kill("SIGSTOP");
    const state = () => promisify(execFile)("ps", ["-o", "state=", "-p", String(this.#child.pid)]);
    while (!(await state()).stdout.includes("T"));
  }

  thaw() {
    this.#child.kill("SIGCONT");
  }
}
