// What can be called on each kind of value.
import { ownEntry } from "./kinds.js";
import { convert } from "./operators.js";
import {
  areEqual,
  asNumber,
  asString,
  fromResult,
  int,
  isArray,
  JavaFault,
  JavaNumber,
  JavaObject,
  toText,
  type JavaValue,
  type Members,
} from "./values.js";

/** Undefined if the value has no such member. Never one that JavaScript objects inherit. */
export function findMember(value: NonNullable<JavaValue>, name: string): Members[string] | undefined {
  const common: Members = { equals: (other = null) => areEqual(value, other), toString: () => toText(value) };
  if (value instanceof JavaObject) {
    const method = ownEntry(value.behaviour?.methods ?? {}, name);
    if (method) return (...args) => fromResult(method.call(value, value.state as never, ...args));
  }
  const table = [ownMembers(value), common].find((members) => Object.hasOwn(members, name));
  return table?.[name];
}

function ownMembers(value: NonNullable<JavaValue>): Members {
  if (typeof value === "string") return stringMethods(value);
  if (typeof value === "boolean") return { booleanValue: () => value };
  if (isArray(value)) return { length: int(value.length) };
  return value instanceof JavaObject ? value.members : numberMethods(value);
}

function numberMethods(number: JavaNumber): Members {
  return {
    intValue: () => convert(number, "int"),
    longValue: () => convert(number, "long"),
    floatValue: () => convert(number, "float"),
    doubleValue: () => convert(number, "double"),
    compareTo: (other) => int(Math.sign(number.value - asNumber(other).value)),
  };
}

function stringMethods(text: string): Members {
  const piece = (value: JavaValue | undefined): string =>
    value instanceof JavaNumber ? toText(value) : asString(value);
  const index = (value: JavaValue | undefined, most: number): number => {
    const position = asNumber(value).value;
    if (position >= 0 && position <= most) return position;
    throw new JavaFault(`the index ${position} is outside a text of ${text.length} characters`);
  };
  return {
    length: () => int(text.length),
    isEmpty: () => text === "",
    isBlank: () => text.trim() === "",
    trim: () => text.replace(/^[^!-\uffff]+/, "").replace(/(?<![^!-\uffff])[^!-\uffff]+$/, ""),
    toUpperCase: () => text.toUpperCase(),
    toLowerCase: () => text.toLowerCase(),
    charAt: (position) => new JavaNumber("char", text.charCodeAt(index(position, text.length - 1))),
    concat: (other) => text + asString(other),
    contains: (other) => text.includes(asString(other)),
    startsWith: (other) => text.startsWith(asString(other)),
    endsWith: (other) => text.endsWith(asString(other)),
    equalsIgnoreCase: (other) => typeof other === "string" && text.toLowerCase() === other.toLowerCase(),
    indexOf: (other, from = int(0)) => int(text.indexOf(piece(other), asNumber(from).value)),
    lastIndexOf: (other, from = int(text.length)) =>
      int(text.lastIndexOf(piece(other), asNumber(from).value)),
    replace: (target, replacement) => text.replaceAll(piece(target), () => piece(replacement)),
    substring: (start, end = int(text.length)) =>
      text.slice(index(start, index(end, text.length)), index(end, text.length)),
  };
}
