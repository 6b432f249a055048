// Reads WKT 1, Esri's WKT and WKT 2.
import { RADIANS_PER_DEGREE } from "../../units.js";
import { assemble } from "./assemble.js";
import { checkedEllipsoid, isSameEllipsoid, unlistedDatum } from "./datums.js";
import {
  axesOf,
  DefinitionFault,
  isNorthFirst,
  withAxisOrder,
  type Axes,
  type Definition,
} from "./definition.js";
import { WEB_MERCATOR_NUMBERS } from "./names.js";
import { readProjString } from "./proj-string.js";
import { codeNameOf, listedAs, wktDatum } from "./wkt-datum.js";
import { squeezed, wktProjection, type WktParameter } from "./wkt-projection.js";
import {
  childOf,
  childrenOf,
  nameOf,
  neededChild,
  numberAt,
  parseWkt,
  unitOf,
  type WktNode,
} from "./wkt-tree.js";

const GEOGRAPHIC = [
  "GEOGCS",
  "GEOGCRS",
  "GEOGRAPHICCRS",
  "GEODCRS",
  "GEODETICCRS",
  "BASEGEOGCRS",
  "BASEGEODCRS",
];
const PROJECTED = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
/** Their WKT 1 describes an ellipsoidal Mercator, which is not what anyone means by it. */
const WEB_MERCATOR_TITLE =
  /pseudomercator|webmercator|googlemercator|googlemapsglobalmercator|popularvisuali/;
/** WKT this near to the system whose code it bears is that system, with its numbers rounded. */
const SAME_PLACE_M = 0.5;

export function readWkt(text: string): Definition {
  return systemIn(parseWkt(text));
}

function systemIn(node: WktNode, transformation?: WktNode): Definition {
  if (node.keyword === "COMPD_CS" || node.keyword === "COMPOUNDCRS")
    return systemIn(neededChild(node, ...PROJECTED, ...GEOGRAPHIC, "BOUNDCRS"), transformation);
  if (node.keyword === "BOUNDCRS") {
    const target = systemIn(neededChild(neededChild(node, "TARGETCRS"), ...GEOGRAPHIC));
    if (target.datum.shift.kind !== "none")
      throw new DefinitionFault("it is bound to another datum than WGS 84", "Bind it to WGS 84");
    const source = neededChild(neededChild(node, "SOURCECRS"), ...PROJECTED, ...GEOGRAPHIC, "COMPOUNDCRS");
    return systemIn(source, neededChild(node, "ABRIDGEDTRANSFORMATION"));
  }
  const isEllipsoidal = /^ellipsoidal$/i.test(childOf(node, "CS")?.values[0] ?? "ellipsoidal");
  if (GEOGRAPHIC.includes(node.keyword) && isEllipsoidal && !childOf(node, "DERIVINGCONVERSION"))
    return withListing(geographicSystem(node, transformation), node);
  if (PROJECTED.includes(node.keyword)) return withListing(projectedSystem(node, transformation), node);
  throw new DefinitionFault(
    `this ${node.keyword} is neither projected nor longitude and latitude`,
    "Give a system that is",
  );
}

function geographicSystem(node: WktNode, transformation?: WktNode): Definition {
  const unitSize = inDegrees(unitOf(node) ?? unitOf(childOf(node, "AXIS")) ?? RADIANS_PER_DEGREE);
  const meridian = childOf(node, "PRIMEM", "PRIMEMERIDIAN");
  const ownUnit = unitOf(meridian);
  // GDAL and Esri write the meridian in degrees, whatever the system's unit. GeoTools writes Paris in grads.
  const isInSystemUnit =
    node.keyword !== "GEOGCS" || (meridian && Math.abs(numberAt(meridian, 1) - 2.5969213) < 1e-6);
  const meridianUnit = ownUnit === undefined ? (isInSystemUnit ? unitSize : 1) : inDegrees(ownUnit);
  return {
    name: nameOf(node),
    datum: wktDatum(node, transformation),
    primeMeridianDeg: meridian ? numberAt(meridian, 1) * meridianUnit : 0,
    unitSize,
    axes: statedAxes(node) ?? "en",
  };
}

