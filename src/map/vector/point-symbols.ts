import {
  boundsAround,
  boundsOfCoordinates,
  cornersOf,
  grown,
  transformBounds,
  type Bounds,
} from "../../drawing/bounds.js";
import { strokeReachPt } from "../../drawing/mark-bounds.js";
import { BLACK, faded, placed, rgb, type Drawing, type Mark, type Stroke } from "../../drawing/marks.js";
import { chain, rotation, scaling, translation, type Matrix } from "../../drawing/matrix.js";
import { transformPath } from "../../drawing/path.js";
import { RADIANS_PER_DEGREE } from "../../units.js";
import { SHAPES_BY_NAME } from "../styles/shapes.js";
import type { Icon, PointLook } from "../styles/style.js";
import { strokeOnPaper, type Canvas } from "./canvas.js";

const UNSIZED_SHAPE_PX = 16;
const UNSIZED_LOST_ICON_PX = 6;
const LOST_ICON = {
  shape: SHAPES_BY_NAME.get("square")!,
  fill: rgb(0x808080),
  stroke: { color: BLACK, widthPt: 1 },
};

/** A point look made ready for paper, to be put down any number of times. */
export interface Stamp {
  readonly widthPt: number;
  readonly heightPt: number;
  /** How far it paints from its spot, however it is turned. */
  readonly reachPt: number;
  /** Undefined for an icon. */
  readonly stroke?: Stroke;
  /** `turnRad` is clockwise, and comes on top of the look's own rotation. */
  at(xPt: number, yPt: number, turnRad: number): Mark;
}

export function stampOf(given: PointLook, icons: ReadonlyMap<Icon, Drawing>, canvas: Canvas): Stamp {
  const { pointsPerStyleUnit, pointsPerPixel, opacity } = canvas;
  const icon = given.icon && icons.get(given.icon);
  const isLost = given.icon && !icon && !given.icon.hasStandIn;
  const look = isLost ? { ...given, ...LOST_ICON } : given;
  const ownHeightPx = icon?.heightPt ?? (isLost ? UNSIZED_LOST_ICON_PX : UNSIZED_SHAPE_PX);
  const heightPt = look.size === undefined ? ownHeightPx * pointsPerPixel : look.size * pointsPerStyleUnit;
  const widthPt = icon ? (heightPt * icon.widthPt) / icon.heightPt : heightPt;
  const [anchorX, anchorY] = look.anchor ?? [0.5, 0.5];
  const placement = chain(
    translation((0.5 - anchorX) * widthPt, (anchorY - 0.5) * heightPt),
    rotation(look.rotationDeg * RADIANS_PER_DEGREE),
    translation(look.offset[0] * pointsPerStyleUnit, look.offset[1] * pointsPerStyleUnit),
  );

  if (icon) {
    const box = boundsAround([0, 0], widthPt, heightPt);
    const [marks, iconOpacity] = [[placed(icon, box)], opacity * (look.icon?.opacity ?? 1)];
    return {
      widthPt,
      heightPt,
      reachPt: radiusOf(transformBounds(placement, box)),
      at: (xPt, yPt, turnRad) => ({
        kind: "group",
        transform: chain(placement, turnedTo(xPt, yPt, turnRad)),
        marks,
        opacity: iconOpacity,
      }),
    };
  }
  const path = transformPath(chain(scaling(heightPt), placement), look.shape);
  const [fill, stroke] = [faded(look.fill, opacity), strokeOnPaper(look.stroke, canvas, 0)];
  return {
    widthPt,
    heightPt,
    reachPt: radiusOf(grown(boundsOfCoordinates([0, 0, ...path.coordinates]), strokeReachPt(stroke))),
    stroke,
    at: (xPt, yPt, turnRad) => ({
      kind: "path",
      path: transformPath(turnedTo(xPt, yPt, turnRad), path),
      fill,
      stroke,
    }),
  };
}

export function showsAt(
  { reachPt }: Stamp,
  xPt: number,
  yPt: number,
  { minX, minY, maxX, maxY }: Bounds,
): boolean {
  return xPt > minX - reachPt && xPt < maxX + reachPt && yPt > minY - reachPt && yPt < maxY + reachPt;
}

function turnedTo(xPt: number, yPt: number, turnRad: number): Matrix {
  return turnRad === 0 ? translation(xPt, yPt) : chain(rotation(turnRad), translation(xPt, yPt));
}

function radiusOf(bounds: Bounds): number {
  return Math.max(...cornersOf(bounds).map(([x, y]) => Math.hypot(x, y)));
}
