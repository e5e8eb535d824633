// Enough of SAPL's tokens to colour it. What is wrong with a text is for the server to say.
import { StreamLanguage, type StringStream } from "@codemirror/language";

const KEYWORD =
  /^(?:import|as|set|policy|permit|deny|suspend|var|schema|enforced|obligation|advice|transform|in|has|any|all|each|for|where)$/;
const ALGORITHM = /^(?:first|priority|unanimous|unique)\b(?=(?: +(?:permit|deny|suspend|strict))? +or\b)[a-z ]*/;
const CONSTANT = /^(?:true|false|null|undefined)$/;
const SUBSCRIPTION_PART = /^(?:subject|action|resource|environment)$/;

interface State {
  /** These may span lines. */
  within?: "comment" | "string";
}

function token(stream: StringStream, state: State): string | null {
  if (!state.within) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^\/\/.*/)) return "comment";
    if (stream.match("/*")) state.within = "comment";
    else if (stream.eat('"')) state.within = "string";
    else return codeToken(stream);
  }
  const { within } = state;
  if (stream.match(within === "comment" ? /^.*?\*\// : /^(?:[^"\\]|\\.)*"/)) state.within = undefined;
  else stream.skipToEnd();
  return within;
}

function codeToken(stream: StringStream): string | null {
  if (stream.match(/^\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/)) return "number";
  if (stream.match(ALGORITHM)) return "keyword";
  // A function or an attribute.
  if (stream.match(/^<?[a-z_$][\w$]*(?:\.[a-z_$][\w$]*)+(?=\()|^<[a-z_$][\w$.]*>/i)) return "macroName";
  if (stream.match(/^\.[a-z_$][\w$]*/i)) return null;
  if (stream.match(/^[a-z_$][\w$]*/i)) {
    const word = stream.current();
    if (KEYWORD.test(word)) return "keyword";
    if (CONSTANT.test(word)) return "atom";
    return SUBSCRIPTION_PART.test(word) ? "self" : null;
  }
  stream.next();
  return null;
}

/** It also serves for JSON, which SAPL contains. */
export const sapl = StreamLanguage.define<State>({
  name: "sapl",
  startState: () => ({}),
  token,
  languageData: { commentTokens: { line: "//" } },
});
