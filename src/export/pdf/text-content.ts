import type { TextMark } from "../../drawing/marks.js";
import { GLYPH_UNITS_PER_EM } from "./embedded-font.js";
import { colorOperators, operands } from "./operators.js";
import type { Resources } from "./resources.js";

export function textContent(
  { fontFile, sizePt, xPt, baselinePt, color, glyphs }: TextMark,
  resources: Resources,
): string {
  const { name, font } = resources.font(fontFile);
  let shown = "";
  let pen = 0;
  let risePt = 0;
  for (const glyph of glyphs) {
    if (-glyph.yPt !== risePt) shown += `] TJ ${operands((risePt = -glyph.yPt))} Ts [`;
    const { code, width } = font.use(glyph);
    const backspace = Math.round(pen - (glyph.xPt / sizePt) * GLYPH_UNITS_PER_EM);
    shown += backspace ? `${backspace}<${code}>` : `<${code}>`;
    pen += width - backspace;
  }
  const start = `/${name} ${operands(sizePt)} Tf ${operands(1, 0, 0, -1, xPt, baselinePt)} Tm`;
  return `q ${colorOperators(color, "rg", resources)}BT ${start} [${shown}] TJ ET Q\n`;
}
