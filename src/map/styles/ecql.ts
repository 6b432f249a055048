// ECQL's comparisons, logic and arithmetic over a feature's properties.
import { quote } from "../../quoting.js";
import { errorAt, type Reading } from "../../schema-reading.js";
import {
  all,
  any,
  comparison,
  like,
  not,
  property,
  toNumber,
  type Comparison,
  type Expression,
  type Value,
} from "./expression.js";

const TOKEN =
  /'(?:[^']|'')*'|"[^"]*"|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[\p{L}_][\p{L}\p{N}_.:]*|<[=>]|[>!]=|\S/giu;
const MOST_TOKENS = 10_000;
const DEEPEST_NESTING = 100;
const COMPARISONS = ["=", "<>", "!=", "<=", ">=", "<", ">"];
const CONSTANTS = new Map<string, Value>([
  ["TRUE", true],
  ["INCLUDE", true],
  ["FALSE", false],
  ["EXCLUDE", false],
  ["NULL", null],
]);
const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

export function parseEcql(text: string, reading: Reading): Expression {
  return new EcqlParser(text, reading).parse();
}

class EcqlParser {
  readonly #text: string;
  readonly #reading: Reading;
  readonly #tokens: readonly string[];
  #next = 0;
  #depth = 0;

  constructor(text: string, reading: Reading) {
    this.#text = text;
    this.#reading = reading;
    this.#tokens = text.match(TOKEN) ?? [];
  }

  parse(): Expression {
    if (this.#tokens.length > MOST_TOKENS) this.#fail("it is too long");
    const expression = this.#or();
    if (this.#next < this.#tokens.length) this.#unexpected();
    return expression;
  }

  #or(): Expression {
    const parts = this.#list(() => this.#and(), "OR");
    return parts.length > 1 ? any(parts) : parts[0]!;
  }

  #and(): Expression {
    const parts = this.#list(() => this.#negation(), "AND");
    return parts.length > 1 ? all(parts) : parts[0]!;
  }

  #negation(): Expression {
    return this.#take("NOT") ? not(this.#nested(() => this.#negation())) : this.#predicate();
  }

  #predicate(): Expression {
    const subject = this.#sum();
    const operator = this.#take(...COMPARISONS);
    if (operator) return comparison(operator.replace("!=", "<>") as Comparison, subject, this.#sum());
    if (this.#take("IS")) {
      const isNull: Expression = (feature) => subject(feature) === null;
      const test = this.#take("NOT") ? not(isNull) : isNull;
      this.#expect("NULL");
      return test;
    }
    if (this.#take("NOT")) return not(this.#membership(subject) ?? this.#unexpected());
    return this.#membership(subject) ?? subject;
  }

  #membership(subject: Expression): Expression | undefined {
    const keyword = this.#take("BETWEEN", "IN", "LIKE", "ILIKE");
    if (keyword === "BETWEEN") {
      const low = this.#sum();
      this.#expect("AND");
      return all([comparison(">=", subject, low), comparison("<=", subject, this.#sum())]);
    }
    if (keyword === "IN") {
      this.#expect("(");
      const options = this.#list(() => this.#sum(), ",");
      this.#expect(")");
      return any(options.map((option) => comparison("=", subject, option)));
    }
    return keyword === undefined
      ? undefined
      : like(subject, this.#string() ?? this.#unexpected(), keyword === "ILIKE");
  }

  #sum(): Expression {
    return this.#arithmetic(() => this.#arithmetic(() => this.#operand(), "*", "/"), "+", "-");
  }

  #arithmetic(operand: () => Expression, ...operators: string[]): Expression {
    let result = operand();
    for (let operator: string | undefined; (operator = this.#take(...operators));) {
      result = calculation(operator, result, operand());
    }
    return result;
  }

  #operand(): Expression {
    if (this.#take("-"))
      return calculation(
        "-",
        () => 0,
        this.#nested(() => this.#operand()),
      );
    const opening = this.#take("(", "[");
    if (opening) {
      const inner = this.#nested(() => this.#or());
      this.#expect(opening === "(" ? ")" : "]");
      return inner;
    }
    const token = this.#tokens[this.#next] ?? "";
    const text = this.#string();
    if (text !== undefined) return () => text;
    if (!/^([\p{L}\p{N}_]|\.\d|".*")/su.test(token)) this.#unexpected();
    this.#next++;
    if (this.#tokens[this.#next] === "(") this.#fail(`functions such as ${token} are not supported`);
    const constant = /^[\d.]/.test(token) ? Number(token) : CONSTANTS.get(token.toUpperCase());
    return constant === undefined ? property(token.replace(/^"|"$/g, "")) : () => constant;
  }

  #string(): string | undefined {
    const token = this.#tokens[this.#next] ?? "";
    if (token.length < 2 || !token.startsWith("'")) return undefined;
    this.#next++;
    return token.slice(1, -1).replaceAll("''", "'");
  }

  #nested(parse: () => Expression): Expression {
    if (++this.#depth > DEEPEST_NESTING) this.#fail("it is nested too deeply");
    const expression = parse();
    this.#depth--;
    return expression;
  }

  #list(item: () => Expression, separator: string): Expression[] {
    const items = [item()];
    while (this.#take(separator)) items.push(item());
    return items;
  }

  #take(...words: string[]): string | undefined {
    const word = words.find((candidate) => candidate === this.#tokens[this.#next]?.toUpperCase());
    if (word) this.#next++;
    return word;
  }

  #expect(word: string): void {
    if (!this.#take(word)) this.#unexpected();
  }

  #unexpected(): never {
    const token = this.#tokens[this.#next];
    this.#fail(token === undefined ? "it ends too soon" : `${quote(token)} is out of place`);
  }

  #fail(cause: string): never {
    throw errorAt(
      this.#reading,
      `the ECQL ${quote(this.#text)} cannot be read: ${cause}`,
      "Write it like [type = 'park' AND area > 100]",
    );
  }
}

function calculation(operator: string, left: Expression, right: Expression): Expression {
  return (feature) => {
    const result = ARITHMETIC[operator]!(toNumber(left(feature)), toNumber(right(feature)));
    return Number.isFinite(result) ? result : null;
  };
}
