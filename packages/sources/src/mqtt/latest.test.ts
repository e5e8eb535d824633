import { expect, test } from "vitest";
import { LatestMessages } from "./latest.ts";

const message = (topic, retained = false) => ({ topic, payload: "", retained, bytes: 500 });

test("lists retained messages first, then the others as they came", () => {
  const latest = new LatestMessages(() => false);
  for (const each of [message("a"), message("b"), message("c", true), message("a")]) latest.set(each);
  expect(latest.matching(["#", "a"]).map(({ topic }) => topic)).toEqual(["c", "b", "a"]);
});

test("keeps the newest and the pinned within its budget as topics come and go", () => {
  const latest = new LatestMessages((topic) => topic === "van/0", 100_000);
  for (let id = 0; id < 5000; id++) latest.set(message(`van/${id}`));
  const kept = latest.matching(["van/+"]).map(({ topic }) => topic);
  expect(kept.length).toBeLessThanOrEqual(100);
  expect([kept[0], kept.at(-1)]).toEqual(["van/0", "van/4999"]);
});
