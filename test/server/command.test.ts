import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:https";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { folderWith, runCli, startCli } from "../support/cli.ts";
import { ECHO, openStream } from "./support.ts";

const POLICY = { "policies/a.sapl": 'policy "a" permit' };

async function start(args, env = {}) {
  const running = startCli(["server", ...args], { env });
  const [line] = await once(running.child.stdout, "data");
  return { ...running, url: JSON.parse(line).url };
}

test("a flag beats the environment, which beats the file, and SIGTERM drains", async () => {
  const folder = folderWith({
    ...POLICY,
    "s.yaml": "dir: policies\nport: 1\nallowNoAuth: false\nlog: {decisions: true}",
  });
  const env = { GEOSAPL_PORT: "2", GEOSAPL_ALLOW_NO_AUTH: "true", GEOSAPL_LOG_FIELDS: "[action]" };
  const { url, child, ended } = await start(["--config", `${folder}/s.yaml`, "--port", "0"], env);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d{4,}$/);
  const stream = await openStream(`${url}/api/pdp/decide`, ECHO);
  await expect.poll(stream.events).toHaveLength(1);
  child.kill("SIGTERM");
  const [{ code, stdout }] = await Promise.all([ended, stream.closed]);
  expect([code, stream.events()]).toEqual([0, [{ decision: "PERMIT" }, { decision: "INDETERMINATE" }]]);
  expect(stdout).toContain('"decision":"PERMIT","fields":{"action":"echo"}');
});

test.each([
  ["", {}, "--allow-no-auth"],
  ["limits: {maxStreams: 0}", {}, "s.yaml: limits.maxStreams must be a whole number"],
  ["tls:\n  passphrase: hush: x", {}, "s.yaml:2:"],
  ["", { GEOSAPL_PORT: "hush" }, "GEOSAPL_PORT: port must be"],
  ["", { GEOSAPL_LIMITS_MAX_STREAM: "1" }, "did you mean GEOSAPL_LIMITS_MAX_STREAMS?"],
])("does not start with %j and %j", async (config, env, message) => {
  const folder = folderWith({ ...POLICY, "s.yaml": config });
  const { code, stderr } = await runCli(["server", "--dir", `${folder}/policies`, "--config", `${folder}/s.yaml`], {
    env,
  });
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(stderr).not.toContain("hush");
});

test("with a client authority, only its certificates get in", async () => {
  const tls = { certFile: "server.crt", keyFile: "server.key", clientCaFile: "door.crt" };
  const folder = folderWith({ ...POLICY, "s.json": JSON.stringify({ dir: "policies", port: 0, tls }) });
  const [server, door, stranger] = ["server", "door", "stranger"].map((name) => {
    const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1 -keyout ${name}.key -out ${name}.crt`;
    execFileSync("openssl", args.split(" "), { cwd: folder, stdio: "ignore" });
    return { cert: readFileSync(`${folder}/${name}.crt`), key: readFileSync(`${folder}/${name}.key`) };
  });
  const { url } = await start(["--config", `${folder}/s.json`]);
  const ask = async (identity) => {
    const sent = request(`${url}/api/pdp/decide-once`, { method: "POST", agent: false, ca: server.cert, ...identity });
    return text((await once(sent.end(JSON.stringify(ECHO)), "response"))[0]);
  };
  expect(await ask(door)).toBe('{"decision":"PERMIT"}');
  await expect(ask(stranger)).rejects.toThrow();
  await expect(ask({})).rejects.toThrow();
  const { stderr } = await runCli(["server", "--config", `${folder}/s.json`], {
    env: { GEOSAPL_TLS_KEY_FILE: `${folder}/door.key` },
  });
  expect(stderr).toContain("tls.key is not the key of tls.cert");
});
