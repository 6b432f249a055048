// GeoTools' ECQL: filters, and values computed from a feature.
import { boundsOfCoordinates } from "../../drawing/bounds.js";
import { limitOn, orRaise } from "../../limits.js";
import { quote } from "../../quoting.js";
import { errorAt } from "../../schema-reading.js";
import { toNumber } from "../to-number.js";
import {
  all,
  any,
  between,
  calculation,
  comparison,
  concatenation,
  COMPARISONS,
  hasId,
  like,
  literal,
  not,
  oneOf,
  property,
  toText,
  toTime,
} from "./expression.js";
import type { Arithmetic, Comparison, Expression, Value } from "./expression.js";
import { call } from "./functions/call.js";
import { boxGeometry, geometryLiteral } from "./spatial/operands.js";
import { parseWkt, WKT_TYPE } from "./spatial/wkt.js";
import type { StyleContext } from "./style-context.js";
import { instantOf, parsePeriod, temporal, type PeriodOf } from "./temporal.js";

const DATE = /\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[-+]\d\d(?::?\d\d)?)?|Z)?/;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/;
const TOKEN = new RegExp(
  `'(?:[^']|'')*'|"(?:[^"]|"")*"|${DATE.source}|${NUMBER.source}|DOES-NOT-EXIST|[\\p{L}_][\\p{L}\\p{M}\\p{N}_.:]*|<[=>]|[>!]=|\\S`,
  "giu",
);
/** Each step of a sum is a call deeper when it is worked out. */
const MOST_CALCULATIONS = 2000;
const COMPARISON_SIGNS = [...Object.keys(COMPARISONS), "!="];
const CONSTANTS = new Map<string, Value>([
  ["TRUE", true],
  ["INCLUDE", true],
  ["FALSE", false],
  ["EXCLUDE", false],
  ["NULL", null],
]);
const TEMPORAL_PHRASES = Object.entries({
  BeforeOrDuring: ["BEFORE", "OR", "DURING"],
  DuringOrAfter: ["DURING", "OR", "AFTER"],
  Before: ["BEFORE"],
  After: ["AFTER"],
  During: ["DURING"],
  TEquals: ["TEQUALS"],
});

export function parseEcql(text: string, context: StyleContext): Expression {
  return new EcqlParser(text, context).parse();
}

/** Text in which each ${…} is ECQL. */
export function parseTemplate(text: string, context: StyleContext): Expression {
  const pieces = text.split(/\$\{([^{}]+)\}/);
  return concatenation(
    pieces.map((piece, index) => (index % 2 === 0 ? literal(piece) : parseEcql(piece, context))),
  );
}

class EcqlParser {
  readonly #text: string;
  readonly #context: StyleContext;
  readonly #tokens: readonly { readonly text: string; readonly word: string; readonly index: number }[];
  #next = 0;
  #depth = 0;
  #calculations = 0;

