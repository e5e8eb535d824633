import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { folderWith, ROOT, runCli, startCli } from "./support/cli.ts";
import { hasMosquitto, startMosquitto } from "./support/mosquitto.ts";

async function decideOnFolder(...more) {
  const folder = folderWith({ "door.sapl": 'policy "open" permit' });
  const cli = startCli(["decide", "--dir", folder, "-s", "alice", "-a", "open", "-r", "door", ...more]);
  await expect.poll(cli.decisions).toEqual(["PERMIT"]);
  const save = (text) => {
    writeFileSync(join(folder, "draft"), text);
    renameSync(join(folder, "draft"), join(folder, "door.sapl"));
  };
  return { cli, save };
}

describe("decide", () => {
  test.each(["SIGINT", "SIGTERM"])("ends cleanly on %s", async (signal) => {
    const { cli } = await decideOnFolder();
    cli.child.kill(signal);
    expect(await cli.ended).toEqual({ code: 0, stdout: '{"decision":"PERMIT"}\n', stderr: "" });
  });

  test("ends cleanly when its reader has left", async () => {
    const { cli, save } = await decideOnFolder();
    cli.child.stdout.destroy();
    save('policy "shut" deny');
    expect(await cli.ended).toMatchObject({ code: 0, stderr: expect.not.stringContaining("EPIPE") });
  });

  test("follows edits, outlasts a broken one, and explains each decision", async () => {
    const { cli, save } = await decideOnFolder("--explain");
    save('policy "shut" dney');
    await expect.poll(cli.stderr).toContain("door.sapl:1:15: ");
    save('policy "shut" deny');
    await expect.poll(cli.decisions).toEqual(["PERMIT", "DENY"]);
    await expect.poll(cli.stderr).toContain('DENY: decided by policy "shut"');
  });

  test.skipIf(!hasMosquitto)("follows positions from mosquitto_pub, and ends a PERMIT with the broker", async () => {
    const broker = await startMosquitto();
    onTestFinished(broker.stop);
    const read = (file) => readFileSync(join(ROOT, "policies/border-crossing", file), "utf8");
    const folder = folderWith({
      "cargo.sapl": read("cargo.sapl"),
      "fences/switzerland.geojson": read("fences/switzerland.geojson"),
      "pdp.json": read("pdp.json").replace("1883", String(broker.port)),
    });
    const moveTo = (...coordinates) =>
      broker.publish("trucks/7/position", JSON.stringify({ type: "Point", coordinates }), { retain: true });

    await moveTo(7.45, 46.95);
    const cli = startCli(["decide", "--dir", folder, "-s", "driver", "-a", "unlock", "-r", '"7"']);
    await expect.poll(cli.decisions).toEqual(["PERMIT"]);
    await moveTo(8.54, 47.38);
    await moveTo(11.58, 48.14);
    await moveTo(7.45, 46.95);
    await expect.poll(cli.decisions).toEqual(["PERMIT", "DENY", "PERMIT"]);
    await broker.stop();
    await expect.poll(cli.decisions).toEqual(["PERMIT", "DENY", "PERMIT", "INDETERMINATE"]);
    await broker.restart();
    await moveTo(7.45, 46.95);
    await expect.poll(cli.decisions).toEqual(["PERMIT", "DENY", "PERMIT", "INDETERMINATE", "PERMIT"]);
    cli.child.kill("SIGINT");
    expect((await cli.ended).code).toBe(0);
  });
});

test("the demo crosses the border and back, loses its broker, and ends by itself", async () => {
  const { code, stdout, stderr } = await runCli(["--speed", "100"], { script: "examples/border-crossing.js" });
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  expect(stdout.match(/(?<= s {2})[A-Z]{4,}/g)).toEqual(["PERMIT", "DENY", "PERMIT", "INDETERMINATE"]);
  expect(stdout).toContain('decided by policy "keep sealed abroad"');
});
