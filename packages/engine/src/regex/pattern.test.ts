import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compilePattern, PatternError } from "./pattern.ts";

const { raw } = String;
/** Ample, so that a slow machine changes no result. A search that explodes still fails, by the test's time-out. */
const matches = (source: string, text: string) => compilePattern(source).matches(text, { matchMsLeft: 30_000 });

describe("Java's syntax", () => {
  test.each<[source: string, accepted: string[], rejected: string[]]>([
    ["", [""], ["a"]],
    ["open|opened", ["open", "opened"], ["reopen", "opens"]],
    ["gate.+", ["gate7", "gate🚪"], ["gate", "gate\n", "gate\r", "gate\u0085", "gate\u2028"]],
    ["(?s).", ["\n", "🚪"], ["ab"]],
    ["(?d).", ["\r"], ["\n"]],
    ["a{2,3}b{2}c{1,}?]}", ["aabbc]}", "aaabbccc]}"], ["abbc]}", "aaaabbc]}"]],
    ["(?i)tür", ["TüR"], ["TÜR"]],
    ["(?iu)tür", ["TÜR"], ["TUR"]],
    ["(?iu)[j-l]ß", ["\u212aß"], ["kẞ", "kss"]],
    ["(?iu)maße", ["MAẞE"], ["MASSE"]],
    ["(a(?i)b|c)d", ["aBd", "Cd"], ["Abd", "cD"]],
    ["(?i)a(?-i:b)c", ["AbC"], ["ABC"]],
    ["(?i)[^a]", ["b"], ["A"]],
    ["(?x) a + \\  [b c] # comment\n d", ["aa cd"], ["a  d"]],
    [raw`a$\s*`, ["a", "a\n", "a\r\n"], ["a\n\n", "a "]],
    [raw`(?m)a$\s+^b`, ["a\nb", "a\r\nb"], ["a b"]],
    [raw`(?m)a\n^`, [], ["a\n"]],
    [raw`a\r$\n`, [], ["a\r\n"]],
    [raw`\A\Ga\Z\n?\z`, ["a", "a\n"], ["a\n\n"]],
    [raw`a\b.`, ["a-", "aé"], ["ab", "a\u0301"]],
    [raw`(?U)a\B.`, ["aé"], ["a-"]],
    [raw`\d\s\w`, ["1\v_"], ["١ a", "1\u00a0a", "1 é"]],
    [raw`(?U)\d\s\w`, ["١\u00a0é"], ["1 -"]],
    [raw`\h\v\H\V`, ["\u00a0\u2028\n "], ["\n\n\n "]],
    [raw`a\Rb`, ["a\r\nb", "a\u0085b"], ["a\n\rb"]],
    [raw`\R{2}`, ["\n\r"], ["\r\n"]],
    [raw`\p{Upper}\P{Alpha}\p{Punct}`, ["Aé$"], ["Éé$", "Aa$"]],
    [raw`\pL\p{IsLu}\p{gc=Nd}\p{IsAlphabetic}`, ["éÉ١ж"], ["éé1a"]],
    [raw`\p{IsGreek}\p{sc=cyrl}`, ["λж"], ["lж"]],
    [raw`\p{javaLowerCase}\p{javaWhitespace}`, ["é\x1c"], ["é\u00a0"]],
    [raw`(?i)\p{Lower}\p{Lu}`, ["Aé"], ["Éé"]],
    ["[a-c[x-z]]", ["b", "y"], ["m", "["]],
    ["[^a-f&&[^c]&&b-z]", ["a", "c", "g"], ["b", "f"]],
    [raw`[]a&-][\w-.]`, ["]-", "-.", "&a"], ["b-"]],
    [raw`\Q(a|b)\E+[\Q^]\E]\Q.`, ["(a|b))^."], ["a^.", "(a|b)]x"]],
    [raw`\0101\0400\x41\x{1F6AA}\u0041\uD83D\uDEAA\cJ\e`, ["A 0A🚪A🚪\n\x1b"], [""]],
    [raw`\uD83D.`, ["\ud83da"], ["🚪"]],
    [raw`(?<quote>['"]).*\k<quote>`, ["'a'"], [`'a"`]],
    [raw`(a)?b\1`, ["aba"], ["b"]],
    [raw`(a)\11`, ["aa1"], ["aa"]],
    [raw`(?i)(?:(\w)\1)+`, ["aAbb"], ["aab"]],
    [raw`(?=.*\d)(?!.*(.)\1).{3,}`, ["ab1"], ["abc", "aa1"]],
    [raw`.*(?<!\.bak|~)(?<=\w{1,3})`, ["a.txt"], ["a.bak", "a~", "a."]],
    ["a*+a", [], ["a", "aa"]],
    ["(?>a|ab)c", ["ac"], ["abc"]],
    ["(?>a+?)a", ["aa"], ["aaa"]],
    ["(a*)*(|b)+", ["", "aabb"], ["ba"]],
  ])("%s", (source, accepted, rejected) => {
    const texts = [...accepted, ...rejected];
    expect(texts.map((text) => matches(source, text))).toEqual(texts.map((text) => accepted.includes(text)));
  });
});

