// Calls into the expression library, so that data is parsed just as a template would parse it.
import { JavaFault } from "../../java-fault.js";
import { findClass } from "../java/classes.js";
import { findMember } from "../java/instance-methods.js";
import { classNamesOf, fromResult, nonNull, type JavaValue } from "../java/values.js";

export function callMethod(owner: NonNullable<JavaValue>, name: string, ...args: JavaValue[]): JavaValue {
  const method = findMember(owner, name);
  if (typeof method !== "function") throw new JavaFault(`${classNamesOf(owner)[0]} has no method ${name}`);
  return method(...args);
}

export function callStatic(className: string, name: string, ...args: JavaValue[]): JavaValue {
  const method = findClass(className)?.[name];
  if (typeof method !== "function") throw new JavaFault(`${className} has no method ${name}`);
  return fromResult(method(...args));
}

export function construct(className: string, ...args: JavaValue[]): NonNullable<JavaValue> {
  return nonNull(callStatic(className, "new", ...args));
}
