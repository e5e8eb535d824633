import { createReadStream } from "node:fs";
import { messageOf } from "@geosapl/engine";
import { parseJson } from "@geosapl/pdp";
import { decodeText } from "@geosapl/pdp/internal";
import { systemReason } from "./system-error.ts";

const MAX_FILE_MIB = 64;

const JSON_SCALAR = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
// Single and curly quotes are what cmd.exe and word processors leave of JSON.
const MEANT_AS_JSON = /^[{["'“”„‘’]|"\s*:/;

/** JSON, or a bare word as a string. Broken JSON is refused: as a string it would slip past a deny policy. */
export function readJsonArgument(text: string, place: string): unknown {
  const trimmed = text.trim();
  if (trimmed === "") throw new Error(`${place} is empty`);
  if (!JSON_SCALAR.test(trimmed) && !MEANT_AS_JSON.test(trimmed)) return text;
  try {
    return parseJson(trimmed);
  } catch (cause) {
    const hint = `keys and strings need double quotes that the shell leaves in place, as in '{"id":"a"}'`;
    throw new Error(`${place}: ${messageOf(cause)}\n  hint: ${hint}`, { cause });
  }
}

export function nameOfFile(file: string): string {
  return file === "-" ? "stdin" : file;
}

export async function readJsonFile(file: string): Promise<unknown> {
  const text = await readTextFile(file);
  if (text.trim() === "") throw new Error(`${nameOfFile(file)} is empty`);
  try {
    return parseJson(text);
  } catch (cause) {
    throw new Error(`${nameOfFile(file)}: ${messageOf(cause)}`, { cause });
  }
}

/** The text of a file or pipe, or of stdin for "-". */
async function readTextFile(file: string): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const stream: AsyncIterable<Buffer> = file === "-" ? process.stdin : createReadStream(file);
    for await (const chunk of stream) {
      size += chunk.length;
      if (size > MAX_FILE_MIB * 2 ** 20) throw new Error(`it is larger than ${MAX_FILE_MIB} MiB`);
      chunks.push(chunk);
    }
  } catch (cause) {
    throw new Error(`cannot read ${nameOfFile(file)}: ${systemReason(cause)}`, { cause });
  }
  return decodeText(Buffer.concat(chunks), nameOfFile(file));
}
