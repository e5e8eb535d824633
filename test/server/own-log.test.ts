// The command's logs, on a device that the test fills and empties.
import { once } from "node:events";
import { createLogger, LineJournal, reportFaults, startServerWith } from "@geosapl/server/internal";
import { expect, onTestFinished, test } from "vitest";
import { LogOutput } from "../../packages/server/src/log/output.ts";
import { folderWith, startCli } from "../support/cli.ts";
import { ECHO, openStream, serve, watch } from "./support.ts";

const [PERMIT, DENY, INDETERMINATE] = ["PERMIT", "DENY", "INDETERMINATE"].map((decision) => ({ decision }));

async function serveOnDisk(logsDecisions) {
  const disk = { isFull: false, text: "" };
  const output = new LogOutput((bytes, done) => {
    if (!disk.isFull) disk.text += bytes;
    setImmediate(done, disk.isFull ? { code: "ENOSPC" } : null, bytes.length);
  });
  reportFaults(output, new LogOutput(() => undefined));
  const logger = createLogger((line) => output.write(line));
  const { pdp, sensor } = await serve();
  const journal = logsDecisions ? new LineJournal(output, ["subject"]) : undefined;
  const { url, close } = await startServerWith({ pdp, port: 0, allowNoAuth: true }, { logger, output, journal });
  onTestFinished(close);
  const get = (path) => fetch(`${url}/actuator/${path}`);
  const ask = async (path, body) =>
    (await fetch(`${url}/api/pdp/${path}`, { method: "POST", body: JSON.stringify(body) })).json();
  return { disk, logger, sensor, url, get, ask };
}

test("a full disk stops PERMITs and no withdrawal, shows, and ends by itself", async () => {
  const { disk, sensor, url, get, ask } = await serveOnDisk(true);
  sensor.set("a", true);
  const { events } = await openStream(`${url}/api/pdp/decide`, watch("a"));
  await expect.poll(events).toEqual([PERMIT]);
  disk.isFull = true;
  const refused = await ask("multi-decide-all-once", { x: ECHO, y: ECHO });
  expect(refused).toEqual({ x: INDETERMINATE, y: INDETERMINATE });
  sensor.set("a", false);
  sensor.set("a", true);
  await expect.poll(events).toEqual([PERMIT, DENY, INDETERMINATE]);
  expect([(await get("health/readiness")).status, (await get("health/liveness")).status]).toEqual([503, 200]);
  expect((await (await get("health")).json()).components.log).toMatchObject({ details: { error: "ENOSPC" } });
  expect(await (await get("prometheus")).text()).toContain("geosapl_log_failing 1");

  disk.isFull = false;
  await expect.poll(events).toEqual([PERMIT, DENY, INDETERMINATE, PERMIT]);
  expect((await get("health/readiness")).status).toBe(200);
  const lines = disk.text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  expect(lines.filter(({ decision }) => decision === "PERMIT").map(({ fields }) => fields.subject)).toEqual(["a", "a"]);
});

test("with no decision log, a full disk shows and stops nothing", async () => {
  const { disk, logger, get, ask } = await serveOnDisk(false);
  disk.isFull = true;
  logger.warn("anything");
  await expect.poll(async () => (await (await get("health")).json()).components.log.status).toBe("DEGRADED");
  expect((await get("health/readiness")).status).toBe(200);
  expect(await ask("decide-once", ECHO)).toMatchObject(PERMIT);
});

test("the command grants nothing once its pipe is closed, says so, and can still be stopped", async () => {
  const args = ["server", "--dir", folderWith({ "a.sapl": 'policy "a" permit' }), "--port", "0", "--allow-no-auth"];
  const { child, ended, stderr } = startCli(args, { env: { GEOSAPL_LOG_DECISIONS: "true" } });
  const { url } = JSON.parse((await once(child.stdout, "data"))[0]);
  await once(child.stdout.destroy(), "close");
  const answer = await fetch(`${url}/api/pdp/decide-once`, { method: "POST", body: JSON.stringify(ECHO) });
  expect(await answer.json()).toEqual(INDETERMINATE);
  await expect.poll(stderr).toContain("the log cannot be written");
  child.kill("SIGTERM");
  expect((await ended).code).toBe(0);
});
