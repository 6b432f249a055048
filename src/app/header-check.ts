import { validateHeaderName, validateHeaderValue } from "node:http";
import { PrintError, type Provenance } from "../print-error.js";
import { quote } from "../quoting.js";

/** So that a header fails where it is written, and not at each request that would carry it. */
export function checkHeader(name: string, values: readonly string[], from: Provenance): void {
  try {
    validateHeaderName(name);
    for (const value of values) validateHeaderValue(name, value);
  } catch {
    throw new PrintError({
      ...from,
      problem: `${quote(name)} is not a valid HTTP header`,
      fix: "Give it a name without spaces, and a value of Latin-1 text on one line",
    });
  }
}
