import { evaluate, isError } from "@geosapl/pdp";
import { expect, test } from "vitest";

const call = (name, ...args) => evaluate(`string.${name}(${args.map((value) => JSON.stringify(value)).join(", ")})`);

test.each([
  'string.length("correct horse") >= 12',
  'string.length("fine") <= 500',
  'string.reverse("level") == "level"',
  'string.reverse("abc") == "cba"',
  'string.indexOf("doc:1", ":") > 0',
  'string.indexOf("read,admin", "admin") != -1',
  'string.startsWith("/api/public/a", "/api/public")',
  'string.startsWith("ADMIN_EU", "ADMIN_")',
  'string.substring("a.b.pdf", string.lastIndexOf("a.b.pdf", ".") + 1) in ["pdf", "docx", "txt"]',
  'string.substring("/a/allowed.txt", string.lastIndexOf("/a/allowed.txt", "/") + 1) == "allowed.txt"',
  'string.substring("invoice-acme", 8) == "acme"',
  'string.substring("/api/users", 5) in ["users"]',
  'string.isEmpty("") || "" in ["red"]',
  '!string.isEmpty("7")',
  'string.startsWith(string.replace("\\\\api\\\\a", "\\\\", "/"), "/api/")',
  'string.replace("ROLE_user", "ROLE_", "") in ["admin", "user", "guest"]',
  'string.startsWith(string.replaceFirst("/api/a", "/", ""), "api")',
  'string.replaceFirst("legacy_doc", "legacy_", "") in ["doc"]',
  'string.join(["doc", "read"], ":") in ["doc:read"]',
  'string.contains(string.join(["user", "admin"], ","), "admin")',
  'string.toLowerCase("Administrator") == "administrator"',
  'string.toLowerCase("/API/Health") in ["/api/public", "/api/health"]',
  'string.toUpperCase("Engineering") == "ENGINEERING"',
  'string.toUpperCase("root") in ["ADMIN", "SUPER", "ROOT"]',
  'string.trim(" driver ") in ["driver"]',
  'string.startsWith(string.trim(" /api/a"), "/api/")',
  'string.length(string.repeat("-", 40)) == 40',
  'string.repeat("x", 5) == "xxxxx"',
  'string.isBlank("  ")',
  '!string.isBlank("driver") && !string.isBlank("7")',
  'string.equalsIgnoreCase("administrator", "Administrator")',
  'string.equalsIgnoreCase("document", "DOCUMENT")',
  'string.endsWith("a.docx", ".pdf") || string.endsWith("a.docx", ".docx")',
  'string.endsWith("desk@company.com", "@company.com")',
  'string.concat("/api/", "acme", "/", "doc") in ["/api/acme/doc"]',
  'string.concat("acme", ":", "doc", ":", "7") in ["acme:doc:7"]',
  'string.contains("write:a read:documents", "read:documents")',
  'string.contains("/shared/a", "/public/") || string.contains("/shared/a", "/shared/")',
  'string.leftPad("1234", 8, "0") == "00001234"',
  'string.length(string.leftPad("A", 10, " ")) == 10',
  'string.length(string.rightPad("driver", 20, " ")) == 20',
  'string.endsWith(string.rightPad("red", 15, "-"), "-")',
  'string.startsWith(string.trimStart(" valid-prefix"), "valid-prefix")',
  'string.endsWith(string.trimEnd("valid-suffix "), "valid-suffix")',
  'string.substringRange("tenant01-doc", 0, 8) == "tenant01"',
  'string.substringRange("/api/authorized/a", 5, 15) == "authorized"',
])("%s", async (expression) => {
  expect(await evaluate(expression)).toBe(true);
});

test.each([
  ["replace", ["a.a.", ".", "$&$$"], "a$&$$a$&$$"],
  ["replace", ["aaaaa", "aa", "b"], "bba"],
  ["replaceFirst", ["a.a.", ".", "$`"], "a$`a."],
  ["join", [["", "", "a"], "/"], "//a"],
  ["join", [[], "/"], ""],
  ["concat", [], ""],
  ["length", ["🚚"], 2],
  ["reverse", ["a🚚b"], "b🚚a"],
  ["trim", ["\u2003\0a\t\u3000"], "a"],
  ["trim", ["\u00a0a\ufeff"], "\u00a0a\ufeff"],
  ["isBlank", ["\x1c\u2003"], true],
  ["isBlank", ["\u00a0"], false],
  ["equalsIgnoreCase", ["ß", "SS"], false],
  ["equalsIgnoreCase", ["ß", "s"], false],
  ["equalsIgnoreCase", ["ςİ𐐀", "σi𐐨"], true],
  ["substring", ["ab", 2], ""],
  ["leftPad", ["ab", -1, "0"], "ab"],
  ["lastIndexOf", ["ab", ""], 2],
])("%s of %j", async (name, args, result) => {
  expect(await call(name, ...args)).toBe(result);
});

test("searches in long texts agree with the built-in ones", async () => {
  let [part, text] = ["a", "ab"];
  while (text.length < 10_000) [part, text] = [text, text + part];
  for (const sought of [part, text.slice(7, 40), text.slice(100, 700), `${text.slice(0, 50)}bb`]) {
    expect(await call("indexOf", text, sought)).toBe(text.indexOf(sought));
    expect(await call("lastIndexOf", text, sought)).toBe(text.lastIndexOf(sought));
    expect(await call("replace", text, sought, "-")).toBe(text.replaceAll(sought, "-"));
  }
});

const many = 'string.repeat("a", 10000)';
const million = `string.repeat(${many}, 100)`;

test.each(["indexOf", "lastIndexOf"])("%s gets through a part that almost matches everywhere", async (name) => {
  const half = `string.repeat(${many}, 20)`;
  expect(await evaluate(`string.${name}(${million}, ${half} + "b" + ${half})`)).toBe(-1);
});

test.each([
  ["string.length(7)", "expected a string"],
  ['string.substring("ab", -1)', "the start"],
  ['string.substring("ab", 3)', "the start"],
  ['string.substring("ab", 0.5)', "whole number"],
  ['string.substring("ab", 9007199254740993)', "whole number"],
  ['string.substringRange("ab", 1, 0)', "the end"],
  ['string.substringRange("ab", 1, 3)', "the end"],
  ['string.replace("ab", "", "c")', "target is empty"],
  ['string.replaceFirst("ab", "", "c")', "target is empty"],
  ['string.join(["a", 1], "")', "item 1"],
  ['string.repeat("a", -1)', "0 to 10000"],
  ['string.repeat("a", 10001)', "0 to 10000"],
  ['string.leftPad("a", 3, "")', "one character"],
  ['string.rightPad("a", 10001, "-")', "at most 10000"],
  [`string.repeat(${many}, 10000)`, "longer than"],
  [`string.replace(${many}, "a", ${many})`, "longer than"],
  [`string.join([${Array(20).fill('""')}], ${million})`, "longer than"],
])("%s is an error", async (expression, cause) => {
  const result = await evaluate(expression);
  expect(isError(result) && result.message).toContain(cause);
});

test.each([
  ["1.5", "expected a whole number, got a fraction"],
  ["1e18", "expected a whole number of at most 53 bits"],
  ['"1"', "expected a whole number, got a string"],
])("an index of %s is refused with its cause", async (index, cause) => {
  const result = await evaluate(`string.substring("abc", ${index})`);
  expect(isError(result) && result.message).toContain(cause);
});
