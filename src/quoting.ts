/** They come with text that is pasted from a page, and would make a wrong name look right. */
const INVISIBLE = /[\u00a0\u00ad\u200b\u202f\u2060\ufeff]/g;

/** A user's value inside a message: on one line, and never the whole of a large input. */
export function quote(value: unknown, mostCharacters = 80): string {
  const text =
    typeof value === "number" ? String(value) : (JSON.stringify(value, nonFiniteAsText) ?? "nothing");
  const shown = text.length > mostCharacters ? `${text.slice(0, mostCharacters)}…` : text;
  return shown.replace(INVISIBLE, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** JSON would show NaN and Infinity as null. */
function nonFiniteAsText(_key: string, value: unknown): unknown {
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

export function quoteAll(values: Iterable<string>): string {
  return [...values].map((value) => quote(value)).join(", ");
}

/** For a terminal or a log, where a control character in a user's URL could forge a line or move the cursor. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\uFFFD");
}
