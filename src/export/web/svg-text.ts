// Text in SVG: its glyphs as shapes, which look the same anywhere, under clear text that can be found and copied.
import { glyphPlacement, openFace } from "../../drawing/font-face.js";
import type { Color, FontFile, Halo, TextMark, TextRun } from "../../drawing/marks.js";
import { svgPathData } from "../../drawing/path.js";
import { remembered } from "../../remembered.js";
import { escaped } from "../markup-text.js";
import type { TextFile } from "../text-file.js";
import { colorAttributes, internalId, rounded, transformAttribute } from "./svg-attributes.js";
import type { WebFonts } from "./web-fonts.js";

const RIGHT_TO_LEFT = /[\p{sc=Arab}\p{sc=Hebr}\p{sc=Thaa}\p{sc=Syrc}\p{sc=Nkoo}]/u;

export class SvgText {
  readonly #file: TextFile;
  readonly #webFonts: WebFonts | undefined;
  /** That of a blank glyph is empty. */
  readonly #glyphIds = new Map<FontFile, Map<number, string>>();
  #glyphCount = 0;

  /** With `webFonts`, text that a browser would set as we do is plain text. */
  constructor(file: TextFile, webFonts?: WebFonts) {
    this.#file = file;
    this.#webFonts = webFonts;
  }

  write(mark: TextMark): void {
    const { glyphs, sizePt, color, halo } = mark;
    if (glyphs.length === 0 || !(sizePt > 0)) return;
    if (halo) this.#writeHalo(halo);
    const family = this.#webFonts?.familyFor(mark);
    if (!family)
      return this.#file.write(this.#shapes(mark, colorAttributes("fill", color)) + clearText(mark));
    const starts = glyphs.map(({ xPt }) => rounded(mark.xPt + xPt, 100)).join(" ");
    const place = `x="${starts}" y="${rounded(mark.baselinePt)}" font-size="${rounded(sizePt)}"`;
    const text = escaped(glyphs.map(({ text }) => text).join(""));
    this.#file.write(`<text class="${family}" ${place}${colorAttributes("fill", color)}>${text}</text>\n`);
  }

  /** Faded as one, or it would be denser where the strokes of two glyphs overlap. */
  #writeHalo({ color, radiusPt, runs }: Halo): void {
    const opaque: Color = { ...color, alpha: 1 };
    const strokes = runs.map((run) => {
      const penUnits = (2 * radiusPt * openFace(run.fontFile).unitsPerEm) / run.sizePt;
      return this.#shapes(run, ` stroke-width="${rounded(penUnits)}"`);
    });
    const fade = color.alpha < 1 ? ` opacity="${rounded(color.alpha)}"` : "";
    const pen = `${colorAttributes("stroke", opaque)} stroke-linecap="round" stroke-linejoin="round"`;
    this.#file.write(`<g fill="none"${pen}${fade}>${strokes.join("")}</g>`);
  }

  #shapes(run: TextRun, paint: string): string {
    const { unitsPerEm } = openFace(run.fontFile);
    const scale = run.sizePt / unitsPerEm;
    const isCurved = run.glyphs.some(({ angleRad }) => angleRad);
    let uses = "";
    for (const glyph of run.glyphs) {
      const id = this.#define(run.fontFile, glyph.id);
      if (!id) continue;
      const place = isCurved
        ? transformAttribute(glyphPlacement(run, glyph, unitsPerEm))
        : ` x="${Math.round(glyph.xPt / scale)}"${glyph.yPt ? ` y="${Math.round(-glyph.yPt / scale)}"` : ""}`;
      uses += `<use xlink:href="#${id}"${place}/>`;
    }
    const transform = isCurved ? "" : transformAttribute([scale, 0, 0, -scale, run.xPt, run.baselinePt]);
    return `<g${transform}${paint}>${uses}</g>`;
  }

  #define(fontFile: FontFile, glyphId: number): string {
    const ids = remembered(this.#glyphIds, fontFile, () => new Map<number, string>());
    return remembered(ids, glyphId, () => {
      const outline = openFace(fontFile).outline(glyphId);
      if (outline.verbs.length === 0) return "";
      const id = internalId("g", this.#glyphCount++);
      this.#file.write(`<defs><path id="${id}" d="${svgPathData(outline, 1)}"/></defs>`);
      return id;
    });
  }
}

/** In any font, stretched from the first glyph to the end of the last. */
function clearText({ glyphs, fontFile, sizePt, xPt, baselinePt, actualText }: TextMark): string {
  const texts = glyphs.map(({ text }) => text);
  const text = actualText ?? (RIGHT_TO_LEFT.test(texts.join("")) ? texts.reverse() : texts).join("");
  const [first, last, face] = [glyphs[0]!, glyphs.at(-1)!, openFace(fontFile)];
  const [acrossPt, downPt] = [last.xPt - first.xPt, last.yPt - first.yPt];
  const lengthPt =
    Math.hypot(acrossPt, downPt) + (face.font.glyphHAdvance(last.id) * sizePt) / face.unitsPerEm;
  const [x, y] = [rounded(xPt + first.xPt), rounded(baselinePt + first.yPt)];
  const angleDeg = first.angleRad === undefined ? 0 : rounded((Math.atan2(downPt, acrossPt) * 180) / Math.PI);
  const turn = angleDeg ? ` transform="rotate(${angleDeg} ${x} ${y})"` : "";
  const size = `font-size="${rounded(sizePt)}" textLength="${rounded(lengthPt)}" lengthAdjust="spacingAndGlyphs"`;
  return `<text x="${x}" y="${y}" ${size}${turn} fill-opacity="0">${escaped(text)}</text>\n`;
}