describe("a refusal names the fault and its place", () => {
  test.each([
    ["x(a", "unclosed group at index 1"],
    ["a)", "unmatched ) at index 1"],
    ["x[a", "unclosed character class at index 1"],
    ["[z-a]", "invalid character range at index 1"],
    ["*.txt", "* with nothing to repeat at index 0"],
    ["a{2}{3}", "{ with nothing to repeat at index 4"],
    ["a{3,2}", "invalid repeat count at index 1"],
    ["/{id}", "invalid repeat count at index 1"],
    ["a\\", "backslash with nothing after it at index 1"],
    [raw`🚪\y`, raw`invalid escape \y at index 2`],
    [raw`[\b]`, raw`invalid escape \b at index 1`],
    [raw`\x{110000}`, "invalid hexadecimal escape at index 0"],
    [raw`\p{constructor}`, raw`unknown character property \p{constructor} at index 0`],
    ["(?P<a>b)", 'unknown flag or kind of group "P" at index 2'],
    ["(?<a>b)(?<a>c)", "second group of the same name at index 7"],
    [raw`\k<a>`, raw`\k without the <name> of an earlier group at index 0`],
    [raw`\p{InGreek}`, raw`unsupported Unicode block \p{InGreek} at index 0`],
    [raw`\X`, raw`unsupported grapheme cluster \X at index 0`],
    [raw`\b{g}`, raw`unsupported grapheme boundary \b{g} at index 0`],
    [raw`\N{SPACE}`, raw`unsupported character name \N{…} at index 0`],
    ["(?c)a", "unsupported canonical equivalence (?c) at index 0"],
    ["(?<=a+)b", "unsupported lookbehind of unlimited length at index 0"],
    [raw`\1(a)`, "unsupported backreference before the end of group 1 at index 0"],
    [raw`(a*)+\1`, "unsupported backreference into a repeat of something that can be empty at index 5"],
    ["[a&&]", "unsupported && with an empty side at index 4"],
    ["[a&&[b]c&&d]", "unsupported ambiguous & in a character class at index 8"],
  ])("%s", (source, message) => {
    expect(() => compilePattern(source)).toThrow(`${message} of the pattern`);
  });

  test("any run of syntax compiles or is refused", () => {
    const piece = fc.constantFrom(...raw`a 1 ( ) (? (?x) < > [ ] ^ - && \ \Q \E \p \k { } , * ? | #`.split(" "));
    fc.assert(
      fc.property(fc.string({ unit: piece }), (source) => {
        try {
          expect(matches(source, "a1")).toBeTypeOf("boolean");
        } catch (error) {
          expect(error).toBeInstanceOf(PatternError);
        }
      }),
      { numRuns: 2000 },
    );
  });
});

