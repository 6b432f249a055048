// Reads Java's regular expressions into a tree.
import { quote } from "../../quoting.js";
import { JavaFault } from "./values.js";

export type RegexNode =
  | { readonly kind: "character"; readonly test: (character: string) => boolean }
  | { readonly kind: "anchor"; readonly sticky: RegExp }
  | { readonly kind: "sequence" | "choice"; readonly items: readonly RegexNode[] }
  | { readonly kind: "group"; readonly index: number; readonly body: RegexNode }
  | { readonly kind: "atomic"; readonly body: RegexNode }
  | {
      readonly kind: "look";
      readonly isBehind: boolean;
      readonly isNegated: boolean;
      readonly body: RegexNode;
    }
  | { readonly kind: "reference"; readonly index: number; readonly ignoresCase: boolean }
  | {
      readonly kind: "repeat";
      readonly least: number;
      readonly most: number;
      readonly isLazy: boolean;
      readonly body: RegexNode;
    };

type Test = (character: string) => boolean;

const LINE_END = "\\n\\r\\x85\\u2028\\u2029";
const WORD = "[\\p{L}\\p{Nd}\\p{Mn}_]";
const BOUNDARY = `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`;
const LAST_LINE_END = `(?=(?:\\r\\n|[${LINE_END}])?$)`;
const ANCHORS = new Map(
  Object.entries({ b: BOUNDARY, B: `(?!${BOUNDARY})`, A: "^", z: "$", Z: LAST_LINE_END }),
);
const CONTROLS = new Map(Object.entries({ t: "\t", n: "\n", r: "\r", f: "\f", a: "\x07", e: "\x1b" }));
const CLASSES = new Map(
  Object.entries({
    d: "0-9",
    s: " \\t-\\r",
    w: "\\w",
    h: "\\t\\p{Zs}",
    v: "\\n-\\r\\x85\\u2028\\u2029",
    Lower: "a-z",
    Upper: "A-Z",
    Alpha: "a-zA-Z",
    Digit: "0-9",
    Alnum: "a-zA-Z0-9",
    Punct: "!-/:-@\\[-`{-~",
    Graph: "!-~",
    Print: " -~",
    Blank: " \\t",
    Cntrl: "\\0-\\x1f\\x7f",
    XDigit: "0-9a-fA-F",
    Space: " \\t-\\r",
    ASCII: "\\0-\\x7f",
    InCombiningDiacriticalMarks: "\\u0300-\\u036f",
    InBasicLatin: "\\0-\\x7f",
  }),
);
const UNICODE_CLASSES = new Map(
  Object.entries({ d: "\\p{Nd}", s: "\\p{White_Space}", w: "\\p{L}\\p{Nd}\\p{M}_" }),
);

export class RegexParser {
  groupCount = 0;
  readonly groupNames = new Map<string, number>();
  #rest: string;

