import type { Cancel, Data, Host } from "@geosapl/engine";
import type { CatchUp } from "@geosapl/location";
import { failureAt } from "../net/failure.ts";
import type { Listener } from "../net/poll.ts";
import { afterWaitingInput, type StreamListener } from "../net/stream-lag.ts";
import { PositionText } from "./media.ts";
import type { Plan } from "./plan.ts";
import { startTransport } from "./transports.ts";

type News = (listener: Listener<Data>) => void;

/** One poll or stream, and all who listen to it. */
export class Feed implements StreamListener<Data> {
  readonly listeners = new Set<Listener<Data>>();
  readonly stop: Cancel;
  #latest: News | undefined;
  #lag: Error | undefined;
  #catchUpOfConnection = afterWaitingInput;
  readonly #catchUp: CatchUp = (done) => this.#catchUpOfConnection(done);

  constructor(
    private readonly host: Host,
    private readonly plan: Plan,
  ) {
    this.stop = startTransport(host, plan, this);
  }

  add(listener: Listener<Data>): void {
    this.listeners.add(listener);
    listener.tracker?.setCatchUp(this.#catchUp);
    if (this.#lag) this.#tellLag(listener);
    this.#tellLatest(listener);
  }

  open(catchUp: CatchUp): void {
    this.#catchUpOfConnection = catchUp;
  }

  message(value: Data, lateByMs: number): void {
    this.#latest = (listener) => {
      if (!(value instanceof PositionText)) listener.value(value, undefined, lateByMs);
      else if (listener.tracker) listener.value(value.text, undefined, lateByMs);
      else listener.down(failureAt(this.plan.url, value.failure));
    };
    this.#toAll((listener) => this.#tellLatest(listener));
  }

  down(cause: Error): void {
    this.#latest = (listener) => {
      listener.down(cause);
      // One bad message does not end the lag of those behind it.
      if (this.#lag) this.#tellLag(listener);
    };
    this.#toAll((listener) => this.#tellLatest(listener));
  }

  lag(lag: Error | undefined): void {
    if (lag === this.#lag) return;
    this.#lag = lag;
    this.#toAll((listener) => this.#tellLag(listener));
  }

  #tellLatest(listener: Listener<Data>): void {
    if (!this.#lag || listener.tracker) this.#latest?.(listener);
  }

  #tellLag(listener: Listener<Data>): void {
    const { tracker } = listener;
    if (this.#lag && tracker) tracker.lagging(this.#lag);
    else if (this.#lag) listener.down(this.#lag);
    else if (tracker) tracker.caughtUp();
    else this.#tellLatest(listener);
  }

  #toAll(tell: News): void {
    this.host.batch(() => this.listeners.forEach((listener) => tell(listener)));
  }
}
