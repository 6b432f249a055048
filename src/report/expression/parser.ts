import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { newArray, sizedArray } from "../java/arrays.js";
import { classObject, findClass, findStaticImport } from "../java/classes.js";
import { FUNCTIONS } from "../java/functions.js";
import { isKnownMethod } from "../java/instance-methods.js";
import { ownEntry, type JavaClass } from "../java/kinds.js";
import { fromResult, JavaFault, simpleClassName } from "../java/values.js";
import type { Call, Declarations, Expression, Node, Operator, ReferenceKind } from "./syntax.js";
import { isName, literalValue, tokenize } from "./tokens.js";
import { PRIMITIVE_TYPE, staticResultType } from "./types.js";

/** From the loosest binding to the tightest. */
const BINARY_LEVELS = [
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!="],
  ["<", "<=", ">", ">=", "instanceof"],
  ["<<", ">>", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
];
const REFERENCE_WORDS = { P: "parameter", F: "field", V: "variable" } as const;
const DEEPEST_NESTING = 200;
const MOST_TOKENS = 5000;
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
    if (this.#tokens.length > MOST_TOKENS)
      throw appError(this.#place, "the expression is too long", "Split it over several variables");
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
    for (let operator: string | undefined; (operator = this.#takeOperator(operators));) {
      left =
        operator === "instanceof"
          ? { kind: "instanceof", operand: left, typeName: this.#typeName() ?? this.#unexpected() }
          : { kind: "binary", operator: operator as Operator, left, right: this.#binary(level + 1) };
    }
    return left;
  }

  /** The tokens keep each > apart, for the sake of List<List<String>>. */
  #takeOperator(operators: readonly string[]): string | undefined {
    let count = 1;
    while (this.#tokens[this.#next] === ">" && this.#tokens[this.#next + count] === ">") count++;
    const operator = this.#tokens.slice(this.#next, this.#next + count).join("");
    if (!operators.includes(operator)) return undefined;
    this.#next += count;
    return operator;
  }

  #unary(): Node {
    if (++this.#depth > DEEPEST_NESTING)
      throw appError(this.#place, "the expression is nested too deeply", "Simplify it");
    const operator = this.#take("!", "-", "+", "~");
    const node: Node = operator
      ? { kind: "unary", operator, operand: this.#unary() }
      : (this.#cast() ?? this.#postfix());
    this.#depth--;
    return node;
  }

  /** A type in brackets, before an operand. Only a primitive one can stand before a sign. */
  #cast(): Node | undefined {
    const start = this.#next;
    const typeName = this.#take("(") && this.#typeName();
    if (typeName && this.#take(")")) {
      const startsOperand = /^(?!!=|instanceof$)([\p{L}\d_$"'(!~]|\.\d)/u.test(
        this.#tokens[this.#next] ?? "",
      );
      if (startsOperand || PRIMITIVE_TYPE.test(typeName))
        return { kind: "cast", typeName, operand: this.#unary() };
    }
    this.#next = start;
    return undefined;
  }

  #typeName(): string | undefined {
    if (!isName(this.#tokens[this.#next])) return undefined;
    let name = this.#name();
    while (this.#take(".") && !this.#skipTypeArguments()) name += `.${this.#name()}`;
    this.#skipTypeArguments();
    return name + this.#emptyBrackets();
  }

  #emptyBrackets(): string {
    let brackets = "";
    while (this.#tokens[this.#next + 1] === "]" && this.#take("[") && this.#take("]")) brackets += "[]";
    return brackets;
  }

  /** They mean nothing at run time. */
  #skipTypeArguments(): boolean {
    if (this.#tokens[this.#next] !== "<") return false;
    for (let index = this.#next, depth = 0; index < this.#tokens.length; index++) {
      const token = this.#tokens[index]!;
      if (!isName(token) && !"<>,.?[]".includes(token)) break;
      depth += Number(token === "<") - Number(token === ">");
      if (depth > 0) continue;
      this.#next = index + 1;
      return true;
    }
    return false;
  }

  #postfix(): Node {
    let target = this.#primary();
    for (let operator: string | undefined; (operator = this.#take(".", "["));) {
      if (operator === ".") {
        target = { kind: "member", target, ...this.#member() };
      } else {
        target = { kind: "index", target, index: this.#conditional() };
        this.#expect("]");
      }
    }
    return target;
  }

  #member(): { name: string; args: Node[] | undefined } {
    this.#skipTypeArguments();
    const name = this.#name();
    if (this.#tokens[this.#next] === "(" && !isKnownMethod(name))
      throw new JavaFault(`the method ${name}() is not supported`);
    return { name, args: this.#arguments() };
  }

  #creation(): Node {
    const typeName = this.#typeName() ?? this.#unexpected();
    if (typeName.endsWith("[]")) return this.#arrayLiteral(typeName.slice(0, -2));
    if (this.#take("[")) {
      const length = this.#conditional();
      this.#expect("]");
      const itemType = typeName + this.#emptyBrackets();
      if (this.#take("[")) throw new JavaFault("an array with two lengths is not supported");
      return { kind: "static-call", method: sizedArray(itemType), args: [length] };
    }
    const javaClass = findClass(typeName, this.#declarations.imports);
    if (!javaClass) throw new JavaFault(`the class ${typeName} is not supported`);
    const target = this.#staticMember(javaClass, typeName, "new");
    return this.#take("{") ? { kind: "initialised", target, calls: this.#initialiser() } : target;
  }

  #initialiser(): Call[] {
    const calls: Call[] = [];
    this.#expect("{");
    while (!this.#take("}")) {
      if (this.#take("this")) this.#expect(".");
      const { name, args } = this.#member();
      calls.push({ name, args: args ?? this.#unexpected() });
      this.#expect(";");
    }
    this.#expect("}");
    return calls;
  }

  #arrayLiteral(itemType: string): Node {
    const args: Node[] = [];
    this.#expect("{");
    while (!this.#take("}")) {
      const isNested = this.#tokens[this.#next] === "{" && itemType.endsWith("[]");
      args.push(isNested ? this.#arrayLiteral(itemType.slice(0, -2)) : this.#conditional());
      if (this.#tokens[this.#next] !== "}") this.#expect(",");
    }
    return { kind: "static-call", method: newArray(itemType), args };
  }

  #primary(): Node {
    const ahead = this.#tokens.slice(this.#next, this.#next + 6).join(" ");
    if (/^(\w+|\([\w ,]*\)) ->|^[\w .]+ ::/.test(ahead))
      throw new JavaFault("lambdas and method references are not supported");
    if (this.#take("(")) {
      const inner = this.#conditional();
      this.#expect(")");
      return inner;
    }
    if (this.#take("new")) return this.#creation();

    const token = this.#tokens[this.#next] ?? this.#unexpected();
    const value = literalValue(token);
    if (value === undefined && isName(token)) return this.#qualifiedMember();
    if (value === undefined && !/^\$.\{/.test(token)) this.#unexpected();
    this.#next++;
    return value === undefined ? this.#reference(token[1]!, token.slice(3, -1)) : { kind: "constant", value };
  }

  #reference(letter: string, name: string): Node {
    if (letter === "R")
      return {
        kind: "function",
        method: FUNCTIONS.str!,
        args: [{ kind: "constant", value: name }],
        typeName: "String",
      };
    if (letter === "P" && name.endsWith("_SCRIPTLET"))
      throw appError(
        this.#place,
        `$P{${name}} is a scriptlet, and scriptlets are not supported`,
        "Work the value out in an expression or a variable",
      );
    if (!Object.hasOwn(REFERENCE_WORDS, letter))
      throw appError(this.#place, `$${letter}{…} is not supported`, SEE_DOCS);
    const of = letter as ReferenceKind;
    if (this.#declarations[of].has(name))
      return { kind: "reference", of, name, typeName: this.#declarations.classOf?.(of, name) };
    const word = REFERENCE_WORDS[of];
    throw appError(
      this.#place,
      `the template has no ${word} ${quote(name)}`,
      `Check its spelling, or declare it with <${word} name=…>`,
    );
  }

  /** Reads names until they spell a class. */
  #qualifiedMember(): Node {
    const { imports } = this.#declarations;
    let name = this.#name();
    const imported = findStaticImport(name, imports);
    if (imported) return this.#staticMember(imported, "", name);
    const method = ownEntry(FUNCTIONS, name);
    if (method && this.#tokens[this.#next] === "(")
      return { kind: "function", method, args: this.#arguments()! };
    for (name += this.#emptyBrackets(); this.#take(".");) {
      if (this.#take("class")) return { kind: "constant", value: classObject(simpleClassName(name)) };
      const javaClass = findClass(name, imports);
      this.#skipTypeArguments();
      if (javaClass) return this.#staticMember(javaClass, name, this.#name());
      if (/(^|\.)[A-Z]\w*$/.test(name)) throw new JavaFault(`the class ${name} is not supported`);
      name += `.${this.#name()}${this.#emptyBrackets()}`;
    }
    throw new JavaFault(`${quote(name)} is not supported`);
  }

  #staticMember(javaClass: JavaClass, className: string, name: string): Node {
    const member = ownEntry(javaClass, name);
    const args = this.#arguments();
    if (typeof member === "function" && args)
      return {
        kind: "static-call",
        method: member,
        args,
        typeName: staticResultType(simpleClassName(className), name, args),
      };
    if (typeof member !== "function" && member !== undefined && !args) {
      const constant: Node = { kind: "constant", value: fromResult(member) };
      // Boolean.TRUE is a box, which null can be compared with.
      return typeof member === "boolean"
        ? { kind: "cast", typeName: "Boolean", operand: constant }
        : constant;
    }
    throw new JavaFault(`${name === "new" ? `new ${className}` : `${className}.${name}`} is not supported`);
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
