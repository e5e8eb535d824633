// A large value crosses between threads in pieces, since taking it in whole would block the receiver as parsing does.
import { deserialize, serialize } from "node:v8";
import type { Json } from "@geosapl/engine";
import { countValues, membersOf } from "../loading/count-values.ts";
import { Pacer } from "../loading/pacer.ts";

type Key = string | number;

/** Further members of the container at `path`: items for an array, entries for an object. */
export interface Piece {
  readonly path: readonly Key[];
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** JSON gives the more compact arrays, but holds neither a bigint nor -0. */
  readonly isJson: boolean;
}

/** About a millisecond of parsing. */
const VALUES_PER_PIECE = 10_000;

export function toPieces(value: Json, mostValues = VALUES_PER_PIECE): Piece[] {
  const pieces: Piece[] = [];
  const split = (container: object, path: readonly Key[]): void => {
    let members: unknown[] = [];
    let values = 0;
    const flush = (): void => {
      if (members.length > 0) pieces.push(encode(path, members));
      members = [];
      values = 0;
    };
    const isArray = Array.isArray(container);
    const entries: Iterable<[Key, unknown]> = isArray ? container.entries() : Object.entries(container);
    for (const [key, member] of entries) {
      const count = countValues(member, mostValues);
      const isLarge = count > mostValues;
      const sent = isLarge ? (Array.isArray(member) ? [] : {}) : member;
      members.push(isArray ? sent : [key, sent]);
      if ((values += count) >= mostValues) flush();
      if (isLarge) split(member as object, [...path, key]);
    }
    flush();
  };
  split([value], []);
  return pieces;
}

export async function fromPieces(pieces: readonly Piece[]): Promise<Json> {
  const root: Json[] = [];
  const pacer = new Pacer();
  for (const { path, bytes, isJson } of pieces) {
    const container = path.reduce<unknown>((outer, key) => (outer as Record<Key, unknown>)[key], root);
    const members = (isJson ? JSON.parse(new TextDecoder().decode(bytes)) : deserialize(bytes)) as unknown[];
    if (Array.isArray(container)) container.push(...members);
    // Defined, since assigning would misread the key __proto__.
    else Object.defineProperties(container, Object.getOwnPropertyDescriptors(Object.fromEntries(members as [])));
    if (pacer.isDue) await pacer.pause();
  }
  return root[0]!;
}

function encode(path: readonly Key[], members: unknown[]): Piece {
  const isJson = fitsJson(members);
  const bytes = isJson ? new TextEncoder().encode(JSON.stringify(members)) : new Uint8Array(serialize(members));
  return { path, bytes, isJson };
}

function fitsJson(value: unknown): boolean {
  if (typeof value === "object") return value === null || membersOf(value).every(fitsJson);
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  return typeof value === "string" || typeof value === "boolean";
}
