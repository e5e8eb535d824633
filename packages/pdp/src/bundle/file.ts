import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { type Cancel, type Clock, messageOf } from "@geosapl/engine";
import { followStamp } from "../folder/follow.ts";
import { type FileState, stateOfFile } from "../folder/scan.ts";
import { OriginGone } from "../origin.ts";
import { MOST_BUNDLE_BYTES, refusal, tooLarge } from "./refusal.ts";
import type { Store } from "./store.ts";

/** A file on disk. */
export class FileStore implements Store {
  readonly #path: string;
  #readStamp: string | undefined;

  constructor(
    readonly name: string,
    private readonly mostBytes = MOST_BUNDLE_BYTES,
  ) {
    this.#path = resolve(name);
  }

  async read(): Promise<Uint8Array> {
    const { size, stamp, fault } = this.#look();
    this.#readStamp = stamp;
    if (fault !== undefined) {
      const error = refusal(this.name, `cannot read this file: ${fault}`, "UNREADABLE");
      throw stamp === "ENOENT" ? new OriginGone(error.diagnostics) : error;
    }
    if (size > this.mostBytes) throw tooLarge(this.name, "this", this.mostBytes);
    return readFile(this.#path).catch((cause: unknown) => {
      throw refusal(this.name, `cannot read this file: ${messageOf(cause)}`, "UNREADABLE");
    });
  }

  follow(clock: Clock, onChange: () => Promise<void>): Cancel {
    return followStamp({ look: () => this.#look().stamp, readStamp: () => this.#readStamp }, clock, onChange);
  }

  #look(): FileState {
    return stateOfFile(this.#path) ?? { size: 0, stamp: "folder", fault: "it is a folder" };
  }
}
