import { timingSafeEqual } from "node:crypto";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import type { Argon2Hash } from "./hashes.ts";

// Inline, so that the sources and the bundle need no file of their own. A rejection ends the worker with an error.
const WORKER = `
const { parentPort, workerData } = require("node:worker_threads");
const { argon2id } = require(workerData);
parentPort.on("message", async (options) => parentPort.postMessage(await argon2id(options)));
`;
const IDLE_MS = 5000;

/** Computes Argon2 off the event loop, one hash at a time, in a thread that exists only while it is needed. */
export class Argon2Thread {
  #worker: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;

  async matches(password: string, { digest, ...costs }: Argon2Hash): Promise<boolean> {
    clearTimeout(this.#idle);
    this.#worker ??= new Worker(WORKER, {
      eval: true,
      execArgv: [],
      workerData: createRequire(import.meta.url).resolve("hash-wasm"),
    });
    const worker = this.#worker;
    worker.ref();
    try {
      const computed = await new Promise<Uint8Array>((resolve, reject) => {
        worker.on("message", resolve).on("error", reject);
        worker.on("exit", () => reject(new Error("the thread has stopped")));
        worker.postMessage({ ...costs, password, hashLength: digest.length, outputType: "binary" });
      });
      this.#idle = setTimeout(() => this.stop(), IDLE_MS).unref();
      return timingSafeEqual(computed, digest);
    } catch (cause) {
      this.stop();
      throw cause;
    } finally {
      for (const event of ["message", "error", "exit"]) worker.removeAllListeners(event);
      worker.unref();
    }
  }

  stop(): void {
    clearTimeout(this.#idle);
    void this.#worker?.terminate();
    this.#worker = undefined;
  }
}
