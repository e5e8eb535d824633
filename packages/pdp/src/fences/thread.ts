import { once } from "node:events";
import { existsSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { type Json, messageOf } from "@geosapl/engine";
import { type Diagnostic, diagnoseFile, PolicyError } from "@geosapl/language";
import { fromPieces, type Piece } from "./pieces.ts";
import { readFenceFile } from "./read-fence.ts";

export interface Task {
  readonly bytes: Uint8Array;
  readonly file: string;
}

export type Answer = { pieces: Piece[]; warnings: Diagnostic[] } | { errors: readonly Diagnostic[] };

/** A smaller file is read sooner than a thread starts. */
const LEAST_BYTES = 64 * 1024;

/** Reads fence files off the event loop, one at a time, so that decisions go on meanwhile. */
export class FenceThread {
  #worker: Worker | undefined;

  /** Like `readFenceFile`. Rejects with a PolicyError. */
  async read(bytes: Uint8Array, file: string, warnings: Diagnostic[]): Promise<Json> {
    const worker = bytes.length < LEAST_BYTES ? undefined : (this.#worker ??= startWorker());
    if (!worker) return readFenceFile(bytes, file, warnings);
    worker.postMessage({ bytes, file } satisfies Task);
    const [answer] = (await once(worker, "message").catch((cause: unknown) => {
      this.stop();
      const message = `cannot read this file: ${messageOf(cause)}`;
      throw new PolicyError([diagnoseFile(file, { code: "UNREADABLE", message })]);
    })) as [Answer];
    if ("errors" in answer) throw new PolicyError(answer.errors);
    warnings.push(...answer.warnings);
    return fromPieces(answer.pieces);
  }

  stop(): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
  }
}

/** Undefined if a program's bundler has left the worker's file behind, or Node's permission model allows no thread. */
function startWorker(): Worker | undefined {
  try {
    const entry = new URL("fence-worker.js", import.meta.url);
    // The program's own flags and preloads are not for this thread.
    return existsSync(entry) ? new Worker(entry, { execArgv: [], env: {} }) : undefined;
  } catch {
    return undefined;
  }
}
