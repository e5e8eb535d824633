import { Cursor, didYouMean, maskCredentials, positionAt } from "@geosapl/language";
import type { Written } from "./tree.ts";

/** Reads tests with the policies' lexer. No word is reserved: each has its meaning only in its place. */
export class TestCursor extends Cursor {
  get line(): number {
    return positionAt(this.source, this.peek().start).line;
  }

  /** Takes all of the words or none. A word may have hyphens, at which the lexer splits it. */
  acceptWords(phrase: string): boolean {
    const pieces = phrase.split(/ |(-)/).filter(Boolean);
    const isNext = pieces.every(
      (piece, index) =>
        this.at(piece, index) && (piece !== "-" || this.peek(index - 1).end + 1 === this.peek(index + 1).start),
    );
    if (isNext) pieces.forEach(() => this.next());
    return isNext;
  }

  expectWords(phrase: string): void {
    if (!this.acceptWords(phrase)) this.failExpecting(`'${phrase}'`);
  }

  /** Takes the first of the phrases that comes next. */
  acceptOneOf<const P extends string>(phrases: readonly P[]): P | undefined {
    return phrases.find((phrase) => this.acceptWords(phrase));
  }

  expectOneOf<const P extends string>(what: string, phrases: readonly P[]): P {
    return this.acceptOneOf(phrases) ?? this.failAmong(what, phrases);
  }

  failAmong(what: string, phrases: readonly string[]): never {
    const nearest = this.atName() ? didYouMean(this.peek().text, phrases) : undefined;
    return this.failExpecting(what, nearest ?? `write one of: ${phrases.join(", ")}`);
  }

  /** item (separator item)* */
  separated<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  /** ('-' item)+ */
  dashed<T>(item: () => T): T[] {
    this.expect("-", "each item of a block starts with a dash");
    return this.separated("-", item);
  }

  nested<T>(inner: () => T): T {
    this.descend("operand");
    const result = inner();
    this.ascend("operand");
    return result;
  }

  written<T extends object>(parse: () => T): T & Written {
    const { line } = this;
    const { start } = this.peek();
    const node = parse();
    return { ...node, line, text: maskCredentials(this.source.text.slice(start, this.end).replace(/\s+/g, oneLine)) };
  }
}

function oneLine(space: string): string {
  return /[\r\n]/.test(space) ? " " : space;
}