describe("limits", () => {
  test.each([
    ["a".repeat(20_001), "more than 20000 characters"],
    ["(".repeat(10_000), "nesting deeper than 100 levels at index 100"],
    ["[".repeat(10_000), "nesting deeper than 100 levels at index 100"],
    ["(a{1000}){1000}", "repeats that expand to over 100000 parts at index 9"],
    ["((){2000000000}){2000000000}", "repeats that expand to over 100000 parts"],
  ])("refuse an oversized pattern (%#)", (source, message) => {
    expect(() => compilePattern(source)).toThrow(message);
  });

  test("admit the longest and the deepest pattern", () => {
    expect(matches("a|".repeat(9999) + "bc", "bc")).toBe(true);
    expect(matches("(".repeat(100) + "a" + ")++".repeat(100), "aa")).toBe(true);
  });

  test.each(["(a+)+$", "(a*)*b", "(a|aa)+", "(a+?)+?b", "(.*a){20}", raw`(?=(\w+\s?)*$).*`])(
    "%s gives an answer on a long near miss",
    (source) => {
      expect(matches(source, "a".repeat(10_000) + "!")).toBe(false);
    },
  );

  test("a search that cannot be cut short runs out of time, and leaves none for the next", () => {
    const budget = { matchMsLeft: 5 };
    expect(compilePattern(raw`(a+)+\1`).matches("a".repeat(100) + "!", budget)).toBeUndefined();
    expect(compilePattern("a").matches("a", budget)).toBeUndefined();
  });

  test("many short matches use up the budget too", () => {
    const budget = { matchMsLeft: 0.01 };
    const answers = Array.from({ length: 1000 }, () => compilePattern("a+").matches("aaaa", budget));
    expect([answers[0], answers.at(-1)]).toEqual([true, undefined]);
  });

  test("a match that would keep too many ways open gives no answer", () => {
    expect(matches(".*", "a".repeat(4_000_000))).toBe(true);
    expect(matches(".*", "a".repeat(5_000_000))).toBeUndefined();
  });

  test("compiling is charged once, and waits while no time is left", () => {
    const budget = { matchMsLeft: 30_000 };
    const pattern = compilePattern("x{5000}", budget);
    const left = budget.matchMsLeft;
    expect(left).toBeLessThan(30_000);
    expect(compilePattern("x{5000}", budget)).toBe(pattern);
    expect(budget.matchMsLeft).toBe(left);

    const postponed = compilePattern("later", { matchMsLeft: 0 });
    expect(postponed.matches("later", { matchMsLeft: 0 })).toBeUndefined();
    expect(postponed.matches("later", budget)).toBe(true);
  });

  test("the cache forgets", () => {
    const first = compilePattern("first");
    for (let count = 0; count < 300; count++) compilePattern(`other${count}`);
    expect(compilePattern("first")).not.toBe(first);
  });
});

test("agrees with the native engine where the two syntaxes mean the same", () => {
  const quantifier = fc.constantFrom("", "*", "+", "?", "*?", "+?", "{0,2}");
  const { source } = fc.letrec<{ source: string }>((tie) => ({
    source: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("a", "b", ".", "[^a]", "^", "$", raw`\b`, "(?<!a)", ""),
      fc.tuple(tie("source"), fc.constantFrom("", "|"), tie("source")).map((parts) => parts.join("")),
      fc.tuple(tie("source"), quantifier).map(([body, repeat]) => `(${body})${repeat}`),
      fc.tuple(fc.constantFrom("=", "!"), tie("source")).map(([sign, body]) => `(?${sign}${body})`),
    ),
  }));
  fc.assert(
    fc.property(source, fc.string({ unit: fc.constantFrom("a", "b", "🚪"), maxLength: 5 }), (pattern, text) => {
      expect(matches(pattern, text)).toBe(new RegExp(`^(?:${pattern})$`, "u").test(text));
    }),
    { numRuns: 2000 },
  );
});
