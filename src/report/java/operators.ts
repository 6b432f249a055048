import {
  asBoolean,
  asNumber,
  JavaFault,
  JavaNumber,
  toText,
  type JavaValue,
  type NumberType,
} from "./values.js";

const WIDENING: readonly NumberType[] = ["int", "long", "float", "double"];
const INT_RANGE = [-(2 ** 31), 2 ** 31 - 1] as const;

/** Java's numeric promotion. */
export function widestType(...numbers: JavaNumber[]): NumberType {
  return WIDENING[Math.max(0, ...numbers.map(({ type }) => WIDENING.indexOf(type)))]!;
}

/** A cast, where a fraction that is too large for an int stops at the end of its range. */
export function convert(number: JavaNumber, type: NumberType): JavaNumber {
  const saturates = !number.isWhole && (type === "int" || type === "char");
  return new JavaNumber(
    type,
    saturates ? Math.min(Math.max(number.value, INT_RANGE[0]), INT_RANGE[1]) : number.value,
  );
}

export function applyUnary(operator: string, operand: JavaValue): JavaValue {
  if (operator === "!") return !asBoolean(operand);
  const number = asNumber(operand);
  return new JavaNumber(widestType(number), operator === "-" ? -number.value : number.value);
}

/** All but && and ||, which the interpreter cuts short. */
export function applyBinary(operator: string, left: JavaValue, right: JavaValue): JavaValue {
  if (operator === "+" && (typeof left === "string" || typeof right === "string"))
    return toText(left) + toText(right);
  const areNumbers = left instanceof JavaNumber && right instanceof JavaNumber;
  if (!areNumbers && (operator === "==" || operator === "!="))
    return (left === right) === (operator === "==");

  const type = widestType(asNumber(left), asNumber(right));
  const [a, b] = [convert(asNumber(left), type), convert(asNumber(right), type)];
  if (b.isWhole && b.value === 0 && (operator === "/" || operator === "%"))
    throw new JavaFault("it divides by zero");
  const result = calculate(operator, a.value, b.value, type);
  return typeof result === "boolean" ? result : new JavaNumber(type, result);
}

function calculate(operator: string, a: number, b: number, type: NumberType): number | boolean {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return type === "int" ? Math.imul(a, b) : a * b;
    case "/":
      return a / b;
    case "%":
      return a % b;
    case "<":
      return a < b;
    case "<=":
      return a <= b;
    case ">":
      return a > b;
    case ">=":
      return a >= b;
    case "==":
      return a === b;
    default:
      return a !== b;
  }
}
