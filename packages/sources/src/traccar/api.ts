import { type Cancel, type Host } from "@geosapl/engine";
import { defaultMaxLagMs } from "../net/lag.ts";
import { type HttpRequest, type HttpResponse, Requests } from "../net/requests.ts";
import { openSocket } from "../net/socket.ts";
import type { StreamListener } from "../net/stream-lag.ts";
import type { Link } from "./servers.ts";

/** One Traccar server, and the three ways in which it takes credentials. */
export class Api {
  constructor(
    readonly link: Link,
    private readonly host: Host,
  ) {}

  /** REST reads the Authorization header, and never `?token=`. */
  async get(path: string, signal: AbortSignal): Promise<string> {
    const { credentials } = this.link;
    const authorization =
      "token" in credentials
        ? `Bearer ${credentials.token}`
        : `Basic ${Buffer.from(`${credentials.userName}:${credentials.password}`).toString("base64")}`;
    const { body } = await this.#send(path, { headers: { authorization, accept: "application/json" }, signal });
    return new TextDecoder("utf-8", { fatal: true }).decode(body);
  }

  /** The cookie that the socket needs in place of a password. With a token there is none. */
  async logIn(signal: AbortSignal): Promise<string | undefined> {
    const { credentials } = this.link;
    if ("token" in credentials) return undefined;
    const { headers } = await this.#send("/api/session", {
      method: "POST",
      headers: { "content-type": "application/x-www-form-urlencoded", accept: "application/json" },
      body: new URLSearchParams({ email: credentials.userName, password: credentials.password }).toString(),
      signal,
    });
    return [headers["set-cookie"] ?? []]
      .flat()
      .map((cookie) => cookie.split(";")[0])
      .join("; ");
  }

  /** The socket reads `?token=` or the cookie, and never the Authorization header. */
  openSocket(cookie: string | undefined, listener: StreamListener<Buffer>): Cancel {
    const { baseUrl, credentials, timeoutMs, maxResponseBytes: maxBytes } = this.link;
    const url = new URL(`${baseUrl}/api/socket`);
    if ("token" in credentials) url.searchParams.set("token", credentials.token);
    const limits = { timeoutMs, maxBytes, silenceTimeoutMs: timeoutMs, maxLagMs: defaultMaxLagMs(timeoutMs) };
    const request = { url, ...(cookie && { headers: { cookie } }), ...limits };
    return openSocket(this.host, request, listener);
  }

  #send(path: string, request: Partial<HttpRequest>): Promise<HttpResponse> {
    const { baseUrl, timeoutMs, maxResponseBytes: maxBytes } = this.link;
    return this.host.service(Requests).send({ ...request, url: new URL(baseUrl + path), timeoutMs, maxBytes });
  }
}
