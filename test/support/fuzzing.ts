import fc from "fast-check";
import { PrintError } from "../../src/print-error.js";

/** FUZZ_FACTOR=20 runs that many times the cases. */
export const runs = (count: number) => ({ numRuns: count * Number(process.env.FUZZ_FACTOR ?? 1) });

const place = fc.noBias(fc.nat(1e6));
const pick = <Item>(items: readonly Item[]) => place.map((index) => items[index % items.length]);

export const ODD_NUMBERS = [
  "0",
  "-1",
  "1e999",
  "1e-999",
  "NaN",
  "2147483647",
  "-2147483648",
  "99999999999999999999",
  ".5",
];
export const JS_NAMES = [
  "constructor",
  "__proto__",
  "prototype",
  "toString",
  "valueOf",
  "hasOwnProperty",
  "length",
];

/** Sound texts with a few tokens replaced, added, dropped or repeated, which gets deeper than noise does. */
export function mutatedText(samples: readonly string[], words: readonly string[] = []) {
  const tokensOf = (text: string) => text.match(/[a-z_]\w*|\d+(?:\.\d+)?|[^]/gi) ?? [];
  const known = [...new Set(samples.flatMap(tokensOf))];
  const word = fc.oneof(pick(known), pick([...words, ...JS_NAMES, "\0", "\ud800"]), pick(ODD_NUMBERS));
  const kind = pick(["replace", "replace", "number", "number", "add", "drop", "repeat", "cut"]);
  const edits = fc.array(fc.tuple(kind, place, word, pick(ODD_NUMBERS), fc.nat(5)), {
    minLength: 1,
    maxLength: 3,
  });
  return fc.tuple(pick(samples), edits).map(([sample, edits]) => {
    const tokens: string[] = tokensOf(sample);
    for (const [kind, place, word, number, span] of edits) {
      const at = place % (tokens.length || 1);
      const numberPlaces = tokens.flatMap((token, index) => (/^\d/.test(token) ? [index] : []));
      if (kind === "number") tokens[numberPlaces[place % numberPlaces.length] ?? at] = number;
      else if (kind === "drop") tokens.splice(at, span + 1);
      else if (kind === "cut") tokens.length = at;
      else if (kind === "repeat")
        tokens.splice(
          at,
          0,
          tokens
            .slice(at, at + span + 1)
            .join("")
            .slice(0, 40)
            .repeat(place % 8 ? 2 : 3000),
        );
      else tokens.splice(at, kind === "add" ? 0 : 1, word);
    }
    return tokens.join("");
  });
}

/** One of the files with a few bytes changed, often in its header, and now and then cut off. */
export function damaged(files: readonly Uint8Array[], headerBytes = 64) {
  const edit = fc.tuple(
    fc.boolean(),
    place,
    fc.oneof(fc.constantFrom(0, 1, 127, 128, 255), fc.noBias(fc.nat(255))),
  );
  return fc.tuple(pick(files), fc.array(edit, { maxLength: 4 }), place).map(([file, edits, cut]) => {
    const bytes = Buffer.from(file);
    for (const [isInHeader, place, value] of edits)
      bytes[place % Math.min(bytes.length, isInHeader ? headerBytes : Infinity)] = value;
    return cut % 10 === 9 ? bytes.subarray(0, cut % bytes.length) : bytes;
  });
}

/** Holds `read` to a result or a PrintError for every input, and fails if the inputs bring out only errors. */
export async function fuzz<Input>(
  inputs: fc.Arbitrary<Input>,
  count: number,
  read: (input: Input) => unknown,
) {
  let resultCount = 0;
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await read(input);
      resultCount++;
    } catch (thrown) {
      if (
        !(thrown instanceof PrintError) ||
        /call stack|Cannot read prop|is not a function/.test(thrown.message)
      )
        throw thrown;
    }
  });
  await fc.assert(property, runs(count));
  if (resultCount < count / 50) throw new Error(`only ${resultCount} of ${count} inputs gave a result`);
}
