import { once } from "node:events";
import { get } from "node:http";
import { createPdp, defineAttribute, defineLibrary } from "@geosapl/pdp";
import { serve } from "@hono/node-server";
import express from "express";
import fastify from "fastify";
import { Hono } from "hono";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { enforce, expressGuard, fastifyGuard, honoGuard, permitOf } from "@geosapl/client";
import { deciding, PERMIT, quiet, settle, subscription } from "./support.ts";

const fail = () => Promise.reject(new Error("disk full"));
const frameworks = {
  async express(guards, route) {
    const app = express().get("/", ...guards.map((each) => expressGuard(...each)), (req, res) => res.json(route(req)));
    return app.listen(0, "127.0.0.1");
  },
  async fastify(guards, route) {
    const app = fastify().addHook("onSend", settle);
    app.get("/", { preHandler: guards.map((each) => fastifyGuard(...each)) }, async (request) => route(request));
    await app.listen({ port: 0, host: "127.0.0.1" });
    return app.server;
  },
  async hono(guards, route) {
    const app = new Hono().get("/", ...guards.map((each) => honoGuard(...each)), (c) => c.json(route(c)));
    app.onError((_, c) => c.text("", 500));
    return serve({ fetch: app.fetch, port: 0, hostname: "127.0.0.1", overrideGlobalObjects: false });
  },
};

describe.each(Object.keys(frameworks))("%s", (name) => {
  const guard = (decision, options) => [deciding(decision), () => subscription, { logger: quiet, ...options }];
  async function start(...guards) {
    const route = vi.fn((request) => ({ used: permitOf(request).resource }));
    const server = await frameworks[name](guards, route);
    if (!server.listening) await once(server, "listening");
    onTestFinished(() => server.close().closeAllConnections());
    return { route, url: `http://127.0.0.1:${server.address().port}/` };
  }
  async function ask(...guards) {
    const { route, url } = await start(...guards);
    const response = await fetch(url);
    return [response.status, await response.text(), route.mock.calls.length];
  }
  const forbidden = [403, '{"error":"Forbidden"}', 0];

  it("runs the route on PERMIT, though advice fails", async () => {
    const permit = guard({ ...PERMIT, advice: ["log", "other"] }, { handlers: { log: fail } });
    expect(await ask(permit)).toEqual([200, '{"used":"original"}', 1]);
  });

  it.each([
    ...["DENY", "SUSPEND", "INDETERMINATE", "NOT_APPLICABLE"].map((decision) => ({ decision })),
    ...["log", "other", "toString", null].map((obligation) => ({ ...PERMIT, obligations: [obligation] })),
  ])("refuses %j", async (decision) => {
    expect(await ask(guard(decision, { handlers: { log: fail } }))).toEqual(forbidden);
  });

  it.each([null, false, { a: 1 }])("never ignores the transformed resource %j", async (resource) => {
    const decision = { ...PERMIT, resource };
    const warn = vi.fn();
    expect(await ask(guard(decision, { logger: { warn } }))).toEqual(forbidden);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('"transformed"'));
    expect(await ask(guard(decision, { transformed: "send" }))).toEqual([200, JSON.stringify(resource), 0]);
    const routed = guard(decision, { transformed: "route" });
    expect(await ask(routed, guard(PERMIT))).toEqual([200, JSON.stringify({ used: resource }), 1]);
    expect(await ask(routed, routed)).toEqual(forbidden);
  });

  it("does not go on when the subscription cannot be made", async () => {
    expect(await ask([deciding(PERMIT), () => Promise.reject(undefined)])).toEqual([500, expect.any(String), 0]);
  });

  describe("onDeny", () => {
    const DENY = { decision: "DENY" };
    // Hono takes the answer as a result. The others must notice it without one.
    const answer = (body, request, response) => (name === "hono" ? request.json(body) : void response.send(body));
    const tellCause = async ({ cause }, ...exchange) => (await settle(), answer({ cause }, ...exchange));

    it.each([
      ...["DENY", "SUSPEND", "INDETERMINATE", "NOT_APPLICABLE"].map((decision) => [{ decision }, "decision"]),
      [{ ...PERMIT, obligations: ["log"] }, "obligation"],
      [{ ...PERMIT, resource: 1 }, "transform"],
    ])("answers %j itself, with 403", async (decision, cause) => {
      const onDeny = vi.fn(tellCause);
      expect(await ask(guard(decision, { onDeny }))).toEqual([403, JSON.stringify({ cause }), 0]);
      expect(onDeny.mock.calls.map(([denial]) => denial)).toMatchObject([{ decision, subscription }]);
    });

    it("is not called on PERMIT", async () => {
      const onDeny = vi.fn();
      expect([await ask(guard(PERMIT, { onDeny })), onDeny.mock.calls]).toEqual([[200, '{"used":"original"}', 1], []]);
    });

    it("may redirect", async () => {
      const onDeny = (_, request, response) => (response ?? request).redirect("/help");
      const { url } = await start(guard(DENY, { onDeny }));
      expect((await fetch(url, { redirect: "manual" })).status).toBe(302);
    });

    it("may add a header to the default answer", async () => {
      const warn = vi.fn();
      const onDeny = (_, request, response) => (response ?? request).header("x-why", "closed");
      const response = await fetch((await start(guard(DENY, { onDeny, logger: { warn } }))).url);
      expect([response.status, response.headers.get("x-why"), warn.mock.calls]).toEqual([403, "closed", []]);
    });

    it.each([
      ["returns true", () => true],
      ["returns a word of the guard's", () => "pass"],
      ["changes the decision", ({ decision }) => (decision.decision = "PERMIT")],
      ["throws", () => JSON.parse("")],
      ["rejects with nothing", () => Promise.reject(undefined)],
      ["never ends", () => new Promise(() => {})],
      ["calls a fourth argument", (_denial, _request, _response, next) => next()],
      ["calls the request's next", (_, request) => request.next()],
    ])("leaves the default refusal if it %s", async (_, onDeny) => {
      expect(await ask(guard({ ...DENY }, { onDeny, handlerTimeoutMs: 5 }))).toEqual(forbidden);
    });

    it("hears of a PDP that throws, which otherwise goes to the error handler", async () => {
      const broken = (onDeny) => [{ decideOnce: fail }, () => subscription, { onDeny }];
      expect(await ask(broken(tellCause))).toEqual([500, '{"cause":"failure"}', 0]);
      const onDeny = vi.fn();
      expect(await ask(broken(onDeny))).toEqual([500, expect.any(String), 0]);
      expect(onDeny.mock.calls[0][0]).toMatchObject({
        decision: { decision: "INDETERMINATE" },
        error: { message: "disk full" },
      });
    });

    it("gets an embedded PDP's reason, which the default answer does not show", async () => {
      const pdp = await createPdp({ documents: ['policy "closed" deny'], logger: quiet });
      onTestFinished(() => pdp.close());
      const onDeny = vi.fn();
      expect(await ask([pdp, () => subscription, { onDeny }])).toEqual(forbidden);
      expect(onDeny.mock.calls[0][0].reason).toBe('decided by policy "closed"');
    });
  });

  it("releases the source when the client leaves", async () => {
    let open = 0;
    const silent = defineAttribute({ name: "silent", watch: () => (open++, () => open--) });
    const libraries = [defineLibrary({ name: "t", attributes: [silent] })];
    const documents = ['policy "p" permit <t.silent[{"initialTimeOutMs": 600000}]>;'];
    const pdp = await createPdp({ documents, libraries, lingerMs: 1, logger: quiet });
    onTestFinished(() => pdp.close());
    const { route, url } = await start([pdp, () => subscription]);
    const request = get(url).on("error", () => {});
    await expect.poll(() => open).toBe(1);
    request.destroy();
    await expect.poll(() => open).toBe(0);
    expect(route).not.toHaveBeenCalled();
  });
});

