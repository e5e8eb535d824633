import { isIP } from "node:net";

const SCHEMES = ["http:", "https:", "ws:", "wss:"];

/** Reads the address of a web server. An error names the `setting` and does not quote it, as it may hold a token. */
export function readUrl(text: string, setting: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !SCHEMES.includes(url.protocol)) throw new Error(`${setting} must be an http, https, ws or wss URL`);
  if (url.username || url.password) throw new Error(`${setting} must not hold credentials: put them in the secrets`);
  url.hash = "";
  return url;
}

/** Scheme, host and port. A WebSocket has the origin of its handshake, so `wss://a` is `https://a`. */
export function originOf(url: URL): string {
  return url.origin.replace(/^ws/, "http");
}

/** Resolves a server's reference. Another origin is never followed: the headers, query and body may all hold secrets. */
export function withinOrigin(from: URL, reference: string, what: string): URL {
  const to = URL.canParse(reference, from.href) ? new URL(reference, from) : undefined;
  // A blob: URL has the origin of the URL inside it.
  if (to?.protocol !== from.protocol || to.origin !== from.origin) {
    throw new Error(`${what} to another origin is not followed`);
  }
  to.hash = "";
  return to;
}

export function isEncrypted(url: URL): boolean {
  return originOf(url).startsWith("https:");
}

/** Whether a text is an origin and no more, such as `https://example.com:8443`. */
export function isOrigin(text: unknown): boolean {
  if (typeof text !== "string" || !URL.canParse(text) || text.includes("*")) return false;
  const url = new URL(text);
  return SCHEMES.includes(url.protocol) && url.href === `${url.origin}/`;
}

export function isLoopback(hostname: string): boolean {
  return hostname === "localhost" || hostname === "[::1]" || (isIP(hostname) === 4 && hostname.startsWith("127."));
}

/** Whether what is sent there crosses a network without TLS. */
export function isExposed(url: URL): boolean {
  return !isEncrypted(url) && !isLoopback(url.hostname);
}

/** Secrets go to an address that the policy or the configuration fixed, or whose origin is among the `listed` URLs. */
export function mayGetSecrets(url: URL, isFixed: boolean, listed: readonly string[]): boolean {
  return isFixed || listed.some((text) => URL.canParse(text) && originOf(new URL(text)) === originOf(url));
}
