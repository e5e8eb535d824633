import type { Cancel, Data, Host, Service } from "@geosapl/engine";
import { isEncrypted, isExposed } from "../net/origin.ts";
import type { Listener } from "../net/poll.ts";
import { trustStore } from "./configuration.ts";
import { Feed } from "./feed.ts";
import type { HttpTransport, Plan } from "./plan.ts";
import { Warnings } from "./warnings.ts";

/** Follows a resource, and retries by itself. Payloads are shared, so nobody may change them. */
export const networkHttp: HttpTransport = (context, request, listener) => {
  const plan = { ...request, ca: trustStore(context.variables) };
  return context.service(Feeds).join(context.options.fresh ? Symbol() : JSON.stringify(plan), plan, listener);
};

/** The running polls and streams of one PDP. */
class Feeds implements Service {
  readonly #feeds = new Map<string | symbol, Feed>();

  constructor(private readonly host: Host) {}

  join(key: string | symbol, plan: Plan, listener: Listener<Data>): Cancel {
    const feed = this.#feeds.get(key) ?? this.#start(plan);
    this.#feeds.set(key, feed);
    feed.add(listener);
    return () => {
      if (!feed.listeners.delete(listener) || feed.listeners.size > 0) return;
      this.#feeds.delete(key);
      feed.stop();
    };
  }

  close(): void {
    for (const feed of this.#feeds.values()) feed.stop();
    this.#feeds.clear();
  }

  #start(plan: Plan): Feed {
    this.#warnOfExposure(plan);
    return new Feed(this.host, plan);
  }

  #warnOfExposure({ url, hasSecrets, proxy }: Plan): void {
    const warn = (origin: string): void =>
      this.host.service(Warnings).give(`secrets are sent to ${origin} without TLS`);
    if (hasSecrets && isExposed(url)) warn(url.origin);
    const passesSecrets = proxy?.authorization !== undefined || (hasSecrets && !isEncrypted(url));
    if (proxy && passesSecrets && isExposed(new URL(proxy.origin))) warn(proxy.origin);
  }
}