function projectedSystem(node: WktNode, transformation?: WktNode): Definition {
  const base = geographicSystem(neededChild(node, ...GEOGRAPHIC), transformation);
  const name = nameOf(node);
  const conversion = childOf(node, "CONVERSION") ?? node;
  const method = nameOf(neededChild(conversion, "PROJECTION", "METHOD"));

  // GDAL adds a PROJ string where WKT 1 cannot say it all.
  const [extensionKind, extension] = childOf(node, "EXTENSION")?.values ?? [];
  if (extensionKind === "PROJ4" && extension) {
    const stated = readProjString(extension);
    const isOnBase = isSameEllipsoid(stated.datum.ellipsoid, base.datum.ellipsoid);
    return {
      ...stated,
      name,
      datum: isOnBase ? base.datum : stated.datum,
      axes: statedAxes(node) ?? stated.axes,
    };
  }

  const unitSize = unitOf(node) ?? unitOf(childOf(node, "AXIS"));
  if (unitSize === undefined)
    throw new DefinitionFault(`its ${node.keyword} has no UNIT`, "Give the whole WKT");
  const parameters = childrenOf(conversion, "PARAMETER").map((parameter): WktParameter => ({
    name: nameOf(parameter),
    valueAs(quantity) {
      const [value, unit] = [numberAt(parameter, 1), unitOf(parameter)];
      if (quantity === "angle") return value * (unit === undefined ? base.unitSize : inDegrees(unit));
      return value * (unit ?? (quantity === "length" ? unitSize : 1));
    },
  }));
  const isWebMercator =
    squeezed(method).startsWith("mercator") &&
    (WEB_MERCATOR_TITLE.test(squeezed(name)) || WEB_MERCATOR_NUMBERS.has(codeNameOf(node)?.number ?? 0));
  const read = wktProjection(isWebMercator ? "Popular Visualisation Pseudo Mercator" : method, parameters);

  const { ellipsoid } = base.datum;
  const [majorM = ellipsoid.equatorialRadiusM, minorM = majorM * (1 - ellipsoid.flattening)] = read.semiAxesM;
  const own = checkedEllipsoid(majorM, 1 - minorM / majorM);
  if (read.needsSphere && own.flattening > 0)
    throw new DefinitionFault("it has a spherical method on an ellipsoid", "State the sphere that is meant");
  const datum = isSameEllipsoid(own, ellipsoid)
    ? base.datum
    : unlistedDatum(own, base.datum.shift.kind === "none" ? base.datum.shift : undefined);
  // WKT 1 has no words for polar axes, so EPSG's name for such a system says their order.
  const axes = statedAxes(node) ?? (name.endsWith("(N,E)") ? "ne" : read.axes);
  return { ...base, name, datum, unitSize, projection: read.projection, axes };
}

/** WKT rounds the degree to 15 digits or fewer. */
function inDegrees(unitRad: number): number {
  const degrees = unitRad / RADIANS_PER_DEGREE;
  return [1, 0.9].find((exact) => Math.abs(degrees - exact) < 1e-7) ?? degrees;
}

function statedAxes(node: WktNode): Axes | undefined {
  const [first, second] = childrenOf(node, "AXIS");
  if (!first || !second) return undefined;
  return axesOf([first.values[1] ?? "", nameOf(first)], second.values[1] ?? "");
}

/** WKT that was edited often keeps its old code, so a code counts only if the numbers bear it out. */
function withListing(stated: Definition, node: WktNode): Definition {
  const listed = listedAs(node);
  if (!listed?.areaOfUse || !listed.projection !== !stated.projection) return stated;
  const [west, south, east, north] = listed.areaOfUse;
  const corners = Float64Array.of(west, south, east, north).map((edge, index) => {
    const opposite = [east, north, west, south][index]!;
    return index % 2 === 0 && west > east ? edge : 0.8 * edge + 0.2 * opposite;
  });
  // WKT with no axes is east first, but GDAL also leaves them out for degrees, round a pole and when they are turned.
  const isTurned = `${listed.axes}${stated.axes}`.includes("w");
  const isOrderOfCode =
    !statedAxes(node) && (isTurned || !listed.projection || listed.projection.method === "stere");
  const asListed = isOrderOfCode ? listed : withAxisOrder(listed, isNorthFirst(stated.axes));
  const ours = assemble(isOrderOfCode ? { ...stated, axes: listed.axes } : stated, "");
  const theirs = assemble(listed, "");
  const expected = theirs.datum!.fromDegrees(corners);
  const isSame =
    isSameEllipsoid(stated.datum.ellipsoid, listed.datum.ellipsoid) &&
    ours
      .datum!.fromDegrees(corners)
      .every((value, index) => Math.abs(value - expected[index]!) * theirs.metresPerUnit < SAME_PLACE_M);
  if (!isSame) return stated;
  return listed.datum.shift.kind === "unknown"
    ? { ...asListed, datum: { ...listed.datum, shift: stated.datum.shift } }
    : asListed;
}
