import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { findClass } from "../java/classes.js";
import { JavaFault } from "../java/values.js";
import type { Declarations, Expression, Node, ReferenceKind } from "./syntax.js";
import { isName, literalValue, tokenize } from "./tokens.js";

/** From the loosest binding to the tightest. */
const BINARY_LEVELS = [
  ["||"],
  ["&&"],
  ["==", "!="],
  ["<", "<=", ">", ">=", "instanceof"],
  ["+", "-"],
  ["*", "/", "%"],
];
const PRIMITIVE_TYPE = /^(char|int|long|float|double|boolean)$/;
const REFERENCE_WORDS = { P: "parameter", F: "field", V: "variable" } as const;
const DEEPEST_NESTING = 200;
const SEE_DOCS = "docs/expressions.md lists what expressions can use";

/** Checks the syntax, and that every class and name is one that the template may use. */
export function parseExpression(source: string, place: string, declarations: Declarations): Expression {
  try {
    return { root: new Parser(tokenize(source), place, declarations).parse(), place };
  } catch (thrown) {
    throw thrown instanceof JavaFault ? appError(place, thrown.message, SEE_DOCS) : thrown;
  }
}

class Parser {
  readonly #tokens: readonly string[];
  readonly #place: string;
  readonly #declarations: Declarations;
  #next = 0;
  #depth = 0;

  constructor(tokens: readonly string[], place: string, declarations: Declarations) {
    this.#tokens = tokens;
    this.#place = place;
    this.#declarations = declarations;
  }

  parse(): Node {
    if (this.#tokens.length === 0) return { kind: "constant", value: null };
    const root = this.#conditional();
    return this.#next < this.#tokens.length ? this.#unexpected() : root;
  }

  #conditional(): Node {
    const test = this.#binary(0);
    if (!this.#take("?")) return test;
    const then = this.#conditional();
    this.#expect(":");
    return { kind: "conditional", test, then, otherwise: this.#conditional() };
  }

  #binary(level: number): Node {
    const operators = BINARY_LEVELS[level];
    if (!operators) return this.#unary();
    let left = this.#binary(level + 1);
    for (let operator: string | undefined; (operator = this.#take(...operators));) {
      left =
        operator === "instanceof"
          ? { kind: "instanceof", operand: left, typeName: this.#typeName() ?? this.#unexpected() }
          : { kind: "binary", operator, left, right: this.#binary(level + 1) };
    }
    return left;
  }

  #unary(): Node {
    if (++this.#depth > DEEPEST_NESTING)
      throw appError(this.#place, "the expression is nested too deeply", "Simplify it");
    const operator = this.#take("!", "-", "+");
    const node: Node = operator
      ? { kind: "unary", operator, operand: this.#unary() }
      : (this.#cast() ?? this.#postfix());
    this.#depth--;
    return node;
  }

  /** A type in brackets. Expressions have no bare variables, so it cannot be anything else. */
  #cast(): Node | undefined {
    const start = this.#next;
    const typeName = this.#take("(") && this.#typeName();
    const isType =
      typeName && (PRIMITIVE_TYPE.test(typeName) || /^([a-z]\w*\.)*[A-Z]\w*(\[\])?$/.test(typeName));
    if (isType && this.#take(")")) return { kind: "cast", typeName, operand: this.#unary() };
    this.#next = start;
    return undefined;
  }

  #typeName(): string | undefined {
    if (!isName(this.#tokens[this.#next])) return undefined;
    let name = this.#name();
    while (this.#take(".")) name += `.${this.#name()}`;
    // Type arguments mean nothing at run time.
    if (this.#tokens[this.#next] === "<") {
      const end = this.#tokens.findIndex(
        (token, index) => index > this.#next && !isName(token) && !"<>,.?".includes(token),
      );
      if (this.#tokens.at(end < 0 ? -1 : end - 1) === ">") this.#next = end < 0 ? this.#tokens.length : end;
    }
    if (this.#tokens[this.#next + 1] === "]" && this.#take("[") && this.#take("]")) name += "[]";
    return name;
  }

  #postfix(): Node {
    let target = this.#primary();
    for (let operator: string | undefined; (operator = this.#take(".", "["));) {
      if (operator === ".") {
        target = { kind: "member", target, name: this.#name(), args: this.#arguments() };
      } else {
        target = { kind: "index", target, index: this.#conditional() };
        this.#expect("]");
      }
    }
    return target;
  }

  #primary(): Node {
    if (this.#take("(")) {
      const inner = this.#conditional();
      this.#expect(")");
      return inner;
    }
    if (this.#take("new")) return this.#staticMember(this.#typeName() ?? this.#unexpected(), "new");

    const token = this.#tokens[this.#next] ?? this.#unexpected();
    const value = literalValue(token);
    if (value === undefined && isName(token)) return this.#qualifiedMember();
    if (value === undefined && !/^\$.\{/.test(token)) this.#unexpected();
    this.#next++;
    return value === undefined ? this.#reference(token[1]!, token.slice(3, -1)) : { kind: "constant", value };
  }

  #reference(letter: string, name: string): Node {
    if (letter === "R") return { kind: "resource", key: { kind: "constant", value: name } };
    if (!Object.hasOwn(REFERENCE_WORDS, letter))
      throw appError(this.#place, `$${letter}{…} is not supported`, SEE_DOCS);
    const of = letter as ReferenceKind;
    if (this.#declarations[of].has(name)) return { kind: "reference", of, name };
    const word = REFERENCE_WORDS[of];
    throw appError(
      this.#place,
      `the template has no ${word} ${quote(name)}`,
      `Check its spelling, or declare it with <${word} name=…>`,
    );
  }

  /** A package's names are in lower case, so the first other name ends the class's. */
  #qualifiedMember(): Node {
    let className = this.#name();
    while (/(^|\.)[a-z]\w*$/.test(className) && this.#take(".")) className += `.${this.#name()}`;
    if (!this.#take(".")) throw appError(this.#place, `${quote(className)} is not supported`, SEE_DOCS);
    return this.#staticMember(className, this.#name());
  }

  #staticMember(className: string, name: string): Node {
    const javaClass = findClass(className);
    if (!javaClass) throw appError(this.#place, `the class ${className} is not supported`, SEE_DOCS);
    const member = Object.hasOwn(javaClass, name) ? javaClass[name] : undefined;
    const args = this.#arguments();
    if (typeof member === "function" && args) return { kind: "static-call", method: member, args };
    if (typeof member !== "function" && member !== undefined && !args)
      return { kind: "constant", value: member };
    throw appError(
      this.#place,
      `${name === "new" ? `new ${className}` : `${className}.${name}`} is not supported`,
      SEE_DOCS,
    );
  }

  #arguments(): Node[] | undefined {
    if (!this.#take("(")) return undefined;
    const args: Node[] = [];
    while (!this.#take(")")) {
      if (args.length > 0) this.#expect(",");
      args.push(this.#conditional());
    }
    return args;
  }

  #name(): string {
    return isName(this.#tokens[this.#next]) ? this.#tokens[this.#next++]! : this.#unexpected();
  }

  #take(...candidates: string[]): string | undefined {
    return candidates.includes(this.#tokens[this.#next] ?? "") ? this.#tokens[this.#next++] : undefined;
  }

  #expect(token: string): void {
    if (!this.#take(token)) this.#unexpected();
  }

  #unexpected(): never {
    const token = this.#tokens[this.#next];
    const problem =
      token === undefined
        ? "the expression ends too soon"
        : `${quote(token)} is out of place in the expression`;
    throw appError(this.#place, problem, "Check its quotes and brackets; it must be one Java expression");
  }
}
