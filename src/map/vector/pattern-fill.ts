// Hatches and graphic fills, as marks clipped to the area. Their lattice starts at the frame's corner, so the
// patterns of neighbouring polygons line up.
import {
  boundsOfCoordinates,
  grown,
  intersection,
  isEmpty,
  transformBounds,
  type Bounds,
} from "../../drawing/bounds.js";
import { strokeReachPt } from "../../drawing/mark-bounds.js";
import type { Mark, Stroke } from "../../drawing/marks.js";
import { chain, inverse, rotation, translation } from "../../drawing/matrix.js";
import { PathBuilder, transformPath, type Path } from "../../drawing/path.js";
import { RADIANS_PER_DEGREE } from "../../units.js";
import { HATCH_ANGLES_DEG } from "../styles/shapes.js";
import type { Pattern } from "../styles/style.js";
import type { Canvas } from "./canvas.js";
import type { Stamp } from "./point-symbols.js";
import type { RepeatBudget } from "./repeat-budget.js";

export function patternFill(
  area: Path,
  { symbol, gap }: Pattern,
  stamp: Stamp,
  canvas: Canvas,
  budget: RepeatBudget,
): Mark | undefined {
  const box = intersection(boundsOfCoordinates(area.coordinates), canvas.frame);
  const stepX = stamp.widthPt + gap[0] * canvas.pointsPerStyleUnit;
  const stepY = stamp.heightPt + gap[1] * canvas.pointsPerStyleUnit;
  if (isEmpty(box) || stamp.heightPt === 0) return undefined;
  const anglesDeg = gap[0] === 0 && gap[1] === 0 ? HATCH_ANGLES_DEG.get(symbol.shape) : undefined;
  const { stroke } = stamp;
  const marks: Mark[] =
    anglesDeg && stroke
      ? [hatch(box, anglesDeg, symbol.rotationDeg, stepY, stroke, budget)]
      : tiles(box, stamp, stepX, stepY, budget);
  return { kind: "group", clip: { path: area, rule: "evenodd" }, marks };
}

/** Long lines, where tiles would show their joints. The symbol's rotation turns the whole hatch. */
function hatch(
  box: Bounds,
  anglesDeg: readonly number[],
  rotationDeg: number,
  tilePt: number,
  stroke: Stroke,
  budget: RepeatBudget,
): Mark {
  const path = new PathBuilder();
  const dashPeriodPt = 2 * (stroke.dashesPt ?? []).reduce((sum, lengthPt) => sum + lengthPt, 0);
  for (const angleDeg of anglesDeg) {
    const spacingPt = angleDeg % 90 === 0 ? tilePt : tilePt / Math.SQRT2;
    const toPaper = chain(
      rotation((angleDeg + rotationDeg) * RADIANS_PER_DEGREE),
      translation(tilePt / 2, tilePt / 2),
    );
    const { minX, minY, maxX, maxY } = grown(transformBounds(inverse(toPaper), box), strokeReachPt(stroke));
    const startX = dashPeriodPt ? Math.floor(minX / dashPeriodPt) * dashPeriodPt : minX;
    budget.spend((maxY - minY) / spacingPt);
    const lines = new PathBuilder();
    for (let row = Math.ceil(minY / spacingPt); row * spacingPt <= maxY; row++)
      lines.moveTo(startX, row * spacingPt).lineTo(maxX, row * spacingPt);
    path.append(transformPath(toPaper, lines));
  }
  return { kind: "path", path, stroke };
}

function tiles(box: Bounds, stamp: Stamp, stepX: number, stepY: number, budget: RepeatBudget): Mark[] {
  const { minX, minY, maxX, maxY } = grown(box, stamp.reachPt);
  budget.spend(stepX > 0 && stepY > 0 ? ((maxX - minX) / stepX) * ((maxY - minY) / stepY) : Infinity, stamp);
  const marks: Mark[] = [];
  for (let row = Math.ceil(minY / stepY - 0.5) + 0.5; row * stepY <= maxY; row++) {
    for (let column = Math.ceil(minX / stepX - 0.5) + 0.5; column * stepX <= maxX; column++)
      marks.push(stamp.at(column * stepX, row * stepY, 0));
  }
  return marks;
}
