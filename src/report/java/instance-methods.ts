// What can be called on each kind of value. Never what JavaScript objects inherit.
import { BYTES } from "./binary.js";
import { classObject } from "./classes.js";
import { KIND_METHOD_NAMES, ownEntry } from "./kinds.js";
import { BIG_NUMBER_METHODS, NUMBER_METHODS } from "./numbers.js";
import { compareTo, hashCode } from "./ordering.js";
import { STRING_METHODS } from "./strings.js";
import type { JavaValue, Result, ValueMethods } from "./values.js";
import {
  areEqual,
  checkTextLength,
  classNamesOf,
  fromResult,
  int,
  isArray,
  JavaFault,
  JavaNumber,
  JavaObject,
  nonNull,
  toText,
} from "./values.js";
// No class makes one, so nothing else would have its methods known before a template is parsed.
import "./report-object.js";

const COMMON_METHODS: ValueMethods<NonNullable<JavaValue>> = {
  equals: (value, other = null) => areEqual(value, other),
  toString: toText,
  hashCode,
  compareTo,
  getClass: (value) => classObject(classNamesOf(value)[0]),
};

/** Those of the objects that a print hands to its templates: maps, their contexts, data sources and enums. */
const MEMBER_METHODS = new Set(
  `booleanValue between getDisplayName getRecordCount recordCount subDataSource moveFirst getData cloneDataSource
  getBounds getCenter getCenterX getCenterY getDPI getDenominator getDpi getGeodeticScaleDenominator getGeodeticDenominator
  getGreatestTrueScaleDenominator getHeight getLeastTrueScaleDenominator getMapSize getMaxX getMaxY getMinX getMinY
  getPaintArea getProjection getResolution getResolutionInInches getRotatedBounds getRotatedMapSize getRotation
  getRotationDegree getRoundedScaleDenominator getScale getSheetProjection getTrueScaleDenominator getUnit getWidth
  getX getY toReferencedEnvelope getHeaders getTitle getAuthor getSubject getCreator getKeywordsAsString`.split(
    /\s+/,
  ),
);

/** Whether any allowed class has it. */
export function isKnownMethod(name: string): boolean {
  const tables = [COMMON_METHODS, STRING_METHODS, NUMBER_METHODS, BIG_NUMBER_METHODS];
  return (
    MEMBER_METHODS.has(name) ||
    KIND_METHOD_NAMES.has(name) ||
    tables.some((table) => Object.hasOwn(table, name))
  );
}

export function methodCaller(name: string): (target: JavaValue, args: JavaValue[]) => JavaValue {
  const onAny = ownEntry(COMMON_METHODS, name);
  const onString = ownEntry(STRING_METHODS, name);
  const onNumber = ownEntry(NUMBER_METHODS, name);
  const onBigNumber = ownEntry(BIG_NUMBER_METHODS, name);

  function call(target: NonNullable<JavaValue>, args: JavaValue[]): Result {
    if (typeof target === "string") {
      if (onString) return onString(target, ...args);
    } else if (target instanceof JavaNumber) {
      if (onBigNumber && target.type.startsWith("Big")) return onBigNumber(target, ...args);
      if (onNumber) return onNumber(target, ...args);
    } else if (target instanceof JavaObject) {
      const member = ownEntry(target.members, name);
      if (typeof member === "function") return member(...args);
      const method = target.behaviour?.methods && ownEntry(target.behaviour.methods, name);
      if (method) return method.call(target, target.state as never, ...args);
    } else if (typeof target === "boolean" && name === "booleanValue") return target;
    if (onAny) return onAny(target, ...args);
    throw new JavaFault(`${classNamesOf(target)[0]}.${name}() is not supported`);
  }

  return (target, args) => {
    const result = call(nonNull(target), args);
    if (typeof result === "string") checkTextLength(result.length);
    return fromResult(result);
  };
}

export function fieldOf(target: NonNullable<JavaValue>, name: string): JavaValue {
  if (name === "length" && isArray(target)) return int(target.length);
  if (name === "length" && BYTES.has(target)) return int(BYTES.stateOf(target).bytes.length);
  const member = target instanceof JavaObject ? ownEntry(target.members, name) : undefined;
  if (member !== undefined && typeof member !== "function") return member;
  throw new JavaFault(`${classNamesOf(target)[0]}.${name} is not supported`);
}
