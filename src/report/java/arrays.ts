import { BYTES, javaBytes } from "./binary.js";
import type { StaticMethod } from "./kinds.js";
import { convert } from "./operators.js";
import {
  arrayOf,
  asIndex,
  asNumber,
  BOX_NAMES,
  checkItemCount,
  int,
  isArray,
  JavaNumber,
  mismatch,
  MOST_ITEMS,
  numberIn,
  simpleClassName,
} from "./values.js";
import type { JavaValue, NumberType } from "./values.js";

const isNumberType = (typeName: string): typeName is NumberType =>
  Object.hasOwn(BOX_NAMES, typeName) && !typeName.startsWith("Big");

function filled(itemType: string, items: JavaValue[]): JavaValue {
  if (itemType === "byte") return javaBytes(Uint8Array.from(items, numberIn));
  return arrayOf(
    simpleClassName(itemType),
    isNumberType(itemType) ? items.map((item) => convert(asNumber(item), itemType)) : items,
  );
}

export function newArray(itemType: string): StaticMethod {
  return (...items) => filled(itemType, items);
}

export function sizedArray(itemType: string): StaticMethod {
  const blank = isNumberType(itemType) ? int(0) : itemType === "boolean" ? false : null;
  return (length) => {
    checkItemCount(numberIn(length));
    return filled(itemType, new Array<JavaValue>(asIndex(length, MOST_ITEMS)).fill(blank));
  };
}

export function itemAt(array: JavaValue, index: JavaValue): JavaValue {
  if (isArray(array)) return array[asIndex(index, array.length - 1)] ?? null;
  if (!BYTES.has(array)) throw mismatch(array, "an array");
  const { bytes } = BYTES.stateOf(array);
  return new JavaNumber("byte", bytes[asIndex(index, bytes.length - 1)]!);
}
