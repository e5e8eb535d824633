/** At most one of `apiKey`, `key` with `secret`, and `token`. */
export interface Credentials {
  readonly apiKey?: string | undefined;
  /** The user name of Basic authentication. */
  readonly key?: string | undefined;
  readonly secret?: string | undefined;
  /** A bearer token. A function is asked before each request and reconnection, so it can renew the token. */
  readonly token?: string | (() => string | Promise<string>) | undefined;
}

/** Gives the value of the Authorization header. */
export type Authorize = () => string | Promise<string>;

export function readCredentials({ apiKey, key, secret, token }: Credentials): Authorize | undefined {
  const ways = [apiKey, key ?? secret, token].filter((way) => way !== undefined).length;
  if (ways === 0) return undefined;
  if (ways > 1) throw new TypeError("give one way to authenticate: apiKey, key with secret, or token");
  if (typeof token === "function") return () => renew(token);
  let header: string;
  if (apiKey !== undefined) header = bearer(apiKey, "apiKey");
  else if (token !== undefined) header = bearer(token, "token");
  else header = basic(key, secret);
  return () => header;
}

async function renew(ask: () => string | Promise<string>): Promise<string> {
  let token: string;
  try {
    token = await ask();
  } catch (cause) {
    // Its message may quote the request for the token.
    throw new Error("the token function failed", { cause });
  }
  return bearer(token, "the result of the token function");
}

function bearer(given: unknown, name: string): string {
  // One that was read from a file ends in a line break.
  const token = typeof given === "string" ? given.trim() : "";
  if (!/^[!-~]+$/.test(token)) throw new TypeError(`${name} must be ASCII text, not empty and without spaces`);
  return `Bearer ${token}`;
}

function basic(key: unknown, secret: unknown): string {
  if (typeof key !== "string" || typeof secret !== "string" || key === "" || secret === "") {
    throw new TypeError("key and secret go together, and each is text that is not empty");
  }
  if (key.includes(":")) throw new TypeError("key must not hold a colon");
  return `Basic ${Buffer.from(`${key}:${secret}`).toString("base64")}`;
}
