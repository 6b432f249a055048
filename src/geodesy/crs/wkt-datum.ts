// The datum of a system in WKT.
import { quote } from "../../quoting.js";
import { systemOnDatum } from "./catalogue.js";
import { checkedEllipsoid, helmertOf, isSameEllipsoid, unlistedDatum } from "./datums.js";
import { DefinitionFault, WGS84_DATUM, type Datum, type Definition } from "./definition.js";
import { RADIANS_PER_ARC_SECOND } from "./helmert.js";
import { parseCodeName, shippedOrNone, type CodeName } from "./names.js";
import { squeezed } from "./wkt-projection.js";
import { childOf, childrenOf, nameOf, neededChild, numberAt, unitOf, type WktNode } from "./wkt-tree.js";

const HELMERT_PARAMETERS = [
  ...["xaxistranslation", "yaxistranslation", "zaxistranslation"],
  ...["xaxisrotation", "yaxisrotation", "zaxisrotation", "scaledifference"],
];

export function codeNameOf(node: WktNode): CodeName | undefined {
  const names = childrenOf(node, "AUTHORITY", "ID").map(({ values }) =>
    parseCodeName(values.slice(0, 2).join(":")),
  );
  return names.find((name) => name !== undefined);
}

/** The shipped system whose code the node bears. */
export function listedAs(node: WktNode): Definition | undefined {
  const name = codeNameOf(node);
  return name && shippedOrNone(name);
}

/** A shift in the WKT is used. Without one, the datum is looked up by code, or by name as Esri's WKT needs. */
export function wktDatum(geographic: WktNode, transformation?: WktNode): Datum {
  const node = neededChild(geographic, "DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE");
  const shape = neededChild(node, "ELLIPSOID", "SPHEROID");
  const inverseFlattening = numberAt(shape, 2);
  const ellipsoid = checkedEllipsoid(
    numberAt(shape, 1) * (unitOf(shape) ?? 1),
    inverseFlattening && 1 / inverseFlattening,
  );
  const grids = childOf(node, "EXTENSION")?.values[1];
  if (grids !== undefined && grids !== "@null") throw gridFault(grids);

  const values = transformation
    ? helmertValues(transformation)
    : childOf(node, "TOWGS84")?.values.map(Number);
  const shift = values && helmertOf(values, ellipsoid);
  const listed = (listedAs(geographic) ?? systemOnDatum(nameOf(node)))?.datum;
  if (!listed || !isSameEllipsoid(listed.ellipsoid, ellipsoid))
    return unlistedDatum(ellipsoid, shift, nameOf(node));
  if (!shift) return listed;
  return listed.identity === WGS84_DATUM.identity ? unlistedDatum(ellipsoid, shift) : { ...listed, shift };
}

function gridFault(name: string): DefinitionFault {
  return new DefinitionFault(
    `it names the grid ${quote(name)}`,
    "Define the system by a PROJ string with +nadgrids, under projections in config.yaml",
  );
}

/** A BOUNDCRS states metres, arc seconds and a scale factor, unless it gives units. */
function helmertValues(transformation: WktNode): number[] {
  const file = childOf(transformation, "PARAMETERFILE");
  if (file) throw gridFault(file.values[1] ?? "");
  const method = nameOf(neededChild(transformation, "METHOD"));
  if (!/^(geocentrictranslations|positionvector|coordinateframe)/.test(squeezed(method)))
    throw new DefinitionFault(
      `the datum shift ${quote(method)} is not supported`,
      "Give a Helmert transformation",
    );
  const turn = squeezed(method).startsWith("coordinateframe") ? -1 : 1;
  const parameters = childrenOf(transformation, "PARAMETER");
  return HELMERT_PARAMETERS.map((name) => {
    const node = parameters.find((candidate) => squeezed(nameOf(candidate)) === name);
    if (!node) return name.endsWith("translation") ? NaN : 0;
    const [value, unit] = [numberAt(node, 1), unitOf(node)];
    if (name.endsWith("translation")) return value * (unit ?? 1);
    if (name.endsWith("rotation"))
      return turn * value * (unit === undefined ? 1 : unit / RADIANS_PER_ARC_SECOND);
    return 1e6 * (unit === undefined ? value - 1 : value * unit);
  });
}