it("an Express hook cannot reach a later route by request.next, not even afterwards", async () => {
  const route = vi.fn((_, response) => response.end());
  const requests = [];
  const onDeny = (_, request) => (requests.push(request), request.next());
  const app = express()
    .use(expressGuard(deciding({ decision: "DENY" }), () => subscription, { onDeny }))
    .get("/", route);
  const server = app.listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  const { status } = await fetch(`http://127.0.0.1:${server.address().port}/`);
  requests[0].next();
  await settle();
  expect([status, route.mock.calls]).toEqual([403, []]);
});

describe("enforce", () => {
  it("meets a policy's obligation and gives its resource", async () => {
    const documents = ['policy "p" permit obligation {"type": "log"} transform null'];
    const pdp = await createPdp({ documents, logger: quiet });
    const log = vi.fn();
    expect(await enforce(pdp, subscription, { handlers: { log } })).toMatchObject({ resource: null });
    expect(log).toHaveBeenCalledWith({ type: "log" }, expect.objectContaining({ subscription }));
    await pdp.close();
  });

  it.each([fail, () => false, () => new Promise(() => {})])("denies when a handler fails (%#)", async (log) => {
    const options = { handlers: { log }, handlerTimeoutMs: 5, logger: quiet };
    const pdp = deciding({ ...PERMIT, obligations: ["log"] });
    await expect(enforce(pdp, subscription, options)).rejects.toThrow('the obligation "log" failed');
  });

  it.each([
    ["PERMIT", 0],
    ["DENY", 1],
  ])("with a handler missing, a %s runs %i others", async (decision, calls) => {
    const log = vi.fn();
    const pdp = deciding({ decision, obligations: ["log", "other"] });
    await expect(enforce(pdp, subscription, { handlers: { log }, logger: quiet })).rejects.toThrow("access denied");
    expect(log).toHaveBeenCalledTimes(calls);
  });
});
