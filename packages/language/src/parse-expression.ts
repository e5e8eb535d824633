import { Cursor } from "./cursor.ts";
import { NUMBER_RANGE_HINT, readNumber } from "./number.ts";
import type { Source } from "./source.ts";
import type { AttributeFinder, BinaryOperator, Expression, FilterStatement, Literal } from "./syntax.ts";
import type { LogicalOperator, Operation, ParsedExpression, PathStep, Step, UnaryOperator } from "./syntax.ts";

type Operator = BinaryOperator | LogicalOperator;

/** Loosest first. */
const LEVELS: readonly { kind: "logical" | "chain" | "single"; operators: readonly Operator[] }[] = [
  { kind: "logical", operators: ["||"] },
  { kind: "logical", operators: ["&&"] },
  { kind: "logical", operators: ["|"] },
  { kind: "chain", operators: ["^"] },
  { kind: "logical", operators: ["&"] },
  { kind: "single", operators: ["==", "!=", "=~"] },
  { kind: "single", operators: ["has", "has any", "has all"] },
  { kind: "single", operators: ["<", "<=", ">", ">=", "in", "any in", "all in"] },
  { kind: "chain", operators: ["+", "-"] },
  { kind: "chain", operators: ["*", "/", "%"] },
];
const LEVEL_OF = new Map<string, number>(
  LEVELS.flatMap(({ operators }, level) => operators.map((operator) => [operator, level] as const)),
);

const WORD_LITERALS = new Map<string, Literal>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["undefined", undefined],
]);

/** Parses a text that is one expression. Throws a PolicyError. */
export function parseExpression(source: Source): ParsedExpression {
  const cursor = new Cursor(source);
  const parsed = expression(cursor);
  if (cursor.peek().kind !== "end") cursor.failExpecting("the end of the expression", operatorHint(cursor));
  return { source, libraries: cursor.libraries, expression: parsed };
}

const FOREIGN_OPERATORS = new Map([
  ["=", "to compare, write =="],
  ["and", "write && for and"],
  ["or", "write || for or"],
  ["|-", "to filter again, put the first filter in parentheses"],
]);

/** A hint for what was probably meant to continue an expression. */
export function operatorHint(cursor: Cursor): string | undefined {
  const { text } = cursor.peek();
  return cursor.at(text) ? FOREIGN_OPERATORS.get(text) : undefined;
}

/** expression: unary (operator unary)*, grouped by LEVELS */
export function expression(cursor: Cursor, lowestLevel = 0): Expression {
  let left = unary(cursor);
  for (let level = levelAhead(cursor); level >= lowestLevel; level = levelAhead(cursor)) {
    const { kind } = LEVELS[level]!;
    const operators: Operator[] = [];
    const operands: Expression[] = [];
    cursor.descend("operator");
    while (levelAhead(cursor) === level) {
      if (kind === "single" && operators.length > 0) {
        cursor.fail(cursor.peek(), "comparisons cannot be chained", "join them with &&, or use parentheses");
      }
      const operator = operatorAhead(cursor) as Operator;
      cursor.next();
      if (operator.includes(" ")) cursor.next();
      operators.push(operator);
      operands.push(expression(cursor, level + 1));
    }
    cursor.ascend("operator");
    const span = { start: left.start, end: cursor.end };
    if (kind === "logical") {
      left = { kind, operator: operators[0] as LogicalOperator, operands: [left, ...operands], ...span };
    } else {
      const rest = operands.map((operand, index): Operation => ({
        operator: operators[index] as BinaryOperator,
        operand,
      }));
      left = { kind: "binary", first: left, rest, ...span };
    }
  }
  return left;
}

function operatorAhead(cursor: Cursor): string {
  const { kind, text } = cursor.peek();
  if (kind !== "symbol") return "";
  if (text === "has" && (cursor.at("any", 1) || cursor.at("all", 1))) return `has ${cursor.peek(1).text}`;
  return (text === "any" || text === "all") && cursor.at("in", 1) ? `${text} in` : text;
}

function levelAhead(cursor: Cursor): number {
  return LEVEL_OF.get(operatorAhead(cursor)) ?? -1;
}

/** unary: ('!' | '-' | '+') unary | basic */
function unary(cursor: Cursor): Expression {
  if (!cursor.at("!") && !cursor.at("-") && !cursor.at("+")) return basic(cursor);
  cursor.descend("operand");
  const { text, start } = cursor.next();
  const operand = unary(cursor);
  cursor.ascend("operand");
  return { kind: "unary", operator: text as UnaryOperator, operand, start, end: cursor.end };
}

