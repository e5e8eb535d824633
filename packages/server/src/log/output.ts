import { fstatSync, write, writeSync } from "node:fs";
import { getHeapStatistics } from "node:v8";

/** `unknown`: it was given up, and may be in the log all the same. */
export type Written = "yes" | "no" | "unknown";

/** Writes some of the bytes, as `fs.write` does. */
export type Device = (bytes: Buffer, done: (error: NodeJS.ErrnoException | null, count: number) => void) => void;

interface Line {
  readonly bytes: Buffer;
  readonly tick: number;
  /** Set on a line that somebody waits for. It is written in time, or given up. */
  readonly settle: ((written: Written) => void) | undefined;
}

const MIB = 1024 * 1024;
const MAX_WAITING_BYTES = 8 * MIB;
/** While the log works. All streams may turn in one round, before the device has had a chance to take anything. */
const MAX_BURST_BYTES = Math.max(
  MAX_WAITING_BYTES,
  Math.min(64 * MIB, Math.floor(getHeapStatistics().heap_size_limit / 32)),
);
const BATCH_BYTES = 256 * 1024;
// Lateness is counted in ticks, so that a pause of this process is not taken for one of the reader.
const TICK_MS = 250;
const LATE_TICKS = 8;
const RETRY_MS = { pipe: 2, fault: 20 };
const BREAK = Buffer.from("\n");

/** Lines on their way to a file, pipe or terminal: in order, in bounded memory, and never blocking the event loop. */
export class LogOutput {
  /** Why lines do not get through at present. */
  fault: string | undefined;
  lostLines = 0;
  /** Each is called when a fault begins and when it ends. */
  readonly listeners = new Set<() => void>();
  readonly #waiting = new Set<Line>();
  #waitingBytes = 0;
  /** The line that the log ends in the middle of. */
  #torn: { readonly line: Line; readonly offset: number } | undefined;
  #isBusy = false;
  /** How many of the first lines are with the device. */
  #inFlight = 0;
  #tick = 0;
  #ticker: NodeJS.Timeout | undefined;
  readonly #onSettled: (() => void)[] = [];

  constructor(private readonly device: Device) {}

  get waitingLines(): number {
    return this.#waiting.size;
  }

