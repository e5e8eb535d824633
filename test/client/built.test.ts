import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT, runCli, startCli } from "../support/cli.ts";
import { certificate, events, json, scriptedServer } from "./support.ts";

const ASK = ["-s", "ada", "-a", "open", "-r", "door"];
const permit = json('{"decision":"PERMIT"}');

it("geosapl/client holds only value and stream helpers of the engine, and loads no other chunk", () => {
  const code = readFileSync(join(ROOT, "dist/client.js"), "utf8");
  const modules = [...code.matchAll(/^\/\/#region packages\/(.*)\.ts$/gm)].map(([, name]) => name);
  const allowed =
    /^(client\/|engine\/src\/(values\/|limits|subscription|decisions\/(stream|outdated))|language\/src\/(limits|number|syntax))/;
  expect(modules).toContain("engine/src/decisions/stream");
  expect(modules.filter((name) => !allowed.test(name))).toEqual([]);
  const imports = [...code.matchAll(/(?:^import .*|\bimport\()"(.*?)"/gm)].map(([, name]) => name);
  expect(imports.filter((name) => !name.startsWith("node:"))).toEqual(["eventsource-parser"]);
});

describe("--remote", () => {
  it("takes the server and credentials from the environment, and prefers flags", async () => {
    const { url, requests } = await scriptedServer(permit);
    const env = { SAPL_URL: url, SAPL_BASIC_AUTH: "ada:a:b", SAPL_BEARER_TOKEN: "" };
    const outcome = await runCli(["decide-once", "--remote", ...ASK], { env });
    expect(outcome).toEqual({ code: 0, stdout: '{"decision":"PERMIT"}\n', stderr: "" });
    expect((await runCli(["check", "--remote", "--token", "sapl_k", ...ASK], { env })).code).toBe(0);
    expect(requests.map((each) => each.authorization)).toEqual([`Basic ${btoa("ada:a:b")}`, "Bearer sapl_k"]);
  });

  it("is INDETERMINATE, and says why, until the certificate is trusted", async () => {
    const { pem, certFile } = certificate();
    const { url } = await scriptedServer(permit, pem);
    const check = (...flags: string[]) => runCli(["check", "--remote", "--url", url, ...flags, ...ASK]);
    expect(await check()).toMatchObject({ code: 4, stderr: expect.stringContaining("certificate") });
    expect(await check("--ca", certFile)).toMatchObject({ code: 0, stderr: "" });
    expect(await check("--insecure")).toMatchObject({ code: 0, stderr: expect.stringContaining("warning") });
  });

  it("streams across a lost connection until it is stopped", async () => {
    const { url, requests } = await scriptedServer((response) => events(response, { decision: "PERMIT" }));
    const cli = startCli(["decide", "--remote", "--url", url, ...ASK]);
    await expect.poll(cli.decisions).toEqual(["PERMIT"]);
    requests[0].response.destroy();
    await expect.poll(cli.decisions).toEqual(["PERMIT", "INDETERMINATE", "PERMIT"]);
    cli.child.kill("SIGTERM");
    expect((await cli.ended).code).toBe(0);
  });

  it.each([
    [[], "--url needs --remote"],
    [["--remote", "--dir", "."], "cannot be used with"],
    [["--remote", "--explain"], "cannot be used with"],
    [["--remote", "--token", "hush", "--basic-auth", "a:hush"], "cannot be used with"],
    [["--remote", "--basic-auth", "hush"], "user:password"],
  ])("refuses %j", async (flags, message) => {
    const { url, requests } = await scriptedServer(permit);
    const { code, stderr } = await runCli(["check", "--url", url, ...flags, ...ASK]);
    expect([code, stderr, requests]).toEqual([1, expect.stringContaining(message), []]);
    expect(stderr).not.toContain("hush");
  });
});
