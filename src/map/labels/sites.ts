// The parts of a feature that get a label, and how each looks for room.
import { boundsAround, contains } from "../../drawing/bounds.js";
import type { Point } from "../../drawing/matrix.js";
import { RADIANS_PER_DEGREE } from "../../units.js";
import type { TextLook } from "../styles/text-look.js";
import { polygonAnchor } from "../vector/anchors.js";
import type { Canvas } from "../vector/canvas.js";
import { clipLine, clipRing } from "../vector/clipping.js";
import type { Coordinates, Geometry } from "../vector/feature.js";
import { backToStart } from "../vector/rings.js";
import { Course } from "./course.js";
import { joinLines } from "./join-lines.js";
import type { LabelSetter } from "./label-text.js";
import { spotsOnLine, stationsPt, type LineLettering } from "./line-spots.js";
import { spotsAtPoint, spotsInPolygon } from "./point-spots.js";
import type { Spot } from "./spot.js";

/** A label to be placed once, at the first of these that has room. */
export type Site = () => Iterable<Spot>;

/** On the first point, else the largest polygon, else the longest line, of what is on the map. */
export function sitesOf(look: TextLook, geometry: Geometry, setter: LabelSetter, canvas: Canvas): Site[] {
  const { frame, pointsPerStyleUnit } = canvas;
  const { rules } = look;
  const chosen = <Part>(parts: Part[]): Part[] => (rules.labelAllGroup ? parts : parts.slice(0, 1));
  const sitesOn = <Part>(
    parts: Part[],
    sitesFor: (part: Part, lettering: LineLettering) => Site[],
  ): Site[] => {
    const lettering = parts.length > 0 && letteringOf(look, setter, canvas);
    return lettering && lettering.text.widthPt > 0
      ? chosen(parts).flatMap((part) => sitesFor(part, lettering))
      : [];
  };

  const points = geometry.points
    .map((point): Point => [point[0]!, point[1]!])
    .filter((point) => contains(frame, boundsAround(point, 0, 0)));
  if (points.length > 0) return sitesOn(points, (point, lettering) => [() => spotsAtPoint(lettering, point)]);

  const isAlongLines = look.lift !== undefined || rules.followLine;
  const polygons = (isAlongLines ? [] : geometry.polygons)
    .flatMap((rings) => {
      const anchor = polygonAnchor(rings.map((ring) => clipRing(ring, frame)));
      return anchor ? [{ ...anchor, rings }] : [];
    })
    .sort((a, b) => b.area - a.area);
  if (polygons.length > 0) {
    return sitesOn(polygons, ({ point, rings }, lettering) => [
      () => spotsInPolygon(lettering, point, rings, rules.goodnessOfFit),
    ]);
  }

  const lines = isAlongLines ? [...geometry.lines, ...geometry.polygons.flatMap(outlineOf)] : geometry.lines;
  const courses = joinLines(lines.flatMap((line) => clipLine(line, frame)))
    .map((line) => new Course(line))
    .filter(({ lengthPt }) => lengthPt > 0)
    .sort((a, b) => b.lengthPt - a.lengthPt);
  return sitesOn(courses, (course, lettering) =>
    stationsPt(course, lettering.text.widthPt, rules.repeat * pointsPerStyleUnit).map(
      (stationPt) => () => spotsOnLine(lettering, course, stationPt),
    ),
  );
}

function outlineOf([outer]: readonly Coordinates[]): Coordinates[] {
  return outer?.length ? [backToStart(outer)] : [];
}

function letteringOf(
  look: TextLook,
  setter: LabelSetter,
  { pointsPerStyleUnit, rotationRad }: Canvas,
): LineLettering {
  const { font, halo, position, lift, rules } = look;
  return {
    text: rules.followLine
      ? setter.set(look.text.replace(/[\r\n]+/g, " "), font, 0)
      : setter.set(look.text, font, rules.autoWrap * pointsPerStyleUnit),
    haloPt: (halo?.radius ?? 0) * pointsPerStyleUnit,
    anchor: position.anchor,
    offsetPt: [position.offset[0] * pointsPerStyleUnit, position.offset[1] * pointsPerStyleUnit],
    angleRad: position.rotationDeg * RADIANS_PER_DEGREE + rotationRad,
    reachPt: Math.max(rules.maxDisplacement, 0) * pointsPerStyleUnit,
    liftPt: lift === undefined ? undefined : lift * pointsPerStyleUnit,
    rules,
  };
}
