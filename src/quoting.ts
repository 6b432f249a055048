const LONGEST_QUOTE = 80;

/** A user's value inside a message: on one line, and never the whole of a large input. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

export function quoteAll(values: Iterable<string>): string {
  return [...values].map(quote).join(", ");
}
