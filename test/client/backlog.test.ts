import { expect, onTestFinished, test, vi } from "vitest";
import { collect, events, openRemote, scriptedServer } from "./support.ts";

const ASK = { subject: "ada", action: "open", resource: "door" };
const permit = (count) => ({ decision: "PERMIT", advice: [count] });
const [DENY, INDETERMINATE] = [{ decision: "DENY" }, { decision: "INDETERMINATE" }];
const flips = (count) => Array.from({ length: count }, (_, index) => [permit(index), DENY]).flat();

/** A stream that has had a DENY. Time passes only in `pause`, while nothing is read. */
async function opened() {
  let now = 0;
  const spy = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => spy.mockRestore());
  const { url, requests } = await scriptedServer((response) => events(response, DENY));
  const seen = collect(openRemote({ url, retryMs: 60_000, maxRetryMs: 60_000 }).decide(ASK));
  await expect.poll(() => seen).toEqual([DENY]);
  const { response } = requests[0];
  const send = (values) => response.write(values.map((value) => `data:${JSON.stringify(value)}\n\n`).join(""));
  return { seen, send, response, pause: (ms) => void (now += ms) };
}

test("a client that keeps up passes on every change", async () => {
  const { seen, send } = await opened();
  send(flips(3));
  await expect.poll(() => seen).toEqual([DENY, ...flips(3)]);
});

test("after a pause, only the PERMIT at the end of the backlog is passed on", async () => {
  const { seen, send, pause } = await opened();
  pause(1001);
  send([...flips(5000), permit("last")]);
  await expect.poll(() => seen.at(-1), { timeout: 10_000 }).toEqual(permit("last"));
  expect(seen).toEqual([DENY, permit("last")]);
});

test("a PERMIT that is held back goes with its connection", async () => {
  const { seen, response, pause } = await opened();
  pause(1001);
  response.end(`data:${JSON.stringify(permit(0))}\n\n`);
  await expect.poll(() => seen.at(-1)).toEqual(INDETERMINATE);
  expect(seen).toEqual([DENY, INDETERMINATE]);
});
