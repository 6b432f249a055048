// From characters to placed glyphs, by HarfBuzz.
import type * as HarfBuzz from "harfbuzzjs";
import { openFace } from "../font-face.js";
import type { Glyph } from "../marks.js";
import { mirrored } from "../text-direction.js";
import type { FontText } from "./font-fallback.js";
import { harfbuzz } from "./harfbuzz.js";

export interface ShapedGlyph extends Glyph {
  readonly advancePt: number;
  /** It must keep its place beside the glyph on its left, as an accent or a joined letter must. */
  readonly isTied: boolean;
}

export interface Shaping {
  readonly sizePt: number;
  readonly kerning: boolean;
  readonly isRightToLeft: boolean;
  readonly isJoined: boolean;
}

// Java applies no optional ligatures either, and "fi" as two glyphs searches better in a PDF.
const LIGATURES = ["liga", "clig"];
const STARTS_WITH_MARK = /^\p{M}/u;
const STARTS_WITH_LETTER = /^[\p{L}\p{M}]/u;

let buffer: HarfBuzz.Buffer | undefined;

/** Text of one font, script and direction. The glyphs go from left to right. */
export function shapeGlyphs(
  { fontFile, text }: FontText,
  { sizePt, kerning, isRightToLeft, isJoined }: Shaping,
): ShapedGlyph[] {
  const { font, unitsPerEm } = openFace(fontFile);
  const { Buffer, BufferFlag, ClusterLevel, Direction, Feature, shape } = harfbuzz();
  buffer ??= new Buffer();
  buffer.reset();
  buffer.setFlags(BufferFlag.REMOVE_DEFAULT_IGNORABLES);
  buffer.setClusterLevel(ClusterLevel.MONOTONE_CHARACTERS);
  buffer.addText(text);
  buffer.setDirection(isRightToLeft ? Direction.RTL : Direction.LTR);
  buffer.guessSegmentProperties();
  const turnedOff = (kerning ? LIGATURES : [...LIGATURES, "kern"]).map((tag) => new Feature(tag, 0));
  shape(font, buffer, turnedOff);
  const [infos, positions] = [buffer.getGlyphInfos(), buffer.getGlyphPositions()];

  const pointsPerUnit = sizePt / unitsPerEm;
  const glyphs: ShapedGlyph[] = [];
  let penPt = 0;
  let onLeft = "";
  for (let first = 0, end = 0; first < infos.length; first = end) {
    const { cluster } = infos[first]!;
    while (infos[end]?.cluster === cluster) end++;
    const characters = text.slice(cluster, infos[isRightToLeft ? first - 1 : end]?.cluster);
    const isTied =
      STARTS_WITH_MARK.test(isRightToLeft ? onLeft : characters) ||
      (isJoined && STARTS_WITH_LETTER.test(onLeft) && STARTS_WITH_LETTER.test(characters));
    const texts = dealtOut(characters, end - first, isRightToLeft);
    for (let index = first; index < end; index++) {
      const { xAdvance, xOffset, yOffset } = positions[index]!;
      glyphs.push({
        id: infos[index]!.codepoint,
        text: texts[index - first] ?? "",
        xPt: penPt + xOffset * pointsPerUnit,
        yPt: -yOffset * pointsPerUnit,
        advancePt: xAdvance * pointsPerUnit,
        isTied: isTied || index > first,
      });
      penPt += xAdvance * pointsPerUnit;
    }
    onLeft = characters;
  }
  return glyphs;
}

/** A cluster's characters, one for each glyph and the rest for the last. They go as seen, which is how viewers read a PDF. */
function dealtOut(cluster: string, glyphCount: number, isRightToLeft: boolean): string[] {
  if (cluster.length === 1 && !isRightToLeft) return [cluster];
  const characters = isRightToLeft ? Array.from(cluster, mirrored).reverse() : Array.from(cluster);
  return [...characters.slice(0, glyphCount - 1), characters.slice(glyphCount - 1).join("")];
}
