import { describe, expect, it, onTestFinished, vi } from "vitest";
import { ANYONE, verdictsOf } from "../support/pdp.ts";
import { certificate, collect, events, json, openRemote, scriptedServer } from "./support.ts";

const [PERMIT, INDETERMINATE] = [{ decision: "PERMIT" }, { decision: "INDETERMINATE" }];
const permit = json('{"decision":"PERMIT"}');

describe("a one-shot decision", () => {
  it.each([
    ["an unknown verdict", json('{"decision":"permit"}'), "malformed"],
    ["obligations that are no list", json('{"decision":"PERMIT","obligations":{"a":1}}'), "malformed"],
    ["null", json("null"), "malformed"],
    ["cut-off JSON", json('{"decision":"PERMIT"'), "not valid JSON"],
    ["bad UTF-8", json(Buffer.from('{"decision":"PERMIT","resource":"\xff"}', "latin1")), "UTF-8"],
    ["too long an answer", json(`{"decision":"PERMIT"}${" ".repeat(100)}`), "maxAnswerLength"],
    ["a web page", (response) => response.end("<html>"), "not application/json"],
    ["a refusal", (response) => response.writeHead(401).end('{"decision":"PERMIT"}'), "HTTP 401"],
    ["a redirect", (response) => response.writeHead(307, { location: "/other" }).end(), "redirects"],
    ["a dropped connection", (response) => response.destroy(), "lost"],
  ])("is INDETERMINATE for %s", async (_, script, reason) => {
    const { url, requests } = await scriptedServer(script);
    const pdp = openRemote({ url, maxAnswerLength: 100 });
    expect(await pdp.decideOnce(ANYONE)).toEqual(INDETERMINATE);
    expect(pdp.logged).toEqual([expect.stringContaining(reason)]);
    expect(requests).toHaveLength(1);
  });

  it("times out, also while it waits for a token", async () => {
    const { url } = await scriptedServer(() => undefined);
    for (const token of ["t", () => new Promise<string>(() => undefined)]) {
      const pdp = openRemote({ url, token, timeoutMs: 30 });
      expect(await pdp.decideOnce(ANYONE)).toEqual(INDETERMINATE);
      expect(pdp.logged[0]).toContain("no answer within 30 ms");
    }
  });

  it("asks again if a pooled connection has gone stale", async () => {
    const { url, requests } = await scriptedServer((response, index) =>
      index === 1 ? response.destroy() : permit(response),
    );
    const pdp = openRemote({ url });
    await pdp.decideOnce(ANYONE);
    await new Promise(setImmediate);
    expect([await pdp.decideOnce(ANYONE), requests.length]).toEqual([PERMIT, 3]);
  });

  it("is INDETERMINATE for an id that the server leaves out", async () => {
    const { url } = await scriptedServer(
      json('{"a":{"decision":"PERMIT","obligations":[]},"c":{"decision":"PERMIT"}}'),
    );
    expect(await openRemote({ url }).decideAllOnce({ a: ANYONE, b: ANYONE })).toEqual({ a: PERMIT, b: INDETERMINATE });
  });
});

describe("a stream", () => {
  it.each([
    ["is cut", (response) => response.destroy(), "lost"],
    ["ends", (response) => response.end(), "ended"],
    ["hears of a shutdown", (response) => response.write("event: shutdown\ndata: stopping\n\n"), "shutting down"],
    ["holds no JSON", (response) => response.write("data: {\n\n"), "not valid JSON"],
    ["has an endless line", (response) => response.write(`data: ${"x".repeat(2000)}`), "maxAnswerLength"],
    ["names no known id", (response) => response.write('data: {"subscriptionId":""}\n\n'), "none of"],
  ])("that %s withdraws every decision, and reconnects", async (_, harm, reason) => {
    const each = (decision) => ["a", "b"].map((subscriptionId) => ({ subscriptionId, decision }));
    const { url, requests } = await scriptedServer((response) => events(response, ...each(PERMIT)));
    const pdp = openRemote({ url, maxAnswerLength: 1000 });
    const values = collect(pdp.decideEach({ a: ANYONE, b: ANYONE }));
    await expect.poll(() => values).toHaveLength(2);
    harm(requests[0].response);
    await expect.poll(() => values).toEqual([PERMIT, INDETERMINATE, PERMIT].flatMap(each));
    expect(pdp.logged).toEqual([expect.stringContaining(reason)]);
  });

  it("is lost when it falls silent", async () => {
    const { url } = await scriptedServer((response) => events(response, PERMIT).write("data: {"));
    const pdp = openRemote({ url, silenceMs: 200 });
    const verdicts = await verdictsOf(pdp.decide(ANYONE));
    await expect.poll(() => verdicts.join()).toContain("PERMIT,INDETERMINATE,PERMIT");
    expect(pdp.logged[0]).toContain("silent for 200 ms");
  });

  it("lives on keep-alives", async () => {
    const { url, requests } = await scriptedServer((response) => events(response, PERMIT));
    const verdicts = await verdictsOf(openRemote({ url }).decide(ANYONE));
    await expect.poll(() => verdicts).toEqual(["PERMIT"]);
    const probe = setTimeout(() => undefined);
    const refresh = vi.spyOn(Object.getPrototypeOf(probe), "refresh");
    onTestFinished(() => refresh.mockRestore());
    requests[0].response.write(": keep-alive\n\n");
    await expect.poll(() => refresh.mock.contexts.some((timer) => timer._idleTimeout === 35_000)).toBe(true);
    expect(verdicts).toEqual(["PERMIT"]);
  });

  it("backs off with jitter, and tells of an outage once", async () => {
    const { url } = await scriptedServer((response, index) =>
      index < 5 ? response.writeHead(503).end() : events(response, PERMIT),
    );
    const random = vi.spyOn(Math, "random").mockReturnValue(0.5);
    const timers = vi.spyOn(globalThis, "setTimeout");
    onTestFinished(() => [random, timers].forEach((spy) => spy.mockRestore()));
    const pdp = openRemote({ url, retryMs: 4, maxRetryMs: 32 });
    const verdicts = [];
    for await (const { decision } of pdp.decide(ANYONE)) if (verdicts.push(decision) === 2) break;
    expect(verdicts).toEqual(["INDETERMINATE", "PERMIT"]);
    expect(timers.mock.calls.map(([, ms]) => ms).filter((ms) => ms > 0 && ms < 50)).toEqual([3, 6, 12, 24, 24]);
    expect(pdp.logged).toHaveLength(1);
  });

  it("leaves no PERMIT standing if a listener closes the PDP during an outage", async () => {
    const permits = ["a", "b"].map((subscriptionId) => ({ subscriptionId, decision: PERMIT }));
    const { url } = await scriptedServer((response) => events(response, ...permits).end());
    const pdp = openRemote({ url });
    const last = {};
    await new Promise<void>((resolve) =>
      pdp.decideEach({ a: ANYONE, b: ANYONE }).subscribe(({ subscriptionId, decision }) => {
        last[subscriptionId] = decision;
        if (decision.decision !== "PERMIT") void pdp.close();
      }, resolve),
    );
    expect(last).toEqual({ a: INDETERMINATE, b: INDETERMINATE });
  });
});

