/** A user's value inside a message: on one line, and never the whole of a large input. */
export function quote(value: unknown, mostCharacters = 80): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > mostCharacters ? `${text.slice(0, mostCharacters)}…` : text;
}

export function quoteAll(values: Iterable<string>): string {
  return [...values].map((value) => quote(value)).join(", ");
}

/** For a terminal or a log, where a control character in a user's URL could forge a line or move the cursor. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\uFFFD");
}
