// Inputs are Latin-1 strings here, one character for each byte, so that one mutator serves text and binary formats.

const TOKEN = /[a-z_]+|\d+(?:\.\d+)?|\s+|[\x80-\xff]+|[^]/gi;
const BRACKETS = ["()", "[]", "{}", "<>", '""'];
const NUMBERS = [
  ..."0 -0 1 -1 00 .5 5. +1 1e 0x1F 1_0 NaN Infinity 24 60 90 -90 90.000001 180 -180 181 360 9999 65536".split(" "),
  ..."2147483648 4294967296 9007199254740993 1e15 1e21 1e150 1e308 -1e308 1e999 5e-324 1e-999 ٣".split(" "),
  ...["9".repeat(40), "9".repeat(400), `0.${"0".repeat(400)}1`],
];
/** Put after every coordinate, so that products of them underflow or overflow. */
const SCALES = ["e-322", "e-310", "e-160", "e-15", "e-1", "e155", "e306"];
const ODDITIES = [
  ..." \t\n\r\0\x1b\x1e\x7f\\/\"'`,;:.-+*#%&=?|$()[]{}<>\u00a0\u0085\u2028\u202e\ufeff\ufffdßİ😀",
  ...String.raw`null true [] {} "" __proto__ constructor toString length \ud800 \u0000 \" /* */ //`.split(" "),
  ..."<!-- --> <![CDATA[ ]]> <?a <a> </a> <a/> &amp; &#0; &#x110000; &a; $& \r\n".split(" "),
];
const WORDS_32 = [0, 1, 0x7fff, 0xffff, 0xffffff, 0x7fffffff, 0x7ff00000, 0x7ff80000, 0x80000000, 0xffffffff];

export const toBytes = (input) => Buffer.from(input, "latin1");
/** From bytes, or from text as UTF-8. */
export const toInput = (content) => Buffer.from(content).toString("latin1");

const ENCODINGS = [
  (text) => `\ufeff${text}`,
  (text) => Buffer.from(text, "latin1"),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  (text) => Uint32Array.from(text, (character) => character.codePointAt(0)).buffer,
  (text) => text.replaceAll("\n", "\r\n"),
  (text) => text.replaceAll("\n", "\r"),
  (text) => text.toUpperCase(),
  (text) => text.toLowerCase(),
];

export class Mutator {
  #state;
  #seeds;

  constructor(seeds, randomSeed) {
    this.#seeds = seeds.map(toInput);
    this.#state = randomSeed;
  }