  /** The line is lost if too much waits already. */
  write(text: string): void {
    if (this.#hasRoom()) this.#add(text, undefined);
    else this.lostLines++;
  }

  /** For a line that must not be lost. The caller bounds their number. */
  insist(text: string): void {
    this.#add(text, undefined);
  }

  /** For a line that must be written before something else may happen. */
  confirm(text: string): "no" | Promise<Written> {
    if (this.fault === undefined && this.#hasRoom()) return new Promise((settle) => this.#add(text, settle));
    this.lostLines++;
    return "no";
  }

  /** Resolves when nothing waits, or at a fault. */
  flush(): Promise<void> {
    if (this.#waiting.size === 0 || this.fault !== undefined) return Promise.resolve();
    this.#ticker?.ref();
    return new Promise((resolve) => this.#onSettled.push(resolve));
  }

  /** Gives up the lines that somebody waits for. One that was begun is never finished. */
  giveUp(): void {
    for (const line of this.#waiting) if (line.settle) this.#remove(line, "unknown");
  }

  /** For a process that exits: takes what has yet to be handed to the device, unless that would wait. */
  takeRest(): Buffer[] {
    const rest = [...this.#waiting].slice(this.#inFlight).filter(({ settle }) => !settle);
    return this.fault === undefined && !this.#torn ? rest.map(({ bytes }) => bytes) : [];
  }

  #hasRoom(): boolean {
    const most = this.fault === undefined ? MAX_BURST_BYTES : MAX_WAITING_BYTES;
    if (this.#waitingBytes < most) return true;
    this.#fail(`over ${most} bytes wait to be written`);
    return false;
  }

  #add(text: string, settle: Line["settle"]): void {
    const line = { bytes: Buffer.from(text), tick: this.#tick, settle };
    this.#waiting.add(line);
    this.#waitingBytes += line.bytes.length;
    this.#ticker ??= setInterval(() => this.#onTick(), TICK_MS).unref();
    if (!this.#isBusy) this.#writeBatch();
  }

  #remove(line: Line, written: Written): void {
    if (!this.#waiting.delete(line)) return;
    this.#waitingBytes -= line.bytes.length;
    line.settle?.(written);
  }

  #age(): number {
    const [oldest] = this.#waiting;
    return oldest ? this.#tick - oldest.tick : 0;
  }

  #onTick(): void {
    this.#tick++;
    if (this.#age() >= LATE_TICKS) this.#fail(`a line has waited for ${LATE_TICKS * TICK_MS} ms`);
    if (this.#waiting.size > 0) return;
    clearInterval(this.#ticker);
    this.#ticker = undefined;
  }

  #writeBatch(): void {
    this.#isBusy = this.#waiting.size > 0;
    if (!this.#isBusy) {
      this.#settle();
      return;
    }
    const batch: { line: Line; offset: number }[] = [];
    const torn = this.#torn;
    if (torn && !this.#waiting.has(torn.line)) {
      batch.push({ line: { bytes: BREAK, tick: 0, settle: undefined }, offset: 0 });
    }
    let size = 0;
    for (const line of this.#waiting) {
      batch.push({ line, offset: line === torn?.line ? torn.offset : 0 });
      if ((size += line.bytes.length) >= BATCH_BYTES) break;
    }
    this.#inFlight = batch.length;
    this.device(Buffer.concat(batch.map(({ line, offset }) => line.bytes.subarray(offset))), (error, count) => {
      this.#inFlight = 0;
      if (error || count === 0) {
        this.#retry(error);
        return;
      }
      for (const { line, offset } of batch) {
        if (count === 0) break;
        const end = Math.min(line.bytes.length, offset + count);
        count -= end - offset;
        this.#torn = end < line.bytes.length ? { line, offset: end } : undefined;
        // A line that lacks only its break can be read.
        if (end >= line.bytes.length - 1) this.#remove(line, "yes");
      }
      if (this.#age() < LATE_TICKS / 2 && this.#waitingBytes < MAX_WAITING_BYTES / 2) this.#recover();
      this.#writeBatch();
    });
  }

  #retry(error: NodeJS.ErrnoException | null): void {
    if (error && error.code !== "EAGAIN") {
      // The file may be rotated before there is room, so a torn line starts again.
      if (this.#torn) this.#torn = { line: { ...this.#torn.line }, offset: 0 };
      this.#fail(error.code ?? error.message);
    }
    setTimeout(() => this.#writeBatch(), this.fault === undefined ? RETRY_MS.pipe : RETRY_MS.fault).unref();
  }

  #fail(fault: string): void {
    if (this.fault !== undefined) return;
    this.fault = fault;
    this.giveUp();
    for (const listener of this.listeners) listener();
    this.#settle();
  }

  #recover(): void {
    if (this.fault === undefined) return;
    this.fault = undefined;
    for (const listener of this.listeners) listener();
  }

  #settle(): void {
    this.#ticker?.unref();
    for (const resolve of this.#onSettled.splice(0)) resolve();
  }
}

/** Whether both go to the same file, pipe or terminal, as after `2>&1`. */
export function isStderrStdout(): boolean {
  try {
    const [out, err] = [fstatSync(1, { bigint: true }), fstatSync(2, { bigint: true })];
    // Windows numbers no pipes.
    return out.ino !== 0n && out.ino === err.ino && out.dev === err.dev;
  } catch {
    return false;
  }
}

const standard = new Map<"stdout" | "stderr", LogOutput>();

/** The one output of stdout or stderr. Its writes run on the thread pool, where a disk or terminal that hangs stops nobody. */
export function standardOutput(name: "stdout" | "stderr"): LogOutput {
  const known = standard.get(name);
  if (known) return known;
  // Once Node has opened the stream, a full pipe refuses a write instead of holding a thread. A worker's has no `fd`.
  const descriptor = (process[name].fd as number | undefined) ?? (name === "stdout" ? 1 : 2);
  const output = new LogOutput((bytes, done) => write(descriptor, bytes, done));
  standard.set(name, output);
  process.on("exit", () => {
    try {
      for (const bytes of output.takeRest()) writeSync(descriptor, bytes);
    } catch {
      // There is nowhere left to report it.
    }
  });
  return output;
}
