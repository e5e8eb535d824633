import { type Algorithm, DEFAULT_DECISIONS, ERROR_HANDLINGS, olderAlgorithm } from "./algorithm.ts";
import { Cursor } from "./cursor.ts";
import { expression, operatorHint } from "./parse-expression.ts";
import type { Source } from "./source.ts";
import { didYouMean } from "./suggest.ts";
import type { Document, Effect, Expression, Import, Policy, PolicySet } from "./syntax.ts";
import { isSubscriptionElement, type SchemaStatement, type VariableDefinition } from "./syntax.ts";

const EFFECTS: readonly Effect[] = ["PERMIT", "DENY", "SUSPEND"];
const AFTER_BODY = ["obligation", "advice", "transform", "policy", "set"];

/**
 * document: import* schemaStatement* (set | policy)
 *
 * Throws a PolicyError for the first fault, and nothing else.
 */
export function parseDocument(source: Source): Document {
  const cursor = new Cursor(source);
  const imports = repeated(cursor, "import", importStatement);
  const schemas: SchemaStatement[] = [];
  while (cursor.atName() && (cursor.at("schema", 1) || cursor.at("enforced", 1))) schemas.push(schemaStatement(cursor));

  const element = choice(cursor, ["POLICY", "SET"]) === "SET" ? policySet(cursor) : policy(cursor);
  if (cursor.peek().kind !== "end") cursor.failExpecting("the end of the document", leftoverHint(cursor));
  return { source, libraries: cursor.libraries, imports, schemas, element };
}

function leftoverHint(cursor: Cursor): string | undefined {
  if (cursor.at("policy") || cursor.at("set")) return "a document holds one policy or one set; use a file for each";
  if (cursor.at(";")) return "an obligation, advice or transformation takes no semicolon";
  if (AFTER_BODY.some((word) => cursor.at(word))) return "obligations come first, then advice, then one transform";
  return operatorHint(cursor);
}

/** (keyword item)* */
function repeated<T>(cursor: Cursor, keyword: string, item: (cursor: Cursor) => T): T[] {
  const items: T[] = [];
  while (cursor.accept(keyword)) items.push(item(cursor));
  return items;
}

/** Takes one of some words, which a document writes in lower case. */
function choice<T extends string>(cursor: Cursor, options: readonly T[], hint?: string): T {
  const chosen = options.find((option) => cursor.accept(option.toLowerCase()));
  if (chosen !== undefined) return chosen;
  const words = options.map((option) => option.toLowerCase());
  const nearest = cursor.atName() ? didYouMean(cursor.peek().text, words) : undefined;
  return cursor.failExpecting(`${words.slice(0, -1).join(", ")} or ${words.at(-1)!}`, nearest ?? hint);
}

/** import: 'import' name ('.' name)+ ('as' name)? */
function importStatement(cursor: Cursor): Import {
  const hint = "import each function or attribute by its full name, as in: import filter.blacken";
  const name = cursor.expectQualifiedName("a name to import", hint);
  if (!name.text.includes(".")) cursor.fail(name, "a whole library cannot be imported", hint);
  const lastSegment = cursor.peek(-1);
  return { name, alias: cursor.accept("as") ? cursor.expectName("an alias") : lastSegment };
}

/** schemaStatement: element 'enforced'? 'schema' expression */
function schemaStatement(cursor: Cursor): SchemaStatement {
  const { text: element, start } = cursor.peek();
  if (!isSubscriptionElement(element)) cursor.failExpecting("subject, action, resource or environment");
  cursor.next();
  const enforced = cursor.accept("enforced");
  cursor.expect("schema");
  return { element, enforced, schema: schemaExpression(cursor), start, end: cursor.end };
}

function schemaExpression(cursor: Cursor): Expression {
  const { length } = cursor.attributes;
  const schema = expression(cursor);
  const attribute = cursor.attributes[length];
  return attribute ? cursor.fail(attribute, "an attribute cannot stand in a schema") : schema;
}

/** set: 'set' string algorithm ('for' expression)? variable* policy+ */
function policySet(cursor: Cursor): PolicySet {
  const name = cursor.expectString("the name of the set");
  const algorithm = olderAlgorithmName(cursor) ?? combiningAlgorithm(cursor);
  const target = cursor.accept("for") ? expression(cursor) : undefined;
  const variables = repeated(cursor, "var", variable);
  if (!cursor.at("policy")) cursor.failExpecting("'policy'", operatorHint(cursor) ?? "a set holds one policy or more");
  return { kind: "set", name, algorithm, target, variables, policies: repeated(cursor, "policy", policy) };
}

