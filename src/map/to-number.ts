/** NaN unless it is a number, or text that is one from end to end. `parseFloat` would read "0,5" as 0. */
export function toNumber(value: unknown): number {
  return typeof value === "number" ? value : typeof value === "string" && value.trim() ? Number(value) : NaN;
}
