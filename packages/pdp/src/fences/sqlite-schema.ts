export type SqlValue = null | number | bigint | string | Uint8Array;

/** A column whose values are stored. */
export interface Column {
  readonly name: string;
  /** The first word of its type, in capitals. */
  readonly type: string;
  /** An INTEGER PRIMARY KEY, whose value is the key of the row and is stored as null. */
  readonly isRowId: boolean;
  /** Its DEFAULT, if that is a literal. */
  readonly fallback: SqlValue;
}

// What is left open runs to the end, so that no text is scanned twice.
const TOKEN =
  /--[^\n]*|\/\*[^]*?(?:\*\/|$)|(?:"[^"]*(?:"|$))+|(?:'[^']*(?:'|$))+|(?:`[^`]*(?:`|$))+|\[[^\]]*(?:\]|$)|[(),]|(?:[^\s(),"'`[/-]|-(?!-)|\/(?!\*))+/g;
const TABLE_CONSTRAINT = /^(?:CONSTRAINT|PRIMARY|UNIQUE|CHECK|FOREIGN)$/i;
/** SQLite's own bound on a statement was long a million bytes. */
const LONGEST_STATEMENT = 1_000_000;

interface Definition {
  /** Outside any parentheses. */
  readonly words: string[];
  /** In its first parentheses. */
  readonly inner: string[];
}

/** The columns of a CREATE TABLE statement. Undefined if it is none, or if the table is WITHOUT ROWID. */
export function parseColumns(sql: string): Column[] | undefined {
  const all = sql.length > LONGEST_STATEMENT ? undefined : definitionsOf(sql);
  if (!all?.every(({ words }) => words.length > 0)) return undefined;
  const phraseOf = ({ words }: Definition): string =>
    ` ${words.map((word) => (/^\w+$/.test(word) ? word.toUpperCase() : "?")).join(" ")} `;
  const isConstraint = ({ words }: Definition): boolean => TABLE_CONSTRAINT.test(words[0]!);
  const key = all.find((definition) => isConstraint(definition) && phraseOf(definition).includes(" PRIMARY KEY "));
  const keyName = key?.inner[0] && !key.inner.includes(",") ? unquoted(key.inner[0]).toLowerCase() : undefined;

  return all.flatMap((definition) => {
    const { words } = definition;
    const phrase = phraseOf({ ...definition, words: words.slice(1) });
    const isComputed = phrase.includes(" AS ") && !phrase.includes(" STORED ");
    if (isConstraint(definition) || isComputed) return [];
    const [name, type] = [unquoted(words[0]!), unquoted(words[1] ?? "").toUpperCase()];
    const isKey = / PRIMARY KEY (?!DESC )/.test(phrase) || name.toLowerCase() === keyName;
    const literal = words.find((_, at) => at > 1 && words[at - 1]!.toUpperCase() === "DEFAULT");
    return { name, type, isRowId: isKey && type === "INTEGER", fallback: valueOf(literal ?? "NULL") };
  });
}

/** "CREATE" "TABLE" name "(" definition ("," definition)* ")" option* */
function definitionsOf(sql: string): Definition[] | undefined {
  const definitions: Definition[] = [];
  let depth = 0;
  for (const [token] of sql.matchAll(TOKEN)) {
    if (token.startsWith("--") || token.startsWith("/*")) continue;
    if ((token === "(" && depth++ === 0) || (token === "," && depth === 1)) definitions.push({ words: [], inner: [] });
    else if (token === ")") depth--;
    else if (depth > 0 && token !== "(") definitions.at(-1)?.[depth === 1 ? "words" : "inner"].push(token);
    else if (definitions.length > 0 && token.toUpperCase() === "WITHOUT") return undefined;
  }
  return depth === 0 && definitions.length > 0 ? definitions : undefined;
}

function unquoted(token: string): string {
  const [mark = ""] = token;
  if (mark === "[") return token.slice(1, -1);
  return /["'`]/.test(mark) ? token.slice(1, -1).replaceAll(mark + mark, mark) : token;
}

function valueOf(literal: string): SqlValue {
  if (/^["']/.test(literal)) return unquoted(literal);
  if (/^(?:true|false)$/i.test(literal)) return Number(literal.length === 4);
  return Number.isFinite(Number(literal)) ? Number(literal) : null;
}
