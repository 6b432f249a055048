/** A user's value inside a message: on one line, and never the whole of a large input. */
export function quote(value: unknown, mostCharacters = 80): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > mostCharacters ? `${text.slice(0, mostCharacters)}…` : text;
}

export function quoteAll(values: Iterable<string>): string {
  return [...values].map((value) => quote(value)).join(", ");
}
