import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { withGuesses } from "../guesses.js";
import { requestError } from "../print-error.js";
import { printable } from "../quoting.js";
import { decodeText } from "../text-decoding.js";

/** "-" is standard input. `wanted` says what the file should be, for the error if there is none. */
export async function readInputFile(path: string, wanted: string): Promise<{ name: string; text: string }> {
  const name = path === "-" ? "standard input" : path;
  const bytes = await (path === "-" ? buffer(process.stdin) : readFile(path)).catch(
    ({ code }: NodeJS.ErrnoException) => {
      const problem = code === "ENOENT" ? "there is no such file" : `it cannot be read (${code})`;
      throw requestError(name, problem, `Give the path of ${wanted}`);
    },
  );
  const [text, guesses] = withGuesses(() => decodeText(bytes, { origin: "request", place: name }));
  for (const { place, problem } of guesses) console.error(`warning: ${printable(place)}: ${problem}`);
  return { name, text };
}
