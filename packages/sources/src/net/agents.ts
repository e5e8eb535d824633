import type { Cancel, Clock } from "@geosapl/engine";
import { Agent, type buildConnector } from "undici";
import { type Access, connectorFor } from "./connect.ts";

const CONNECT_TIMEOUT_MS = 10_000;

/** Pools of connections. Requests share one only if they trust, present and pass through the same. */
export class Agents {
  readonly #agents = new Map<string, Agent>();
  readonly #connecting = new Set<Cancel>();
  #isClosed = false;

  constructor(private readonly clock: Clock) {}

  for({ ca, certificate, proxy }: Access): Agent {
    if (this.#isClosed) throw new Error("the PDP is closed");
    const access = { ca, certificate, proxy };
    const key = JSON.stringify(access);
    let agent = this.#agents.get(key);
    if (!agent) {
      agent = new Agent({ connect: this.#connector(access), headersTimeout: 0, bodyTimeout: 0 });
      this.#agents.set(key, agent);
    }
    return agent;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const closing = [...this.#agents.values()].map((agent) => agent.destroy());
    for (const cancel of this.#connecting) cancel();
    await Promise.all(closing);
  }

  // undici does not end a socket that is still connecting, neither on abort nor on destroy.
  #connector(access: Access): buildConnector.connector {
    const connect = connectorFor(access);
    return ({ protocol, host }, callback) => {
      let timeout: Error | undefined;
      const cancelTimer = this.clock.schedule(CONNECT_TIMEOUT_MS, () => {
        timeout = new Error(`no connection within ${CONNECT_TIMEOUT_MS} ms`);
        cancel();
      });
      const cancel = connect(new URL(`${protocol}//${host!}`), (outcome) => {
        cancelTimer();
        this.#connecting.delete(cancel);
        if (outcome instanceof Error) callback(timeout ?? outcome, null);
        else callback(null, outcome.on("error", keepResetAnError));
      });
      this.#connecting.add(cancel);
    };
  }
}

/** undici takes ECONNRESET for the end of a body that has no length. RFC 9112 §8 calls such a body incomplete. */
function keepResetAnError(cause: NodeJS.ErrnoException): void {
  if (cause.code === "ECONNRESET") cause.code = "EPIPE";
}
