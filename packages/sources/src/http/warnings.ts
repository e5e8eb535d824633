import type { Host, Service } from "@geosapl/engine";

/** A server or a subscription has a say in the texts. */
const MOST_WARNINGS = 1000;

/** Logs each warning once for a PDP. */
export class Warnings implements Service {
  readonly #given = new Set<string>();

  constructor(private readonly host: Host) {}

  give(text: string): void {
    if (this.#given.has(text) || this.#given.size === MOST_WARNINGS) return;
    this.#given.add(text);
    this.host.logger.warn(text);
  }

  close(): void {
    this.#given.clear();
  }
}
