// Runs examples/replicas as it is written, but on other ports and with fixes that last.
import { execFile, spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { chmodSync, cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { createRemotePdp } from "geosapl/client";
import { connectAsync } from "mqtt";
import { describe, expect, onTestFinished, test } from "vitest";
import { readPage } from "./docs/pages.ts";
import { folderWith, ROOT } from "./support/cli.ts";
import { hasMosquitto } from "./support/mosquitto.ts";
import { hasNginx, startNginx } from "./support/nginx.ts";
import { verdictsOf } from "./support/pdp.ts";
import { env, startDaemon } from "./support/programs.ts";

const EXAMPLE = join(ROOT, "examples/replicas");
const CLI = join(ROOT, "dist/cli.js");
const REPLICA_PORTS = [8081, 8082, 8083];
const TRUCKS = Array.from({ length: 12 }, (_, index) => `truck-${index}`);
const PARKED = { inside: "PERMIT", outside: "DENY" };
const PATIENCE = { timeout: 60_000, interval: 50 };

const unlock = (resource) => ({ subject: "driver", action: "unlock", resource });
const opposite = (verdict) => (verdict === "PERMIT" ? "DENY" : "PERMIT");

/** Below the ports that the system hands out, so that nothing takes a replica's while it restarts. */
async function quietPort(taken) {
  for (;;) {
    const port = randomInt(10_000, 30_000);
    const server = createServer().listen(port, "127.0.0.1");
    const isFree = await once(server, "listening").then(
      () => true,
      () => false,
    );
    await new Promise((resolve) => server.close(resolve));
    if (isFree && !taken.includes(port)) return port;
  }
}

async function copyExample() {
  const ports = {};
  for (const port of [...REPLICA_PORTS, 8443, 8444, 8883]) ports[port] = await quietPort(Object.values(ports));
  const withPorts = (text) => text.replace(/\b8\d{3}\b/g, (port) => ports[port] ?? port);
  const clone = folderWith({ "bin/geosapl": `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  for (const path of [clone, join(clone, "bin/geosapl")]) chmodSync(path, 0o755);
  symlinkSync(join(ROOT, "dist"), join(clone, "dist"));
  const folder = join(clone, "examples/replicas");
  cpSync(EXAMPLE, folder, { recursive: true, filter: (path) => path !== join(EXAMPLE, "local") });
  const read = (file) => readFileSync(join(folder, file), "utf8");
  for (const file of ["nginx.conf", "mosquitto.conf", "server.yaml", "policies/pdp.json"]) {
    // The parked trucks report once, and a busy machine may take minutes.
    writeFileSync(join(folder, file), withPorts(read(file)).replace(/"maxAgeMs": \d+/, '"maxAgeMs": 3600000'));
  }
  const options = { cwd: folder, env: { ...env, PATH: join(clone, "bin") + delimiter + env.PATH } };
  const run = (command) => promisify(execFile)("sh", ["-c", command], options);
  return { clone, folder, ports, withPorts, read, run };
}

async function startSite() {
  const { folder, ports, read, run } = await copyExample();
  const ids = [...TRUCKS, ...Object.keys(PARKED)];
  await run(`./setup.sh ${ids.join(" ")}`);
  const [ca, apiKey] = [read("local/cert.pem"), read("local/gate.key").trim()];
  await startDaemon("mosquitto", ["-c", "mosquitto.conf"], { cwd: folder, ready: / running$/m });
  const nginx = await startNginx(folder);

  const signIn = async (username) => {
    const password = read(`local/passwords/${username}`).trim();
    const tracker = await connectAsync(`mqtts://127.0.0.1:${ports[8883]}`, {
      ca,
      username,
      password,
      protocolVersion: 5,
    });
    onTestFinished(() => tracker.endAsync(true));
    return [username, tracker];
  };
  const trackers = Object.fromEntries(await Promise.all(ids.map(signIn)));
  /** Sends a truck to where it gets this verdict. */
  const move = (id, verdict, sender = id) => {
    const fix = JSON.stringify({ lon: 8.005, lat: verdict === "PERMIT" ? 47.005 : 47.02, time: Date.now() });
    return trackers[sender].publishAsync(`trucks/${id}/position`, fix, { qos: 1, retain: true });
  };

  const startReplica = async (port) => {
    const variables = { NODE_EXTRA_CA_CERTS: "local/cert.pem", GEOSAPL_AUTH: read("local/auth.json") };
    const args = [CLI, "server", "--config", "server.yaml", "--port", String(port)];
    const daemon = await startDaemon(process.execPath, args, { cwd: folder, ready: /listening on/, variables });
    const get = (path) =>
      fetch(`http://127.0.0.1:${port}/actuator/${path}`, { headers: { authorization: `Bearer ${apiKey}` } });
    const metric = async (pattern) => Number(pattern.exec(await (await get("prometheus")).text())[1]);
    return {
      ...daemon,
      port,
      policies: async () => (await (await get("health")).json()).components.pdp.details.pdps.default,
      streams: () => metric(/^sapl_subscriptions_active (\d+)/m),
      permits: () => metric(/^sapl_decisions_total{decision="PERMIT"} (\d+)/m),
    };
  };

  const connect = (options = {}) => {
    const failures = [];
    const logger = { info: () => undefined, warn: () => undefined, error: (line) => void failures.push(line) };
    const url = `https://127.0.0.1:${ports[8443]}`;
    const pdp = createRemotePdp({ url, apiKey, tls: { ca }, timeoutMs: 60_000, maxRetryMs: 2000, logger, ...options });
    onTestFinished(() => pdp.close());
    return Object.assign(pdp, { failures });
  };

  const expected = TRUCKS.map((_, index) => (index % 2 === 0 ? "PERMIT" : "DENY"));
  await Promise.all(Object.entries(PARKED).map(([id, verdict]) => move(id, verdict)));
  await Promise.all(TRUCKS.map((id, index) => move(id, expected[index])));
  const replicas = await Promise.all(REPLICA_PORTS.map((port) => startReplica(ports[port])));
  const client = connect();
  const streams = await Promise.all(TRUCKS.map((id) => verdictsOf(client.decide(unlock(id)))));
  const standing = () => streams.map((verdicts) => verdicts.at(-1));
  await expect.poll(standing).toEqual(expected);
  // A slow start may have been INDETERMINATE.
  for (const verdicts of streams) verdicts.splice(0, verdicts.length - 1);
  return { folder, read, run, nginx, replicas, startReplica, connect, move, streams, standing, expected };
}

/** Asks about the parked trucks without a pause, on six connections. */
function startLoad(client) {
  const load = { answered: 0, wrong: [], isOn: true };
  const ask = async ([id, verdict]) => {
    while (load.isOn) {
      const { decision } = await client.decideOnce(unlock(id));
      load.answered++;
      if (decision !== verdict) load.wrong.push(decision);
    }
  };
  const askers = [1, 2, 3].flatMap(() => Object.entries(PARKED).map(ask));
  const stop = async () => void ((load.isOn = false), await Promise.all(askers));
  onTestFinished(stop);
  const goOn = (from = load.answered) => expect.poll(() => load.answered, PATIENCE).toBeGreaterThan(from + 100);
  return { wrong: load.wrong, goOn, stop };
}

/** A shell that stops at the first command that fails. It and its jobs are killed when the test ends. */
function openTerminal(cwd) {
  const shell = spawn("bash", ["-e"], { cwd, detached: true });
  const ended = once(shell, "close");
  onTestFinished(async () => {
    try {
      process.kill(-shell.pid, "SIGKILL");
    } catch {
      // All have ended by themselves.
    }
    await ended;
  });
  let screen = "";
  for (const stream of [shell.stdout, shell.stderr]) stream.setEncoding("utf8").on("data", (text) => (screen += text));
  return { input: shell.stdin, ended, screen: () => screen };
}

describe.skipIf(!hasMosquitto || !hasNginx)("three replicas behind nginx", { timeout: 600_000 }, () => {
  test("run as docs/deployment.md says", async () => {
    const { clone, folder, withPorts } = await copyExample();
    const { blocks } = await readPage("docs/deployment.md");
    const typed = blocks.filter(({ section }) => section === "Three replicas on one machine");
    const { input, ended, screen } = openTerminal(clone);
    const typeNext = () => input.write(`${withPorts(typed.shift().text)}\n`);
    const shows = (pattern) => expect.poll(screen, PATIENCE).toMatch(pattern);

    typeNext();
    await shows(/mosquitto version \S+ running/);
    await expect.poll(() => existsSync(join(folder, "local/nginx.pid")), PATIENCE).toBe(true);
    typeNext();
    await shows(/("msg":"listening on.*){3}/s);
    typeNext();
    await shows(/"PERMIT"/);
    typeNext();
    await shows(/"PERMIT".*"INDETERMINATE".*"PERMIT"/s);
    typeNext();
    await shows(/"DENY"/);
    typeNext();
    input.end();
    expect([await ended, typed]).toEqual([[0, null], []]);
  });

  test("the clients of a killed replica hear INDETERMINATE, and then the truth from another", async () => {
    const { nginx, replicas, connect, move, streams, standing, expected } = await startSite();
    const [victim, ...others] = replicas;
    const orphans = await victim.streams();
    expect(orphans).toBeGreaterThan(0);
    const asker = connect();
    const load = startLoad(asker);
    await load.goOn();

    // Frozen first, it surely dies with requests in flight, and with decisions that the trucks have outdated.
    victim.child.kill("SIGSTOP");
    const moved = expected.map(opposite);
    await Promise.all(TRUCKS.map((id, index) => move(id, moved[index])));
    const rightOnes = () => standing().filter((verdict, index) => verdict === moved[index]).length;
    await expect.poll(rightOnes).toBeGreaterThanOrEqual(TRUCKS.length - orphans);
    await load.goOn();
    victim.child.kill("SIGKILL");

    await expect.poll(standing).toEqual(moved);
    const histories = streams.map((verdicts, index) =>
      verdicts.length > 2 ? [expected[index], "INDETERMINATE", moved[index]] : [expected[index], moved[index]],
    );
    expect(streams).toEqual(histories);
    expect(streams.filter((verdicts) => verdicts.includes("INDETERMINATE"))).toHaveLength(orphans);
    expect((await others[0].streams()) + (await others[1].streams())).toBe(TRUCKS.length);

    await Promise.all(TRUCKS.map((id, index) => move(id, expected[index])));
    await expect.poll(standing).toEqual(expected);
    await load.goOn();
    await load.stop();
    expect(nginx.log()).toMatch(new RegExp(`while reading response header.*:${victim.port}/api/pdp/decide-once`));
    expect([load.wrong, asker.failures]).toEqual([[], []]);
  });

  test("nginx takes the streams from a replica that hangs", async () => {
    const { replicas, move, streams, standing, expected } = await startSite();
    const orphans = await replicas[0].streams();
    expect(orphans).toBeGreaterThan(0);
    replicas[0].child.kill("SIGSTOP");
    const moved = expected.map(opposite);
    await Promise.all(TRUCKS.map((id, index) => move(id, moved[index])));
    await expect.poll(standing, PATIENCE).toEqual(moved);
    expect(streams.filter((verdicts) => verdicts.includes("INDETERMINATE"))).toHaveLength(orphans);
  });

  test("all follow a new bundle, and none a forged bundle, position or client", async () => {
    const { folder, read, run, replicas, startReplica, connect, move, streams, standing, expected } = await startSite();
    const stranger = connect({ apiKey: undefined });
    expect(await stranger.decideOnce(unlock("inside"))).toEqual({ decision: "INDETERMINATE" });
    expect(stranger.failures).toEqual([expect.stringContaining("401")]);
    await expect(move("outside", "PERMIT", "inside")).rejects.toThrow("Not authorized");

    const policies = () => Promise.all(replicas.map((replica) => replica.policies()));
    const publish = async (policy, flags) => {
      writeFileSync(join(folder, "policies/depot.sapl"), policy);
      const { stdout } = await run(
        `umask 022; geosapl bundle create -i policies -o local/bundles/site.saplbundle ${flags}`,
      );
      return /sha256:\w+/.exec(stdout)[0];
    };
    const thrice = (state) => [state, state, state];

    const original = read("policies/depot.sapl");
    const configurationId = await publish('policy "lock-down" deny', "-k local/signing.pem");
    await expect.poll(policies).toMatchObject(thrice({ state: "LOADED", configurationId }));
    await expect.poll(standing).toEqual(TRUCKS.map(() => "DENY"));

    await run("geosapl bundle keygen -o local/forger");
    await publish('policy "open doors" permit', "-k local/forger.pem");
    const lastError = expect.stringContaining("the signature does not match");
    await expect.poll(policies).toMatchObject(thrice({ state: "STALE", configurationId, lastError }));
    await expect(startReplica(0)).rejects.toThrow("the signature does not match");
    expect(streams).toEqual(expected.map((verdict) => (verdict === "PERMIT" ? ["PERMIT", "DENY"] : ["DENY"])));

    await publish(original, "-k local/signing.pem");
    await expect.poll(policies).toMatchObject(thrice({ state: "LOADED" }));
    await expect.poll(standing).toEqual(expected);
    await expect.poll(() => read("local/bundles.log")).toContain('" 304 ');
  });

  test("a rolling update loses no request, and each stream comes back", async () => {
    const { nginx, replicas, startReplica, connect, streams, standing, expected } = await startSite();
    const asker = connect();
    const load = startLoad(asker);
    for (const replica of replicas) {
      await load.goOn();
      await expect.poll(standing).toEqual(expected);
      replica.child.kill("SIGTERM");
      expect(await replica.ended).toBe(0);
      const successor = await startReplica(replica.port);
      // More than the streams account for, so nginx sends it requests again.
      await expect.poll(successor.permits, PATIENCE).toBeGreaterThan(TRUCKS.length);
    }
    await load.stop();
    await expect.poll(standing).toEqual(expected);
    expect(asker.failures).toEqual([]);
    expect(nginx.log()).not.toContain("no live upstreams");
    // A replica that is slow to reach the broker may not know yet.
    expect(load.wrong.filter((verdict) => verdict !== "INDETERMINATE")).toEqual([]);
    expect(streams.map((verdicts) => [...new Set(verdicts)])).toEqual(
      expected.map((verdict) => [verdict, "INDETERMINATE"]),
    );
  });
});
