import { once } from "node:events";
import { createServer } from "node:http";
import { VirtualClock } from "@geosapl/engine";
import { expect, onTestFinished, test } from "vitest";
import { ANYONE, openPdp } from "../support/pdp.ts";

// 30000 is the option's own default, which counts only where it is written.
test.each([
  ["", 1000],
  ["[{pollIntervalMs: 300}]", 300],
  ["[{pollIntervalMs: 29999}]", 29_999],
  ["[{pollIntervalMs: 30000}]", 30_000],
])("<http.get(request)%s> asks again after %i ms", async (options, intervalMs) => {
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests))).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const request = JSON.stringify({ baseUrl: `http://127.0.0.1:${server.address().port}` });
  const clock = new VirtualClock();
  const pdp = await openPdp({ documents: [`policy "p" permit obligation <http.get(${request})${options}>`], clock });
  const answers = [];
  pdp.decide(ANYONE).subscribe(({ obligations }) => answers.push(obligations[0]));

  for (const round of [1, 2, 3]) {
    await expect.poll(() => answers.at(-1)).toBe(round);
    expect(clock.nextDueAt).toBe(round * intervalMs);
    clock.advance(round < 3 ? intervalMs : 0);
  }
  expect(requests).toBe(3);
});
