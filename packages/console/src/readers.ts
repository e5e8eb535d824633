import { loadInspection, type ReaderState } from "@geosapl/location";

export const { inspectReaders } = await loadInspection();

/** When the last of their dwells ends, if any is under way. */
export function dwellEndOf(readers: readonly ReaderState[]): number | undefined {
  const ends = readers.flatMap(({ dwellEndsAt }) => dwellEndsAt ?? []);
  return ends.length > 0 ? Math.max(...ends) : undefined;
}

/** Why the policies do not go by the newest fix of a device, given the attributes that read it. */
export function doubtOf(readers: readonly ReaderState[]): string | undefined {
  const error = readers.find((reader) => reader.error)?.error;
  const rejection = readers.find((reader) => reader.rejection)?.rejection;
  return error?.message ?? (rejection && `the policies go by an earlier fix: ${rejection.message}`);
}
