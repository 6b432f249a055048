import type { Color } from "../../drawing/marks.js";
import type { Resources } from "./resources.js";

/** PDF has no exponent notation. */
export function operands(...values: readonly number[]): string {
  return values.map((value) => value.toFixed(7).replace(/\.?0+$/, "")).join(" ");
}

export function colorOperators(
  { red, green, blue, alpha }: Color,
  operator: "rg" | "RG",
  resources: Resources,
): string {
  const color = `${operands(red / 255, green / 255, blue / 255)} ${operator} `;
  return alpha < 1 ? `${color}/${resources.opacity(alpha)} gs ` : color;
}
