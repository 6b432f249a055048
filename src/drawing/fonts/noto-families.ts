// The package's fonts for the scripts that DejaVu lacks. Each comes cut into small files, by ranges of characters.
import { createRequire } from "node:module";
import { remembered } from "../../remembered.js";
import type { FontFile } from "../marks.js";
import { BOLD_WEIGHT, REGULAR_WEIGHT, type FontFamily, type FontStyle } from "./font-family.js";

const require = createRequire(import.meta.url);

interface Slice {
  readonly name: string;
  readonly ranges: readonly (readonly [first: number, last: number])[];
}

function noto(name: string): FontFamily {
  const id = name.toLowerCase().replaceAll(" ", "-");
  const files = new Map<string, FontFile>();
  const slicesByCodePoint = new Map<number, Slice | null>();
  let slices: Slice[] | undefined;
  const allSlices = (): Slice[] => (slices ??= readSlices(id));
  const fileOf = (slice: Slice, { bold }: FontStyle): FontFile => {
    const weight = bold ? BOLD_WEIGHT : REGULAR_WEIGHT;
    return remembered(files, `${slice.name} ${weight}`, () => ({
      path: require.resolve(`@fontsource-variable/${id}/files/${id}-${slice.name}-wght-normal.woff2`),
      weight,
    }));
  };
  return {
    name,
    fontFile: (style) => fileOf(allSlices()[0]!, style),
    fontFileFor(codePoint, style) {
      const holdsIt = ({ ranges }: Slice): boolean =>
        ranges.some(([first, last]) => first <= codePoint && codePoint <= last);
      const slice = remembered(slicesByCodePoint, codePoint, () => allSlices().find(holdsIt) ?? null);
      return slice ? fileOf(slice, style) : undefined;
    },
  };
}

/** Where ranges overlap the last slice wins, as in the style sheet that they were made for. */
function readSlices(id: string): Slice[] {
  const rangesByName = require(`@fontsource-variable/${id}/unicode.json`) as Record<string, string>;
  return Object.entries(rangesByName)
    .map(([name, list]) => ({
      name: name.replace(/[[\]]/g, ""),
      ranges: list.split(",").map((range) => {
        const [first = 0, last = first] = range
          .slice("U+".length)
          .split("-")
          .map((hex) => parseInt(hex, 16));
        return [first, last] as const;
      }),
    }))
    .reverse();
}

const JAPANESE = noto("Noto Sans JP");
const KOREAN = noto("Noto Sans KR");
const EAST_ASIAN = [noto("Noto Sans SC"), noto("Noto Sans TC"), JAPANESE, KOREAN];
const EMOJI = noto("Noto Emoji");
const SCRIPTS =
  "Arabic Bengali Devanagari Ethiopic Gujarati Gurmukhi Kannada Khmer Malayalam Myanmar Oriya Sinhala Tamil Telugu Thaana Thai".split(
    " ",
  );
const FAMILY_BY_SCRIPT = new Map(SCRIPTS.map((script) => [script, noto(`Noto Sans ${script}`)]));

export const NOTO_FAMILIES: readonly FontFamily[] = [...FAMILY_BY_SCRIPT.values(), EMOJI, ...EAST_ASIAN];

/** The best first. Han characters differ by country, and the kana or hangul of the whole text tell which it is. */
export function notoFamiliesFor(script: string, wholeText: string): readonly FontFamily[] {
  const best =
    FAMILY_BY_SCRIPT.get(script) ??
    (/[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(wholeText)
      ? JAPANESE
      : /\p{sc=Hangul}/u.test(wholeText)
        ? KOREAN
        : undefined);
  return best ? [best, ...NOTO_FAMILIES] : NOTO_FAMILIES;
}
