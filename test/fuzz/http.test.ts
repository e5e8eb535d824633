// What a web server or a subscription hands to the HTTP source. Each parser is also compared with a plain model.
import { validateHeaderName, validateHeaderValue } from "node:http";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkSettings } from "../../packages/sources/src/http/configuration.ts";
import { eventDecoder } from "../../packages/sources/src/http/event-decoder.ts";
import { nextLink } from "../../packages/sources/src/http/links.ts";
import { planRequest, type RequestContext, VERBS } from "../../packages/sources/src/http/plan.ts";
import { LONGEST_RETRY_AFTER_MS, retryAfterMs } from "../../packages/sources/src/net/retry-after.ts";
import { Mutator, toBytes } from "./mutator.ts";

const RUNS = import.meta.env.MODE === "long" ? 20_000 : 1000;
const { seed: SEED } = fc.readConfigureGlobal();

function mutantsOf(...seeds: string[]): string[] {
  const mutator = new Mutator(seeds, SEED);
  return Array.from({ length: RUNS }, () => mutator.mutant());
}

/** Gives a refusal in the parser's own words, and throws a crash, such as a TypeError. */
function outcomeOf<T>(parse: () => T): T | Error {
  try {
    return parse();
  } catch (cause) {
    if (cause instanceof Error && cause.constructor === Error) return cause;
    throw cause;
  }
}

describe("the event-stream decoder", () => {
  type Event = [name: string, data: string];

  /** The HTML standard's steps, over a whole text. */
  function plainEvents(text: string): Event[] {
    const events: Event[] = [];
    let [name, data] = ["", ""];
    for (const line of text.split(/\r\n|\r|\n/).slice(0, -1)) {
      const [, field, value = ""] = /^([^:]*)(?:: ?(.*))?$/s.exec(line)!;
      if (field === "event") name = value;
      if (field === "data") data += `${value}\n`;
      if (line !== "") continue;
      if (data !== "") events.push([name || "message", data.slice(0, -1)]);
      [name, data] = ["", ""];
    }
    return events;
  }

  function decoded(bytes: Buffer, chunkSize: number, maxBytes = Infinity): Event[] | Error {
    const events: Event[] = [];
    const decode = eventDecoder(maxBytes, (...event) => events.push(event));
    return outcomeOf(() => {
      for (let at = 0; at < bytes.length; at += chunkSize) decode(bytes.subarray(at, at + chunkSize));
      return events;
    });
  }

  test("reads a mutant as the standard does, however it is cut, or refuses it", () => {
    const seeds = [
      'data: {"a": "ü😀"}\n\n: hi\nevent: ping\ndata: 1\n\n',
      "id: 7\r\nretry: 5\r\ndata\r\ndata:  2\r\revent\rdata:3\n\r\n",
    ];
    let refused = 0;
    mutantsOf(...seeds).forEach((input, index) => {
      const [bytes, chunkSize] = [toBytes(input), [1, 2, 3, 7, 65_536][index % 5]];
      const events = decoded(bytes, chunkSize);
      const text = new TextDecoder().decode(bytes);
      if (!(events instanceof Error)) expect(events, input).toEqual(plainEvents(text));
      else expect([++refused, text]).toEqual([refused, expect.stringContaining("\ufffd")]);
      const small = decoded(bytes, chunkSize, 8);
      if (small instanceof Error) return;
      expect(small, input).toEqual(events);
      for (const [, data] of small) expect(Buffer.byteLength(data)).toBeLessThanOrEqual(8);
    });
    expect(refused).toBeGreaterThan(0);
  });
});

describe("the Link parser", () => {
  const HERE = new URL("https://example.com/list");
  const space = fc.constantFrom("", " ", "\t ");
  const quoted = (text: string) => `"${text.replace(/["\\]/g, "\\$&")}"`;
  const decoy = fc
    .array(fc.constantFrom(...'<>;,"\\ ', "rel=next", '</x>; rel="next"'))
    .map((parts) => quoted(parts.join("")));
  const link = (relations: string[]) =>
    fc
      .tuple(
        fc.stringMatching(/^[a-z/?=,;]{0,8}$/),
        fc.mixedCase(fc.constant("rel")),
        fc.constantFrom(...relations),
        decoy,
        space,
      )
      .map(([target, rel, relation, title, gap]) => ({
        target,
        text: [`<${target}>`, `title=${title}`, `${rel}${gap}=${gap}${relation}`, "rel=next"].join(`${gap};${gap}`),
      }));
  const others = fc.array(
    link(["prev", '"first last"', "next-archive", '"https://example.com/next"', 'next; anchor="/other"']),
    { maxLength: 2 },
  );
  const next = fc.option(link(["next", "NEXT", '"last next"', String.raw`"n\ext"`, 'next; anchor=""']));

  test("finds the next page among decoys, in one line or several", () => {
    const finds = fc.property(others, next, others, fc.boolean(), (before, wanted, after, isOneLine) => {
      const lines = [...before, ...(wanted ? [wanted] : []), ...after].map(({ text }) => text);
      expect(nextLink(isOneLine ? lines.join(" , ") : lines, HERE)).toBe(wanted?.target);
    });
    fc.assert(finds, { numRuns: RUNS });
  });

  test("never overlooks a next page after a mutant", () => {
    const outcomes = mutantsOf(
      '</a?b=1,2>; rel="prev first"; title="x; y"',
      "<https://example.com/9>;rel=last, </0>; crossorigin",
    ).map((input) => outcomeOf(() => nextLink(`${input}, </2>; rel="next"`, HERE)));
    expect(new Set(outcomes.map((outcome) => (outcome instanceof Error ? "refused" : outcome)))).toEqual(
      new Set(["refused", "/2"]),
    );
  });
});

