// The command's logs, on a device that the test fills and empties.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { createLogger, LineJournal, reportFaults, startServerWith } from "@geosapl/server/internal";
import { expect, onTestFinished, test } from "vitest";
import { LogOutput } from "../../packages/server/src/log/output.ts";
import { folderWith, ROOT, startCli } from "../support/cli.ts";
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

test.skipIf(process.platform === "win32")(
  "under 2>&1 the log has one writer, which tells of a fault once",
  async () => {
    const folder = folderWith({ "a.sapl": 'policy "a" permit' });
    const file = join(folderWith({}), "log");
    const descriptor = openSync(file, "a");
    const command = [process.execPath, join(ROOT, "dist/cli.js"), "server", "--dir", folder, "--port", "0"];
    const child = spawn("sh", ["-c", 'ulimit -f 16 && exec "$@" --allow-no-auth 2>&1', "sh", ...command], {
      stdio: ["ignore", descriptor, "ignore"],
      env: { ...process.env, GEOSAPL_LOG_DECISIONS: "true", GEOSAPL_LOG_FIELDS: "[resource]" },
    });
    closeSync(descriptor);
    onTestFinished(() => void child.kill("SIGKILL"));
    const read = () => readFileSync(file, "utf8");
    await expect.poll(read).toContain("listening on");
    const url = /"url":"(.*?)"/.exec(read())[1];
    const ask = async (resource) =>
      (
        await fetch(`${url}/api/pdp/decide-once`, { method: "POST", body: JSON.stringify({ ...ECHO, resource }) })
      ).json();
    await expect.poll(() => ask("x".repeat(500))).toEqual(INDETERMINATE);
    truncateSync(file);
    await expect.poll(() => ask("gate")).toEqual(PERMIT);
    child.kill("SIGTERM");
    await once(child, "exit");
    expect(read().match(/the log (cannot be|is) written/g)).toEqual([
      "the log cannot be written",
      "the log is written",
    ]);
  },
);
