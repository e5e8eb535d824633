import { request as httpRequest } from "node:http";
import type { Socket } from "node:net";
import { urlToHttpOptions } from "node:url";
import type { Cancel } from "@geosapl/engine";
import { buildConnector } from "undici";
import { causeText, statusText } from "./failure.ts";
import { isEncrypted, originOf } from "./origin.ts";

/** PEM texts. */
export interface ClientCertificate {
  readonly cert: string;
  readonly key: string;
}

export interface HttpProxy {
  readonly origin: string;
  readonly authorization?: string | undefined;
}

/** How a server is reached. */
export interface Access {
  /** PEM certificates to trust instead of the usual ones. */
  readonly ca?: string | undefined;
  readonly certificate?: ClientCertificate | undefined;
  readonly proxy?: HttpProxy | undefined;
}

/** Calls `done` once, and never before it has returned. Cancelling an unfinished attempt counts as its failure. */
export type Connect = (url: URL, done: (outcome: Socket | Error) => void) => Cancel;

// It returns the socket, though its type does not say so.
type Connector = (...args: Parameters<buildConnector.connector>) => Socket;
/** Takes what must be ended if the attempt is cancelled. */
type Hold = (part: { destroy(cause: Error): unknown }) => void;

/** A proxy takes plain HTTP as it is (RFC 9112 §3.2.2), and mostly opens no tunnel for it. */
export function isForwarded(url: URL, { proxy }: Access): boolean {
  return proxy !== undefined && url.protocol === "http:";
}

export function proxyHeaders({ proxy }: Access): Record<string, string> {
  return proxy?.authorization === undefined ? {} : { "proxy-authorization": proxy.authorization };
}

/** Opens connections that are ready for a request: through the proxy, and with TLS, as far as those apply. */
export function connectorFor(access: Access): Connect {
  const { ca, certificate, proxy } = access;
  const trust = { timeout: 0, ...(ca !== undefined && { ca }) };
  const toServer = buildConnector({ ...trust, ...certificate }) as Connector;
  const toProxy = buildConnector(trust) as Connector;

  async function open(url: URL, hold: Hold): Promise<Socket> {
    if (!proxy) return dial(toServer, url, hold);
    let socket: Socket;
    try {
      socket = await dial(toProxy, new URL(proxy.origin), hold);
      if (isForwarded(url, access)) return socket;
      await tunnel(socket, url, access, hold);
    } catch (cause) {
      throw new Error(`at the proxy, ${causeText(cause)}`, { cause });
    }
    return isEncrypted(url) ? dial(toServer, url, hold, socket) : socket;
  }

  return (url, done) => {
    const parts: Parameters<Hold>[0][] = [];
    let state: "opening" | "cancelled" | "over" = "opening";
    const cancelled = (): Error => new Error("the connection was given up");
    const hold: Hold = (part) => {
      if (state === "cancelled") part.destroy(cancelled());
      else parts.push(part);
    };
    const settle = (outcome: Socket | Error): void => {
      const result = state === "cancelled" ? cancelled() : outcome;
      state = "over";
      if (result instanceof Error) for (const part of parts) part.destroy(result);
      done(result);
    };
    open(url, hold).then(settle, settle);
    return () => {
      if (state !== "opening") return;
      state = "cancelled";
      for (const part of parts) part.destroy(cancelled());
    };
  };
}

function dial(connect: Connector, url: URL, hold: Hold, httpSocket?: Socket): Promise<Socket> {
  const origin = new URL(originOf(url));
  const { host, protocol, port } = origin;
  const options = { host, protocol, port, hostname: urlToHttpOptions(origin).hostname! };
  return new Promise((resolve, reject) => {
    hold(
      connect({ ...options, ...(httpSocket && { httpSocket }) }, (failure, socket) => {
        if (failure) reject(failure);
        else resolve(socket);
      }),
    );
  });
}

/** RFC 9110 §9.3.6: after any 2xx, the socket leads to the server. */
function tunnel(socket: Socket, url: URL, access: Access, hold: Hold): Promise<void> {
  const host = `${url.hostname}:${url.port || (isEncrypted(url) ? 443 : 80)}`;
  const headers = { host, connection: "keep-alive", ...proxyHeaders(access) };
  return new Promise((resolve, reject) => {
    const request = httpRequest({ method: "CONNECT", path: host, headers, createConnection: () => socket });
    request.on("error", reject).on("connect", ({ statusCode = 0 }) => {
      if (statusCode >= 200 && statusCode < 300) resolve();
      else reject(new Error(statusText(statusCode)));
    });
    hold(request.end());
  });
}
