import { type Cancel, type Clock, messageOf, monotonicTime } from "@geosapl/engine";
import { PolicyError } from "@geosapl/language";
import { isExposed } from "@geosapl/sources";
import { type Download, download } from "./download.ts";
import type { BundleOptions } from "./options.ts";
import { refusal } from "./refusal.ts";
import type { Store } from "./store.ts";

const TIMEOUT_MS = 10_000;
/** A long poll that ends sooner with no news was not held: the server only knows plain polling. */
const LEAST_HELD_MS = 1000;
const LONG_POLL_GAP_MS = 50;

/** A bundle on a web server. Its `read` fetches, except where `follow` has just done so. */
export class RemoteStore implements Store {
  readonly name: string;
  readonly #url: URL;
  readonly #closing = new AbortController();
  #latest: Download | undefined;
  /** Why the latest request failed. */
  #fault: PolicyError | undefined;
  #hasNews = false;

  constructor(private readonly options: BundleOptions & { readonly url: string }) {
    this.#url = checkedUrl(options);
    this.name = this.#url.host + this.#url.pathname;
  }

  async read(): Promise<Uint8Array> {
    // With no ETag, which a server would take as a long poll.
    if (!this.#hasNews) await this.#fetch(undefined, TIMEOUT_MS);
    this.#hasNews = false;
    if (this.#fault) throw this.#fault;
    return this.#latest!.bytes;
  }

  follow(clock: Clock, onChange: () => Promise<void>): Cancel {
    const { mode, pollIntervalMs = 5000, longPollTimeoutMs = 30_000 } = this.options;
    const { firstBackoffMs = 500, maxBackoffMs = Math.max(5000, firstBackoffMs) } = this.options;
    const isLongPoll = mode === "long-poll";
    let failures = 0;
    let cancel: Cancel | undefined;

    const poll = async (): Promise<void> => {
      const start = monotonicTime(clock);
      const hasNews = await this.#fetch(this.#latest?.etag, TIMEOUT_MS + (isLongPoll ? longPollTimeoutMs : 0));
      const wasHeld = monotonicTime(clock) - start >= Math.min(LEAST_HELD_MS, longPollTimeoutMs / 2);
      if (cancel && hasNews) {
        this.#hasNews = true;
        await onChange();
      }
      failures = this.#fault ? failures + 1 : 0;
      // With jitter, so that replicas do not all come back at once.
      const backoffMs = Math.min(maxBackoffMs, firstBackoffMs * 2 ** (failures - 1)) * (0.5 + Math.random() / 2);
      const asksAtOnce = isLongPoll && this.#latest?.etag !== undefined && (hasNews || wasHeld);
      const delayMs = this.#fault ? backoffMs : asksAtOnce ? LONG_POLL_GAP_MS : pollIntervalMs;
      if (cancel) cancel = clock.schedule(Math.ceil(delayMs), () => void poll());
    };

    cancel = clock.schedule(isLongPoll ? LONG_POLL_GAP_MS : pollIntervalMs, () => void poll());
    return () => {
      cancel?.();
      cancel = undefined;
    };
  }

  close(): void {
    this.#closing.abort();
  }

  /** Whether the outcome differs from the one before. */
  async #fetch(etag: string | undefined, timeoutMs: number): Promise<boolean> {
    const { headers = {}, followRedirects = true } = this.options;
    const request = { url: this.#url, name: this.name, headers, followRedirects, etag, timeoutMs };
    let fetched: Download | undefined;
    let fault: PolicyError | undefined;
    try {
      fetched = await download({ ...request, signal: this.#closing.signal });
    } catch (cause) {
      // Where a name has several addresses, the error has a code and no message.
      const why = messageOf(cause) || String((cause as NodeJS.ErrnoException).code);
      fault =
        cause instanceof PolicyError ? cause : refusal(this.name, `cannot fetch the bundle: ${why}`, "UNREADABLE");
    }
    const before = this.#latest?.bytes;
    const isNew = fetched !== undefined && (before === undefined || Buffer.compare(before, fetched.bytes) !== 0);
    const hasNews = isNew || fault?.message !== this.#fault?.message;
    this.#latest = fetched ?? this.#latest;
    this.#fault = fault;
    return hasNews;
  }
}

function checkedUrl({ url: text = "", headers = {}, allowInsecureHttp }: BundleOptions): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) throw new TypeError("bundle.url must be an http or https URL");
  if (url.username || url.password) throw new TypeError("bundle.url must not hold credentials: use bundle.headers");
  if (Object.keys(headers).length > 0 && isExposed(url) && !allowInsecureHttp) {
    throw new TypeError("bundle.headers would be sent unencrypted: use https, or set bundle.allowInsecureHttp");
  }
  return url;
}
