/** What was written in place of JSON. It quotes nothing but fixed words, as the text may hold secrets. */
export interface JsonMistake {
  readonly what: string;
  readonly hint: string;
}

export const CODE_FENCE: JsonMistake = {
  what: "a Markdown code fence",
  hint: "remove the lines of backticks or tildes, and any text outside them",
};
export const ASSIGNMENT: JsonMistake = {
  what: "JavaScript",
  hint: "keep only the value, without the assignment or call around it and the last semicolon",
};
export const ASSIGNMENT_START =
  /^(?:(?:var|let|const|export)\s+[\w$]|[A-Za-z_$][\w$.]*(?:\[[^\]\n]*\])?\s*[=(]\s*(?:\{|\[\s*[[{]))/;

const NO_NUMBER = "write null, or a number; in Python, dump with allow_nan=False to find the cause";
const FROM_PYTHON = "write null, true or false; in Python, save with json.dump, not print or str";

/** By the text from the fault on. `$&` is what matched. */
const MISTAKES: readonly (readonly [RegExp, JsonMistake])[] = [
  [/^(?:```|~~~)/, CODE_FENCE],
  [ASSIGNMENT_START, ASSIGNMENT],
  [/^[A-Za-z_$][\w$]*\s*:/, { what: "a key without quotes", hint: "put double quotes around each key" }],
  [/^[+-]?(?:nan|inf(?:inity)?)(?=[\s,\]}]|$)/i, { what: "$&, which is no number in JSON", hint: NO_NUMBER }],
  [/^(?:None|True|False)(?=[\s,\]}]|$)/, { what: "Python's $&", hint: FROM_PYTHON }],
  [
    /^(?:undefined|NULL|Null|NA|nil|TRUE|FALSE)(?=[\s,\]}]|$)/,
    { what: "the word $&", hint: "write null, true or false" },
  ],
  [/^u?'/, { what: "single quotes", hint: "write double quotes; in Python, save with json.dump, not print or str" }],
  [/^[“”„‘’«»]/, { what: "typographic quotes", hint: 'write plain double quotes: "' }],
  [/^(?:\.\.\.|…)/, { what: "an ellipsis", hint: "a part was left out: copy the whole text" }],
  [/^\/[/*]/, { what: "a comment", hint: "remove it" }],
  [/^;/, { what: "a semicolon", hint: "remove it, or write a comma between two items" }],
  [/^[\u00a0\u2000-\u200d\u202f\u2060\u3000\ufeff]/, { what: "a special space", hint: "write a plain space" }],
];

/** Names what stands at the start of `rest`, where a parser of JSON gave up. */
export function nameJsonMistake(rest: string): JsonMistake | undefined {
  const start = rest.slice(0, 256);
  for (const [pattern, { what, hint }] of MISTAKES) {
    const found = pattern.exec(start)?.[0];
    if (found !== undefined) return { what: what.replace("$&", () => found), hint };
  }
  return undefined;
}
