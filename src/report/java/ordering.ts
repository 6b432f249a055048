// compareTo and hashCode.
import {
  asBoolean,
  asNumber,
  asString,
  decimalOf,
  isArray,
  JavaNumber,
  keyOf,
  mismatch,
  nonNull,
  JavaObject,
  type JavaValue,
} from "./values.js";

export function compareTexts(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  for (let index = 0; index < length; index++) {
    const difference = a.charCodeAt(index) - b.charCodeAt(index);
    if (difference) return difference;
  }
  return a.length - b.length;
}

function compareNumbers(a: JavaNumber, b: JavaNumber): number {
  if (a.type === "char" || a.type === "short" || a.type === "byte") return a.value - b.value;
  if (a.value !== b.value)
    return Math.sign(a.value - b.value) || Number(isNaN(a.value)) - Number(isNaN(b.value));
  if (a.exact ?? b.exact) return decimalOf(a).compare(decimalOf(b));
  return Number(Object.is(b.value, -0)) - Number(Object.is(a.value, -0));
}

export function compareTo(first: JavaValue, b: JavaValue): number {
  const a = nonNull(first);
  if (typeof a === "string") return compareTexts(a, asString(b));
  if (typeof a === "boolean") return Number(a) - Number(asBoolean(b));
  if (a instanceof JavaNumber) return compareNumbers(a, asNumber(b));
  if (isArray(a) || !a.behaviour?.compare) throw mismatch(a, "Comparable");
  if (!(b instanceof JavaObject) || b.behaviour !== a.behaviour) throw mismatch(b, a.classNames[0]);
  return a.behaviour.compare(a.state as never, b.state as never);
}

/** Java's own for strings, booleans and primitives; for others, merely equal for equal values. */
export function hashCode(value: JavaValue): number {
  if (value === null) return 0;
  if (typeof value === "boolean") return value ? 1231 : 1237;
  if (value instanceof JavaNumber && !value.type.startsWith("Big")) {
    const bits = new DataView(new ArrayBuffer(8));
    if (value.type === "double") bits.setFloat64(0, value.value);
    else if (value.type === "float") bits.setFloat32(0, value.value);
    else if (value.type === "long") bits.setBigInt64(0, decimalOf(value).unscaled);
    else return value.value;
    return bits.getInt32(0) ^ bits.getInt32(4);
  }
  const text = typeof value === "string" ? value : keyOf(value);
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  return hash;
}
