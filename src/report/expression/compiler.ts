// Turns a syntax tree into closures, so that each choice is made once and not for each record.
import { itemAt } from "../java/arrays.js";
import { fieldOf, methodCaller } from "../java/instance-methods.js";
import { applyUnary, BINARY_OPERATORS, concatenate, convert } from "../java/operators.js";
import {
  asBoolean,
  asNumber,
  classNamesOf,
  fromResult,
  isInstance,
  JavaFault,
  nonNull,
} from "../java/values.js";
import type { JavaValue, NumberType } from "../java/values.js";
import type { Scope } from "./interpreter.js";
import type { Node } from "./syntax.js";
import { isPrimitive, numberTypeOf, PRIMITIVE_TYPE, typeOf } from "./types.js";

type Code = (scope: Scope) => JavaValue;

const codes = new WeakMap<Node, Code>();

export function compiled(root: Node): Code {
  let code = codes.get(root);
  if (!code) codes.set(root, (code = compile(root)));
  return code;
}

function compileAll(nodes: readonly Node[]): (scope: Scope) => JavaValue[] {
  const parts = nodes.map(compile);
  return (scope) => parts.map((part) => part(scope));
}

function compile(node: Node): Code {
  switch (node.kind) {
    case "constant":
      return () => node.value;
    case "reference":
      return (scope) => scope[node.of].get(node.name) ?? null;
    case "unary": {
      const operand = compile(node.operand);
      return (scope) => applyUnary(node.operator, operand(scope));
    }
    case "binary":
      return compileBinary(node);
    case "conditional": {
      const [test, then, otherwise] = [compile(node.test), compile(node.then), compile(node.otherwise)];
      const choose: Code = (scope) => (asBoolean(test(scope)) ? then(scope) : otherwise(scope));
      const type = isPrimitive(node) && numberTypeOf(node);
      return type ? (scope) => convert(asNumber(choose(scope)), type) : choose;
    }
    case "cast":
      return compileCast(compile(node.operand), node.typeName);
    case "instanceof": {
      const operand = compile(node.operand);
      return (scope) => {
        const value = operand(scope);
        return value !== null && isInstance(value, node.typeName);
      };
    }
    case "static-call": {
      const args = compileAll(node.args);
      return (scope) => fromResult(node.method(...args(scope)));
    }
    case "function": {
      const args = compileAll(node.args);
      return (scope) => fromResult(node.method(scope.P, ...args(scope)));
    }
    case "member": {
      const target = compile(node.target);
      if (!node.args) return (scope) => fieldOf(nonNull(target(scope)), node.name);
      const [call, args] = [methodCaller(node.name), compileAll(node.args)];
      return (scope) => call(target(scope), args(scope));
    }
    case "initialised": {
      const target = compile(node.target);
      const calls = node.calls.map(({ name, args }) => [methodCaller(name), compileAll(args)] as const);
      return (scope) => {
        const object = target(scope);
        for (const [call, args] of calls) call(object, args(scope));
        return object;
      };
    }
    case "index": {
      const [target, index] = [compile(node.target), compile(node.index)];
      return (scope) => itemAt(target(scope), index(scope));
    }
  }
}

function compileBinary(node: Extract<Node, { kind: "binary" }>): Code {
  const [left, right] = [compile(node.left), compile(node.right)];
  if (node.operator === "&&") return (scope) => asBoolean(left(scope)) && asBoolean(right(scope));
  if (node.operator === "||") return (scope) => asBoolean(left(scope)) || asBoolean(right(scope));
  const apply = typeOf(node) === "String" ? concatenate : BINARY_OPERATORS[node.operator];
  const sides = [node.left, node.right];
  // Beside a primitive a box is opened, which fails if it is null.
  const unboxes =
    /^[=!]=$/.test(node.operator) &&
    sides.some(isPrimitive) &&
    !sides.some((side) => typeOf(side) === "Object" || (side.kind === "constant" && side.value === null));
  return unboxes
    ? (scope) => apply(nonNull(left(scope)), nonNull(right(scope)))
    : (scope) => apply(left(scope), right(scope));
}

function compileCast(operand: Code, typeName: string): Code {
  if (typeName === "boolean") return (scope) => asBoolean(operand(scope));
  if (PRIMITIVE_TYPE.test(typeName))
    return (scope) => convert(asNumber(operand(scope)), typeName as NumberType);
  return (scope) => {
    const value = operand(scope);
    if (value === null || isInstance(value, typeName)) return value;
    throw new JavaFault(`a value of type ${classNamesOf(value)[0]} cannot be cast to ${typeName}`);
  };
}
