import { boundsAt } from "../../drawing/bounds.js";
import type { Mark, Stroke } from "../../drawing/marks.js";
import { PathBuilder, rectanglePath } from "../../drawing/path.js";
import type { ScalebarOptions } from "./scalebar-options.js";

export interface Bar {
  readonly intervalPt: number;
  readonly partsPerInterval: number;
  readonly thicknessPt: number;
  readonly lineWidthPt: number;
}

/** A level bar from the origin to the right. Lengths along it are never rounded: they are the scale. */
export function barMarks(
  { intervalPt, partsPerInterval, thicknessPt, lineWidthPt }: Bar,
  options: ScalebarOptions,
): Mark[] {
  const { type, intervals, color, barBgColor } = options;
  const stroke: Stroke = { color, widthPt: lineWidthPt, cap: "square" };
  const partPt = intervalPt / partsPerInterval;
  const parts = intervals * partsPerInterval;
  const lines = new PathBuilder();
  if (type === "line") {
    lines.polyline([0, 0, intervals * intervalPt, 0]);
    for (let part = 0; part <= parts; part++) {
      lines.polyline([
        part * partPt,
        0,
        part * partPt,
        part % partsPerInterval === 0 ? thicknessPt : thicknessPt / 2,
      ]);
    }
    return [{ kind: "path", path: lines, stroke }];
  }

  const segments = Array.from({ length: parts }, (_, part): Mark => {
    const path = rectanglePath(boundsAt(part * partPt, 0, partPt, thicknessPt));
    return { kind: "path", path, fill: part % 2 === 0 ? barBgColor : color };
  });
  lines.append(rectanglePath(boundsAt(0, 0, intervals * intervalPt, thicknessPt)));
  for (let tick = 0; type === "bar_sub" && tick <= intervals; tick++) {
    lines.polyline([
      tick * intervalPt,
      thicknessPt,
      tick * intervalPt,
      thicknessPt + Math.round(1.5 * lineWidthPt),
    ]);
  }
  return [...segments, { kind: "path", path: lines, stroke }];
}
