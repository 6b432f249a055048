// Text as the operators of a content stream (ISO 32000-1, 9.4 and 14.9.4).
import type { Glyph, TextMark, TextRun } from "../../drawing/marks.js";
import { GLYPH_UNITS_PER_EM, utf16Hex, type EmbeddedFont } from "./embedded-font.js";
import { placementOperands } from "./glyph-placement.js";
import { haloContent } from "./halo-content.js";
import { colorOperators, operands } from "./operators.js";
import type { Resources } from "./resources.js";

export function textContent(mark: TextMark, resources: Resources): string {
  if (mark.glyphs.length === 0 || !(mark.sizePt > 0)) return "";
  const { name, font } = resources.font(mark.fontFile);
  const shown = glyphOperators(mark, font);
  const text = mark.actualText
    ? `/Span <</ActualText <feff${utf16Hex(mark.actualText)}>>> BDC ${shown}EMC `
    : shown;
  const halo = mark.halo ? haloContent(mark.halo, resources) : "";
  return `${halo}q ${colorOperators(mark.color, "rg", resources)}BT /${name} ${operands(mark.sizePt)} Tf ${text}ET Q\n`;
}

function glyphOperators(run: TextRun, font: EmbeddedFont): string {
  let content = "";
  let origin: Glyph | undefined;
  let [pen, cos, sin] = [0, 1, 0];
  for (const glyph of run.glyphs) {
    const [rightPt, downPt] = origin ? [glyph.xPt - origin.xPt, glyph.yPt - origin.yPt] : [0, 0];
    let along = ((rightPt * cos + downPt * sin) / run.sizePt) * GLYPH_UNITS_PER_EM;
    const across = ((downPt * cos - rightPt * sin) / run.sizePt) * GLYPH_UNITS_PER_EM;
    if (!origin || origin.angleRad !== glyph.angleRad || Math.abs(across) > 0.5) {
      content += `${origin ? "] TJ " : ""}${placementOperands(run, glyph, run.sizePt)} Tm [`;
      [origin, pen, along] = [glyph, 0, 0];
      [cos, sin] = [Math.cos(glyph.angleRad ?? 0), Math.sin(glyph.angleRad ?? 0)];
    }
    const { code, width } = font.use(glyph);
    const backspace = Math.round(pen - along);
    content += backspace ? `${backspace}<${code}>` : `<${code}>`;
    pen += width - backspace;
  }
  return `${content}] TJ `;
}