describe("the Retry-After parser", () => {
  const NOW = Date.UTC(2030, 0, 1);

  test("reads a date as Date writes it", () => {
    const reads = fc.property(
      fc.integer({ min: 0, max: 4e9 }),
      fc.integer({ min: -400, max: 400 }),
      (from, seconds) => {
        const [date, until] = [from, from + seconds].map((time) => new Date(time * 1000).toUTCString());
        expect(retryAfterMs({ date, "retry-after": until }, NOW)).toBe(Math.min(Math.max(0, seconds), 300) * 1000);
      },
    );
    fc.assert(reads, { numRuns: RUNS });
  });

  test("gives a bounded pause for each mutant", () => {
    const inputs = mutantsOf(
      "120",
      "Tue, 01 Jan 2030 00:00:40 GMT",
      "Tuesday, 01-Jan-30 00:00:40 GMT",
      "Tue Jan  1 00:00:40 2030",
    );
    const pauses = inputs.map((input, index) => retryAfterMs({ "retry-after": input, date: inputs[index + 1] }, NOW));
    expect(pauses.filter((pause) => !Number.isInteger(pause))).toEqual([]);
    expect([Math.min(...pauses), Math.max(...pauses)]).toEqual([0, LONGEST_RETRY_AFTER_MS]);
  });
});

describe("the settings", () => {
  const PASSWORD = "correcthorse";
  const CONFIG = {
    variables: {
      httpPipConfig: {
        secretOrigins: { hr: ["https://hr.test"] },
        proxy: "http://proxy.test:3128",
        noProxy: [".corp.test"],
      },
    },
    secrets: { http: { hr: { headers: { Key: PASSWORD } } }, httpProxy: { username: "fleet", password: PASSWORD } },
  };
  const REQUESTS = [
    { baseUrl: "https://hr.test/api?v=1", path: ["staff", 7], urlParameters: { q: ["a b", true] }, secretsKey: "hr" },
    {
      baseUrl: "http://a.test",
      path: "x/y",
      accept: "text/event-stream",
      eventNames: ["update"],
      headers: { Note: ["a"] },
    },
    { baseUrl: "wss://a.test", subprotocols: ["v1", "v2"], body: { on: true }, timeoutMs: 100, firstPageOnly: false },
  ];
  const options = { pollIntervalMs: 30_000, initialTimeOutMs: 3000 };
  const plan = (config: object, settings: object, index: number) =>
    outcomeOf(() =>
      planRequest({ ...config, options } as RequestContext, VERBS[index % VERBS.length], settings as never, undefined),
    );

  function objectsLike(...seeds: object[]): Record<string, never>[] {
    return mutantsOf(...seeds.map((seed) => JSON.stringify(seed))).flatMap((input) => {
      try {
        const value = JSON.parse(toBytes(input).toString());
        return value?.constructor === Object ? [value] : [];
      } catch {
        return [];
      }
    });
  }

  test("of a request give a plan that can be sent, with secrets only to their origin, or are refused", () => {
    const plans = objectsLike(...REQUESTS).map((settings, index) => plan(CONFIG, settings, index));
    for (const made of plans) {
      if (made instanceof Error) continue;
      for (const [name, value] of Object.entries(made.headers!)) {
        validateHeaderName(name);
        validateHeaderValue(name, String(value));
      }
      if (made.hasSecrets) expect(made.url.origin).toBe("https://hr.test");
      expect(made.proxy?.origin).toBe("http://proxy.test:3128");
    }
    expect(new Set(plans.map((made) => made instanceof Error))).toEqual(new Set([true, false]));
  });

  test("of the PDP are checked without showing a secret, and work if they pass", () => {
    const verdicts = objectsLike(CONFIG).map(({ variables, secrets }) => {
      const config = { variables: Object(variables), secrets: Object(secrets) };
      const problems = checkSettings(config.variables, config.secrets);
      expect(problems.map(({ message }) => message).join()).not.toContain(PASSWORD);
      const passes = problems.every(({ severity }) => severity === "warning");
      if (passes) expect(plan(config, REQUESTS[1], 0)).not.toBeInstanceOf(Error);
      return passes;
    });
    expect(new Set(verdicts)).toEqual(new Set([true, false]));
  });
});
