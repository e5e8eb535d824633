import type { IncomingMessage } from "node:http";
import { originOf, type Tiles } from "./tiles.ts";

/** On any port, so that an SSH tunnel works. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/;

/** Whether a request comes by another name, as after DNS rebinding, or from another site's page. */
export function isForeign({ headers: { host = "", origin } }: IncomingMessage): boolean {
  return !LOOPBACK.test(host) || (origin !== undefined && origin !== `http://${host}`);
}

/** For a request that is not foreign. */
export function securityHeaders(host: string, nonce: string, tiles: Tiles | undefined): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    `img-src 'self' data:${tiles ? ` ${originOf(tiles)}` : ""}`,
    // Not every browser counts a WebSocket as 'self', and a policy cannot name an IPv6 address.
    `connect-src 'self'${host.startsWith("[") ? "" : ` ws://${host}`}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    "content-security-policy": policy.join("; "),
    // OpenStreetMap's tile policy asks for a Referer.
    "referrer-policy": tiles ? "strict-origin-when-cross-origin" : "same-origin",
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
  };
}
