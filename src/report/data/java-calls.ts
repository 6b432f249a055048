// Calls into the expression library, so that data is parsed just as a template would parse it.
import { JavaFault } from "../../java-fault.js";
import { findClass } from "../java/classes.js";
import { methodCaller } from "../java/instance-methods.js";
import { fromResult, nonNull, type JavaValue } from "../java/values.js";

export function callMethod(owner: NonNullable<JavaValue>, name: string, ...args: JavaValue[]): JavaValue {
  return methodCaller(name)(owner, args);
}

function callStatic(className: string, name: string, ...args: JavaValue[]): JavaValue {
  const method = findClass(className)?.[name];
  if (typeof method !== "function") throw new JavaFault(`${className} has no method ${name}`);
  return fromResult(method(...args));
}

export function construct(className: string, ...args: JavaValue[]): NonNullable<JavaValue> {
  return nonNull(callStatic(className, "new", ...args));
}
