import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { join } from "node:path";
import { startServer } from "@geosapl/server";
import { argon2id } from "hash-wasm";
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { Agent, request } from "undici";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { BoundedMap } from "../../packages/server/src/auth/bounded-map.ts";
import { formatHash } from "../../packages/server/src/auth/hashes.ts";
import * as auth from "../../packages/server/src/auth/index.ts";
import { folderWith, runCli } from "../support/cli.ts";
import { ANYONE, openPdp } from "../support/pdp.ts";

const basic = (name, password) => `Basic ${Buffer.from(`${name}:${password}`).toString("base64")}`;

/** The real server. Gives a function that asks it for a decision. */
async function serve(settings, tls?, more = {}) {
  const pdp = await openPdp({ documents: ['policy "open" permit'] });
  const server = await startServer({ pdp, port: 0, auth: settings, tls, ...more });
  onTestFinished(() => server.close());
  return async (authorization?, connect?, route = "decide-once", onOpen?) => {
    const dispatcher = new Agent({ connect });
    const { statusCode, headers, body } = await request(`${server.url}/api/pdp/${route}`, {
      method: "POST",
      headers: { "content-type": "application/json", authorization },
      body: JSON.stringify(ANYONE),
      dispatcher,
    });
    let text = "";
    for await (const chunk of body) {
      if (text === "") onOpen?.();
      text += chunk;
    }
    await dispatcher.close();
    return { status: statusCode, challenge: headers["www-authenticate"], text };
  };
}

const PERMITTED = { status: 200, text: expect.stringContaining("PERMIT") };
const refused = (reason, status = 401) => ({ status, text: expect.stringContaining(reason) });

/** The authenticator alone, where a test must choose the order or the address of requests. */
function direct(settings) {
  const logger = { info: vi.fn(), warn: vi.fn(), error: vi.fn() };
  const authenticator = auth.createAuthenticator(settings, { logger });
  onTestFinished(() => authenticator.close());
  const ask = (authorization, remoteAddress = "a") =>
    authenticator.authenticate({ headers: { authorization }, socket: { remoteAddress } });
  return { ask, logger, close: () => authenticator.close() };
}

function movableClock() {
  let ahead = 0;
  const now = Date.now;
  const spy = vi.spyOn(Date, "now").mockImplementation(() => now() + ahead);
  onTestFinished(() => spy.mockRestore());
  return (seconds) => (ahead += seconds * 1000);
}

