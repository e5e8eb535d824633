import { once } from "node:events";
import { URL } from "node:url";
import { Worker } from "node:worker_threads";
import { patience, until, Violation } from "./waiting.js";

/**
 * A proxy on loopback between the PDP and its broker, which can hold back what the broker sends. It has a thread of its
 * own, so that the network goes on while the PDP's event loop stands still.
 */
export class Line {
  #thread;

  static async start(brokerPort) {
    const thread = new Worker(new URL("line-thread.js", import.meta.url), { workerData: brokerPort });
    const [port] = await once(thread, "message");
    return new Line(thread, port);
  }

  constructor(thread, port) {
    this.#thread = thread;
    this.port = port;
  }

  /** Holds all back from now on. Resolves when the PDP has read the last packet that it will get. */
  cut() {
    return this.#ask("cut");
  }

  /** Call it once a step. It hands on what came before the last `steps` calls, and holds the rest back. */
  delay(steps) {
    return this.#ask("delay", steps);
  }

  release() {
    return this.#ask("release");
  }

  /** Blocks this thread until the broker has taken the messages, each a topic, a payload and options. */
  publishBlocking(messages) {
    const done = new Int32Array(new SharedArrayBuffer(4));
    this.#thread.postMessage(["publish", { messages, done }]);
    if (Atomics.wait(done, 0, 0, patience.ms) === "timed-out") throw new Violation("the broker took no messages");
  }

  async close() {
    await this.#thread.terminate();
  }

  async #ask(command, argument) {
    let isDone = false;
    this.#thread.once("message", () => (isDone = true)).postMessage([command, argument]);
    await until(() => isDone, "the PDP does not read its connection");
  }
}
