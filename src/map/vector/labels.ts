import {
  boundsAround,
  boundsAt,
  contains,
  grown,
  heightOf,
  overlaps,
  transformBounds,
  type Bounds,
} from "../../drawing/bounds.js";
import { textOutline } from "../../drawing/font-face.js";
import { faded, type Mark } from "../../drawing/marks.js";
import { chain, rotation, translation, type Point } from "../../drawing/matrix.js";
import { PathBuilder } from "../../drawing/path.js";
import { inkBounds, textMarks, Typesetter } from "../../drawing/typesetter.js";
import { RADIANS_PER_DEGREE } from "../../units.js";
import type { TextLook } from "../styles/text-look.js";
import { labelAnchor } from "./anchors.js";
import type { Canvas } from "./canvas.js";
import { clipLine, clipRing } from "./clipping.js";
import type { Geometry } from "./feature.js";

export interface Label {
  readonly look: TextLook;
  /** On paper. */
  readonly geometry: Geometry;
}

/** Places a layer's labels. Where two would overlap, the later feature keeps its label, as in MapFish Print. */
export function drawLabels(labels: readonly Label[], canvas: Canvas): Mark[] {
  const taken: Bounds[] = [];
  const marks: Mark[] = [];
  for (const label of labels.toReversed()) {
    const position = labelAnchor(partWithin(label.geometry, canvas.frame));
    if (!position) continue;
    const { mark, bounds } = layOut(label.look, position, canvas);
    const { clearance } = label.look;
    if (clearance !== undefined) {
      const needed = grown(bounds, clearance * canvas.pointsPerStyleUnit);
      if (taken.some((other) => overlaps(other, needed))) continue;
      taken.push(bounds);
    }
    marks.push(mark);
  }
  return marks.reverse();
}

function layOut(look: TextLook, position: Point, canvas: Canvas): { mark: Mark; bounds: Bounds } {
  const { pointsPerStyleUnit, opacity, place, warnings } = canvas;
  const typesetter = new Typesetter(
    { ...look.font, sizePt: look.font.sizePt * pointsPerStyleUnit },
    place,
    warnings,
  );
  const lines = look.text
    .replaceAll("\t", " ")
    .split(/\r\n?|\n/)
    .map((text) => typesetter.shape(text));
  const stepPt = typesetter.ascentPt + typesetter.descentPt + typesetter.leadingPt;
  const widthPt = lines.reduce((widest, line) => Math.max(widest, line.widthPt), 0);
  // GeoTools anchors by the height of the text's own ink, not by the font's.
  const firstLinePt = heightOf(inkBounds(lines[0]!));
  const heightPt = firstLinePt + (lines.length - 1) * stepPt;

  const [anchorX, anchorY] = look.anchor;
  const leftPt = look.offset[0] * pointsPerStyleUnit - anchorX * widthPt;
  const topPt = -look.offset[1] * pointsPerStyleUnit - (1 - anchorY) * heightPt;
  const text = lines.flatMap((line, index) =>
    textMarks(
      line,
      leftPt + anchorX * (widthPt - line.widthPt),
      topPt + firstLinePt + index * stepPt,
      faded(look.color, opacity),
    ),
  );

  const haloPt = (look.halo?.radius ?? 0) * pointsPerStyleUnit;
  const marks: Mark[] = [...text];
  if (look.halo) {
    const path = text.reduce((outline, run) => outline.append(textOutline(run)), new PathBuilder());
    marks.unshift({
      kind: "path",
      path,
      stroke: { color: faded(look.halo.color, opacity), widthPt: 2 * haloPt, cap: "round", join: "round" },
    });
  }
  const transform = chain(
    rotation(look.rotationDeg * RADIANS_PER_DEGREE + canvas.rotationRad),
    translation(...position),
  );
  return {
    mark: { kind: "group", transform, marks },
    bounds: transformBounds(transform, grown(boundsAt(leftPt, topPt, widthPt, heightPt), haloPt)),
  };
}

function partWithin({ points, lines, polygons }: Geometry, box: Bounds): Geometry {
  return {
    points: points.filter((point) => contains(box, boundsAround([point[0]!, point[1]!], 0, 0))),
    lines: lines.flatMap((line) => clipLine(line, box)),
    polygons: polygons.map((rings) => rings.map((ring) => clipRing(ring, box))),
  };
}
