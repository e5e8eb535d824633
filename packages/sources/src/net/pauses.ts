import { createHash } from "node:crypto";
import { type Clock, type Host, monotonicTime, type Service } from "@geosapl/engine";
import { StatusError } from "./failure.ts";
import { originOf } from "./origin.ts";
import type { Target } from "./requests.ts";
import { type ResponseHeaders, retryAfterMs } from "./retry-after.ts";

/** With so many different requests refused, it is the caller that the server refuses. */
const REFUSALS_OF_ALL = 8;
const MOST_PAUSES = 10_000;

interface Pause {
  readonly status: number;
  /** Shared by the refused requests. If they took turns, each would renew the ban of the others. */
  until: number;
  readonly refused: Set<string>;
}

/** The pauses that servers have asked of one PDP. They outlast a poll, since each one-shot decision starts its own. */
export class Pauses implements Service {
  readonly #clock: Clock;
  readonly #byCaller = new Map<string, Pause>();

  constructor(host: Host) {
    this.#clock = host.clock;
  }

  /** Why a request must not be sent now, if it must not. */
  holding(target: Target): StatusError | undefined {
    if (this.#byCaller.size === 0) return undefined;
    const now = monotonicTime(this.#clock);
    const pause = this.#current(callerOf(target), now);
    const isHeld = pause && (pause.refused.size >= REFUSALS_OF_ALL || pause.refused.has(requestOf(target)));
    return isHeld ? new StatusError(target.url, pause.status, pause.until - now) : undefined;
  }

  /** Takes note of an answer that is no success, and gives its error. */
  refusal(target: Target, status: number, headers: ResponseHeaders): StatusError {
    const pauseMs = retryAfterMs(headers, this.#clock.now());
    if (pauseMs === 0) return new StatusError(target.url, status);
    const [caller, now] = [callerOf(target), monotonicTime(this.#clock)];
    const pause = this.#current(caller, now) ?? { status, until: now, refused: new Set() };
    pause.until = Math.max(pause.until, now + pauseMs);
    if (pause.refused.size < REFUSALS_OF_ALL) pause.refused.add(requestOf(target));
    this.#byCaller.set(caller, pause);
    if (this.#byCaller.size > MOST_PAUSES) this.#byCaller.delete(this.#byCaller.keys().next().value!);
    return new StatusError(target.url, status, pause.until - now);
  }

  close(): void {
    this.#byCaller.clear();
  }

  #current(caller: string, now: number): Pause | undefined {
    const pause = this.#byCaller.get(caller);
    if (pause && pause.until > now) return pause;
    this.#byCaller.delete(caller);
    return undefined;
  }
}

/** Any header may be a credential, and one caller's ban must not stop another. */
function callerOf({ url, headers = {}, certificate }: Target): string {
  const { accept, "accept-encoding": codings, "content-type": type, ...others } = headers;
  return digest([originOf(url), others, certificate?.cert]);
}

function requestOf({ url, method = "GET", body }: Target): string {
  return digest([method, url.href, body]);
}

function digest(parts: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("base64");
}
