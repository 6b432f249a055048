// The types that Java's compiler would know, where they change a result.
import { promoted } from "../java/operators.js";
import { BOX_NAMES, JavaNumber, simpleClassName, type NumberType } from "../java/values.js";
import type { Node } from "./syntax.js";

export const PRIMITIVE_TYPE = /^(byte|short|char|int|long|float|double|boolean)$/;

const UNBOXED = new Map<string, NumberType>(
  Object.entries(BOX_NAMES)
    .filter(([type]) => PRIMITIVE_TYPE.test(type))
    .flatMap(([type, box]) => [
      [type, type as NumberType],
      [box, type as NumberType],
    ]),
);
const INT_METHODS = /^(length|size|indexOf|lastIndexOf|compareTo|signum|scale|getRecordCount)$/;
const BOOLEAN_METHODS = /^(equals|contains|matches|startsWith|endsWith|is[A-Z])/;

export const numberTypeOf = (node: Node): NumberType | undefined => UNBOXED.get(typeOf(node) ?? "");
export const isPrimitive = (node: Node): boolean => PRIMITIVE_TYPE.test(typeOf(node) ?? "");

function promotedType(...nodes: readonly Node[]): NumberType | undefined {
  const [a, b] = nodes.map(numberTypeOf);
  return a && (b || nodes.length === 1) ? promoted(a, b) : undefined;
}

export function staticResultType(className: string, name: string, args: readonly Node[]): string | undefined {
  if (name === "new" || name === "valueOf") return className;
  if (UNBOXED.has(className) && name.startsWith("parse")) return UNBOXED.get(className);
  if (className !== "Math") return undefined;
  if (name === "round") return args[0] && numberTypeOf(args[0]) === "float" ? "int" : "long";
  return /^(abs|min|max|floor(Div|Mod)|signum|.*Exact)$/.test(name) ? promotedType(...args) : "double";
}

const types = new WeakMap<Node, string | undefined>();

/** A primitive type or a class's simple name; undefined where it is not known. */
export function typeOf(node: Node): string | undefined {
  if (!types.has(node)) types.set(node, inferredType(node));
  return types.get(node);
}

function inferredType(node: Node): string | undefined {
  switch (node.kind) {
    case "constant":
      if (node.value instanceof JavaNumber) return node.value.type;
      return typeof node.value === "string"
        ? "String"
        : typeof node.value === "boolean"
          ? "boolean"
          : undefined;
    case "instanceof":
      return "boolean";
    case "reference":
    case "cast":
    case "static-call":
    case "function":
      return node.typeName && simpleClassName(node.typeName);
    case "unary":
      return node.operator === "!" ? "boolean" : promotedType(node.operand);
    case "binary":
      if (/^([<>]=?|[=!]=|&&|\|\|)$/.test(node.operator)) return "boolean";
      if (node.operator === "+" && [node.left, node.right].map(typeOf).includes("String")) return "String";
      return /^(<<|>>)/.test(node.operator) ? promotedType(node.left) : promotedType(node.left, node.right);
    case "conditional":
      return commonType(node.then, node.otherwise);
    case "member":
      if (INT_METHODS.test(node.name)) return "int";
      return BOOLEAN_METHODS.test(node.name)
        ? "boolean"
        : /^(byte|short|int|long|float|double|boolean)Value$/.exec(node.name)?.[1];
    case "initialised":
    case "index":
      return undefined;
  }
}

function commonType(a: Node, b: Node): string | undefined {
  const isNull = (node: Node): boolean => node.kind === "constant" && node.value === null;
  if (isNull(a) || isNull(b)) return (typeOf(a) ?? typeOf(b)) === "String" ? "String" : undefined;
  if (typeOf(a) === typeOf(b)) return typeOf(a);
  if (numberTypeOf(a) === numberTypeOf(b)) return numberTypeOf(a);
  // An int constant yields to a narrower type: true ? 'a' : 0 is a char.
  const [other] = [a, b].filter((node) => node.kind !== "constant" || typeOf(node) !== "int");
  const narrow =
    other &&
    [a, b].some((node) => node !== other && node.kind === "constant" && typeOf(node) === "int") &&
    numberTypeOf(other);
  return narrow && promoted(narrow) === "int" ? narrow : promotedType(a, b);
}
