import type { Source } from "@geosapl/language";
import type { Finding } from "./finding.ts";

// Wider than the rule on credentials, since it must also serve a document that could not be parsed.
const SENSITIVE =
  /passw|passphrase|secret(?!sKey)|token|authorization|cookie|api[-_]?key|private[-_ ]?key|bearer |basic |:\/\/[^\s"/]*@/i;
const STRING = /"([^"\\]*(?:\\.[^"\\]*)*)("\s*:)?"?/g;
// Masking a shorter text would garble ordinary messages.
const SHORTEST_MASKED = 4;

/** Drops the excerpt of each line that may hold a credential, and stars credentials out of messages. */
export function conceal(
  findings: readonly Finding[],
  documents: readonly Source[],
  credentials: readonly string[],
): Finding[] {
  const lines = new Map(documents.map(({ file, text }) => [file, text.split(/\r\n?|\n/)]));
  const known = credentials.filter(({ length }) => length >= SHORTEST_MASKED);
  const lineKey = ({ file, line }: Finding): string => `${file}:${line}`;
  const flagged = new Set(findings.filter(({ rule }) => rule === "written-credential").map(lineKey));

  return findings.map((finding) => {
    const { excerpt, ...rest } = finding;
    const [before = "", text = ""] = [2, 1].map((back) => lines.get(finding.file)?.[finding.line - back]);
    // A value may stand on the line after its key.
    const isSensitive =
      SENSITIVE.test(/[:=+]\s*$/.test(before) ? before + text : text) ||
      flagged.has(lineKey(finding)) ||
      known.some((credential) => text.includes(credential));
    // The parser and the compiler may quote what they stumbled over.
    const quoted = isSensitive && /^(syntax|invalid-expression)$/.test(finding.rule) ? valuesIn(text) : [];
    const hidden = [...known, ...quoted].sort((first, second) => second.length - first.length);
    const mask = (words: string): string => hidden.reduce((masked, each) => masked.replaceAll(each, "***"), words);
    const shown = { ...rest, message: mask(rest.message), hint: rest.hint && mask(rest.hint) };
    return isSensitive || excerpt === undefined ? shown : { ...shown, excerpt };
  });
}

function valuesIn(line: string): string[] {
  const values = [...line.matchAll(STRING)].flatMap(([, text = "", colon]) => (colon ? [] : [text]));
  return values.filter(({ length }) => length >= SHORTEST_MASKED);
}