/** basic: primary step* ('|-' filter | '::' basic)? */
function basic(cursor: Cursor): Expression {
  cursor.descend("operand");
  const { start } = cursor.peek();
  let base = primary(cursor);
  const selected = steps(cursor);
  if (selected.length > 0) base = { kind: "selection", base, steps: selected, start, end: cursor.end };
  if (cursor.accept("|-")) base = { kind: "filter", base, statements: filter(cursor), start, end: cursor.end };
  else if (cursor.accept("::")) base = { kind: "subtemplate", base, template: basic(cursor), start, end: cursor.end };
  cursor.ascend("operand");
  return base;
}

/** primary: literal | name | call | '@' | '#' | attribute | array | object | '(' expression ')' */
function primary(cursor: Cursor): Expression {
  const { kind, text, start, end } = cursor.peek();
  if (cursor.atName()) return nameOrCall(cursor);
  if (kind === "number") return { kind: "literal", value: number(cursor), start, end };
  if (kind === "string") return { kind: "literal", value: cursor.next().text, start, end };
  if (WORD_LITERALS.has(text)) return { kind: "literal", value: WORD_LITERALS.get(cursor.next().text), start, end };
  if (cursor.accept("@")) return { kind: "@", start, end };
  if (cursor.accept("#")) return { kind: "#", start, end };
  if (cursor.at("<") || cursor.at("|<")) return attribute(cursor);
  if (cursor.accept("[")) return { kind: "array", items: list(cursor, "]", expression), start, end: cursor.end };
  if (cursor.accept("{")) {
    const pairs = list(cursor, "}", pair);
    const keys = pairs.map(([key]) => key);
    return { kind: "object", keys, values: pairs.map(([, value]) => value), start, end: cursor.end };
  }
  if (!cursor.accept("(")) {
    cursor.failExpecting("an expression", text === "var" ? "define variables among the conditions" : undefined);
  }
  const inner = expression(cursor);
  cursor.expect(")", operatorHint(cursor));
  return { ...inner, start, end: cursor.end };
}

/** call: name ('.' name)* '(' arguments ')' */
function nameOrCall(cursor: Cursor): Expression {
  let ahead = 1;
  while (cursor.at(".", ahead) && cursor.atName(ahead + 1)) ahead += 2;
  if (!cursor.at("(", ahead)) {
    const { text, start, end } = cursor.next();
    return { kind: "identifier", name: text, start, end };
  }
  const name = cursor.expectQualifiedName("a function");
  return { kind: "call", name, args: optionalArguments(cursor), start: name.start, end: cursor.end };
}

function optionalArguments(cursor: Cursor): Expression[] {
  return cursor.accept("(") ? list(cursor, ")", expression) : [];
}

/** (item (',' item)*)? close */
function list<T>(cursor: Cursor, close: string, item: (cursor: Cursor) => T): T[] {
  const items: T[] = [];
  while (!cursor.accept(close)) {
    if (items.length > 0) {
      if (!cursor.accept(",")) cursor.failExpecting(`',' or '${close}'`, operatorHint(cursor));
      if (cursor.at(close)) cursor.fail(cursor.peek(-1), `a comma cannot stand before '${close}'`);
    }
    items.push(item(cursor));
  }
  return items;
}

/** pair: (string | name) ':' expression */
function pair(cursor: Cursor): [string, Expression] {
  const key = keyName(cursor);
  cursor.expect(":", "write an object as { key: value }");
  return [key, expression(cursor)];
}

function keyName(cursor: Cursor): string {
  return (cursor.peek().kind === "string" ? cursor.next() : cursor.expectName("a key")).text;
}

function number(cursor: Cursor): number | bigint {
  const token = cursor.next();
  return readNumber(token.text) ?? cursor.fail(token, "this number is out of range", NUMBER_RANGE_HINT, "LIMIT");
}

/** attribute: ('<' | '|<') name ('.' name)* arguments? ('[' expression ']')? '>' */
function attribute(cursor: Cursor): AttributeFinder {
  const { text, start } = cursor.next();
  const name = cursor.expectQualifiedName("the name of an attribute");
  cursor.attributes.push(name);
  const args = optionalArguments(cursor);
  let options: Expression | undefined;
  if (cursor.accept("[")) {
    options = expression(cursor);
    cursor.expect("]");
  }
  cursor.expect(">", cursor.at(">=") ? "put a space after the attribute's closing >" : undefined);
  return { kind: "attribute", name, args, options, head: text === "|<", start, end: cursor.end };
}

