import type { Json } from "@geosapl/engine";
import { expect, test, vi } from "vitest";
import type { Polls, Reader } from "./polls.ts";
import { Records } from "./records.ts";

test.each([{ id: 0 }, null])("a list that ends in %j is gone through once for all its readers", (end) => {
  const readers: Reader[] = [];
  const follow = (path: string, reader: Reader): (() => void) => {
    if (path === "/list") readers.push(reader);
    return () => undefined;
  };
  const records = new Records("/list", { follow } as unknown as Polls);
  for (let id = 1; id <= 100; id++) records.follow(id, 1000, { value: vi.fn(), down: vi.fn() });
  const first = vi.fn(() => ({ id: 1 }));
  const list: Json = Object.defineProperty([null, end], 0, { get: first });
  for (const reader of readers) reader.value(list);
  expect(readers).toHaveLength(92);
  expect(first.mock.calls.length).toBeLessThanOrEqual(2);
});
