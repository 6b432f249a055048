// Glyphs as a CID-keyed Compact Font Format program (Adobe Technical Notes 5176 and 5177). It is made from the
// outlines that the other formats paint, so TrueType, CFF and variable fonts all embed alike.
import type { Path } from "../../drawing/path.js";

export interface GlyphShape {
  /** In thousandths of the font size, as is the width. */
  readonly outline: Path;
  readonly width: number;
}

const DRAWING = {
  M: { operator: 21, points: 1 },
  L: { operator: 5, points: 1 },
  C: { operator: 8, points: 3 },
};
const END_OF_GLYPH = 14;
const KEYS = {
  characterCollection: [12, 30],
  glyphCount: [12, 34],
  charset: [15],
  dictionaryChoice: [12, 37],
  dictionaries: [12, 36],
  glyphs: [17],
  private: [18],
  defaultWidth: [20],
};
/** The number of the first string after the format's own. */
const FIRST_STRING = 391;
const ZERO = 139;

/** A glyph's code is its place in the list. The first is the missing glyph, and one more at least must follow. */
export function fontProgram(name: string, glyphs: readonly GlyphShape[]): Buffer {
  const strings = index([Buffer.from("Adobe"), Buffer.from("Identity")]);
  const charset = Buffer.of(2, ...word(1), ...word(glyphs.length - 2));
  const dictionaryChoice = Buffer.of(3, ...word(1), ...word(0), 0, ...word(glyphs.length));
  const drawings = index(glyphs.map(charString));
  const privateDictionary = entry(KEYS.defaultWidth, 0);

  const opening = (start: number): Buffer => {
    const choiceAt = start + charset.length;
    const glyphsAt = choiceAt + dictionaryChoice.length;
    const top = Buffer.concat([
      // In their shortest forms, or veraPDF does not see that the font is CID-keyed.
      Buffer.of(...twoBytes(FIRST_STRING), ...twoBytes(FIRST_STRING + 1), ZERO, ...KEYS.characterCollection),
      entry(KEYS.glyphCount, glyphs.length),
      entry(KEYS.charset, start),
      entry(KEYS.dictionaryChoice, choiceAt),
      entry(KEYS.glyphs, glyphsAt),
      entry(KEYS.dictionaries, glyphsAt + drawings.length + privateDictionary.length),
    ]);
    const [header, noSubroutines] = [Buffer.of(1, 0, 4, 4), Buffer.of(0, 0)];
    return Buffer.concat([header, index([Buffer.from(name)]), index([top]), strings, noSubroutines]);
  };
  // Every offset takes five bytes, so the opening's length does not depend on them.
  const front = Buffer.concat([opening(opening(0).length), charset, dictionaryChoice, drawings]);
  return Buffer.concat([
    front,
    privateDictionary,
    index([entry(KEYS.private, privateDictionary.length, front.length)]),
  ]);
}

const word = (value: number): number[] => [(value >> 8) & 255, value & 255];
const twoBytes = (value: number): number[] => word((247 << 8) + value - 108);
const long = (value: number): number[] => [...word(value >> 16), ...word(value)];

function entry(key: readonly number[], ...values: number[]): Buffer {
  return Buffer.from([...values.flatMap((value) => [29, ...long(value)]), ...key]);
}

function index(items: readonly Buffer[]): Buffer {
  let offset = 1;
  const ends = items.flatMap(({ length }) => long((offset += length)));
  return Buffer.concat([Buffer.from([...word(items.length), 4, ...long(1), ...ends]), ...items]);
}

function charString({ outline: { verbs, coordinates }, width }: GlyphShape): Buffer {
  const number = (value: number): number[] => (Math.abs(value) <= 107 ? [value + 139] : [28, ...word(value)]);
  const bytes = number(width);
  const pen = [0, 0];
  let next = 0;
  for (const verb of verbs) {
    if (verb === "Z") continue;
    for (const end = next + 2 * DRAWING[verb].points; next < end; next++) {
      const coordinate = Math.round(coordinates[next]!);
      bytes.push(...number(coordinate - pen[next % 2]!));
      pen[next % 2] = coordinate;
    }
    bytes.push(DRAWING[verb].operator);
  }
  return Buffer.from([...bytes, END_OF_GLYPH]);
}
