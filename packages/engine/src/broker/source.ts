import type { Cancel } from "../clock.ts";
import { CompactSet } from "../compact-set.ts";
import { CodedError, codeOf } from "../errors.ts";
import type { AttributeOptions, Host } from "../library/attribute.ts";
import { gatherRest, parameterAt } from "../library/parameter.ts";
import { maskSecrets, secretTexts } from "../secrets.ts";
import { type Data, ErrorValue, type JsonObject, messageOf, type Value } from "../values/value.ts";
import { Attempt, type AttemptOwner } from "./attempt.ts";
import type { Cell, Dispatcher, Link } from "./dispatcher.ts";
import { PENDING, type Site } from "./site.ts";

const LONGEST_BACKOFF_MS = 3_600_000;

/** One attribute call, kept alive: it times out, retries and polls, and holds the current value. */
export class Source implements Cell, AttemptOwner {
  value: Value = PENDING;
  /** Ahead of `value` while a change waits for its round. */
  newestValue: Value = PENDING;
  round = -1;
  readonly links = new CompactSet<Link>();
  /** Set by the broker while nobody holds this source. */
  cancelRelease: Cancel | undefined;
  wasReadLately = false;

  #attempt: Attempt | undefined;
  #cancelTimer: Cancel | undefined;
  #isOpening = false;
  #phase: "asked" | "late" | "answered" = "asked";
  #failures = 0;
  /** Since the last answer that came in time. */
  #timeOuts = 0;

  constructor(
    public site: Site,
    public inputs: readonly Data[],
    readonly subscriptionSecrets: JsonObject,
    readonly hash: number,
    private readonly host: Host,
    private readonly dispatcher: Dispatcher,
  ) {}

  /** What the implementation gives at once is the value when this returns. */
  open(): void {
    this.#isOpening = true;
    this.#start();
    this.#isOpening = false;
  }

  close(): void {
    this.#stop();
    this.cancelRelease?.();
  }

  onValue(value: Value): void {
    if (this.#phase === "asked") this.#timeOuts = 0;
    this.#phase = "answered";
    this.#clearTimer();
    this.#publish(value);
  }

  onError(cause: unknown): void {
    this.onValue(this.#error(cause));
  }

  onFailure(cause: unknown): void {
    const { options } = this.site.settings;
    const { retries, backoffMs, pollIntervalMs } = options;
    const retry = this.#failures++;
    const waitsForPoll = retry >= retries && isPaceWritten(options);
    if (waitsForPoll) this.#failures = 0;
    // The jitter keeps many sources from coming back at one instant.
    const backoff =
      Math.min(backoffMs * 2 ** (retry < retries ? retry : 1), LONGEST_BACKOFF_MS) * (0.5 + Math.random());
    this.#startAfter(waitsForPoll ? pollIntervalMs : backoff);
    this.#publish(this.#error(cause));
  }

  onEnd(): void {
    this.#failures = 0;
    this.#startAfter(this.site.settings.options.pollIntervalMs);
    if (this.#phase !== "answered") this.#publish(undefined);
  }

  #start(): void {
    let inputs: unknown[];
    try {
      inputs = this.#readInputs();
    } catch (cause) {
      this.onError(cause);
      return;
    }
    const { definition, settings } = this.site;
    const { initialTimeOutMs, pollIntervalMs, backoffMs } = settings.options;
    this.#phase = "asked";
    const timeOut = (): void => {
      this.#phase = "late";
      // A stream may still speak at any time. A fetch is replaced, each time later, since it may only be slow.
      const patienceMs = isPaceWritten(settings.options) ? Infinity : backoffMs * 2 ** ++this.#timeOuts;
      if ("fetch" in definition) this.#setTimer(Math.min(patienceMs, pollIntervalMs), () => this.#restart());
      this.#publish(this.#error(new ErrorValue(`no value within ${initialTimeOutMs} ms`, "NO_VALUE")));
    };
    if (!definition.answersInTime) this.#setTimer(initialTimeOutMs, timeOut);
    this.#attempt = new Attempt(this, this.host);
    this.#attempt.start(definition, inputs);
  }

  #readInputs(): unknown[] {
    const { entity, parameters = [] } = this.site.definition;
    const all = entity ? [entity, ...parameters] : parameters;
    const values = this.inputs.map((input, index) => {
      const parameter = parameterAt(all, index);
      try {
        return parameter.read(input, true);
      } catch (cause) {
        const place = entity && index === 0 ? entity.name : `argument ${entity ? index : index + 1}`;
        throw new CodedError("BAD_ARGUMENT", `${place}: ${messageOf(cause)}`);
      }
    });
    return gatherRest(all, values);
  }

  #restart(): void {
    this.#stop();
    this.#start();
  }

  #startAfter(delayMs: number): void {
    this.#stop();
    this.#setTimer(delayMs, () => this.#start());
  }

  #stop(): void {
    this.#clearTimer();
    this.#attempt?.stop();
    this.#attempt = undefined;
  }

  #setTimer(delayMs: number, task: () => void): void {
    this.#clearTimer();
    this.#cancelTimer = this.host.clock.schedule(delayMs, task);
  }

  #clearTimer(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
  }

  #error(cause: unknown): ErrorValue {
    const secrets = secretTexts([this.site.settings.secrets, this.subscriptionSecrets]);
    return new ErrorValue(
      `${this.site.name}: ${maskSecrets(messageOf(cause), secrets)}`,
      codeOf(cause) ?? "SOURCE_FAILED",
    );
  }

  #publish(value: Value): void {
    this.newestValue = value;
    if (this.#isOpening) this.value = value;
    else this.dispatcher.change(this, value);
  }
}

/** Whoever states how often a source is asked is obeyed. Otherwise one that fails is retried until it works. */
function isPaceWritten({ isPollIntervalWritten, areRetriesWritten }: AttributeOptions): boolean {
  return isPollIntervalWritten === true || areRetriesWritten === true;
}
