// Mutants of whole requests against a server of the test's own, and of its configuration file.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { generateApiKey } from "@geosapl/server/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readConfig } from "../../packages/cli/src/commands/server-config.ts";
import { ECHO, QUIET, serve } from "../server/support.ts";
import { folderWith } from "../support/pdp.ts";
import { judge } from "./judge.ts";
import { Mutator, toBytes, toInput } from "./mutator.ts";

const { seed: SEED } = fc.readConfigureGlobal();
const MUTANTS = import.meta.env.MODE === "long" ? 5000 : 250;
const UNTIMED = { timeout: 0 };

/** `attempt` says whether an input was accepted. Both must happen, or only one side was tried. */
async function fuzz(seeds, attempt) {
  for (const seed of seeds) expect(await attempt(Buffer.from(seed)), seed).toBe(true);
  const mutator = new Mutator(seeds, SEED);
  let accepted = 0;
  for (let count = 0; count < MUTANTS; count++) {
    const input = mutator.mutant();
    accepted += await attempt(toBytes(input)).catch((cause) => {
      throw new Error(`mutant ${count} of seed ${SEED}: ${JSON.stringify(input.slice(0, 2000))}`, { cause });
    });
  }
  expect(Math.min(accepted, MUTANTS - accepted) / MUTANTS).toBeGreaterThan(0.02);
}

/** Gives the server, and a check that it has logged no failure and holds nothing. */
async function serveWatched(options = {}) {
  const errors = [];
  const logger = { ...QUIET, error: (line) => errors.push(line) };
  const decisionLog = { write: async () => undefined, fields: ["subject.id", "resource", "decision.resource"] };
  const server = await serve({ logger, decisionLog, ...options });
  const expectIdle = async () => {
    await expect.poll(() => server.pdp.status().streams).toBe(0);
    expect([...errors, ...server.pdp.logged]).toEqual([]);
  };
  return { ...server, expectIdle };
}

const RICH = { subject: { id: 7, at: [8.5, 47] }, action: "echo", resource: [{ a: "ü" }], secrets: { token: "hush" } };
const ENTITY = { type: "t", id: "1", properties: { level: 3 } };
const EVALUATION = { subject: ENTITY, action: { name: "open" }, resource: ENTITY, context: { shift: "day" } };
const BATCH = {
  ...EVALUATION,
  evaluations: [{}, { action: { name: "sign" } }, { resource: ENTITY }],
  options: { evaluations_semantic: "execute_all" },
};

test.for([
  ["decide", [ECHO, RICH]],
  ["decide-once", [ECHO, RICH]],
  ["multi-decide", [{ a: ECHO, b: RICH }]],
  ["multi-decide-all", [{ a: ECHO, b: RICH }]],
  ["multi-decide-all-once", [{ a: ECHO, b: RICH }]],
  ["/access/v1/evaluation", [EVALUATION]],
  ["/access/v1/evaluations", [BATCH, EVALUATION]],
])("the body of %s is decided, or refused in the server's own words", UNTIMED, async ([path, seeds]) => {
  const { post, metrics, expectIdle } = await serveWatched();
  class Refused extends Error {}
  const read = async (bytes) => {
    const response = await post(path, bytes);
    if (response.status !== 200) {
      expect([400, 413]).toContain(response.status);
      throw new Refused((await response.json()).error);
    }
    let text = "";
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
      if ((text += chunk).includes("\n\n")) break;
    }
    return text;
  };
  const check = (text, bytes) => {
    if (text !== "") JSON.parse(text.split("\n")[0].replace(/^data:/, ""));
    // No policy permits without one of these actions.
    if (text.includes('"PERMIT"'))
      expect(JSON.stringify(JSON.parse(bytes.toString().trim()))).toMatch(/"(echo|open|sign)"/);
  };
  await fuzz(
    seeds.map((seed) => JSON.stringify(seed)),
    async (bytes) => (await judge({ read, check, refusal: Refused }, bytes)).outcome === "accepted",
  );
  await expectIdle();
  await expect.poll(metrics).toMatch(/^geosapl_subscriptions_open 0$.*^geosapl_heap_reserved_ratio 0$/ms);
});

