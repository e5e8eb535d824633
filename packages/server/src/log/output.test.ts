import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { finishLog, reportFaults } from "./logger.ts";
import { LogOutput } from "./output.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A device that takes `room` bytes, and then fails with `code`. */
function open(room, code) {
  const device = { room, text: "" };
  const output = new LogOutput((bytes, done) => {
    const count = Math.min(device.room, bytes.length);
    device.room -= count;
    device.text += bytes.toString("utf8", 0, count);
    queueMicrotask(() => done(count === 0 ? Object.assign(new Error(code), { code }) : null, count));
  });
  const makeRoom = async () => {
    device.room = Infinity;
    await vi.advanceTimersByTimeAsync(100);
  };
  return { output, device, makeRoom };
}

test.for([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10])(
  "a disk with room for %i bytes: just the confirmed lines are whole",
  async (room) => {
    const { output, device, makeRoom } = open(room, "ENOSPC");
    const lines = ["[11]", "[22]"];
    const written = await Promise.all(lines.map((line) => output.confirm(`${line}\n`)));
    output.write("[33]\n");
    await makeRoom();
    const whole = device.text.split("\n").filter((line) => /^\[\d+\]$/.test(line));
    expect(whole).toEqual([...lines.filter((_, index) => written[index] === "yes"), "[33]"]);
    expect(whole).toHaveLength(1 + (room >= 4) + (room >= 9));
    expect(output.fault).toBeUndefined();
  },
);

test("a short stall loses nothing, and a long one gives up what is waited for", async () => {
  const { output, device, makeRoom } = open(2, "EAGAIN");
  const first = output.confirm("first\n");
  await vi.advanceTimersByTimeAsync(1500);
  await makeRoom();
  expect(await first).toBe("yes");

  device.room = 0;
  const second = output.confirm("second\n");
  output.write("note\n");
  await vi.advanceTimersByTimeAsync(2250);
  expect([await second, output.confirm("third\n")]).toEqual(["unknown", "no"]);
  await output.flush();
  await makeRoom();
  expect([device.text, output.fault]).toEqual(["first\nnote\n", undefined]);
});

const MIB = "x".repeat(1024 * 1024);

test("a burst loses nothing, and a device that never answers holds a bounded number of bytes", () => {
  const output = new LogOutput(() => undefined);
  for (let count = 0; count < 12; count++) output.write(MIB);
  expect([output.lostLines, output.fault]).toEqual([0, undefined]);
  for (let count = 0; count < 60; count++) output.write(MIB);
  expect(output.waitingLines).toBeLessThanOrEqual(64);
  expect([output.lostLines + output.waitingLines, output.fault]).toEqual([72, expect.stringContaining("bytes wait")]);
});

test("a log that is stuck holds less, and its end tells what is missing", async () => {
  const [{ output }, other] = [open(0, "ENOSPC"), open(Infinity)];
  await output.confirm("a\n");
  for (let count = 0; count < 12; count++) output.write(MIB);
  expect(output.lostLines).toBe(4);
  await finishLog(output, other.output);
  expect(other.device.text).toContain("without its last 8 lines");
});

test("a fault is told elsewhere at once, and ends with no further line to write", async () => {
  const [{ output, device, makeRoom }, other] = [open(0, "ENOSPC"), open(Infinity)];
  reportFaults(output, other.output);
  await output.confirm("a\n");
  output.confirm("b\n");
  expect(other.device.text).toContain("cannot be written: ENOSPC");
  await makeRoom();
  expect(device.text).toMatch(/^.*ENOSPC.*\n.*1 lines were lost.*\n$/);
});