  /** A seed with up to four edits, and most often one. */
  mutant() {
    let input = this.#pick(this.#seeds);
    for (let left = this.#pick([1, 1, 1, 1, 2, 2, 4]); left > 0; left--) input = this.#pick(this.#edits)(input);
    return input;
  }

  /** A family of inputs that differ only in how often one part is repeated, as a function of the size wanted. */
  growth(input = this.#below(4) ? this.#pick(this.#seeds) : this.mutant()) {
    const [before, part, whole] = this.#below(3) ? this.#cut(input) : this.#cutElement(input);
    const after = this.#below(4) ? whole : this.#pick(["", "!"]);
    const times = (size, unit) => Math.ceil(size / Math.max(unit.length, 1));
    const run = (unit) => (size) => before + unit.repeat(times(size, unit)) + after;
    const nest = (open, inner, close) => (size) => {
      const depth = times(size, open + close);
      return before + open.repeat(depth) + inner + close.repeat(depth) + after;
    };
    // Copies of a key or an attribute must differ, or the second is refused.
    const numbered = (pattern) => (size) => {
      const copy = (_, index) => part.replace(pattern, `$&${index}`);
      return before + Array.from({ length: times(size, `${part}00000`) }, copy).join("") + after;
    };
    const [open, close] = this.#pick(BRACKETS);
    return this.#pick([
      run(part),
      run(part),
      run(part + this.#pick([",", " ", "\n", ";"])),
      run(this.#pick([" ", "\n", "0", "9", "a", open, part.slice(0, 1)])),
      run(this.#oddity()),
      numbered(/[a-z]+/i),
      numbered(/"[a-z]+|\d\.\d*/i),
      nest(open, part, close),
      nest(...this.#cut(part)),
    ]);
  }

  #edits = [
    // Bytes
    (input) => this.#overwrite(input, String.fromCharCode(this.#below(256))),
    (input) => this.#overwrite(input, this.#word32()),
    (input) => input.slice(0, this.#below(input.length)),
    (input) => toInput(this.#pick(ENCODINGS)(toBytes(input).toString())),
    // Tokens
    (input) => this.#replace(input, () => ""),
    (input) => this.#replace(input, (part) => part + part),
    (input) => this.#replace(input, () => this.#oddity()),
    (input) => this.#replace(input, (part) => this.#oddity() + part),
    (input) => this.#replaceMatch(input, /\d+(?:\.\d+)?/g, () => toInput(this.#pick(NUMBERS))),
    (input) => this.#replaceMatch(input, /\d/g, () => this.#below(10)),
    (input) => this.#replaceMatch(input, /\w+/g, () => this.#pick(this.#pick(this.#seeds).match(/\w+/g) ?? [""])),
    (input) => this.#replaceMatch(input, /"[^"]*"|\[[^[\]]*\]|\{[^{}]*\}/g, () => this.#value()),
    (input) => input.replace(/(?<=[ ,([>-])\d+(?:\.\d+)?(?=[ ,)\]<])/g, `$&${this.#pick(SCALES)}`),
    // Splices
    (input) => this.#replace(input, () => this.#cut(this.#pick(this.#seeds))[1]),
    (input) => this.#cut(input)[0] + this.#cut(this.#pick(this.#seeds))[2],
    (input) =>
      this.#cutElement(input)
        .with(1, this.#cutElement(this.#pick(this.#seeds))[1])
        .join(""),
    // Repetition and nesting
    (input) => this.growth(input)(this.#pick([8, 8, 64, 64, 900, 12_000])),
  ];

  /** What stands before some tokens, those, and the rest. */
  #cut(input) {
    const tokens = input.match(TOKEN) ?? [];
    const from = this.#below(tokens.length);
    const to = from + 1 + this.#below(this.#pick([1, 1, 3, 8, 24]));
    return [tokens.slice(0, from), tokens.slice(from, to), tokens.slice(to)].map((part) => part.join(""));
  }

  /** Like `cut`, around an XML element, a pair of brackets with the name before it, or a line. */
  #cutElement(input) {
    const starts = [...input.matchAll(/<([\w:]+)|(?<!\w)\w* ?[([{]|^./gm)];
    if (starts.length === 0) return this.#cut(input);
    const { 0: start, 1: tag, index } = this.#pick(starts);
    const rest = input.slice(index);
    let length = 0;
    if (tag) length = rest.indexOf(`</${tag}>`) + tag.length + 3;
    else if (/[([{]$/.test(start)) {
      for (let depth = 0; length < rest.length && (depth > 0 || length < start.length); length++) {
        depth += "([{".includes(rest[length]) - ")]}".includes(rest[length]);
      }
    } else length = rest.indexOf("\n") + 1 || rest.length;
    return [input.slice(0, index), rest.slice(0, length), rest.slice(length)];
  }

  #replace(input, change) {
    const [before, part, after] = this.#cut(input);
    return before + change(part) + after;
  }

  #replaceMatch(input, pattern, make) {
    const match = this.#pick([...input.matchAll(pattern)]);
    if (!match) return this.#replace(input, make);
    return input.slice(0, match.index) + make() + input.slice(match.index + match[0].length);
  }

  #overwrite(input, bytes) {
    const at = bytes.length * this.#below(input.length / bytes.length);
    return input.slice(0, at) + bytes + input.slice(at + bytes.length);
  }

  #word32() {
    const bytes = Buffer.alloc(4);
    bytes.writeUInt32LE(this.#pick(WORDS_32));
    return toInput(this.#below(2) ? bytes : bytes.reverse());
  }

  #oddity() {
    return toInput(this.#pick(ODDITIES));
  }

  #value() {
    return this.#pick(["null", "true", "7", "[]", "{}", '""', "[null]", "[[]]", '{"toString":1}', '"__proto__"']);
  }

  #pick(items) {
    return items[this.#below(items.length)];
  }

  /** Mulberry32. */
  #below(limit) {
    let bits = (this.#state = (this.#state + 0x6d2b79f5) | 0);
    bits = Math.imul(bits ^ (bits >>> 15), bits | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return Math.floor((((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32) * limit);
  }
}
