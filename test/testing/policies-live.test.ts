// Each scenario of policies/ is played twice, step by step: in the test runner's sandbox, and to a real PDP through
// real servers. Both must give the same decisions after each step.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { openSandbox } from "@geosapl/pdp/internal";
import { findFiles, isTestFile, Mocks, parseTests, readSource } from "@geosapl/testing/internal";
import { describe, expect, onTestFinished, test } from "vitest";
import { arrange } from "../../packages/testing/src/run/arrange.ts";
import { Player } from "../../packages/testing/src/run/player.ts";
import { Project } from "../../packages/testing/src/run/project.ts";
import { DEFAULT_START_MS } from "../../packages/testing/src/run/scenario.ts";
import { loadSuite } from "../../packages/testing/src/run/suite.ts";
import { ROOT } from "../support/cli.ts";
import { hasMosquitto } from "../support/mosquitto.ts";
import { openLive, RECONNECT_MS, until } from "./live-scenario.ts";
import { folderOf } from "./run-support.ts";

async function scenariosIn(directory) {
  const project = new Project(directory, (await loadSuite({ directory })).documents);
  const sources = await Promise.all((await findFiles(directory, isTestFile)).map((file) => readSource(file)));
  return sources.flatMap((source) => parseTests(source).map((scenario) => ({ scenario, file: source.file, project })));
}

/** Gives the decisions of both, each with the step that it followed. It stops at the first step on which they differ. */
async function playBothWays({ scenario, file, project }) {
  const { given, subscription, stages } = scenario;
  const { content } = await arrange(given, file, project);
  const startMs = given.startMs ?? DEFAULT_START_MS;
  const mocks = new Mocks(scenario);
  const sandbox = await openSandbox(content, { startMs, standIns: mocks });
  onTestFinished(() => sandbox.engine.close());
  const player = new Player(sandbox, mocks, { count: 0, latest: [] });
  const world = await openLive(content, scenario, startMs);

  const [scripted, live] = [[], []];
  let after = "the start";
  const noteIn = (list) => (decision) => void list.push(`${JSON.stringify(decision)} after ${after}`);
  async function take(step) {
    after = `line ${step.line}, ${step.text}`;
    if (step.kind === "up") await player.take({ kind: "wait", durationMs: RECONNECT_MS });
    await player.take(step);
    await world.take(step);
    await catchUp();
  }
  async function catchUp() {
    // A decision may need a topic that is only now subscribed to, which no marker waits for.
    await until(() => live.length >= scripted.length);
    await world.settle();
  }

  for (const report of given.reports) await take(report);
  after = "the start";
  sandbox.engine.decide(subscription).subscribe(noteIn(scripted));
  world.pdp.decide(subscription).subscribe(noteIn(live));
  await until(() => scripted.length > 0);
  await catchUp();
  for (const step of stages.flatMap(({ steps }) => steps)) {
    if (live.join() !== scripted.join()) break;
    await take(step);
  }
  return { scripted, live };
}

const folders = readdirSync(join(ROOT, "policies"), { withFileTypes: true }).filter((entry) => entry.isDirectory());

describe.skipIf(!hasMosquitto)("a script and real servers give the same decisions", () => {
  describe.each(folders.map(({ name }) => name))("%s", async (name) => {
    // A folder with no scenario fails, as an empty suite.
    for (const each of await scenariosIn(join(ROOT, "policies", name))) {
      test(each.scenario.name, async () => {
        const { scripted, live } = await playBothWays(each);
        expect(live).toEqual(scripted);
      });
    }
  });

  test("a difference is found", async () => {
    // A script gives the number 1. A broker gives the text "1", since the message is not marked as JSON.
    const directory = folderOf({
      "door.sapl": 'policy "door" permit action == "open"; "level".<mqtt.messages> == 1;',
      "pdp.json": { variables: { mqttPipConfig: {} } },
      "door.sapltest": `requirement "r" { scenario "s" given - configuration "." - device {"mqtt": "level"} reports 1
        when "ada" attempts "open" on "door" expect permit; }`,
    });
    expect(await playBothWays((await scenariosIn(directory))[0])).toEqual({
      scripted: ['{"decision":"PERMIT"} after the start'],
      live: ['{"decision":"DENY"} after the start'],
    });
  });
});
