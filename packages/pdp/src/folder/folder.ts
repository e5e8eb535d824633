import { resolve } from "node:path";
import type { Cancel, Clock } from "@geosapl/engine";
import { diagnoseFile, PolicyError } from "@geosapl/language";
import type { Content } from "../loading/content.ts";
import type { Findings } from "../loading/findings.ts";
import { type Origin, OriginGone } from "../origin.ts";
import { readContent, readContentAside } from "./read-content.ts";
import { type Files, listFolder, readFiles } from "./scan.ts";

/** A change counts once two looks, this far apart, find the same. Half a policy can be a valid one that permits more. */
const LOOK_INTERVAL_MS = 300;
/** A large folder is looked at less often, so that looking takes a twentieth of the time at most. */
const IDLE_PER_BUSY = 20;
const READ_ATTEMPTS = 5;

/** A policy folder. It is polled, since file events are lost on network mounts and across a swapped link. */
export class Folder implements Origin {
  readonly #path: string;
  readonly #knownBytes = new Map<string, Uint8Array>();
  #readStamp: string | undefined;
  #wasRead = false;

  constructor(private readonly name: string) {
    this.#path = resolve(name);
  }

  async read(findings: Findings): Promise<Content> {
    const read = this.#wasRead ? readContentAside : readContent;
    this.#wasRead = true;
    return read(await this.readFiles(), this.name, findings);
  }

  /** The files as they all stood at one moment. Throws a PolicyError. */
  async readFiles(): Promise<Files> {
    let listing = await listFolder(this.#path);
    for (let attempt = 1; attempt <= READ_ATTEMPTS; attempt++) {
      this.#readStamp = listing.stamp;
      const reading = readFiles(this.#path, listing, this.#knownBytes);
      const fault = await reading.then(
        () => undefined,
        (cause: unknown) => cause,
      );
      if (fault instanceof PolicyError && listing.fault === "ENOENT") throw new OriginGone(fault.diagnostics);
      if ((listing = await listFolder(this.#path)).stamp === this.#readStamp) return reading;
      // Whoever writes is given time to finish.
      await new Promise((resume) => setTimeout(resume, LOOK_INTERVAL_MS));
    }
    this.#readStamp = undefined;
    const message = "the folder kept changing while it was read";
    throw new PolicyError([diagnoseFile(this.name, { code: "UNREADABLE", message })]);
  }

  follow(clock: Clock, onChange: () => Promise<void>): Cancel {
    let lastStamp = this.#readStamp;
    let cancel: Cancel | undefined;

    const look = async (): Promise<void> => {
      const start = performance.now();
      const { stamp } = await listFolder(this.#path);
      const lookMs = performance.now() - start;
      const hasChanged = stamp !== this.#readStamp;
      if (cancel && hasChanged && stamp === lastStamp) await onChange();
      lastStamp = stamp;
      const delayMs = Math.max(LOOK_INTERVAL_MS, hasChanged ? 0 : IDLE_PER_BUSY * lookMs);
      if (cancel) cancel = clock.schedule(delayMs, () => void look());
    };

    cancel = clock.schedule(LOOK_INTERVAL_MS, () => void look());
    return () => {
      cancel?.();
      cancel = undefined;
    };
  }
}
