// The GML geometry that a spatial filter compares with.
import { LON_LAT, type Crs } from "../../../geodesy/crs.js";
import { provenanceOf } from "../../../schema-reading.js";
import type { XmlElement } from "../../../xml.js";
import { GmlDocument } from "../../gml/gml-document.js";
import { addGeometry } from "../../gml/gml-geometry.js";
import { isWrittenNorthFirst } from "../../layers/layer.js";
import { partsOf, type Geometry } from "../../vector/feature.js";
import { GeometryBuilder } from "../../vector/geometry-builder.js";
import { geometryIn } from "../../vector/reshaping.js";
import { constant, type Expression } from "../expression.js";
import type { StyleContext } from "../style-context.js";
import { readingAt } from "./document.js";

/** Without an srsName it is in the features' own system. */
export function readGmlLiteral(root: XmlElement, context: StyleContext): Expression {
  const document = new GmlDocument(context.findCrs, (element) => provenanceOf(readingAt(element, context)));
  const geometryFor = (crs: Crs): Geometry => {
    const builder = new GeometryBuilder((problem, fix) => document.errorAt(root, problem, fix));
    addGeometry(
      builder,
      root,
      { crs, isNorthFirst: isWrittenNorthFirst(crs, context), dimension: 2 },
      document,
    );
    return geometryIn(crs, builder.take(crs));
  };
  // Any system will do to find its faults before there is a feature.
  if (partsOf(geometryFor(LON_LAT)).length === 0)
    throw document.errorAt(root, `<${root.name}> has no coordinates`, "Give pairs of numbers");
  return constant(({ crs }) => geometryFor(crs));
}
