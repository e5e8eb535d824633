import { expect, onTestFinished, test, vi } from "vitest";
import { Slicer } from "./slicer.ts";

test("lanes take turns, keep their order, and outlive a step that throws", async () => {
  let time = 0;
  const now = vi.spyOn(performance, "now").mockImplementation(() => time);
  onTestFinished(() => now.mockRestore());
  const done = [];
  const slicer = new Slicer((cause) => done.push(cause));
  const [long, short] = [slicer.lane(), slicer.lane()];
  for (const name of ["a", "b", "c", "d"]) long(() => void ((time += 10), done.push(name)));
  short(() => {
    throw "fault";
  });
  short(() => done.push("short"));
  expect(done).toEqual(["a"]);
  await new Promise((resolve) => long(resolve));
  expect(done).toEqual(["a", "b", "fault", "short", "c", "d"]);
  expect(slicer.waiting).toBe(0);
});
