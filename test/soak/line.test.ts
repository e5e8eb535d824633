import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { Line } from "./line.js";

const PINGRESP = [0xd0, 0];
const PUBACK = [0x40, 2, 0, 1];
const PROBE_BYTES = 8;

test("a cut ends only when the PDP has read its last packet, and nothing comes after it", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const line = await Line.start(server.address().port);
  onTestFinished(() => line.close().then(() => void server.close()));
  const pdp = connect(line.port, "127.0.0.1").on("error", () => undefined);
  const [broker] = await once(server, "connection");
  broker.on("error", () => undefined).resume();
  const unread = () => pdp.readableLength;
  pdp.on("readable", () => undefined);

  broker.write(Buffer.from(PINGRESP));
  await expect.poll(unread, { timeout: 30_000 }).toBe(PINGRESP.length);
  let isCut = false;
  const cut = line.cut().then(() => (isCut = true));
  await expect.poll(unread, { timeout: 30_000 }).toBe(PINGRESP.length + PROBE_BYTES);
  await new Promise((resolve) => broker.write(Buffer.from(PINGRESP), resolve));
  expect(isCut).toBe(false);

  pdp.read();
  pdp.write(Buffer.from(PUBACK));
  await cut;
  expect(unread()).toBe(0);
  await line.release();
  await expect.poll(unread, { timeout: 30_000 }).toBe(PINGRESP.length);
}, 120_000);
