import { hash } from "node:crypto";

const lastOnConnection = new WeakMap<object, { header: string; digest: string }>();

/** A connection sends the same header again and again, and comparing it is cheaper than hashing it. */
export function digestOf(header: string, connection: object): string {
  const last = lastOnConnection.get(connection);
  if (last && isSame(last.header, header)) return last.digest;
  const digest = hash("sha256", header, "base64");
  lastOnConnection.set(connection, { header, digest });
  return digest;
}

/** In a time that says nothing of where they differ: behind a proxy, strangers share a connection. */
function isSame(known: string, given: string): boolean {
  if (known.length !== given.length) return false;
  let difference = 0;
  for (let at = 0; at < given.length; at++) difference |= known.charCodeAt(at) ^ given.charCodeAt(at);
  return difference === 0;
}
