// Matches by backtracking, as Java does, but counts its steps. JavaScript's engine cannot be stopped, and
// RE2 has no lookahead, which templates use to group digits.
import { memoised } from "../../memo.js";
import { quote } from "../../quoting.js";
import { RegexParser, type RegexNode } from "./regex-syntax.js";
import { JavaFault } from "./values.js";

export interface Regex {
  readonly source: string;
  readonly root: RegexNode;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

type Rest = (position: number) => boolean;

const LONGEST_PATTERN = 2000;
const MOST_STEPS = 10_000_000;

const regexByKey = memoised((key): Regex => {
  const slash = key.indexOf("/");
  const parser = new RegexParser(key.slice(slash + 1), key.slice(0, slash));
  const root = parser.parse();
  return { source: parser.source, root, groupCount: parser.groupCount, groupNames: parser.groupNames };
});

export function regexOf(source: string, flags = ""): Regex {
  if (source.length > LONGEST_PATTERN)
    throw new JavaFault(`a regular expression may have ${LONGEST_PATTERN} characters at most`);
  return regexByKey(`${flags}/${source}`);
}

export class Search {
  /** The start and the end of each group of the latest match. */
  #spans: (readonly [number, number] | undefined)[] = [];
  #next = 0;
  #steps = 0;

  constructor(
    readonly regex: Regex,
    readonly text: string,
  ) {}

  find(): boolean {
    for (let start = this.#next; start <= this.text.length; start += this.#characterAt(start).length || 1) {
      if (this.matchAt(start, false)) return true;
    }
    return false;
  }

  matchAt(start: number, mustReachEnd: boolean): boolean {
    this.#spans = [];
    return this.#match(this.regex.root, start, (end) => {
      if (mustReachEnd && end < this.text.length) return false;
      this.#spans[0] = [start, end];
      this.#next = Math.max(end, start + 1);
      return true;
    });
  }

  span(group: number | string = 0): readonly [start: number, end: number] {
    const index = typeof group === "string" ? this.regex.groupNames.get(group) : group;
    if (!this.#spans[0]) throw new JavaFault("no match has been found");
    if (index === undefined || index < 0 || index > this.regex.groupCount)
      throw new JavaFault(`the regular expression has no group ${group}`);
    return this.#spans[index] ?? [-1, -1];
  }

  group(group: number | string = 0): string | null {
    const [start, end] = this.span(group);
    return start < 0 ? null : this.text.slice(start, end);
  }

  #characterAt(position: number): string {
    return this.text.slice(position, position + (this.text.codePointAt(position)! > 0xffff ? 2 : 1));
  }

  #spend(steps: number): void {
    if ((this.#steps += steps) > MOST_STEPS)
      throw new JavaFault(`the regular expression ${quote(this.regex.source)} takes too long on this text`);
  }

  #match(node: RegexNode, position: number, rest: Rest): boolean {
    this.#spend(1);
    switch (node.kind) {
      case "character": {
        const character = this.#characterAt(position);
        return character !== "" && node.test(character) && rest(position + character.length);
      }
      case "anchor":
        node.sticky.lastIndex = position;
        return node.sticky.test(this.text) && rest(position);
      case "sequence": {
        const from = (index: number, at: number): boolean =>
          index === node.items.length
            ? rest(at)
            : this.#match(node.items[index]!, at, (end) => from(index + 1, end));
        return from(0, position);
      }
      case "choice":
        return node.items.some((item) => this.#match(item, position, rest));
      case "group":
        return this.#match(node.body, position, (end) => {
          const earlier = this.#spans[node.index];
          this.#spans[node.index] = [position, end];
          if (rest(end)) return true;
          this.#spans[node.index] = earlier;
          return false;
        });
      case "atomic": {
        let reached = position;
        return this.#match(node.body, position, (end) => (reached = end) >= 0) && rest(reached);
      }
      case "look":
        return (
          (node.isBehind
            ? this.#endsAt(node.body, position)
            : this.#match(node.body, position, () => true)) !== node.isNegated && rest(position)
        );
      case "reference": {
        const span = this.#spans[node.index];
        if (!span) return false;
        const wanted = this.text.slice(...span);
        const found = this.text.slice(position, position + wanted.length);
        this.#spend(wanted.length);
        return (
          (node.ignoresCase ? found.toLowerCase() === wanted.toLowerCase() : found === wanted) &&
          rest(position + wanted.length)
        );
      }
      case "repeat":
        return node.body.kind === "character"
          ? this.#repeatCharacter(node, node.body.test, position, rest)
          : this.#repeat(node, 0, position, rest);
    }
  }

  #endsAt(body: RegexNode, position: number): boolean {
    const earliest = Math.max(0, position - longestMatch(body));
    for (let start = position; start >= earliest; start--)
      if (this.#match(body, start, (end) => end === position)) return true;
    return false;
  }

  #repeat(node: Repeat, count: number, position: number, rest: Rest): boolean {
    const again = (): boolean =>
      count < node.most &&
      this.#match(node.body, position, (end) =>
        end === position && count >= node.least ? rest(end) : this.#repeat(node, count + 1, end, rest),
      );
    if (count < node.least) return again();
    return node.isLazy ? rest(position) || again() : again() || rest(position);
  }

  /** A loop, where the general way would need a stack as deep as the text is long. */
  #repeatCharacter(
    { least, most, isLazy }: Repeat,
    test: (character: string) => boolean,
    start: number,
    rest: Rest,
  ): boolean {
    const ends: number[] = [];
    for (let count = 0, position = start; ; count++) {
      this.#spend(1);
      if (count >= least && isLazy && rest(position)) return true;
      if (count >= least && !isLazy) ends.push(position);
      const character = this.#characterAt(position);
      if (count === most || character === "" || !test(character))
        return ends.reverse().some((end) => rest(end));
      position += character.length;
    }
  }
}

type Repeat = Extract<RegexNode, { kind: "repeat" }>;

function longestMatch(node: RegexNode): number {
  if (node.kind === "character") return 2;
  if ("items" in node) return node.items.reduce((sum, item) => sum + longestMatch(item), 0);
  if (node.kind === "repeat") return node.most * longestMatch(node.body) || 0;
  return "body" in node ? longestMatch(node.body) : node.kind === "anchor" ? 0 : Infinity;
}
