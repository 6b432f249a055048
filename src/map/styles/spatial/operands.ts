// Expressions that stand for a geometry.
import type { Bounds } from "../../../drawing/bounds.js";
import { provenanceOf } from "../../../schema-reading.js";
import { mapCoordinates, type Feature, type Geometry } from "../../vector/feature.js";
import { geometryIn } from "../../vector/reshaping.js";
import { boxRing } from "../../vector/rings.js";
import { constant, isGeometry, type Expression } from "../expression.js";
import type { StyleContext } from "../style-context.js";
import { parseWkt } from "./wkt.js";

/** A feature has one geometry, so any name that is not one of its properties means that. Text is read as WKT. */
export function geometryOperand(operand: Expression): (feature: Feature) => Geometry | null {
  const read = (feature: Feature): Geometry | null => {
    const value = operand(feature);
    if (isGeometry(value)) return value;
    if (typeof value === "string") return parseWkt(value) ?? null;
    return operand.propertyName !== undefined && value === null && feature.geometryType
      ? feature.geometry
      : null;
  };
  return operand.isConstant ? (constant(read) as typeof read) : read;
}

/** Written as the request writes coordinates, in the features' own system unless `crsName` gives another. */
export function geometryLiteral(written: Geometry, context: StyleContext, crsName?: string): Expression {
  const named = crsName === undefined ? undefined : context.findCrs(crsName, provenanceOf(context.reading));
  return constant((feature) => {
    const crs = named ?? feature.crs;
    const geometry =
      crs.isNorthFirst && !context.longitudeFirst
        ? mapCoordinates(written, (part) => Array.from(part, (_, index) => part[index ^ 1]!))
        : written;
    return named ? geometryIn(feature.crs, { geometry, crs }) : geometry;
  });
}

export function boxGeometry(bounds: Bounds): Geometry {
  return { points: [], lines: [], polygons: [[boxRing(bounds)]] };
}
