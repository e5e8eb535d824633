import { type CharSet, nativeSet } from "./char-set.ts";

// Java's named classes, each written as the inside of a native class.

const { raw } = String;
const table = (entries: Record<string, string>): ReadonlyMap<string, string> => new Map(Object.entries(entries));

const CASED = raw`\p{Lowercase}\p{Uppercase}\p{Lt}`;
const IGNORABLE = raw`\0-\x08\x0e-\x1b\x7f-\x9f\p{Cf}`;
const HEX_DIGIT = raw`\p{Nd}\p{Hex_Digit}`;
const WORD = raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}`;
const VISIBLE = raw`\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Co}`;
const CATEGORY = /^(?:L[ultmoC]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|C[cfosn]?)$/;

/** Names that must be spelled exactly. */
const PLAIN = table({
  ASCII: raw`\0-\x7f`,
  Alnum: "a-zA-Z0-9",
  Alpha: "a-zA-Z",
  Blank: raw` \t`,
  Cntrl: raw`\0-\x1f\x7f`,
  Digit: "0-9",
  Graph: "!-~",
  Lower: "a-z",
  Print: " -~",
  Punct: raw`!-\/:-@\[-\x60\{-~`,
  Space: raw` \t-\r`,
  Upper: "A-Z",
  XDigit: "0-9a-fA-F",
  LD: raw`\p{L}\p{Nd}`,
  L1: raw`\0-\xff`,
  all: raw`\p{Any}`,
  javaAlphabetic: raw`\p{Alphabetic}`,
  javaDefined: raw`\p{Assigned}`,
  javaDigit: raw`\p{Nd}`,
  javaIdentifierIgnorable: IGNORABLE,
  javaIdeographic: raw`\p{Ideographic}`,
  javaISOControl: raw`\p{Cc}`,
  javaJavaIdentifierPart: raw`\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}${IGNORABLE}`,
  javaJavaIdentifierStart: raw`\p{L}\p{Nl}\p{Sc}\p{Pc}`,
  javaLetter: raw`\p{L}`,
  javaLetterOrDigit: raw`\p{L}\p{Nd}`,
  javaLowerCase: raw`\p{Lowercase}`,
  javaMirrored: raw`\p{Bidi_Mirrored}`,
  javaSpaceChar: raw`\p{Z}`,
  javaTitleCase: raw`\p{Lt}`,
  javaUnicodeIdentifierPart: raw`\p{ID_Continue}\u2e2f${IGNORABLE}`,
  javaUnicodeIdentifierStart: raw`\p{ID_Start}\u2e2f`,
  javaUpperCase: raw`\p{Uppercase}`,
  javaWhitespace: raw`\t-\r\x1c-\x20\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000`,
});

/** The POSIX names under `(?U)` or after `Is`. */
const UNICODE_POSIX = table({
  ALNUM: raw`\p{Alphabetic}\p{Nd}`,
  ALPHA: raw`\p{Alphabetic}`,
  BLANK: raw`\p{Zs}\t`,
  CNTRL: raw`\p{Cc}`,
  DIGIT: raw`\p{Nd}`,
  GRAPH: VISIBLE,
  LOWER: raw`\p{Lowercase}`,
  PRINT: raw`${VISIBLE}\p{Zs}`,
  PUNCT: raw`\p{P}`,
  SPACE: raw`\p{White_Space}`,
  UPPER: raw`\p{Uppercase}`,
  XDIGIT: HEX_DIGIT,
});

/** Binary properties, which follow `Is`. */
const BINARY = table({
  ALPHABETIC: raw`\p{Alphabetic}`,
  ASSIGNED: raw`\p{Assigned}`,
  CONTROL: raw`\p{Cc}`,
  EMOJI: raw`\p{Emoji}`,
  EMOJI_COMPONENT: raw`\p{Emoji_Component}`,
  EMOJI_MODIFIER: raw`\p{Emoji_Modifier}`,
  EMOJI_MODIFIER_BASE: raw`\p{Emoji_Modifier_Base}`,
  EMOJI_PRESENTATION: raw`\p{Emoji_Presentation}`,
  EXTENDED_PICTOGRAPHIC: raw`\p{Extended_Pictographic}`,
  HEX_DIGIT,
  HEXDIGIT: HEX_DIGIT,
  IDEOGRAPHIC: raw`\p{Ideographic}`,
  JOIN_CONTROL: raw`\p{Join_Control}`,
  JOINCONTROL: raw`\p{Join_Control}`,
  LETTER: raw`\p{L}`,
  LOWERCASE: raw`\p{Lowercase}`,
  NONCHARACTER_CODE_POINT: raw`\p{Noncharacter_Code_Point}`,
  NONCHARACTERCODEPOINT: raw`\p{Noncharacter_Code_Point}`,
  PUNCTUATION: raw`\p{P}`,
  TITLECASE: raw`\p{Lt}`,
  UPPERCASE: raw`\p{Uppercase}`,
  WHITE_SPACE: raw`\p{White_Space}`,
  WHITESPACE: raw`\p{White_Space}`,
  WORD,
});

/** What a class of one case becomes under `(?i)`. */
const CASELESS = table({
  "a-z": "a-zA-Z",
  "A-Z": "a-zA-Z",
  [raw`\p{gc=Ll}`]: raw`\p{LC}`,
  [raw`\p{gc=Lu}`]: raw`\p{LC}`,
  [raw`\p{gc=Lt}`]: raw`\p{LC}`,
  [raw`\p{Lowercase}`]: CASED,
  [raw`\p{Uppercase}`]: CASED,
  [raw`\p{Lt}`]: CASED,
});

const ASCII_SHORTHANDS = table({
  d: "0-9",
  s: raw` \t-\r`,
  w: "a-zA-Z0-9_",
  h: raw`\p{Zs}\t\u180e`,
  v: raw`\n-\r\x85\u2028\u2029`,
});
const UNICODE_SHORTHANDS = table({ d: raw`\p{Nd}`, s: raw`\p{White_Space}`, w: WORD });

/** Bounded, as its keys come from the tables above and from Unicode's list of scripts. */
const built = new Map<string, CharSet>();

function setOf(members: string): CharSet {
  let set = built.get(members);
  if (!set) built.set(members, (set = nativeSet(`[${members}]`)));
  return set;
}

/** The class of `\d`, `\s`, `\w`, `\h` or `\v`; a capital letter gives its complement. */
export function shorthandSet(letter: string, unicode: boolean): CharSet | undefined {
  const small = letter.toLowerCase();
  const members = (unicode ? UNICODE_SHORTHANDS.get(small) : undefined) ?? ASCII_SHORTHANDS.get(small);
  return members === undefined ? undefined : setOf(small === letter ? members : `^${members}`);
}

/** The class of `\p{name}`. */
export function propertySet(name: string, unicode: boolean, ignoreCase: boolean): CharSet | undefined {
  const members = propertyMembers(name, unicode);
  if (members === undefined) return undefined;
  return setOf(ignoreCase ? (CASELESS.get(members) ?? members) : members);
}

function propertyMembers(name: string, unicode: boolean): string | undefined {
  const value = name.slice(name.indexOf("=") + 1);
  if (/^(?:sc|script)=/i.test(name)) return script(value);
  if (/^(?:gc|general_category)=/i.test(name)) return plain(value);
  if (!name.startsWith("Is")) return (unicode ? UNICODE_POSIX.get(name.toUpperCase()) : undefined) ?? plain(name);
  const rest = name.slice(2);
  return BINARY.get(rest.toUpperCase()) ?? UNICODE_POSIX.get(rest.toUpperCase()) ?? plain(rest) ?? script(rest);
}

function plain(name: string): string | undefined {
  return CATEGORY.test(name) ? raw`\p{gc=${name}}` : PLAIN.get(name);
}

function script(name: string): string | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  const spelled = name.toLowerCase().replace(/(?<=^|_|^sign)[a-z]/g, (initial) => initial.toUpperCase());
  const members = raw`\p{Script=${spelled}}`;
  try {
    return new RegExp(members, "u").source;
  } catch {
    return undefined;
  }
}
