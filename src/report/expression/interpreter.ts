import { appError } from "../../print-error.js";
import { findMember } from "../java/instance-methods.js";
import { applyUnary, BINARY_OPERATORS, convert } from "../java/operators.js";
import { resourceText } from "../java/resource-bundle.js";
import {
  asBoolean,
  asNumber,
  classNamesOf,
  isArray,
  isInstance,
  JavaFault,
  NullPointer,
} from "../java/values.js";
import type { JavaValue, NumberType } from "../java/values.js";
import type { Expression, Node, ReferenceKind } from "./syntax.js";

/** The current values of parameters, fields and variables. A name without one is null. */
export type Scope = Readonly<Record<ReferenceKind, ReadonlyMap<string, JavaValue>>>;

export function evaluate({ root, place }: Expression, scope: Scope): JavaValue {
  return withJavaFaultsAt(place, () => valueOf(root, scope));
}

/** A condition that is absent holds, and one that gives null does not. */
export function holds(condition: Expression | undefined, scope: Scope): boolean {
  return (
    !condition || withJavaFaultsAt(condition.place, () => asBoolean(valueOf(condition.root, scope))) === true
  );
}

export function withJavaFaultsAt<Result>(place: string, work: () => Result): Result | null {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof NullPointer) return null;
    if (!(thrown instanceof JavaFault)) throw thrown;
    throw appError(
      place,
      `the expression failed: ${thrown.message}`,
      "Correct it, or the value that it is given",
    );
  }
}

function valueOf(node: Node, scope: Scope): JavaValue {
  const of = (inner: Node): JavaValue => valueOf(inner, scope);
  switch (node.kind) {
    case "constant":
      return node.value;
    case "reference":
      return scope[node.of].get(node.name) ?? null;
    case "resource":
      return resourceText(scope.P, of(node.key));
    case "unary":
      return applyUnary(node.operator, of(node.operand));
    case "binary":
      if (node.operator === "&&") return asBoolean(of(node.left)) && asBoolean(of(node.right));
      if (node.operator === "||") return asBoolean(of(node.left)) || asBoolean(of(node.right));
      return BINARY_OPERATORS[node.operator as keyof typeof BINARY_OPERATORS](of(node.left), of(node.right));
    case "conditional":
      return of(asBoolean(of(node.test)) ? node.then : node.otherwise);
    case "cast":
      return cast(of(node.operand), node.typeName);
    case "instanceof": {
      const value = of(node.operand);
      return value !== null && isInstance(value, node.typeName);
    }
    case "static-call":
      return node.method(...node.args.map(of));
    case "member":
      return memberValue(of(node.target), node.name, node.args?.map(of));
    case "index":
      return element(of(node.target), asNumber(of(node.index)).value);
  }
}

function cast(value: JavaValue, typeName: string): JavaValue {
  if (typeName === "boolean") return asBoolean(value);
  if (/^[a-z]+$/.test(typeName)) return convert(asNumber(value), typeName as NumberType);
  if (value === null || isInstance(value, typeName)) return value;
  throw new JavaFault(`a value of type ${classNamesOf(value)[0]} cannot be cast to ${typeName}`);
}

function memberValue(target: JavaValue, name: string, args: JavaValue[] | undefined): JavaValue {
  if (target === null) throw new NullPointer();
  const member = findMember(target, name);
  if (typeof member === "function" && args) return member(...args);
  if (typeof member !== "function" && member !== undefined && !args) return member;
  throw new JavaFault(`${classNamesOf(target)[0]}.${name}${args ? "()" : ""} is not supported`);
}

function element(target: JavaValue, index: number): JavaValue {
  if (target === null) throw new NullPointer();
  const value = isArray(target) ? target[index] : undefined;
  if (value === undefined)
    throw new JavaFault(`there is no element ${index} in this ${classNamesOf(target)[0]}`);
  return value;
}
