import { isUtf8 } from "node:buffer";
import type { IncomingMessage } from "node:http";
import { messageOf, parseJson, stringifyJson } from "@geosapl/engine";
import { type Memory, SMALL_BYTES } from "./memory.ts";
import type { Limits } from "./options.ts";
import { Refusal } from "./respond.ts";

/** Calls `done` once with the body's text or a refusal, or never if the client leaves first. */
export function readBody(
  request: IncomingMessage,
  limits: Limits,
  memory: Memory,
  done: (body: string | Refusal) => void,
): void {
  if (request.readableEnded) {
    done(takeParsedBody(request, limits));
    return;
  }
  const { "content-length": length, "content-encoding": encoding } = request.headers;
  if (encoding !== undefined && encoding !== "identity") {
    done(new Refusal(415, "the body must not be compressed"));
    return;
  }
  if (length !== undefined && Number(length) > limits.maxBodyBytes) {
    done(tooLarge(limits));
    return;
  }

  const chunks: Buffer[] = [];
  let size = 0;
  let counted = 0;
  let isRefused = false;
  const free = (): void => {
    chunks.length = 0;
    memory.transitBytes -= counted;
    counted = 0;
  };
  request.on("data", (chunk: Buffer) => {
    // The rest is read and dropped: closing now would reset the connection before the client has read the answer.
    if (isRefused) return;
    size += chunk.length;
    chunks.push(chunk);
    if (size <= SMALL_BYTES && size <= limits.maxBodyBytes) return;
    const refusal = size > limits.maxBodyBytes ? tooLarge(limits) : memory.refuseTransit(size - counted);
    if (refusal) {
      isRefused = true;
      free();
      done(refusal);
      return;
    }
    if (counted === 0) request.on("close", free);
    memory.transitBytes += size - counted;
    counted = size;
  });
  request.on("end", () => {
    if (isRefused) return;
    const bytes = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
    free();
    done(decode(bytes));
  });
}

function tooLarge({ maxBodyBytes }: Limits): Refusal {
  return new Refusal(413, `the body has more than ${maxBodyBytes} bytes (limits.maxBodyBytes)`);
}

function tooDeep({ maxDepth }: Limits): Refusal {
  return new Refusal(400, `the body is nested deeper than ${maxDepth} levels (limits.maxDepth)`);
}

function decode(bytes: Buffer): string | Refusal {
  const text = bytes.toString();
  if (text.includes("\uFFFD") && !isUtf8(bytes)) return new Refusal(400, "the body is not valid UTF-8");
  return text.startsWith("\uFEFF") ? text.slice(1) : text;
}

/** What a framework's body parser left in `request.body`, as text again, so that the same checks apply. */
function takeParsedBody({ body }: IncomingMessage & { body?: unknown }, limits: Limits): string | Refusal {
  if (body === undefined) return new Refusal(400, "the body is empty, or was read and not left in request.body");
  if (Buffer.isBuffer(body)) return body.length > limits.maxBodyBytes ? tooLarge(limits) : decode(body);
  const fault = findFault(body, limits.maxDepth, limits);
  if (fault) return fault;
  const text = typeof body === "string" ? body : stringifyJson(body);
  return Buffer.byteLength(text) > limits.maxBodyBytes ? tooLarge(limits) : text;
}

function findFault(value: unknown, levelsLeft: number, limits: Limits): Refusal | undefined {
  // Rounded, one user's id may be another's.
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    return new Refusal(400, "a body parser has rounded a number past 2^53: mount the handler before the parser");
  }
  if (typeof value !== "object" || value === null) return undefined;
  if (levelsLeft === 0) return tooDeep(limits);
  for (const member of Object.values(value)) {
    const fault = findFault(member, levelsLeft - 1, limits);
    if (fault) return fault;
  }
  return undefined;
}

const [QUOTE, BACKSLASH, COLON, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\:[]{}');

/** Refuses deep nesting before anything is built, and counts the members of the outermost object. */
function countMembers(text: string, limits: Limits): number {
  let depth = 0;
  let members = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) {
      while (++index < text.length && text.charCodeAt(index) !== QUOTE) {
        if (text.charCodeAt(index) === BACKSLASH) index++;
      }
    } else if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
      if (++depth > limits.maxDepth) throw tooDeep(limits);
    } else if (code === CLOSE_OBJECT || code === CLOSE_ARRAY) {
      depth--;
    } else if (code === COLON && depth === 1) {
      members++;
    }
  }
  return members;
}

function parse(text: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = parseJson(text);
  } catch (cause) {
    throw new Refusal(400, `the body cannot be read: ${messageOf(cause)}`);
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new Refusal(400, "the body must be a JSON object");
  }
  return value as Record<string, unknown>;
}

export function parseBody(text: string, limits: Limits): Record<string, unknown> {
  // Each level takes two characters.
  if (text.length > 2 * limits.maxDepth) countMembers(text, limits);
  return parse(text);
}

/** For a body whose members are subscriptions by id. */
export function parseEntries(text: string, limits: Limits): Record<string, unknown> {
  const count = countMembers(text, limits);
  if (count > limits.maxSubscriptions) {
    throw new Refusal(400, `there are more than ${limits.maxSubscriptions} subscriptions (limits.maxSubscriptions)`);
  }
  const entries = parse(text);
  if (Object.keys(entries).length < count) throw new Refusal(400, "two subscriptions have the same id");
  return entries;
}
