// The package's fonts for the scripts that DejaVu lacks. Each comes cut into small files, by ranges of characters.
import { createRequire } from "node:module";
import { remembered } from "../../remembered.js";
import type { FontFile } from "../marks.js";
import { BOLD_WEIGHT, REGULAR_WEIGHT, type FontFamily, type FontStyle } from "./font-family.js";

const require = createRequire(import.meta.url);

function noto(name: string): FontFamily {
  const id = name.toLowerCase().replaceAll(" ", "-");
  const files = new Map<string, FontFile>();
  let slicesByCodePoint: Map<number, string> | undefined;
  const sliceOf = (codePoint: number): string | undefined =>
    (slicesByCodePoint ??= readSlices(id)).get(codePoint);
  const fileOf = (slice: string, { bold }: FontStyle): FontFile => {
    const weight = bold ? BOLD_WEIGHT : REGULAR_WEIGHT;
    return remembered(files, `${slice} ${weight}`, () => ({
      path: require.resolve(`@fontsource-variable/${id}/files/${id}-${slice}-wght-normal.woff2`),
      weight,
    }));
  };
  return {
    name,
    // Every family has the digits, and all its slices have the same metrics.
    fontFile: (style) => fileOf(sliceOf("0".charCodeAt(0))!, style),
    fontFileFor(codePoint, style) {
      const slice = sliceOf(codePoint);
      return slice === undefined ? undefined : fileOf(slice, style);
    },
  };
}

/** Where ranges overlap the last slice wins, as in the style sheet that they were made for. */
function readSlices(id: string): Map<number, string> {
  const rangesByName = require(`@fontsource-variable/${id}/unicode.json`) as Record<string, string>;
  const slices = new Map<number, string>();
  for (const [name, ranges] of Object.entries(rangesByName)) {
    const slice = name.replace(/[[\]]/g, "");
    for (const [, first = "", last = first] of ranges.matchAll(/U\+(\w+)(?:-(\w+))?/g)) {
      for (let codePoint = parseInt(first, 16); codePoint <= parseInt(last, 16); codePoint++)
        slices.set(codePoint, slice);
    }
  }
  return slices;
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
