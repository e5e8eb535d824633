import { type Cancel, CodedError, ErrorValue, messageOf } from "@geosapl/engine";
import type { CatchUp, PayloadDetails, PositionListener, PositionRoute } from "../source.ts";
import type { Address } from "./address.ts";
import type { Progress } from "./progress.ts";
import type { Server } from "./server.ts";

/** One `watch` at a source, for one address or a filter. It holds nothing of a device. */
export class Subscription implements PositionListener {
  readers = 0;
  follows = 0;
  /** `receiving`: payloads come, but the source has not yet said that it is up. */
  #state: "connecting" | "receiving" | "up" | "down" | "closed" = "connecting";
  outage: ErrorValue | undefined;
  /** Set while its source is behind. */
  lag: ErrorValue | undefined;
  progress: Progress | undefined;
  hasBeenDown = false;
  #stop: Cancel | undefined;

  constructor(
    readonly server: Server,
    readonly connection: string,
    /** The one address that it hears, or a filter's text and test. */
    readonly target: Address | { readonly name: string; readonly matches: (address: string) => boolean },
  ) {}

  get isUp(): boolean {
    return this.#state === "up";
  }

  get isWorking(): boolean {
    return this.#state === "up" || this.#state === "receiving";
  }

  /** Throws what the source throws. */
  start(route: PositionRoute): void {
    const stop: unknown = route.watch(this);
    if (typeof stop !== "function")
      throw new TypeError("a position source's watch must return a function that stops it");
    this.#stop = stop as Cancel;
  }

  close(): void {
    if (this.#state === "closed") return;
    this.#state = "closed";
    try {
      this.#stop?.();
    } catch (cause) {
      this.server.tracker.host.logger.error(`a position source failed to stop: ${messageOf(cause)}`);
    }
  }

  up(): void {
    if (this.#state === "up" || this.#state === "closed") return;
    this.#state = "up";
    this.outage = undefined;
    this.server.onChange(this, false);
  }

  down(cause: Error): void {
    if (this.#state === "closed") return;
    const { isWorking } = this;
    this.#state = "down";
    this.hasBeenDown = true;
    this.lag = undefined;
    const isLagging = cause instanceof CodedError && cause.code === "LAGGING";
    this.outage = new ErrorValue(messageOf(cause), isLagging ? "LAGGING" : "SOURCE_LOST");
    this.server.onChange(this, isWorking);
  }

  lagging(cause: Error): void {
    if (this.#state === "closed") return;
    this.lag = new ErrorValue(messageOf(cause), "LAGGING");
    this.server.onLagChange(this);
  }

  caughtUp(): void {
    if (this.#state === "closed" || !this.lag) return;
    this.lag = undefined;
    this.server.onLagChange(this);
  }

  setCatchUp(catchUp: CatchUp): void {
    this.progress = this.server.tracker.progressOf(catchUp);
  }

  report(payload: unknown, details?: PayloadDetails): void {
    if (this.#state === "closed") return;
    const { server, target } = this;
    if (this.#state !== "up") [this.#state, this.outage] = ["receiving", undefined];
    const name = details?.address;
    if ("matches" in target && typeof name !== "string") {
      if (payload === undefined) return;
      throw new TypeError("a filter must report the address of each payload");
    }
    const address = "matches" in target ? server.addressAt(name!) : target;
    if (!address.subscriptions.includes(this)) {
      server.prune(address);
      throw new TypeError("a filter must report only addresses that it matches");
    }
    const arrival = server.tracker.arrivalOf(details);
    server.tracker.host.batch(() => address.report(payload, arrival, this));
  }
}
