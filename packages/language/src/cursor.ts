import { type DiagnosticCode, refuse } from "./diagnostic.ts";
import { KEYWORDS, type Token, tokenize } from "./lexer.ts";
import { DOCUMENT_LIMITS } from "./limits.ts";
import type { Source, Span } from "./source.ts";
import type { Name } from "./syntax.ts";

type Nesting = "operand" | "operator";

/** The parser's place in a list of tokens. */
export class Cursor {
  readonly libraries = new Set<string>();
  /** The name of each attribute so far. */
  readonly attributes: Name[] = [];
  readonly #tokens: Token[];
  #index = 0;
  readonly #depth = { operand: 0, operator: 0 };

  constructor(readonly source: Source) {
    this.#tokens = tokenize(source);
  }

  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#index + ahead, this.#tokens.length - 1)]!;
  }

  next(): Token {
    const token = this.peek();
    this.#index++;
    return token;
  }

  /** Where the last token that was taken ends. */
  get end(): number {
    return this.#index === 0 ? 0 : this.peek(-1).end;
  }

  /** Whether a symbol or an unquoted word comes next. */
  at(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === "symbol" || token.kind === "name");
  }

  atName(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === "name" || kind === "quotedName";
  }

  accept(text: string): boolean {
    const found = this.at(text);
    if (found) this.#index++;
    return found;
  }

  expect(text: string, hint?: string): void {
    if (!this.accept(text)) this.failExpecting(`'${text}'`, hint);
  }

  expectString(what: string): Name {
    if (this.peek().kind !== "string") this.failExpecting(`${what} in double quotes`);
    return this.next();
  }

  expectName(what: string): Name {
    if (this.atName()) return this.next();
    const { kind, text } = this.peek();
    const isKeyword = kind === "symbol" && KEYWORDS.has(text);
    return this.failExpecting(what, isKeyword ? `${text} is a keyword; as a name, write \`${text}\`` : undefined);
  }

  /** name ('.' name)* */
  expectQualifiedName(what: string, hint?: string): Name {
    const { start, text: first } = this.expectName(what);
    let text = first;
    while (this.accept(".")) {
      if (hint !== undefined && !this.atName()) this.failExpecting("a name", hint);
      text += `.${this.expectName("a name").text}`;
    }
    this.libraries.add(first);
    return { text, start, end: this.end };
  }

  /** Goes one level down. Every cycle of the grammar does, which bounds the stack. */
  descend(into: Nesting): void {
    if (this.#depth[into]++ > DOCUMENT_LIMITS.nesting) {
      this.fail(this.peek(), `nested deeper than ${DOCUMENT_LIMITS.nesting} levels`, undefined, "LIMIT");
    }
  }

  ascend(from: Nesting): void {
    this.#depth[from]--;
  }

  failExpecting(what: string, hint?: string): never {
    const token = this.peek();
    return this.fail(token, `expected ${what}, found ${describe(token)}`, hint);
  }

  fail(span: Span, message: string, hint?: string, code: DiagnosticCode = "SYNTAX"): never {
    refuse(this.source, span, { code, message, hint });
  }
}

function describe({ kind, text }: Token): string {
  if (kind === "end") return "the end of the text";
  return kind === "string" || kind === "number" ? `a ${kind}` : `'${text.slice(0, 40)}'`;
}
