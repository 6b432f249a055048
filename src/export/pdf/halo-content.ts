// A halo is made of shapes, since stroked text would be found and copied twice. Each glyph's is stored once.
import { boundsOfCoordinates, grown, isEmpty } from "../../drawing/bounds.js";
import { glyphBounds } from "../../drawing/font-face.js";
import type { Glyph, Halo, TextRun } from "../../drawing/marks.js";
import type { Path } from "../../drawing/path.js";
import { remembered } from "../../remembered.js";
import { ContentStream } from "./content-stream.js";
import { GLYPH_UNITS_PER_EM, type EmbeddedFont } from "./embedded-font.js";
import { placementOperands } from "./glyph-placement.js";
import { colorOperators } from "./operators.js";
import { writePath } from "./path-content.js";
import type { Resources } from "./resources.js";

/** The names of a font's stencils, by pen width and glyph. That of a blank glyph is empty. */
const stencilsByFont = new WeakMap<EmbeddedFont, Map<number, Map<number, string>>>();

export function haloContent({ color, radiusPt, runs }: Halo, resources: Resources): string {
  const used = new Set<string>();
  const strokes = runs.map((run) => runStrokes(run, radiusPt, resources, used)).join("");
  if (!strokes) return "";
  const opaque = `q ${colorOperators({ ...color, alpha: 1 }, "RG", resources)}${strokes}Q\n`;
  if (color.alpha >= 1) return opaque;
  // Faded as one, or it would be denser where the strokes of two glyphs overlap.
  const group = resources.transparencyGroup(
    Buffer.from(opaque),
    grown(glyphBounds(runs), radiusPt + 1),
    used,
  );
  return `q /${resources.opacity(color.alpha)} gs /${group} Do Q\n`;
}

function runStrokes(run: TextRun, radiusPt: number, resources: Resources, used: Set<string>): string {
  const { font } = resources.font(run.fontFile);
  const unitsPerPoint = GLYPH_UNITS_PER_EM / run.sizePt;
  const penWidth = Math.max(Math.round(2 * radiusPt * unitsPerPoint), 1);
  if (!stencilsByFont.has(font)) stencilsByFont.set(font, new Map());
  const stencils = remembered(stencilsByFont.get(font)!, penWidth, () => new Map<number, string>());

  let content = "";
  let [x, y] = [0, 0];
  let first: Glyph | undefined;
  for (const glyph of run.glyphs) {
    const name = remembered(stencils, glyph.id, () => stencil(font.outline(glyph.id), penWidth, resources));
    if (!name) continue;
    used.add(name);
    if (!first || glyph.angleRad !== undefined) {
      content += `${first ? "Q " : ""}q ${placementOperands(run, glyph, GLYPH_UNITS_PER_EM)} cm /${name} Do `;
      first = glyph;
      continue;
    }
    const nextX = Math.round((glyph.xPt - first.xPt) * unitsPerPoint);
    const nextY = Math.round((first.yPt - glyph.yPt) * unitsPerPoint);
    content += `1 0 0 1 ${nextX - x} ${nextY - y} cm /${name} Do `;
    [x, y] = [nextX, nextY];
  }
  return content && `${content}Q `;
}

/** It holds its own pen, since PDFium passes none on to a form. */
function stencil(outline: Path, penWidth: number, resources: Resources): string {
  const bounds = boundsOfCoordinates(outline.coordinates);
  if (isEmpty(bounds)) return "";
  const stream = new ContentStream();
  stream.write(`${penWidth} w 1 J 1 j [] 0 d\n`);
  writePath(outline, 1 / GLYPH_UNITS_PER_EM, stream);
  stream.write("S");
  return resources.stencil(stream.bytes, grown(bounds, penWidth));
}