describe("generated credentials", () => {
  test("admit their holder, and nobody else", async () => {
    const { key, config } = JSON.parse((await runCli(["generate", "apikey", "--json"])).stdout);
    const { stdout } = await runCli(["generate", "basic", "-i", "gate"]);
    const [, username, password] = /Username: (\w+)\nPassword: (\w{43})\n/.exec(stdout);
    const users = [...config.auth.users, ...JSON.parse(/^{$.*^}$/ms.exec(stdout)[0]).auth.users];
    expect(JSON.stringify(users)).not.toMatch(new RegExp(`${key}|${password}`));
    expect(users[1].id).toBe("gate");

    const ask = await serve({ users });
    for (const header of [`Bearer ${key}`, `bearer  ${key}`, basic(username, password)]) {
      expect(await ask(header)).toMatchObject(PERMITTED);
    }
    const wrongKeys = [`${key}x`, key.slice(0, -1), "sapl_", "sapl_other_secret", "a.b.c", password];
    const wrongPairs = [basic(username, ""), basic(username, key), basic("other", password), "Basic !", "Basic YQ=="];
    for (const header of [undefined, "Bearer", key, ...wrongKeys.map((text) => `Bearer ${text}`), ...wrongPairs]) {
      const answer = await ask(header);
      expect(answer).toMatchObject({ status: 401, challenge: expect.stringMatching(/^Basic .*, Bearer /) });
      expect(answer.text).not.toContain(key.slice(16, 40));
    }
  });

  test("carry their tenant", async () => {
    const { code, stdout } = await runCli(["generate", "apikey", "-p", "north", "--json"]);
    const { config } = JSON.parse(stdout);
    expect([code, auth.checkAuthSettings(config.auth)]).toEqual([0, []]);
    expect(auth.checkAuthSettings({ users: config.auth.users })).toMatchObject([{ path: ["users", 0, "pdpId"] }]);
  });

  test.for([
    [[], "apikey"],
    [["token"], "unknown command"],
    [["basic", "--id", "a\nb"], "control characters"],
  ])("generate %j fails", async ([args, message]) => {
    expect(await runCli(["generate", ...args])).toEqual({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  test("a short password does not match a fast hash", () => {
    const { ask } = direct({ users: [{ id: "a", basic: { username: "a", secret: formatHash("short") } }] });
    expect(ask(basic("a", "short"))).toMatchObject({ status: 401 });
  });
});

describe("Argon2 hashes", async () => {
  const costs = { salt: "0123456789abcdef", iterations: 2, memorySize: 1024, parallelism: 1, hashLength: 32 };
  const encode = (password) => argon2id({ ...costs, password, outputType: "encoded" });
  const users = [
    { id: "a", basic: { username: "a", secret: await encode("pä:ss") } },
    { id: "b", apiKeyId: "b", apiKey: await encode("sapl_b_secret") },
  ];

  test("verify through the server", async () => {
    const ask = await serve({ users });
    expect(await ask(basic("a", "wrong"))).toMatchObject(refused("not valid"));
    expect(await ask(basic("a", "pä:ss"))).toMatchObject(PERMITTED);
    expect(await ask("Bearer sapl_b_secret")).toMatchObject(PERMITTED);
  });

  test("are shared by equal first requests, and not needed after them", async () => {
    const { ask } = direct({ users });
    const first = await Promise.all(Array.from({ length: 50 }, () => ask(basic("a", "pä:ss"))));
    expect(first.every(({ ok }) => ok)).toBe(true);
    expect(ask(basic("a", "pä:ss"))).toEqual({ ok: true, client: "a" });
    expect(ask(basic("a", "wrong"))).toMatchObject({ status: 401 });
  });

  test("a flood holds up neither another credential nor another address", async () => {
    const { ask } = direct({ users });
    const order = [];
    const guesses = Array.from({ length: 100 }, (_, n) => ask(basic("a", `guess ${n}`)));
    expect(guesses.filter(({ status }) => status === 429)).toHaveLength(91);
    const waiting = [...guesses.slice(0, 9), ask("Bearer sapl_b_secret"), ask(basic("a", "pä:ss"), "elsewhere")];
    await Promise.all(waiting.map(async (outcome) => order.push((await outcome).client)));
    expect(order.slice(0, 4)).toEqual([undefined, undefined, "b", "a"]);
  });

  test("closing answers those who wait", async () => {
    const { ask, close, logger } = direct({ users });
    const waiting = [ask(basic("a", "1")), ask(basic("a", "2"))];
    close();
    expect(await Promise.all(waiting)).toMatchObject([{ status: 503 }, { status: 503 }]);
    expect(logger.error).not.toHaveBeenCalled();
  });
});

describe("tokens", async () => {
  const [first, second] = [await generateKeyPair("ES256"), await generateKeyPair("ES256")];
  const jwk = async ({ publicKey }, kid) => ({ ...(await exportJWK(publicKey)), kid });

  async function startIssuer(discovery = "/realm/.well-known/openid-configuration") {
    const state = { keys: [await jwk(first, "1")], reads: 0, up: true };
    const server = createServer(({ url }, response) => {
      if (url === "/keys") state.reads++;
      const body = { [discovery]: { issuer, jwks_uri: jwksUrl }, "/keys": { keys: state.keys } }[url];
      response.writeHead(state.up ? (body ? 200 : 404) : 500, { connection: "close" }).end(JSON.stringify(body));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const [issuer, jwksUrl] = ["realm", "keys"].map((path) => `http://127.0.0.1:${server.address().port}/${path}`);
    const claims = { iss: issuer, aud: "pdp", sub: "gate", exp: Date.now() / 1000 + 3600 };
    const sign = async (more = {}, key = first.privateKey, header = {}) =>
      `Bearer ${await new SignJWT({ ...claims, ...more }).setProtectedHeader({ alg: "ES256", kid: "1", ...header }).sign(key)}`;
    return { state, jwksUrl, claims, sign, jwt: { issuer, audience: "pdp" } };
  }

  test("each fault is refused with its reason", async () => {
    const { jwt, sign, claims, state } = await startIssuer();
    const ask = await serve({ jwt });
    expect(await ask(await sign())).toMatchObject(PERMITTED);
    const now = Date.now() / 1000;
    for (const [header, reason] of [
      [sign({ exp: undefined }), "no valid expiry"],
      [sign({ exp: now - 1 }), "expired"],
      [sign({ exp: now - 600 }), "expired"],
      [sign({ nbf: now + 600 }), "not valid yet"],
      [sign({ iss: "other" }), "another issuer"],
      [sign({ aud: undefined }), "another audience"],
      [sign({ aud: ["other"] }), "another audience"],
      [sign({ sapl_pdp_id: "other" }), "another pdpId"],
      [sign({}, second.privateKey), "not valid"],
      [sign({}, Buffer.from(JSON.stringify(state.keys[0])), { alg: "HS256" }), "not valid"],
      [`Bearer ${new UnsecuredJWT(claims).encode()}`, "not valid"],
      ["Bearer nonsense", "not valid"],
    ]) {
      expect(await ask(await header)).toMatchObject(refused(reason));
    }
  });

  test("a stream ends with its token", async () => {
    const { jwt, sign } = await startIssuer();
    const ask = await serve({ jwt });
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => vi.useRealTimers());
    const header = await sign({ exp: Date.now() / 1000 + 1 });
    const { text } = await ask(header, undefined, "decide", () => vi.advanceTimersByTime(1001));
    expect(text).toMatch(/PERMIT.*INDETERMINATE/s);
    expect(await ask(header)).toMatchObject(refused("expired"));
  });

  test("keys come by RFC 8414, from a URL, or from a file however it was saved", async () => {
    const { jwt, sign, jwksUrl, state } = await startIssuer("/.well-known/oauth-authorization-server/realm");
    const text = `\ufeff${JSON.stringify({ keys: [await jwk(second, "2"), ...state.keys] })}`;
    const folder = folderWith({ utf8: text, utf16: Buffer.from(text, "utf16le") });
    for (const source of [{}, { jwksUrl }, { jwksFile: join(folder, "utf8") }, { jwksFile: join(folder, "utf16") }]) {
      const { ask } = direct({ jwt: { ...jwt, ...source } });
      expect(await ask(await sign({}, first.privateKey, { kid: undefined }))).toMatchObject({ client: "gate" });
    }
  });

  test("follow a change of keys, without a read for each unknown key", async () => {
    const { jwt, sign, state } = await startIssuer();
    const [old, next] = [await sign(), await sign({}, second.privateKey, { kid: "2" })];
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => vi.useRealTimers());
    const { ask } = direct({ jwt });
    await ask(old);
    expect(ask(old)).toMatchObject({ ok: true });
    for (let n = 0; n < 20; n++) expect(await ask(next)).toMatchObject({ status: 401 });
    expect(state.reads).toBe(1);
    state.keys = [await jwk(second, "2")];
    vi.advanceTimersByTime(5000);
    expect(await ask(next)).toMatchObject({ ok: true });
    vi.advanceTimersByTime(295_000);
    expect(await ask(old)).toMatchObject({ status: 401 });
  });

  test("get 503 while the issuer is down and its keys are stale", async () => {
    const { jwt, sign, state } = await startIssuer();
    const [ask, advance] = [await serve({ jwt }), movableClock()];
    const header = await sign();
    await ask(header);
    state.up = false;
    expect(await ask(await sign())).toMatchObject(PERMITTED);
    advance(300);
    expect(await ask(header)).toMatchObject(refused("not available", 503));
    state.up = true;
    advance(5);
    expect(await ask(header)).toMatchObject(PERMITTED);
  });

  test("a key set with no valid key shows in the log", async () => {
    const { jwt, sign, state } = await startIssuer();
    delete state.keys[0].x;
    const { ask, logger } = direct({ jwt });
    expect(await ask(await sign())).toMatchObject({ status: 401 });
    expect(logger.warn.mock.calls).toEqual([[expect.stringContaining("no valid public key")]]);
  });

  test("discovery must name the configured issuer", async () => {
    const { jwt, sign } = await startIssuer();
    const { ask, logger } = direct({ jwt: { ...jwt, issuer: `${jwt.issuer}/` } });
    expect(await ask(await sign())).toMatchObject({ status: 503 });
    expect(logger.error.mock.calls).toEqual([[expect.stringContaining("another issuer")]]);
  });
});

test("a client certificate must be trusted, listed and current", async () => {
  const cwd = folderWith({});
  function issue(file, name, ...more) {
    const fixed = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -keyout ${file}.key -out ${file}`;
    execFileSync("openssl", [...fixed.split(" "), "-subj", `/CN=${name}`, ...more], { cwd, stdio: "pipe" });
    return { cert: readFileSync(join(cwd, file), "utf8"), key: readFileSync(join(cwd, `${file}.key`), "utf8") };
  }
  const ca = issue("ca", "ca").cert;
  const signed = ["-CA", "ca", "-CAkey", "ca.key"];
  const own = issue("server", "server", ...signed, "-addext", "subjectAltName=IP:127.0.0.1");
  const [gate, other] = ["gate", "other"].map((name) => ({ ca, ...issue(name, name, ...signed) }));
  const { key, user } = auth.generateApiKey();
  const ask = await serve({ clientCertificates: ["gate"], users: [user] }, { ...own, clientCa: ca });

  expect(await ask(undefined, gate)).toMatchObject(PERMITTED);
  expect(await ask(`Bearer ${key}`, other)).toMatchObject(PERMITTED);
  expect(await ask("Bearer wrong", gate)).toMatchObject(refused("not valid"));
  await expect(ask(`Bearer ${key}`, { ca })).rejects.toThrow();
  expect(await ask(undefined, other)).toMatchObject(refused("not among"));
  const forged = { ca, ...issue("self", "gate") };
  await expect(ask(undefined, forged)).rejects.toThrow();

  // allowNoAuth excuses only those who show nothing.
  const clients = [];
  const decisionLog = { write: ({ client }) => clients.push(client) };
  const askLax = await serve(
    { clientCertificates: ["gate"] },
    { ...own, clientCa: ca },
    { allowNoAuth: true, decisionLog },
  );
  expect(await askLax(undefined, other)).toMatchObject(refused("not among"));
  expect(await askLax(undefined, gate)).toMatchObject(PERMITTED);
  expect(clients).toEqual(["gate"]);

  // An application's own server may let the handshake pass.
  const authenticator = auth.createAuthenticator({ clientCertificates: true }, { logger: console });
  const lenient = createTlsServer({ ...own, ca, requestCert: true, rejectUnauthorized: false }, (incoming, response) =>
    response.setHeader("connection", "close").end(JSON.stringify(authenticator.authenticate(incoming))),
  );
  await once(lenient.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void lenient.close());
  const judge = async (connect) =>
    (await request(`https://127.0.0.1:${lenient.address().port}`, { dispatcher: new Agent({ connect }) })).body.json();
  expect(await judge(other)).toMatchObject({ ok: true, client: "other" });
  expect(await judge(forged)).toMatchObject({ status: 401, reason: expect.stringContaining("not trusted") });
  expect(await judge({ ca })).toMatchObject({ status: 401, reason: "credentials are required" });

  movableClock()(2 * 86_400);
  expect(await ask(undefined, gate)).toMatchObject(refused("expired"));
  expect(await askLax(undefined, gate)).toMatchObject(refused("expired"));
});

test("allowNoAuth lets in a request without credentials, and none with wrong ones", async () => {
  const ask = await serve({ users: [auth.generateApiKey().user] }, undefined, { allowNoAuth: true });
  expect(await ask()).toMatchObject(PERMITTED);
  expect(await ask("Bearer wrong")).toMatchObject(refused("not valid"));
  expect(await ask("")).toMatchObject(refused("required"));
});

describe("settings", () => {
  const { user } = auth.generateApiKey();
  const jwt = { issuer: "https://login.example", audience: "pdp" };
  const costly = `$argon2id$v=19$m=9999999,t=2,p=1$${"a".repeat(22)}$${"a".repeat(43)}`;

  test.for([
    [null, "", "must be an object"],
    [{ user: [] }, "user", "did you mean users?"],
    [{ users: [{ id: "a" }] }, "users.0", "needs basic"],
    [{ users: [user, user] }, "users.1.apiKeyId", "already used"],
    [{ users: [{ ...user, apiKey: "sapl_a_hunter2" }] }, "users.0.apiKey", "never the secret"],
    [{ users: [{ ...user, apiKey: costly }] }, "users.0.apiKey", "costs above"],
    [{ jwt: { issuer: jwt.issuer } }, "jwt.audience", "is required"],
    [{ jwt: { ...jwt, jwksUrl: "http://login.example" } }, "jwt.jwksUrl", "https"],
    [{ jwt: { ...jwt, jwksUrl: jwt.issuer, jwksFile: "keys" } }, "jwt.jwksFile", "cannot be given"],
    [{ clientCertificates: [] }, "clientCertificates", "list of common names"],
  ])("a fault names its key (%#)", ([settings, path, message]) => {
    const problems = auth.checkAuthSettings(settings);
    expect(problems.map((each) => [each.path.join("."), each.message])).toEqual([
      [path, expect.stringContaining(message)],
    ]);
    expect(problems[0].message).not.toContain("hunter2");
  });

  test("an empty section has no method", () => {
    const sections = [{}, { users: [], clientCertificates: false }, { jwt }, { users: [user] }];
    expect(sections.map((section) => auth.hasMethods(section))).toEqual([false, false, true, true]);
  });
});

test("a full cache forgets its oldest entry", () => {
  expect([...new BoundedMap(2).set("a", 1).set("b", 2).set("c", 3).keys()]).toEqual(["b", "c"]);
});