  /** The flags are letters, as in (?i). */
  constructor(
    readonly source: string,
    private flags: string,
  ) {
    this.#rest = source.replace(
      /\\Q(.*?)(?:\\E|$)|\\./gs,
      (all, quoted?: string) => quoted?.replace(/[^\w\x80-\uffff]/g, "\\$&") ?? all,
    );
  }

  parse(): RegexNode {
    const root = this.#choice();
    return this.#rest ? this.#fail() : root;
  }

  #fail(): never {
    throw new JavaFault(
      `the regular expression ${quote(this.source)} is malformed or not supported, ${this.#rest ? `at ${quote(this.#rest)}` : "at its end"}`,
    );
  }

  #take(start: RegExp): RegExpExecArray | null {
    const match = start.exec(this.#rest);
    if (match) this.#rest = this.#rest.slice(match[0].length);
    return match;
  }

  #choice(): RegexNode {
    const choices: RegexNode[][] = [[]];
    for (;;) {
      if (this.flags.includes("x")) this.#take(/^(\s|#.*)*/);
      if (this.#take(/^\|/)) choices.push([]);
      else if (/^(\)|$)/.test(this.#rest)) break;
      else choices.at(-1)!.push(this.#repeated(this.#atom()));
    }
    const items = choices.map((items): RegexNode =>
      items.length === 1 ? items[0]! : { kind: "sequence", items },
    );
    return items.length === 1 ? items[0]! : { kind: "choice", items };
  }

  #repeated(body: RegexNode): RegexNode {
    const [all, sign, from, comma, to, manner] = this.#take(/^(?:([*+?])|\{(\d+)(,?)(\d*)\})([?+]?)/) ?? [];
    if (!all) return body;
    const least = sign ? Number(sign === "+") : Number(from);
    const most = sign === "?" ? 1 : sign || (comma && !to) ? Infinity : Number(to || from);
    const repeat: RegexNode = { kind: "repeat", least, most, isLazy: manner === "?", body };
    return manner === "+" ? { kind: "atomic", body: repeat } : repeat;
  }

  #atom(): RegexNode {
    const anchor = (source: string): RegexNode => ({ kind: "anchor", sticky: new RegExp(source, "uy") });
    const isMultiline = this.flags.includes("m");
    if (this.#take(/^\(/)) return this.#group();
    if (this.#take(/^\^/)) return anchor(isMultiline ? `(?<![^${LINE_END}])(?!$)(?!(?<=\\r)\\n)` : "^");
    if (this.#take(/^\$/)) return anchor(isMultiline ? `(?![^${LINE_END}])(?!(?<=\\r)\\n)` : LAST_LINE_END);
    if (this.#take(/^\./))
      return { kind: "character", test: this.flags.includes("s") ? () => true : testFor(`[^${LINE_END}]`) };
    if (this.#take(/^\\R/)) return new RegexParser("(?>\\r\\n|\\v)", "").parse();
    const [, letter] = this.#take(/^\\([bBAzZ])/) ?? [];
    if (letter) return anchor(ANCHORS.get(letter)!);
    const [reference, number, name = ""] = this.#take(/^\\(?:([1-9])|k<(\w+)>)/) ?? [];
    if (reference)
      return {
        kind: "reference",
        index: Number(number ?? this.groupNames.get(name) ?? this.#fail()),
        ignoresCase: this.flags.includes("i"),
      };
    if (/^[*+?{]/.test(this.#rest)) this.#fail();
    return {
      kind: "character",
      test: this.#take(/^\[/) ? this.#characterClass() : (this.#namedClass() ?? this.#range(this.#literal())),
    };
  }

  #group(): RegexNode {
    const outerFlags = this.flags;
    const [, on, off = "", end] = this.#take(/^\?([imsxuUd]*)(?:-([imsxuUd]*))?([:)])/) ?? [];
    if (end) this.flags = [...(this.flags + on)].filter((flag) => !off.includes(flag)).join("");
    if (end === ")") return { kind: "sequence", items: [] };
    const [, kind, name] = (!end && this.#take(/^\?(?:(<?[=!]|>)|<([a-zA-Z]\w*)>)/)) || [];
    const index = end || kind ? 0 : ++this.groupCount;
    if (name) this.groupNames.set(name, index);
    const body = this.#choice();
    if (!this.#take(/^\)/)) this.#fail();
    this.flags = outerFlags;
    if (!kind) return index ? { kind: "group", index, body } : body;
    return kind === ">"
      ? { kind: "atomic", body }
      : { kind: "look", isBehind: kind.startsWith("<"), isNegated: kind.endsWith("!"), body };
  }

  #characterClass(): Test {
    const isNegated = this.#take(/^\^/) !== null;
    const unions: Test[][] = [[]];
    do {
      if (this.#take(/^&&/)) unions.push([]);
      let test = this.#take(/^\[/) ? this.#characterClass() : this.#namedClass();
      if (!test) {
        const first = this.#literal();
        test = this.#range(first, this.#take(/^-(?![[\]])/) ? this.#literal() : first);
      }
      unions.at(-1)!.push(test);
    } while (!this.#take(/^\]/));
    return (character) => unions.every((union) => union.some((test) => test(character))) !== isNegated;
  }

  #namedClass(): Test | undefined {
    const [all, letter, p, braced, short] =
      this.#take(/^\\(?:([dswhvDSWHV])|([pP])(?:\{([\w=]+)\}|([A-Z])))/) ?? [];
    if (!all) return undefined;
    const name = letter?.toLowerCase() ?? braced ?? short!;
    const known = (this.flags.includes("U") && UNICODE_CLASSES.get(name)) || CLASSES.get(name);
    const bare = name.replace(/^Is/, "");
    for (const members of known ? [known] : [`\\p{${bare}}`, `\\p{Script=${bare}}`]) {
      try {
        return testFor(`[${/[A-Z]/.test(letter ?? p!) ? "^" : ""}${members}]`);
      } catch {
        // No property has that name; a script may.
      }
    }
    return this.#fail();
  }

  #literal(): string {
    const [, hex, octal, control, plain] =
      this.#take(
        /^(?:\\(?:(x\{[\da-fA-F]{1,5}\}|x[\da-fA-F]{2}|u[\da-fA-F]{4})|0([0-7]{1,3})|([tnrfae]))|(\\[^a-zA-Z\d]|[^\\]))/u,
      ) ?? this.#fail();
    if (hex ?? octal)
      return String.fromCodePoint(hex ? parseInt(hex.replace(/[xu{}]/g, ""), 16) : parseInt(octal!, 8));
    return control ? CONTROLS.get(control)! : plain!.replace(/^\\/, "");
  }

  /** Only ASCII letters have a case, unless the flag u is given. */
  #range(first: string, last = first): Test {
    const [low, high] = [first.codePointAt(0)!, last.codePointAt(0)!];
    if (low > high) this.#fail();
    const within: Test = (character) => character.codePointAt(0)! >= low && character.codePointAt(0)! <= high;
    if (!this.flags.includes("i")) return within;
    const isUnicode = /u/i.test(this.flags);
    return (character) =>
      within(character) ||
      ((isUnicode || character < "\x80") &&
        (within(character.toLowerCase()) || within(character.toUpperCase())));
  }
}

function testFor(characterClass: string): Test {
  const regex = new RegExp(characterClass, "u");
  return (character) => regex.test(character);
}
