import { resolve } from "node:path";
import type { Cancel, Clock } from "@geosapl/engine";
import { diagnoseFile, PolicyError } from "@geosapl/language";
import type { Content } from "../loading/content.ts";
import type { Findings } from "../loading/findings.ts";
import { type Origin, OriginGone } from "../origin.ts";
import { followStamp, LOOK_INTERVAL_MS } from "./follow.ts";
import { readContent, readContentAside } from "./read-content.ts";
import { type Files, type KnownFiles, listFolder, PassingFault, readFiles } from "./scan.ts";

const READ_ATTEMPTS = 5;

/** A policy folder. */
export class Folder implements Origin {
  readonly #path: string;
  readonly #known: KnownFiles = new Map();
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
      const reading = readFiles(this.#path, listing, this.#known);
      const fault = await reading.then(
        () => undefined,
        (cause: unknown) => cause,
      );
      if (fault instanceof PolicyError && listing.fault === "ENOENT") throw new OriginGone(fault.diagnostics);
      if ((listing = await listFolder(this.#path)).stamp === this.#readStamp) {
        // The next looks then find a change, and the read is tried again.
        if (fault instanceof PassingFault) this.#readStamp = undefined;
        return reading;
      }
      // Whoever writes is given time to finish.
      await new Promise((resume) => setTimeout(resume, LOOK_INTERVAL_MS));
    }
    this.#readStamp = undefined;
    const message = "the folder kept changing while it was read";
    throw new PolicyError([diagnoseFile(this.name, { code: "UNREADABLE", message })]);
  }

  follow(clock: Clock, onChange: () => Promise<void>): Cancel {
    const look = async (): Promise<string> => (await listFolder(this.#path)).stamp;
    return followStamp({ look, readStamp: () => this.#readStamp }, clock, onChange);
  }
}
