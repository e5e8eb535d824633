import type { ServerResponse } from "node:http";
import type { Cancel } from "@geosapl/engine";
import { hasLeft } from "./call.ts";
import { type Memory, SMALL_BYTES } from "./memory.ts";
import type { Slicer } from "./slicer.ts";

interface Pipeline {
  readonly lane: (step: () => void) => void;
  /** For each request that waits, what frees its memory. */
  readonly waiting: Set<Cancel>;
}

/** Serves a small request at once. Those that are large, or share their connection with others, take turns. */
export class Pipelines {
  readonly #pipelines = new WeakMap<object, Pipeline>();
  readonly #servedInTurn = new Set<object>();
  /** The last request of each connection that was not answered at once. */
  readonly #slow = new WeakMap<object, ServerResponse>();

  constructor(
    private readonly memory: Memory,
    private readonly slicer: Slicer,
  ) {}

  /** Calls `serve`, now or later, unless the client leaves first. Throws if there is no room to wait. */
  admit(response: ServerResponse, body: string, serve: () => void): void {
    if (!this.#isPipelined(response) && body.length <= SMALL_BYTES) {
      this.#serve(response, serve);
      return;
    }
    const free = this.memory.reserve(0, SMALL_BYTES + 2 * body.length);
    const { socket } = response.req;
    const { lane, waiting } = this.#pipelineOf(socket);
    waiting.add(free);
    const step = (): void => {
      const isGone = hasLeft({ response });
      // Decided now, its answer would grow old behind the other, or never be sent.
      if (!isGone && response.socket === null && this.#slow.get(socket)?.writableEnded === false) {
        this.#noteSlow(response);
        // Node is in the middle of handing over the socket.
        response.once("socket", () => process.nextTick(lane, step));
        return;
      }
      if (waiting.delete(free)) free();
      if (!isGone) this.#serve(response, serve);
    };
    lane(step);
  }

  #serve(response: ServerResponse, serve: () => void): void {
    serve();
    // One that had to wait for its turn has been noted, and others may stand behind it.
    if (!response.writableEnded && this.#slow.get(response.req.socket)?.writableEnded !== false) {
      this.#noteSlow(response);
    }
  }

  #noteSlow(response: ServerResponse): void {
    const { socket } = response.req;
    this.#slow.set(socket, response);
    response.once("close", () => {
      if (this.#slow.get(socket) === response) this.#slow.delete(socket);
    });
  }

  /** Whether it is queued behind another request of its connection, or follows one in this turn of the event loop. */
  #isPipelined({ socket }: ServerResponse): boolean {
    if (socket === null || this.#servedInTurn.has(socket)) return true;
    if (this.#servedInTurn.size === 0) setImmediate(() => this.#servedInTurn.clear());
    this.#servedInTurn.add(socket);
    return false;
  }

  /** Node hands over all requests that came in one piece at once, so those of a connection share a lane. */
  #pipelineOf(socket: ServerResponse["req"]["socket"]): Pipeline {
    const known = this.#pipelines.get(socket);
    if (known) return known;
    const pipeline: Pipeline = { lane: this.slicer.lane(), waiting: new Set() };
    this.#pipelines.set(socket, pipeline);
    // A response that is queued hears nothing of this.
    socket.once("close", () => {
      for (const free of pipeline.waiting) free();
      pipeline.waiting.clear();
    });
    return pipeline;
  }
}
