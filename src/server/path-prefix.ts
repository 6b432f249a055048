import { serverError } from "../print-error.js";
import { quote } from "../quoting.js";

/** Empty, or like `/a/b`. CONTEXT_PATH is what the MapFish Print image calls it. */
export function pathPrefix(text = process.env.CONTEXT_PATH ?? ""): string {
  const steps = text.split("/").filter(Boolean);
  if (steps.every((step) => /^[\w.-]+$/.test(step) && !/^\.\.?$/.test(step)))
    return steps.map((step) => `/${step}`).join("");
  throw serverError(
    "--prefix",
    `${quote(text)} is not a path`,
    "Use letters, digits and . _ - /, as in /maps",
  );
}
