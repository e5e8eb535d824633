import { execFile } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { connectAsync } from "mqtt";
import { startMosquitto } from "../../bench/support/fleet/mosquitto.js";

export async function connectPublisher(port) {
  const options = { protocolVersion: 5, keepalive: 0, reconnectPeriod: 0, log() {} };
  const client = await connectAsync({ host: "127.0.0.1", port, ...options });
  // A kill resets the connection. Any other loss stops the markers, and so the run.
  client.on("error", () => undefined).stream.setNoDelay(true);
  return client;
}

/** Mosquitto, and the one connection on which all is published, so that all arrives in order. */
export class Broker {
  /** For how many connections it has said that it drops messages. */
  overflows = 0;
  #child;
  #client;
  #gathered;

  /** The port is below those that the system hands out, so that nobody gets it while the broker is dead. */
  static async start(maxQueued) {
    for (let attempt = 1; ; attempt++) {
      const broker = new Broker(randomInt(20_000, 30_000), maxQueued);
      try {
        await broker.restart();
        return broker;
      } catch (cause) {
        if (attempt === 5) throw cause;
      }
    }
  }

  constructor(port, maxQueued) {
    Object.assign(this, { port, maxQueued });
  }

  publish(topic, payload, options) {
    if (this.#gathered) this.#gathered.push([topic, payload, options]);
    else this.#client.publish(topic, payload, options);
  }

  /** Gives the messages that `act` publishes, which are not sent. */
  gather(act) {
    const messages = (this.#gathered = []);
    act();
    this.#gathered = undefined;
    return messages;
  }

  /** Resolves when the broker has all that was published. */
  async flush() {
    await this.#client.publishAsync("flush", "", { qos: 1 });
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
    this.#child = (await startMosquitto(this.port, this.maxQueued)).child;
    const log = createInterface({ input: this.#child.stderr });
    log.on("line", (line) => line.includes("messages are being dropped") && this.overflows++);
    this.#client = await connectPublisher(this.port);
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