  constructor(text: string, context: StyleContext) {
    this.#text = text;
    this.#context = context;
    this.#tokens = Array.from(text.matchAll(TOKEN), ({ 0: token, index }) => ({
      text: token,
      word: token.toUpperCase(),
      index,
    }));
  }

  parse(): Expression {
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
    if (this.#peek() === "IN" && this.#peek(1) === "(") return this.#ids();
    const subject = this.#sum();
    const operator = this.#take(...COMPARISON_SIGNS);
    if (operator) return comparison(operator.replace("!=", "<>") as Comparison, subject, this.#sum());
    if (this.#take("IS")) {
      const isNull: Expression = (feature) => subject(feature) === null;
      const test = this.#take("NOT") ? not(isNull) : isNull;
      this.#expect("NULL");
      return test;
    }
    const existence = this.#take("EXISTS", "DOES-NOT-EXIST");
    if (existence) {
      const exists = call("PropertyExists", [subject], this.#context.reading);
      return existence === "EXISTS" ? exists : not(exists);
    }
    if (this.#take("NOT")) return not(this.#membership(subject) ?? this.#unexpected());
    return this.#membership(subject) ?? this.#temporal(subject) ?? subject;
  }

  /** IN with nothing before it lists feature ids, unless it is the function of that name. */
  #ids(): Expression {
    this.#expect("IN");
    const items = this.#arguments();
    const isIds = items.every((item) => item.literal !== undefined);
    const test = isIds
      ? hasId(items.map((item) => toText(item.literal!)))
      : call("in", items, this.#context.reading);
    return this.#take("=") ? comparison("=", test, this.#sum()) : test;
  }

  #membership(subject: Expression): Expression | undefined {
    const keyword = this.#take("BETWEEN", "IN", "LIKE", "ILIKE");
    if (keyword === "BETWEEN") {
      const low = this.#sum();
      this.#expect("AND");
      return between(subject, low, this.#sum());
    }
    if (keyword === "IN") return oneOf(subject, this.#arguments());
    return keyword === undefined
      ? undefined
      : like(subject, this.#string() ?? this.#unexpected(), keyword === "ILIKE");
  }

  #temporal(subject: Expression): Expression | undefined {
    const phrase = TEMPORAL_PHRASES.find(([, words]) =>
      words.every((word, index) => word === this.#peek(index)),
    );
    if (!phrase) return undefined;
    this.#next += phrase[1].length;
    return temporal(phrase[0], instantOf(subject), this.#period());
  }

  #period(): PeriodOf {
    if (this.#peek(1) !== "/") return instantOf(this.#operand());
    const [first, second] = [this.#peek(), this.#peek(2)];
    const period = parsePeriod(first, second) ?? this.#fail(`${quote(`${first}/${second}`)} is not a period`);
    this.#next += 3;
    return () => period;
  }

  #sum(): Expression {
    return this.#arithmetic(() => this.#arithmetic(() => this.#operand(), "*", "/"), "+", "-");
  }

  #arithmetic(operand: () => Expression, ...operators: Arithmetic[]): Expression {
    let result = operand();
    for (let operator: Arithmetic | undefined; (operator = this.#take(...operators));) {
      if (++this.#calculations > MOST_CALCULATIONS) this.#fail("it is too long");
      result = calculation(operator, result, operand());
    }
    return result;
  }

  #operand(): Expression {
    const sign = this.#take("-", "+");
    if (sign)
      return calculation(
        sign,
        literal(0),
        this.#nested(() => this.#operand()),
      );
    const opening = this.#take("(", "[");
    if (opening) {
      const inner = this.#nested(() => this.#or());
      this.#expect(opening === "(" ? ")" : "]");
      return inner;
    }
    const text = this.#string();
    if (text !== undefined) return literal(text);
    const geometry = this.#geometry();
    if (geometry) return geometry;
    const token = this.#tokens[this.#next]?.text ?? "";
    if (!/^([\p{L}\p{N}_]|\.\d|".*")/su.test(token)) this.#unexpected();
    this.#next++;
    if (token.startsWith('"')) return property(token.slice(1, -1).replaceAll('""', '"'));
    if (DATE.test(token))
      return Number.isNaN(toTime(token))
        ? this.#fail(`${quote(token)} is not a date`)
        : literal(new Date(toTime(token)));
    if (this.#peek() === "(") return this.#call(token);
    const value = /^[\d.]/.test(token) ? Number(token) : CONSTANTS.get(token.toUpperCase());
    return value === undefined ? property(token) : literal(value);
  }

  /** WKT, perhaps after SRID=…; which is always east first. */
  #geometry(): Expression | undefined {
    const srid = this.#peek() === "SRID" && this.#peek(3) === ";" ? this.#peek(2) : undefined;
    if (srid) this.#next += 4;
    if (!WKT_TYPE.test(this.#peek()) || !/^(\(|EMPTY|Z|M|ZM)$/.test(this.#peek(1)))
      return srid ? this.#unexpected() : undefined;
    const text = this.#textUntil((word, depth) => depth === 0 && (word === ")" || word === "EMPTY"));
    const geometry = parseWkt(text) ?? this.#fail(`${quote(text)} is not WKT`);
    return srid
      ? geometryLiteral(geometry, { ...this.#context, longitudeFirst: true }, `EPSG:${srid}`)
      : geometryLiteral(geometry, this.#context);
  }

  #call(name: string): Expression {
    const { reading } = this.#context;
    const word = name.toUpperCase();
    if (word === "RELATE") return call(name, this.#relateArguments(), reading);
    const args = this.#arguments(word === "DWITHIN" || word === "BEYOND");
    if (word === "ENVELOPE" && args.length === 4) return this.#box([args[0]!, args[2]!, args[1]!, args[3]!]);
    if (word !== "BBOX") return call(name, args, reading);
    const [subject, ...box] = args;
    if (!subject) this.#fail("BBOX needs a geometry and a box");
    return call("intersects", [subject, box.length === 1 ? box[0]! : this.#box(box)], reading);
  }

  /** x, y, x, y, and perhaps the name of their system. */
  #box(args: readonly Expression[]): Expression {
    const numbers = args.slice(0, 4).map((argument) => toNumber(argument.literal));
    if (numbers.length < 4 || args.length > 5 || numbers.some(Number.isNaN))
      this.#fail("a box needs four numbers");
    const crsName = args[4] && toText(args[4].literal ?? null);
    return geometryLiteral(boxGeometry(boundsOfCoordinates(numbers)), this.#context, crsName);
  }

  /** The pattern may stand without quotes. */
  #relateArguments(): Expression[] {
    this.#expect("(");
    const geometries = [0, 1].map(() => {
      const geometry = this.#nested(() => this.#sum());
      this.#expect(",");
      return geometry;
    });
    const pattern = this.#textUntil((word) => word === ")").replace(/['\s)]/g, "");
    return [...geometries, literal(pattern)];
  }

  /** GeoTools reads the unit after a distance and then takes no notice of it. */
  #arguments(endsInUnit = false): Expression[] {
    this.#expect("(");
    if (this.#take(")")) return [];
    const args = [this.#nested(() => this.#or())];
    while (this.#take(",")) {
      if (endsInUnit && args.length === 3) while (/^[A-Z']/.test(this.#peek())) this.#next++;
      else args.push(this.#nested(() => this.#or()));
    }
    this.#expect(")");
    return args;
  }

  /** The text as written, up to and with the first token that passes. */
  #textUntil(isLast: (word: string, depth: number) => boolean): string {
    const start = this.#tokens[this.#next]?.index;
    for (let depth = 0; ;) {
      const { word, text, index } = this.#tokens[this.#next] ?? this.#unexpected();
      this.#next++;
      depth += Number(word === "(") - Number(word === ")");
      if (isLast(word, depth)) return this.#text.slice(start, index + text.length);
    }
  }

  #string(): string | undefined {
    const token = this.#tokens[this.#next]?.text ?? "";
    if (token.length < 2 || !token.startsWith("'")) return undefined;
    this.#next++;
    return token.slice(1, -1).replaceAll("''", "'");
  }

  #nested(parse: () => Expression): Expression {
    if (++this.#depth > limitOn("nesting"))
      this.#fail("it is nested too deeply", orRaise("nesting", "Flatten it"));
    const expression = parse();
    this.#depth--;
    return expression;
  }

  #list(item: () => Expression, separator: string): Expression[] {
    const items = [item()];
    while (this.#take(separator)) items.push(item());
    return items;
  }

  /** A token to come, in capitals. */
  #peek(ahead = 0): string {
    return this.#tokens[this.#next + ahead]?.word ?? "";
  }

  #take<Word extends string>(...words: Word[]): Word | undefined {
    const word = words.find((candidate) => candidate === this.#peek());
    if (word) this.#next++;
    return word;
  }

  #expect(word: string): void {
    if (!this.#take(word)) this.#unexpected();
  }

  #unexpected(): never {
    const token = this.#tokens[this.#next]?.text;
    this.#fail(token === undefined ? "it ends too soon" : `${quote(token)} is out of place`);
  }

  #fail(cause: string, fix = "Write it like [type = 'park' AND area > 100]"): never {
    throw errorAt(this.#context.reading, `the ECQL ${quote(this.#text)} cannot be read: ${cause}`, fix);
  }
}
