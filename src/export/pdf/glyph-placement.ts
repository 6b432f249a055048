import { glyphPlacement } from "../../drawing/font-face.js";
import type { Glyph, TextRun } from "../../drawing/marks.js";

/** A glyph's matrix in few digits, since curved text has one for every letter. None is small enough for an exponent. */
export function placementOperands(run: TextRun, glyph: Glyph, unitsPerEm: number): string {
  const [a, b, , , x, y] = glyphPlacement(run, glyph, unitsPerEm);
  const [cos, sin] = [Math.round(a * 1e6) / 1e6, Math.round(b * 1e6) / 1e6];
  return `${cos} ${sin} ${sin} ${-cos} ${Math.round(x * 1e3) / 1e3} ${Math.round(y * 1e3) / 1e3}`;
}
