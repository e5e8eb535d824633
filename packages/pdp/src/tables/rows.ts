export const SEPARATORS = [",", ";", "\t", "|"];
export const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt)\b/i;

/** The trimmed cells of a row, as in RFC 4180. Undefined if a quoted cell is still open. */
export function splitRow(text: string, separator: string): string[] | undefined {
  if (!text.includes('"')) return text.split(separator).map(unmark);
  const cells: string[] = [];
  for (let at = 0; at <= text.length;) {
    let quoted = "";
    while (text[at] === " " && separator !== " ") at++;
    if (text.startsWith('="', at)) at++;
    while (text[at] === '"') {
      const close = text.indexOf('"', at + 1);
      if (close < 0) return undefined;
      quoted += text.slice(at + 1, text[close + 1] === '"' ? close + 1 : close);
      at = close + 1;
    }
    const next = text.indexOf(separator, at);
    const end = next < 0 ? text.length : next;
    cells.push(unmark(quoted + text.slice(at, end)));
    at = end + 1;
  }
  return cells;
}

/** Spreadsheets mark a number as text with an apostrophe. */
function unmark(cell: string): string {
  const text = cell.trim();
  return text.startsWith("'") && /^'[\d+-][^']*$/.test(text) ? text.slice(1) : text;
}
