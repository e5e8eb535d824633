import { isIP } from "node:net";
import { type Data, isArray, isObject } from "@geosapl/engine";
import type { HttpProxy } from "../net/connect.ts";
import { isOrigin } from "../net/origin.ts";

export const PROXY_SECRETS = "httpProxy";

const HOST = /^(?:\.?[\w-]+(?:\.[\w-]+)*|\[[\da-f:]+\])$/i;

/** The proxy for `url`, by the PDP's own settings and secrets. */
export function proxyFor(url: URL, settings: Data, credentials: Data): HttpProxy | undefined {
  if (!isObject(settings) || settings.proxy === undefined) return undefined;
  const { hostname } = url;
  const covers = (host: string): boolean => hostname === host || (!isIP(hostname) && hostname.endsWith(`.${host}`));
  if (readNoProxy(settings.noProxy).some(covers)) return undefined;
  return { origin: readProxyOrigin(settings.proxy), authorization: readProxyAuthorization(credentials) };
}

export function readProxyOrigin(proxy: Data): string {
  if (typeof proxy === "string" && /^https?:/i.test(proxy) && isOrigin(proxy)) return new URL(proxy).origin;
  throw new Error(`proxy must be an origin such as "http://proxy:3128", with credentials in secrets.${PROXY_SECRETS}`);
}

export function readNoProxy(hosts: Data = []): string[] {
  const isHost = (host: Data): host is string => typeof host === "string" && HOST.test(host);
  if (isArray(hosts) && hosts.every(isHost)) return hosts.map((host) => host.toLowerCase().replace(/^\./, ""));
  throw new Error("noProxy must be an array of host names or IP addresses, with no port, range or wildcard");
}

/** The Basic scheme (RFC 7617). */
export function readProxyAuthorization(credentials: Data): string | undefined {
  if (credentials === undefined) return undefined;
  const { username, password } = isObject(credentials) ? credentials : {};
  if (typeof username !== "string" || username.includes(":") || typeof password !== "string") {
    throw new Error(`secrets.${PROXY_SECRETS} needs a username without a colon, and a password`);
  }
  return `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}`;
}