/** step: '.' (key | '*' | attribute) | '..' descent | '[' subscript ']' */
function steps(cursor: Cursor): Step[] {
  const found: Step[] = [];
  while (true) {
    const { start } = cursor.peek();
    if (cursor.accept(".")) {
      if (cursor.at("<") || cursor.at("|<")) found.push(attribute(cursor));
      else if (cursor.accept("*")) found.push({ kind: "wildcard", start, end: cursor.end });
      else found.push({ kind: "key", key: keyName(cursor), start, end: cursor.end });
    } else if (cursor.accept("..")) {
      found.push({ kind: "descent", member: descentMember(cursor), start, end: cursor.end });
    } else if (cursor.accept("[")) {
      const step = subscript(cursor, start);
      cursor.expect("]");
      found.push({ ...step, end: cursor.end });
    } else {
      return found;
    }
  }
}

/** descent: name | '*' | '[' (string | integer | '*') ']' */
function descentMember(cursor: Cursor): string | number | undefined {
  if (cursor.accept("*")) return undefined;
  if (!cursor.accept("[")) return cursor.expectName("a key, '*' or '['").text;
  let member: string | number | undefined;
  if (!cursor.accept("*")) member = cursor.peek().kind === "string" ? cursor.next().text : integer(cursor);
  cursor.expect("]");
  return member;
}

/** subscript: '*' | '?'? '(' expression ')' | string (',' string)* | integer (',' integer)* | slice */
function subscript(cursor: Cursor, start: number): PathStep {
  const span = { start, end: start };
  if (cursor.accept("*")) return { kind: "wildcard", ...span };
  if (cursor.at("?") || cursor.at("(")) {
    const isCondition = cursor.accept("?");
    cursor.expect("(");
    const inner = expression(cursor);
    cursor.expect(")", operatorHint(cursor));
    return isCondition
      ? { kind: "condition", condition: inner, ...span }
      : { kind: "computed", selector: inner, ...span };
  }
  const { kind } = cursor.peek();
  if (kind === "string" || kind === "quotedName") {
    const keys = [cursor.next().text];
    while (kind === "string" && cursor.accept(",")) keys.push(cursor.expectString("a key").text);
    return keys.length === 1 ? { kind: "key", key: keys[0]!, ...span } : { kind: "keyUnion", keys, ...span };
  }

  // slice: integer? (':' integer? (':' integer)? | '::' integer?)
  const from = optionalInteger(cursor);
  if (cursor.accept("::")) return { kind: "slice", from, to: undefined, step: optionalInteger(cursor) ?? 1, ...span };
  if (cursor.accept(":")) {
    const to = optionalInteger(cursor);
    return { kind: "slice", from, to, step: cursor.accept(":") ? integer(cursor) : 1, ...span };
  }
  if (from === undefined) cursor.failExpecting("a key, an index or a slice", "to compute one, write [(expression)]");
  const indices = [from];
  while (cursor.accept(",")) indices.push(integer(cursor));
  return indices.length === 1 ? { kind: "index", index: from, ...span } : { kind: "indexUnion", indices, ...span };
}

function optionalInteger(cursor: Cursor): number | undefined {
  return cursor.at("-") || cursor.peek().kind === "number" ? integer(cursor) : undefined;
}

function integer(cursor: Cursor): number {
  const negative = cursor.accept("-");
  const token = cursor.peek();
  if (token.kind !== "number") cursor.failExpecting("an index");
  if (!/^\d{1,15}$/.test(token.text)) cursor.fail(token, "an index is a whole number of at most 15 digits");
  cursor.next();
  return negative ? 0 - Number(token.text) : Number(token.text);
}

/** filter: 'each'? function arguments? | '{' filterStatement (',' filterStatement)* '}' */
function filter(cursor: Cursor): FilterStatement[] {
  if (!cursor.accept("{")) return [{ each: cursor.accept("each"), path: [], ...filterFunction(cursor) }];
  if (cursor.at("}")) cursor.failExpecting("a filter statement");
  return list(cursor, "}", filterStatement);
}

/** filterStatement: 'each'? '@' step* ':' function arguments? */
function filterStatement(cursor: Cursor): FilterStatement {
  const each = cursor.accept("each");
  cursor.expect("@", "a filter statement reads like @.key : filter.remove");
  const path = steps(cursor).map((step) =>
    step.kind === "attribute" ? cursor.fail(step, "an attribute cannot stand in the target of a filter") : step,
  );
  cursor.expect(":");
  return { each, path, ...filterFunction(cursor) };
}

function filterFunction(cursor: Cursor): Pick<FilterStatement, "name" | "args"> {
  return { name: cursor.expectQualifiedName("a filter function"), args: optionalArguments(cursor) };
}
