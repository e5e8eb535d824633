import { createReadStream } from "node:fs";
import { checkKeyUrl, type JwtSettings } from "./settings.ts";

const MOST_BYTES = 2 ** 20;
const TIMEOUT_MS = 5000;

/** Reads the issuer's key set as JSON. Only the settings say where from, never a token. */
export async function readKeySet(settings: JwtSettings, closed: AbortSignal): Promise<unknown> {
  if (settings.jwksFile !== undefined) return readJson(createReadStream(settings.jwksFile), "the file");
  const controller = new AbortController();
  const abort = (): void => controller.abort(new Error(`no answer within ${TIMEOUT_MS / 1000} s`));
  const timer = setTimeout(abort, TIMEOUT_MS);
  closed.addEventListener("abort", abort);
  try {
    const url = settings.jwksUrl ?? (await discover(settings, controller.signal));
    return await readResponse(await get(url, controller.signal), "the key set");
  } finally {
    clearTimeout(timer);
    closed.removeEventListener("abort", abort);
  }
}

/** OpenID Connect Discovery, then RFC 8414, which puts the issuer's path last. */
async function discover({ issuer, allowInsecureHttp = false }: JwtSettings, signal: AbortSignal): Promise<string> {
  const { origin, pathname } = new URL(issuer);
  const path = pathname.replace(/\/$/, "");
  let response = await get(`${origin}${path}/.well-known/openid-configuration`, signal);
  if (response.status >= 400 && response.status < 500) {
    await response.body?.cancel();
    response = await get(`${origin}/.well-known/oauth-authorization-server${path}`, signal);
  }
  const found = (await readResponse(response, "discovery")) as { issuer?: unknown; jwks_uri?: unknown } | null;
  if (found?.issuer !== issuer) throw new Error("discovery names another issuer than auth.jwt.issuer");
  const url = typeof found.jwks_uri === "string" ? found.jwks_uri : "";
  const fault = checkKeyUrl(url, allowInsecureHttp);
  if (fault) throw new Error(`the discovered jwks_uri ${fault}`);
  return url;
}

function get(url: string, signal: AbortSignal): Promise<Response> {
  return fetch(url, { signal, redirect: "manual", headers: { accept: "application/json, application/jwk-set+json" } });
}

async function readResponse({ status, body }: Response, what: string): Promise<unknown> {
  if (status === 200 && body) return readJson(body as AsyncIterable<Uint8Array>, what);
  await body?.cancel();
  throw new Error(`${what} answered with status ${status}`);
}

async function readJson(stream: AsyncIterable<Uint8Array>, what: string): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MOST_BYTES) throw new Error(`${what} is larger than 1 MiB`);
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  try {
    return JSON.parse(new TextDecoder(encoding).decode(bytes));
  } catch {
    // The parser's message quotes the text, which may be a private key named by mistake.
    throw new Error(`${what} is not JSON`);
  }
}
