import {
  contains,
  cornersOf,
  grown,
  overlaps,
  transformBounds,
  widthOf,
  type Bounds,
} from "../../drawing/bounds.js";
import { textOutline } from "../../drawing/font-face.js";
import { DEFAULT_FAMILY } from "../../drawing/font-files.js";
import { frameOf, type Mark } from "../../drawing/marks.js";
import { chain, inverse, rotation, transformPoint, translation, type Matrix } from "../../drawing/matrix.js";
import { inkBounds, textMarks, Typesetter, type TextLine } from "../../drawing/typesetter.js";
import { isSameSystem } from "../../geodesy/crs.js";
import { POINTS_PER_INCH, RADIANS_PER_DEGREE } from "../../units.js";
import { layerPlace, type LayerContext } from "../layers/layer.js";
import { edgeCrossings, type EdgeCrossing } from "./edge-crossings.js";
import type { Grid } from "./grid-geometry.js";
import type { GridOptions } from "./grid-options.js";
import type { LabelWriter } from "./label-text.js";

interface LabelBox {
  readonly ink: Bounds;
  readonly transform: Matrix;
}

interface Spacing {
  readonly indentPt: number;
  /** The baseline lies this far below the line that the text stands on. */
  readonly dropPt: number;
}

/** Text reads downward on an upright line. Meridians fan out, and should not flip where they pass upright. */
const CURVED_LEAN_DEG = 20;
const STRAIGHT_LEAN_DEG = 0.001;

/** One label wherever a line meets the frame. */
export function drawGridLabels(
  grid: Grid,
  write: LabelWriter,
  options: GridOptions,
  context: LayerContext,
): Mark[] {
  const { view } = context;
  const {
    name: [family = DEFAULT_FAMILY.name],
    size: sizePt,
    style,
  } = options.font;
  const font = { family, sizePt, bold: style === "BOLD", italic: style === "ITALIC" };
  const typesetter = new Typesetter(font, layerPlace(context, options), context.warnings, context.fonts);
  const pointsPerUnit = context.dpiSensitiveStyle ? 1 : POINTS_PER_INCH / view.dpi;
  const spacing = {
    indentPt: options.indent * pointsPerUnit,
    dropPt: Math.floor(Math.ceil(typesetter.ascentPt) / 2),
  };
  const isCurved = !isSameSystem(grid.crs, view.crs);
  const leanDeg = isCurved ? CURVED_LEAN_DEG : STRAIGHT_LEAN_DEG;

  const taken: LabelBox[] = [];
  return edgeCrossings(grid, view).flatMap((crossing) => {
    const text = write(crossing);
    if (!text) return [];
    const line = typesetter.shape(text.replace(/\s*[\r\n\t]\s*/g, " "));
    const ink = inkBounds(line);
    const placement = options.rotateLabels
      ? alongLine(crossing, ink, spacing, leanDeg)
      : level(crossing, ink, spacing);
    const isUpright = options.rotateLabels ? crossing.axis === 0 : crossing.normal[0] === 0;
    const offset = transformPoint(
      rotation(options.rotateLabels ? view.rotationRad : 0),
      isUpright ? options.verticalXOffset * pointsPerUnit : 0,
      isUpright ? 0 : options.horizontalYOffset * pointsPerUnit,
    );
    const box = { ink, transform: chain(placement, translation(...offset)) };
    // Slanted lines cut corners and meet at the frame. Half a number, or two run together, is a wrong number.
    if (isCurved || isSlanted(crossing)) {
      const fits = contains(grown(frameOf(view), 0.5), transformBounds(placement, ink));
      if (!fits || taken.some((other) => reachesInto(box, other) && reachesInto(other, box))) return [];
      taken.push(box);
    }
    const marks = withHalo(line, options, options.haloRadius * pointsPerUnit);
    return [{ kind: "group", transform: box.transform, marks }];
  });
}

/** Two turned boxes overlap if this holds both ways. */
function reachesInto(box: LabelBox, other: LabelBox): boolean {
  return overlaps(transformBounds(chain(box.transform, inverse(other.transform)), box.ink), other.ink);
}

function isSlanted({ direction, normal }: EdgeCrossing): boolean {
  return direction[0] * normal[0] + direction[1] * normal[1] < 1 - 1e-7;
}

/** Centred on the line and never upside down, so it either begins or ends at the frame. */
function alongLine(
  { onPaper, direction, normal }: EdgeCrossing,
  ink: Bounds,
  { indentPt, dropPt }: Spacing,
  leanDeg: number,
): Matrix {
  const inwardRad = Math.atan2(direction[1], direction[0]);
  const beginsAtFrame = Math.cos(inwardRad - leanDeg * RADIANS_PER_DEGREE) > 0;
  // Rounded, so that text on an upright line is exactly upright.
  const quarterTurns = Number(((beginsAtFrame ? inwardRad : inwardRad + Math.PI) / (Math.PI / 2)).toFixed(5));
  const turned = chain(
    translation(beginsAtFrame ? indentPt : -widthOf(ink) - indentPt, dropPt),
    rotation((quarterTurns * Math.PI) / 2),
  );
  // On a slanted line a corner of the text would poke out of the frame, so it slides further in.
  const depthOf = ([x, y]: readonly [number, number]): number => x * normal[0] + y * normal[1];
  const leastDepthPt = Math.min(
    ...cornersOf(ink).map((corner) => depthOf(transformPoint(turned, ...corner))),
  );
  const slidePt = Math.max(0, -leastDepthPt) / depthOf(direction);
  return chain(turned, translation(onPaper[0] + slidePt * direction[0], onPaper[1] + slidePt * direction[1]));
}

function level(
  { onPaper: [x, y], normal: [rightward, downward] }: EdgeCrossing,
  ink: Bounds,
  { indentPt, dropPt }: Spacing,
): Matrix {
  if (downward === 0)
    return translation(x + (rightward > 0 ? indentPt : -widthOf(ink) - indentPt), y + dropPt);
  return translation(x - widthOf(ink) / 2, y + (downward > 0 ? indentPt + 2 * dropPt : -dropPt - indentPt));
}

function withHalo(line: TextLine, { labelColor, haloColor }: GridOptions, radiusPt: number): Mark[] {
  const text = textMarks(line, 0, 0, labelColor);
  if (radiusPt === 0) return text;
  const path = textOutline(...text);
  return [
    { kind: "path", path, stroke: { color: haloColor, widthPt: 2 * radiusPt, cap: "round", join: "round" } },
    ...text,
  ];
}
