import { defineFunction, defineLibrary, param } from "@geosapl/engine";
import { evaluate, isError } from "@geosapl/pdp";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { refusalOf, verdictOf } from "./support.ts";

const P = 'policy "p" permit ';
const nest = (open, core, close, levels) => open.repeat(levels) + core + close.repeat(levels);
const deepValue = (levels) => JSON.parse(nest('{"k":', "1", "}", levels));
const numbers = (length) => Array.from({ length }, (_, index) => index);

/** Defines `${name}0` as `seed`, and each further variable as `rule` of the one before, which it calls X. */
function chain(name, seed, rule, length) {
  const later = numbers(length).map((n) => `var ${name}${n + 1} = ${rule.replaceAll("X", name + n)};`);
  return `var ${name}0 = ${seed}; ${later.join(" ")}`;
}

describe.each([
  ["(", ")"],
  ["[", "]"],
  ["{k:", "}"],
  ["-", ""],
  ["1 + (", ")"],
  ["filter.replace(0,", ")"],
  ["[0][(", ")]"],
  ["[0][?(0 != ", ")]"],
  ["resource.gate :: ", ""],
  ["resource |- {@.gate : filter.replace(", ")}"],
  ["false || true && false | false ^ true & 1 == {} has 1 < 1 + 1 * (", ")"],
])("nesting %s %s", (open, close) => {
  const policy = (levels) => `${P}var x = ${nest(open, "(resource.gate - 4)", close, levels)}; x == x || action != 0;`;

  test("is evaluated or refused at any depth, and never overflows the stack", async () => {
    expect(await verdictOf(policy(50))).toBe("PERMIT");
    for (const levels of [95, 195, 245, 325, 490]) {
      expect(["PERMIT", "LIMIT"]).toContain(await verdictOf(policy(levels)).catch((error) => error.code));
    }
    expect((await refusalOf(policy(20_000))).code).toBe("LIMIT");
  });
});

test.each([
  ["a sum", `${"resource.gate + ".repeat(30_000)}0 == 120000;`],
  ["a disjunction", `${'action == "shut" || '.repeat(20_000)}true;`],
  ["a body", 'action == "open";'.repeat(20_000)],
  ["an array", `resource.gate in [${numbers(200_000)}];`],
  ["a string", `action != "${"\\n".repeat(500_000)}";`],
])("the length of %s costs no stack", async (_, body) => {
  expect(await verdictOf(P + body)).toBe("PERMIT");
});

test.each([
  ["a document over 2 MiB", `// ${"ä".repeat(2 ** 20)}`],
  ["a number of 1001 digits", `${"9".repeat(1001)} > 0;`],
  ["a path of steps", `subject${".k".repeat(20_000)};`],
  ["a filter's path", `transform resource |- {@${".k".repeat(20_000)} : filter.remove}`],
  ["a filter's statements", `transform resource |- {${Array(5000).fill("@.k : filter.remove")}}`],
  ["descents within descents", `transform ${nest("resource |- {@..* : filter.replace(", "1", ")}", 6)}`],
  ["a chain of variables", chain("v", "subject.level", "X + 1", 5000)],
])("%s is refused", async (_, body) => {
  expect((await refusalOf(P + body)).code).toBe("LIMIT");
});

describe.each(["2", "subject.level"])("variables that grow from %s", (seed) => {
  test.each([
    ["[X, X]", 80],
    ["{a: X, b: X}", 80],
    ["[1, 2] :: X", 80],
    ["[1, 2] |- each filter.replace(X)", 80],
    ['"" + X + X', 80],
    ["X * X", 80],
    [nest("[", "X", "]", 200), 4],
  ])("end in an error (%#)", async (rule, length) => {
    const body = `${chain("a", seed, rule, length)} ${chain("b", seed, rule, length)} a${length} == b${length};`;
    expect(await verdictOf(P + body)).toBe("INDETERMINATE");
  });

  test("are each evaluated once", async () => {
    expect(await verdictOf(`${P}${chain("v", seed, "X + X - X", 200)} v200 == 2;`)).toBe("PERMIT");
  });
});

test("constants cannot be stacked into a value that overflows the stack", async () => {
  const body = `${chain("a", "1", "[X]", 20_000)} ${chain("b", "1", "[X]", 20_000)} a20000 == b20000;`;
  expect(await verdictOf(P + body)).toBe("INDETERMINATE");
});

describe("a subscription", () => {
  test("may be 500 levels deep, even under a filter", async () => {
    const body = `resource..k != []; (resource |- {@..* : filter.replace(@)}) == resource;
      (resource |- {@${".k".repeat(490)} : filter.remove}) != resource;`;
    expect(await verdictOf(P + body, { resource: deepValue(499) })).toBe("PERMIT");
  });

  test("that is deeper, or circular, is an error where it is read", async () => {
    const circular = { self: {} };
    circular.self = circular;
    for (const resource of [deepValue(501), deepValue(50_000), circular]) {
      expect(await verdictOf(`${P}resource != 1;`, { resource })).toBe("INDETERMINATE");
      expect(await verdictOf(`${P}action == "open";`, { resource })).toBe("PERMIT");
    }
  });

  const long = { subject: numbers(100_000), resource: numbers(100_000), action: "a".repeat(1_000_000) };

  test.each(["subject[:] == []", "subject == resource", "@ in subject", '"b" in action', '"" + subject == ""'])(
    "cannot make a loop over %s run on",
    async (condition) => {
      expect(await verdictOf(`${P}resource[?(${condition})] != 1;`, long)).toBe("INDETERMINATE");
    },
  );

  test("is checked once, however often a loop reads it", async () => {
    expect(await verdictOf(`${P}resource[?([subject] == @)] == [];`, long)).toBe("PERMIT");
  });

  test("may hold long lists to compare", async () => {
    expect(await verdictOf(`${P}subject all in resource;`, long)).toBe("PERMIT");
  });
});

describe("the functions in the loops of one evaluation share 5 s", () => {
  /** `slow.same` takes a second by the engine's stopwatch, and no real time. */
  async function run(expression, items) {
    let [nowMs, calls] = [0, 0];
    const stopwatch = vi.spyOn(performance, "now").mockImplementation(() => nowMs);
    onTestFinished(() => stopwatch.mockRestore());
    const same = { name: "same", parameters: [param.any("value")], run: (value) => ((nowMs += 1000), calls++, value) };
    const libraries = [defineLibrary({ name: "slow", functions: [defineFunction(same)] })];
    const value = await evaluate(expression, { libraries, subscription: { resource: numbers(items) } });
    return { calls, result: isError(value) ? value.message : value };
  }

  test.each([
    "resource :: slow.same(@)",
    "resource[?(slow.same(@) >= 0)]",
    "resource |- each slow.same",
    "standard.onErrorMap(resource :: slow.same(@), resource)",
  ])("in %s", async (expression) => {
    expect(await run(expression, 4)).toEqual({ calls: 4, result: numbers(4) });
    expect(await run(expression, 100)).toEqual({ calls: 5, result: expect.stringContaining("more than 5000 ms") });
  });

  test("and a call within a call is charged once", async () => {
    expect(await run("resource :: slow.same(slow.same(@))", 2)).toEqual({ calls: 4, result: [0, 1] });
  });
});
