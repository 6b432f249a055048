// An open font, and the shapes of text that is set in it.
import { basename } from "node:path";
import type * as HarfBuzz from "harfbuzzjs";
import { appError, messageOf } from "../print-error.js";
import { boundsAt, grown, isEmpty, NO_BOUNDS, transformBounds, union, type Bounds } from "./bounds.js";
import { joinTables, readFontTables } from "./fonts/font-tables.js";
import { harfbuzz } from "./fonts/harfbuzz.js";
import type { FontFile, Glyph, PathMark, TextMark, TextRun } from "./marks.js";
import type { Matrix } from "./matrix.js";
import { PathBuilder, transformPath, type Path } from "./path.js";

const POSTSCRIPT_NAME_ID = 6;

/** Lengths are in the font's units, with y up. */
export class FontFace {
  readonly font: HarfBuzz.Font;
  readonly name: string;
  readonly unitsPerEm: number;
  readonly ascent: number;
  readonly descent: number;
  readonly lineGap: number;
  readonly #coverage = new Map<number, boolean>();
  readonly #outlines = new Map<number, Path>();
  readonly #bounds = new Map<number, Bounds>();

  constructor(
    { path, bytes, index = 0, weight }: FontFile,
    { Blob, Face, Font, Variation }: typeof HarfBuzz,
  ) {
    const tables = readFontTables(bytes ?? path, (_, fontIndex) => fontIndex === index)[index];
    const header = tables?.get("hhea");
    if (!tables || !header) throw new Error("it has no metrics");
    const face = new Face(new Blob(joinTables(tables)));
    this.font = new Font(face);
    if (weight) this.font.setVariations([new Variation("wght", weight)]);
    const name = face.getName(POSTSCRIPT_NAME_ID, "en") || "Unnamed";
    // A variable font is named after its default weight.
    this.name = weight ? `${name.replace(/-?(Thin|Regular)\b/g, "")}-${weight}` : name;
    this.unitsPerEm = face.upem;
    // Java reads this table, even where the font asks for its other metrics to be used.
    [this.ascent, this.descent, this.lineGap] = [
      header.readInt16BE(4),
      header.readInt16BE(6),
      header.readInt16BE(8),
    ];
  }

  has(codePoint: number): boolean {
    let isThere = this.#coverage.get(codePoint);
    if (isThere === undefined)
      this.#coverage.set(codePoint, (isThere = Boolean(this.font.nominalGlyph(codePoint))));
    return isThere;
  }

  outline(glyphId: number): Path {
    const known = this.#outlines.get(glyphId);
    if (known) return known;
    const outline = new PathBuilder();
    for (const { type, values } of this.font.glyphToJson(glyphId)) {
      const [x1 = 0, y1 = 0, x2 = 0, y2 = 0, x3 = 0, y3 = 0] = values;
      if (type === "M") outline.moveTo(x1, y1);
      else if (type === "L") outline.lineTo(x1, y1);
      else if (type === "Q") outline.quadraticTo(x1, y1, x2, y2);
      else if (type === "C") outline.curveTo(x1, y1, x2, y2, x3, y3);
      else outline.close();
    }
    this.#outlines.set(glyphId, outline);
    return outline;
  }

  /** Empty for a space. */
  bounds(glyphId: number): Bounds {
    const known = this.#bounds.get(glyphId);
    if (known) return known;
    const { xBearing = 0, yBearing = 0, width = 0, height = 0 } = this.font.glyphExtents(glyphId) ?? {};
    const bounds = boundsAt(xBearing, yBearing + height, width, -height);
    this.#bounds.set(glyphId, bounds);
    return bounds;
  }
}

/** Weak, so that a font is closed once nothing lists its file. */
const facesByFile = new WeakMap<FontFile, FontFace>();

export function openFace(fontFile: FontFile): FontFace {
  let face = facesByFile.get(fontFile);
  if (face) return face;
  const library = harfbuzz();
  try {
    facesByFile.set(fontFile, (face = new FontFace(fontFile, library)));
  } catch (thrown) {
    throw appError(
      basename(fontFile.path),
      `this font cannot be read (${messageOf(thrown)})`,
      "Replace the file",
    );
  }
  return face;
}

/** From a glyph's own coordinates, of which `unitsPerEm` make the font's size, to where it stands. */
export function glyphPlacement(run: TextRun, { xPt, yPt, angleRad = 0 }: Glyph, unitsPerEm: number): Matrix {
  const cos = (Math.cos(angleRad) * run.sizePt) / unitsPerEm;
  const sin = (Math.sin(angleRad) * run.sizePt) / unitsPerEm;
  return [cos, sin, sin, -cos, run.xPt + xPt, run.baselinePt + yPt];
}

/** The shapes of the runs' glyphs, where they stand. */
export function textOutline(...runs: readonly TextRun[]): Path {
  const outline = new PathBuilder();
  for (const run of runs) {
    const face = openFace(run.fontFile);
    for (const glyph of run.glyphs)
      outline.append(transformPath(glyphPlacement(run, glyph, face.unitsPerEm), face.outline(glyph.id)));
  }
  return outline;
}

/** The box around the runs' glyphs, found without their outlines. */
export function glyphBounds(runs: readonly TextRun[]): Bounds {
  let bounds = NO_BOUNDS;
  for (const run of runs) {
    const face = openFace(run.fontFile);
    for (const glyph of run.glyphs) {
      const own = face.bounds(glyph.id);
      if (!isEmpty(own))
        bounds = union(bounds, transformBounds(glyphPlacement(run, glyph, face.unitsPerEm), own));
    }
  }
  return bounds;
}

export function textBounds(mark: TextMark): Bounds {
  return mark.halo ? grown(glyphBounds(mark.halo.runs), mark.halo.radiusPt) : glyphBounds([mark]);
}

/** Text as plain shapes, in the order of painting. */
export function textPaths(mark: TextMark): PathMark[] {
  const letters: PathMark = { kind: "path", path: textOutline(mark), fill: mark.color };
  if (!mark.halo) return [letters];
  const { color, radiusPt, runs } = mark.halo;
  const path = runs.length === 1 ? letters.path : textOutline(...runs);
  return [
    { kind: "path", path, stroke: { color, widthPt: 2 * radiusPt, cap: "round", join: "round" } },
    letters,
  ];
}
