// The entry of a FenceThread.
import { parentPort } from "node:worker_threads";
import { type Diagnostic, PolicyError } from "@geosapl/language";
import { toPieces } from "./pieces.ts";
import { readFenceFile } from "./read-fence.ts";
import type { Answer, Task } from "./thread.ts";

const port = parentPort!;

port.on("message", ({ bytes, file }: Task) => {
  const warnings: Diagnostic[] = [];
  try {
    const pieces = toPieces(readFenceFile(bytes, file, warnings));
    const buffers = pieces.map((piece) => piece.bytes.buffer);
    port.postMessage({ pieces, warnings } satisfies Answer, buffers);
  } catch (cause) {
    if (!(cause instanceof PolicyError)) throw cause;
    port.postMessage({ errors: cause.diagnostics } satisfies Answer);
  }
});
