import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { TraccarStandIn } from "../../examples/support/traccar-stand-in.js";
import { hasMosquitto, startMosquitto } from "../support/mosquitto.ts";
import { folderWith } from "../support/pdp.ts";
import { ANA, DOOR, filesIn, INSIDE, open, OUTSIDE, shipped, yardWith } from "./server-support.ts";

const PASSWORD = "hush-broker";

describe.skipIf(!hasMosquitto)("with Mosquitto", () => {
  async function start(policy) {
    const broker = await startMosquitto({ users: { pdp: PASSWORD } });
    onTestFinished(() => broker.stop());
    const mqttPipConfig = { brokerAddress: "127.0.0.1", brokerPort: broker.port };
    const config = { variables: { mqttPipConfig }, secrets: { mqtt: { username: "pdp", password: PASSWORD } } };
    const folder = yardWith({ "door.sapl": policy, "pdp.json": JSON.stringify(config) });
    const report = (coordinates, time = Date.now()) =>
      broker.publish("phones/ana", JSON.stringify({ type: "Point", coordinates, accuracy: 7, time }), { retain: true });
    return { broker, folder, report, page: await open(folder) };
  }

  test.each([DOOR, 'policy "door" permit geo.within(("phones/" + subject).<mqtt.messages>, fences.yard);'])(
    "a device is followed until the broker is killed, and after: %s",
    async (policy) => {
      const { broker, page, report } = await start(policy);
      const time = Date.now() - 20_000;
      await report(INSIDE, time);
      await page.ask(ANA, "live");
      await expect.poll(() => page.decision).toBe("PERMIT");
      expect(page.state.explanation.documents[0].file).toBe("door.sapl");
      expect(page.state.devices).toMatchObject([
        {
          label: "phones/ana",
          signal: "reporting",
          fix: { position: INSIDE, time, accuracy: 7 },
          edges: [{ inside: true }],
        },
      ]);
      await report(OUTSIDE);
      await expect.poll(() => page.decision).toBe("DENY");

      await broker.stop();
      await expect.poll(() => page.device.signal).toBe("down");
      expect(page.device).toMatchObject({ error: expect.any(String), fix: { position: OUTSIDE } });
      await broker.restart();
      await expect.poll(() => page.device.signal).toBe("silent");
      await report(INSIDE);
      await expect.poll(() => page.decision).toBe("PERMIT");
      expect(page.device).toMatchObject({ signal: "reporting", trail: [INSIDE, OUTSIDE, INSIDE] });
      expect(page.state.timeline.map(({ decision }) => decision).slice(-4)).toEqual([
        "PERMIT",
        "DENY",
        "INDETERMINATE",
        "PERMIT",
      ]);
      expect(JSON.stringify(page.notices)).not.toContain(PASSWORD);
    },
  );

  test("a fix that is too old is shown as such", async () => {
    const { page, report } = await start(DOOR);
    const time = Date.now() - 3_600_000;
    await report(INSIDE, time);
    await page.ask(ANA, "live");
    await expect
      .poll(() => page.device)
      .toMatchObject({ signal: "silent", error: expect.stringContaining("maxAgeMs"), fix: { time } });
    expect(page.decision).toBe("INDETERMINATE");
  });

  test("it connects only while asked to, and runs only what is on disk", async () => {
    const { broker, folder, page, report } = await start(DOOR);
    await report(OUTSIDE);
    await page.ask();
    await page.edit("door.sapl", 'policy "door" permit');
    expect(broker.log()).not.toContain(" as geosapl-");

    await page.ask(ANA, "live");
    await expect.poll(() => page.decision).toBe("DENY");
    expect(await page.send({ type: "move", device: page.device.id, position: INSIDE })).toContain("cannot be steered");
    writeFileSync(join(folder, "door.sapl"), DOOR.replace("permit ", "permit !"));
    await expect.poll(() => page.decision).toBe("PERMIT");
    await page.ask();
    await expect.poll(() => broker.log()).toMatch(/Client geosapl-\S+.* (disconnected|closed)/);
  });
});

test("a fence and a device from Traccar are shown, and so is its loss", async () => {
  const traccar = await new TraccarStandIn().start();
  onTestFinished(() => traccar.stop());
  traccar.setGeofence(1, "CIRCLE (48.14 11.56, 200)");
  traccar.report(42, 48.14, 11.56);
  const files = filesIn(shipped("traccar-depot"));
  const page = await open(folderWith({ ...files, "pdp.json": files["pdp.json"].replace(/http:[^"]*/, traccar.url) }));
  await page.ask({ subject: "driver", action: "unlock", resource: 42 }, "live");
  await expect.poll(() => page.decision).toBe("PERMIT");
  expect(page.device).toMatchObject({
    label: "Traccar 42",
    edges: [{ inside: true, metres: expect.closeTo(200, -1) }],
  });
  await traccar.stop();
  await expect.poll(() => page.device.signal).toBe("down");
});

test("a secret that a source repeats is masked, and an edit reaches no source", async () => {
  let requests = 0;
  const server = createServer(({ headers: { "x-key": key } }, response) => {
    requests++;
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify({ key, [key]: 1, cut: "-".repeat(192) + key, typed: "hush-typed" }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const policy = `policy "p" permit var answer = <http.get({"baseUrl": "http://127.0.0.1:${server.address().port}", "secretsKey": "echo"})>; obligation answer`;
  const secrets = { http: { echo: { headers: { "X-Key": "hush-header" } } } };
  const page = await open(folderWith({ "p.sapl": policy, "secrets.json": JSON.stringify(secrets) }));
  await page.ask();
  await page.edit("p.sapl", `${policy} `);
  expect(requests).toBe(0);

  await page.ask({ ...ANA, secrets: { own: "hush-typed" } }, "live");
  await expect.poll(() => page.state.explanation?.obligations).toMatchObject([{ key: "***", "***": 1, typed: "***" }]);
  expect(JSON.stringify(page.notices)).not.toContain("hush");
});

test("a broken folder is explained, and goes live once it is mended", async () => {
  const folder = folderWith({ "p.sapl": "policy" });
  const page = await open(folder);
  await page.ask(ANA, "live");
  expect(page.state).toMatchObject({ mode: "live", notes: [expect.stringContaining("p.sapl:1")] });
  writeFileSync(join(folder, "p.sapl"), 'policy "p" permit');
  await expect.poll(() => page.decision).toBe("PERMIT");
});