/** algorithm: votingMode 'or' default (','? 'errors' errorHandling)? '.'? */
function combiningAlgorithm(cursor: Cursor): Algorithm {
  const example = "an algorithm reads like: priority deny or deny errors propagate";
  const style = choice(cursor, ["PRIORITY", "FIRST", "UNANIMOUS", "UNIQUE"], example);
  let votingMode: Algorithm["votingMode"];
  if (style === "PRIORITY") votingMode = `PRIORITY_${choice(cursor, EFFECTS)}`;
  else votingMode = style === "UNANIMOUS" && cursor.accept("strict") ? "UNANIMOUS_STRICT" : style;
  cursor.expect("or", example);
  const defaultDecision = choice(cursor, DEFAULT_DECISIONS);
  if (cursor.at("errors", 1)) cursor.accept(",");
  const errorHandling = cursor.accept("errors") ? choice(cursor, ERROR_HANDLINGS) : "ABSTAIN";
  cursor.accept(".");
  return { votingMode, defaultDecision, errorHandling };
}

/** word ('-' word)*, as in deny-overrides or DENY_OVERRIDES */
function olderAlgorithmName(cursor: Cursor): Algorithm | undefined {
  let tokens = 1;
  while (cursor.at("-", tokens)) tokens += 2;
  const algorithm = olderAlgorithm(cursor.source.text.slice(cursor.peek().start, cursor.peek(tokens - 1).end));
  if (algorithm) while (tokens-- > 0) cursor.next();
  return algorithm;
}

/** policy: 'policy' string effect body ('obligation' expression)* ('advice' expression)* ('transform' expression)? */
function policy(cursor: Cursor): Policy {
  return {
    kind: "policy",
    name: cursor.expectString("the name of the policy"),
    effect: choice(cursor, EFFECTS),
    body: body(cursor),
    obligations: repeated(cursor, "obligation", expression),
    advice: repeated(cursor, "advice", expression),
    transformation: cursor.accept("transform") ? expression(cursor) : undefined,
  };
}

/** body: (expression? 'where')? (variable | expression ';')*, where the older target is the first condition */
function body(cursor: Cursor): Policy["body"] {
  const statements: (VariableDefinition | Expression)[] = [];
  const hasWhere = atLeadingWhere(cursor) && cursor.accept("where");
  while (cursor.peek().kind !== "end" && !AFTER_BODY.some((word) => cursor.at(word))) {
    if (cursor.accept("var")) {
      statements.push(variable(cursor, true));
    } else {
      statements.push(expression(cursor));
      if (hasWhere || statements.length > 1 || !cursor.accept("where")) endStatement(cursor);
    }
  }
  return statements;
}

const STATEMENT_STARTS = ["var", "true", "false", "null", "undefined", "!", "-", "+", "(", "[", "{", "|<"];

/** `where` is also a name, so it is the keyword only where a statement follows it. */
function atLeadingWhere(cursor: Cursor): boolean {
  if (!cursor.at("where")) return false;
  if (cursor.at("<", 1)) return cursor.atName(2);
  return cursor.peek(1).kind !== "symbol" || STATEMENT_STARTS.some((symbol) => cursor.at(symbol, 1));
}

/** variable: 'var' name '=' expression ('schema' expression (',' expression)*)? ';' */
function variable(cursor: Cursor, isInPolicy = false): VariableDefinition {
  const isTolerated = isInPolicy && cursor.peek().kind === "quotedName";
  const name = cursor.expectName("the name of the variable");
  if (isSubscriptionElement(name.text) && !isTolerated)
    cursor.fail(name, `${name.text} cannot be the name of a variable`);
  cursor.expect("=");
  const value = expression(cursor);
  // A variable's schemas serve only editors.
  if (cursor.accept("schema")) {
    do schemaExpression(cursor);
    while (cursor.accept(","));
  }
  endStatement(cursor);
  return { kind: "var", name, value };
}

function endStatement(cursor: Cursor): void {
  if (cursor.accept(";")) return;
  const hint = operatorHint(cursor);
  if (hint !== undefined) cursor.failExpecting("an operator or ';'", hint);
  const { end } = cursor;
  cursor.fail({ start: end, end }, "expected ';'", "each condition and each variable ends with a semicolon");
}
