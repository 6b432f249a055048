import { buffer } from "node:stream/consumers";
import { readNamedFile } from "../app/named-file.js";
import { withGuesses } from "../guesses.js";
import { printable } from "../quoting.js";
import { decodeText } from "../text-decoding.js";

/** "-" is standard input. */
export async function readInputFile(path: string, wanted: string): Promise<{ name: string; text: string }> {
  const name = path === "-" ? "standard input" : path;
  const bytes = await (path === "-" ? buffer(process.stdin) : readNamedFile(path, wanted));
  const [text, guesses] = withGuesses(() => decodeText(bytes, { origin: "request", place: name }));
  for (const { place, problem } of guesses) console.error(`warning: ${printable(place)}: ${problem}`);
  return { name, text };
}
