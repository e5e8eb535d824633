import { defineLibrary, type LazyLibrary, type Library } from "@geosapl/engine";
import { FUNCTION_LIBRARIES } from "@geosapl/libraries";
import { positionSourcesAmong } from "@geosapl/location";
import { informationPoints } from "@geosapl/sources";

/** The libraries that a PDP's policies may name. */
export class Catalogue {
  readonly #available = new Map<string, Library | LazyLibrary>();
  readonly #loaded = new Map<string, Library>();

  /** A caller's library hides a built-in one of its name, so that a new built-in one never breaks a program. */
  constructor(own: readonly (Library | LazyLibrary)[] = []) {
    const repeated = own.find(({ name }, index) => own.findIndex((other) => other.name === name) !== index);
    if (repeated) throw new TypeError(`two libraries are named ${repeated.name}`);
    for (const library of [...FUNCTION_LIBRARIES, ...informationPoints(positionSourcesAmong(own)), ...own]) {
      this.#available.set(library.name, "load" in library ? library : defineLibrary(library));
    }
  }

  get names(): string[] {
    return [...this.#available.keys()].sort();
  }

  /** Those of the named libraries that exist. Each is loaded once, so that its sources outlast a reload. */
  async load(names: Iterable<string>): Promise<Map<string, Library>> {
    const libraries = new Map<string, Library>();
    for (const name of names) {
      const entry = this.#loaded.get(name) ?? this.#available.get(name);
      if (!entry) continue;
      const library = "load" in entry ? await entry.load() : entry;
      this.#loaded.set(name, library);
      libraries.set(name, library);
    }
    return libraries;
  }
}
