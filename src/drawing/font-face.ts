import { openSync, type Font } from "fontkit";
import type { PathMark, TextMark, TextRun } from "./marks.js";
import { PathBuilder, transformPath, type Path } from "./path.js";

const facesByFile = new Map<string, Font>();
const outlinesByFace = new WeakMap<Font, Map<number, Path>>();

export function openFace(fontFile: string): Font {
  let face = facesByFile.get(fontFile);
  if (!face) facesByFile.set(fontFile, (face = openSync(fontFile) as Font));
  return face;
}

/** The shapes of a run's glyphs, where the run stands. */
export function textOutline({ fontFile, sizePt, xPt, baselinePt, glyphs }: TextRun): Path {
  const face = openFace(fontFile);
  const pointsPerUnit = sizePt / face.unitsPerEm;
  const outline = new PathBuilder();
  for (const glyph of glyphs) {
    const toPage = [pointsPerUnit, 0, 0, -pointsPerUnit, xPt + glyph.xPt, baselinePt + glyph.yPt] as const;
    outline.append(transformPath(toPage, glyphOutline(face, glyph.id)));
  }
  return outline;
}

/** Text as plain shapes, in the order of painting. */
export function textPaths(mark: TextMark): PathMark[] {
  const letters: PathMark = { kind: "path", path: textOutline(mark), fill: mark.color };
  if (!mark.halo) return [letters];
  const { color, radiusPt, runs } = mark.halo;
  const path = runs.reduce((outline, run) => outline.append(textOutline(run)), new PathBuilder());
  return [
    { kind: "path", path, stroke: { color, widthPt: 2 * radiusPt, cap: "round", join: "round" } },
    letters,
  ];
}

function glyphOutline(face: Font, glyphId: number): Path {
  let outlines = outlinesByFace.get(face);
  if (!outlines) outlinesByFace.set(face, (outlines = new Map<number, Path>()));
  const known = outlines.get(glyphId);
  if (known) return known;

  const outline = new PathBuilder();
  for (const { command, args } of face.getGlyph(glyphId).path.commands) {
    const [x1 = 0, y1 = 0, x2 = 0, y2 = 0, x3 = 0, y3 = 0] = args;
    if (command === "moveTo") outline.moveTo(x1, y1);
    else if (command === "lineTo") outline.lineTo(x1, y1);
    else if (command === "quadraticCurveTo") outline.quadraticTo(x1, y1, x2, y2);
    else if (command === "bezierCurveTo") outline.curveTo(x1, y1, x2, y2, x3, y3);
    else outline.close();
  }
  outlines.set(glyphId, outline);
  return outline;
}