test("a request's line, headers and framing never fail the server, nor get past its key", UNTIMED, async () => {
  const { key, user } = generateApiKey();
  const { url, expectIdle } = await serveWatched({ allowNoAuth: false, auth: { users: [user] } });
  const body = JSON.stringify(ECHO);
  const start = (line) => `${line} HTTP/1.1\r\nHost: pdp.test:80\r\nAuthorization: Bearer KEY\r\nX-Request-ID: r1\r\n`;
  const whole = `${start("POST /api/pdp/decide-once?a=1")}Content-Length: ${body.length}\r\n\r\n${body}`;
  const chunks = `Transfer-Encoding: chunked\r\n\r\n${body.length.toString(16)}\r\n${body}\r\n0\r\n\r\n`;
  const seeds = [
    whole,
    whole + whole,
    start("POST /api/pdp/decide-once") + chunks,
    `${start("GET /.well-known/authzen-configuration")}\r\n`,
    `${start("GET /actuator/health")}\r\n`,
  ];
  const send = async (text) => {
    const socket = connect(Number(new URL(url).port), "127.0.0.1");
    let answer = "";
    socket.on("data", (data) => (answer += data)).on("error", () => undefined);
    // The key is random, and is put in afterwards so that the mutants are the same each time.
    socket.end(toBytes(text.replaceAll("Bearer KEY", `Bearer ${key}`)));
    await new Promise((resolve) => socket.on("close", resolve));
    return answer;
  };
  // Its first check takes a while, and a client that has ended its side does not wait.
  const first = connect(Number(new URL(url).port), "127.0.0.1");
  first.write(whole.replace("KEY", key));
  await once(first, "data");
  first.destroy();
  await fuzz(seeds, async (bytes) => {
    const answer = await send(toInput(bytes));
    expect(answer).not.toMatch(/HTTP\/1.1 500/);
    if (answer.includes('"PERMIT"')) expect(toInput(bytes)).toContain("Bearer KEY");
    return answer.startsWith("HTTP/1.1 200");
  });
  await expectIdle();
});

const CONFIGURATION = {
  dir: "policies",
  libraries: ["fleet.js"],
  port: 8080,
  publicUrl: "https://pdp.example.com",
  auth: { clientCertificates: ["door"] },
  tls: { certFile: "a.crt", keyFile: "a.key", passphrase: "hushhush" },
  limits: { maxStreams: 100, maxHeapBytes: 1000000 },
  log: { level: "warn", decisions: true, fields: ["subject.id"] },
};
const YAML = `# A replica
bundle:
  url: https://example.com/site.saplbundle
  publicKeyFile: &key signing.pub
host: "::1"
allowNoAuth: true
tls: {certFile: *key, passphrase: hushhush}
log:
  fields:
    - action
`;

test("a configuration file is read, or refused with its name and without its secret", UNTIMED, async () => {
  const file = join(folderWith({}), "server.yaml");
  const read = (bytes) => {
    writeFileSync(file, bytes);
    return readConfig(file, {}, {}).catch((cause) => {
      expect(cause.message).toContain("server.yaml");
      // A damaged line can make a key of the secret, and an unknown key is named.
      if (!cause.message.includes("is not a setting")) expect(cause.message).not.toContain("hushhush");
      expect(cause).not.toBeInstanceOf(TypeError);
      expect(cause).not.toBeInstanceOf(RangeError);
      throw new Error(cause.message);
    });
  };
  const check = ({ allowNoAuth = false, port = 0, limits = {} }, bytes) => {
    expect([typeof allowNoAuth, port >= 0 && port <= 65_535]).toEqual(["boolean", true]);
    expect(Object.values(limits).every((limit) => Number.isInteger(limit) && limit > 0)).toBe(true);
    if (allowNoAuth) expect(toInput(bytes).replaceAll("\0", "")).toMatch(/allowNoAuth/);
  };
  await fuzz(
    [JSON.stringify(CONFIGURATION, null, 1), YAML],
    async (bytes) => (await judge({ read, check, refusal: Error }, bytes)).outcome === "accepted",
  );
});
