// Text as the operators of a content stream (ISO 32000-1, 9.4 and 14.9.4).
import type { Color, Glyph, TextMark, TextRun } from "../../drawing/marks.js";
import type { ContentStream } from "./content-stream.js";
import { GLYPH_UNITS_PER_EM, utf16Hex, type EmbeddedFont } from "./embedded-font.js";
import { placementOperands } from "./glyph-placement.js";
import { haloContent } from "./halo-content.js";
import type { Resources } from "./resources.js";

/** Text marks that follow one another, inside one `q … Q`. Each sets only what differs from the one before. */
export class TextSequence {
  readonly #stream: ContentStream;
  readonly #resources: Resources;
  #color: Color | undefined;
  #font: EmbeddedFont | undefined;
  #sizePt = 0;

  constructor(stream: ContentStream, resources: Resources) {
    this.#stream = stream;
    this.#resources = resources;
    stream.write("q\n");
  }

  add(mark: TextMark): void {
    if (mark.glyphs.length === 0 || !(mark.sizePt > 0)) return;
    const stream = this.#stream;
    const { name, font } = this.#resources.font(mark.fontFile);
    if (mark.halo) {
      this.#useColor({ ...mark.color, alpha: 1 });
      stream.write(haloContent(mark.halo, this.#resources));
    }
    this.#useColor(mark.color);
    stream.write("BT ");
    if (font !== this.#font || mark.sizePt !== this.#sizePt) {
      stream.write(`/${name} `);
      stream.number(mark.sizePt, 1e6);
      stream.write("Tf ");
      [this.#font, this.#sizePt] = [font, mark.sizePt];
    }
    if (mark.actualText) stream.write(`/Span <</ActualText <feff${utf16Hex(mark.actualText)}>>> BDC `);
    writeGlyphs(mark, font, stream);
    stream.write(mark.actualText ? "EMC ET\n" : "ET\n");
  }

  end(): void {
    this.#stream.write("Q\n");
  }

  #useColor(color: Color): void {
    const { red, green, blue, alpha } = color;
    const last = this.#color;
    if (red !== last?.red || green !== last.green || blue !== last.blue) {
      for (const channel of [red, green, blue]) this.#stream.number(channel / 255, 1e4);
      this.#stream.write("rg\n");
    }
    if (alpha !== (last?.alpha ?? 1)) this.#stream.write(`/${this.#resources.opacity(alpha)} gs\n`);
    this.#color = color;
  }
}

function writeGlyphs(run: TextRun, font: EmbeddedFont, stream: ContentStream): void {
  const unitsPerPoint = GLYPH_UNITS_PER_EM / run.sizePt;
  let origin: Glyph | undefined;
  let pen = 0;
  let cos = 1;
  let sin = 0;
  for (const glyph of run.glyphs) {
    const rightPt = origin ? glyph.xPt - origin.xPt : 0;
    const downPt = origin ? glyph.yPt - origin.yPt : 0;
    let along = (rightPt * cos + downPt * sin) * unitsPerPoint;
    const across = (downPt * cos - rightPt * sin) * unitsPerPoint;
    if (!origin || origin.angleRad !== glyph.angleRad || Math.abs(across) > 0.5) {
      if (origin) stream.write(">] TJ ");
      writePlacement(run, glyph, stream);
      origin = glyph;
      pen = along = 0;
      cos = Math.cos(glyph.angleRad ?? 0);
      sin = Math.sin(glyph.angleRad ?? 0);
    }
    const { code, width } = font.use(glyph);
    const backspace = Math.round(pen - along);
    if (backspace) {
      stream.write(">");
      stream.number(backspace, 1);
      stream.write("<");
    }
    stream.write(code);
    pen += width - backspace;
  }
  stream.write(">] TJ ");
}

function writePlacement(run: TextRun, glyph: Glyph, stream: ContentStream): void {
  if (glyph.angleRad) stream.write(`${placementOperands(run, glyph, run.sizePt)} `);
  else {
    stream.write("1 0 0 -1 ");
    stream.number(run.xPt + glyph.xPt, 1e3);
    stream.number(run.baselinePt + glyph.yPt, 1e3);
  }
  stream.write("Tm [<");
}