describe("options", () => {
  it.each([
    [{}, undefined],
    [{ apiKey: "sapl_k\n" }, "Bearer sapl_k"],
    [{ token: "jwt" }, "Bearer jwt"],
    [{ key: "ada", secret: "a:ü" }, "Basic YWRhOmE6w7w="],
  ])("authenticate with %j", async (credentials, authorization) => {
    const { url, requests } = await scriptedServer(permit);
    const pdp = openRemote({ url: `${url}/proxy/`, ...credentials });
    await pdp.decideOnce({ ...ANYONE, secrets: { pin: 1 } });
    const body = JSON.stringify({ ...ANYONE, secrets: { pin: 1 } });
    expect(requests).toMatchObject([{ path: "/proxy/api/pdp/decide-once", authorization, body }]);
    expect(pdp.logged).toEqual([]);
  });

  it("renew a token for each connection, and survive a failure to", async () => {
    const { url, requests } = await scriptedServer((response) => events(response, PERMIT).end());
    let count = 0;
    const pdp = openRemote({
      url,
      token: async () => (++count === 2 ? Promise.reject(new Error("hush")) : `t${count}`),
    });
    collect(pdp.decide(ANYONE));
    await expect.poll(() => requests.slice(0, 2).map((each) => each.authorization)).toEqual(["Bearer t1", "Bearer t3"]);
    expect(pdp.logged.join()).not.toContain("hush");
  });

  it.each([
    [{ apiKey: "a", token: "b" }, "one way"],
    [{ apiKey: "a", secret: "b" }, "one way"],
    [{ key: "a" }, "go together"],
    [{ apiKey: "" }, "not empty"],
    [{ token: "a\r\nb: c" }, "ASCII"],
    [{ apikey: "a" }, '"apikey" is not among'],
    [{ url: "localhost:8080" }, "http://"],
    [{ url: "https://a:b@127.0.0.1" }, "credentials"],
    [{ tls: { ca: "ca.pem" } }, "content of a PEM file"],
    [{ url: "http://127.0.0.1", tls: {} }, "https"],
    [{ ignoreCertificates: "false" }, "true or false"],
    [{ silenceMs: Infinity }, "silenceMs"],
  ])("refuse %j", (options, message) => {
    expect(() => openRemote({ url: "https://127.0.0.1", ...options })).toThrow(message);
  });

  it("warn of credentials in clear, before any connection is made", () => {
    const options = { url: "http://pdp.invalid", apiKey: "sapl_k" };
    expect(openRemote(options).logged).toEqual(["credentials go to http://pdp.invalid unencrypted: use https"]);
    expect(openRemote({ ...options, allowInsecureTransport: true }).logged).toEqual([]);
  });

  it("check the server's certificate, and show the client's", async () => {
    const [server, client] = [certificate().pem, certificate().pem];
    const { url } = await scriptedServer(permit, { ...server, ca: client.cert, requestCert: true });
    const ask = (options) => openRemote({ url, ...options }).decideOnce(ANYONE);
    expect(await ask({ tls: { ...client, ca: server.cert } })).toEqual(PERMIT);
    expect(await ask({ tls: client })).toEqual(INDETERMINATE);
    expect(await ask({ tls: { ca: server.cert } })).toEqual(INDETERMINATE);
    const careless = openRemote({ url, tls: client, ignoreCertificates: true });
    expect(await careless.decideOnce(ANYONE)).toEqual(PERMIT);
    expect(careless.logged).toEqual([expect.stringContaining("is not checked")]);
  });
});
