// Makes a Crs of a definition.
import type { Crs, Ellipsoid } from "../crs.js";
import {
  DefinitionFault,
  isNorthFirst,
  NOMINAL_METRES_PER_DEGREE,
  WGS84,
  wrappedDeg,
  type Datum,
  type Definition,
  type Step,
  type TwoWays,
} from "./definition.js";
import { helmertShift } from "./helmert.js";
import { centreDegOf } from "./methods.js";
import { gridShift } from "./ntv2.js";
import { projector } from "./projector.js";

export function assemble(definition: Definition, code: string): Crs {
  const { datum, projection, unitSize, axes, codeAxes, primeMeridianDeg } = definition;
  const isTurnedHalfRound = axes.includes("w");
  if (isTurnedHalfRound && !projection)
    throw new DefinitionFault("its longitudes grow westward", "Use axes that point east and north");
  const signedUnit = isTurnedHalfRound ? -unitSize : unitSize;
  const flat = projection && projector(projection, datum.ellipsoid);
  const shift = shiftOf(datum);

  const scale = signedUnit === 1 ? undefined : scaling(signedUnit);
  const meridian = primeMeridianDeg === 0 ? undefined : eastward(primeMeridianDeg);
  const toDatum = [scale?.forward, flat?.inverse, meridian?.forward];
  const fromDatum = [meridian?.inverse, flat?.forward, scale?.inverse];
  const wrap = flat && wrapLongitudes;
  const worldWidth = flat ? flat.worldWidthM : 360;

  const crs: Crs = {
    code,
    definition,
    name: definition.name,
    areaOfUse: definition.areaOfUse,
    kind: projection ? "projected" : "degrees",
    isNorthFirst: isNorthFirst(axes),
    isCodeNorthFirst: codeAxes && isNorthFirst(codeAxes),
    isTurnedHalfRound,
    metresPerUnit: projection ? unitSize : unitSize * NOMINAL_METRES_PER_DEGREE,
    ellipsoid: datum.ellipsoid,
    identity: identityOf(definition, signedUnit),
    centralLongitudeDeg: wrappedDeg((projection ? centreDegOf(projection) : 0) + primeMeridianDeg),
    worldWidth: worldWidth && worldWidth / unitSize,
    datum: {
      name: datum.name,
      identity: datum.identity,
      isShiftKnown: datum.shift.kind !== "unknown",
      accuracyM: datum.shift.accuracyM,
      toDegrees: chain(...toDatum, wrap),
      fromDegrees: chain(...fromDatum),
    },
    geographic: () => (projection || scale || meridian ? geographicOn(datum) : crs),
    toLonLat: chain(...toDatum, shift?.forward, wrap),
    fromLonLat: chain(shift?.inverse, ...fromDatum),
  };
  return crs;
}

/** Mercator on the sphere of WGS 84's equator, with latitudes that are taken as they are. */
export function isWebMercator({ projection, datum, unitSize, axes, primeMeridianDeg }: Definition): boolean {
  const { equatorialRadiusM, flattening } = datum.ellipsoid;
  const isOnSphere = projection?.method === "webmerc" || (projection?.method === "merc" && flattening === 0);
  const { shift } = datum;
  return (
    isOnSphere &&
    Object.keys(projection.parameters).length === 0 &&
    equatorialRadiusM === WGS84.equatorialRadiusM &&
    shift.kind !== "grids" &&
    (shift.kind !== "helmert" || shift.parameters.every((value) => value === 0)) &&
    unitSize === 1 &&
    primeMeridianDeg === 0 &&
    axes === "en"
  );
}

/** GRS 80 is a tenth of a millimetre from it. */
export function isLikeWgs84({ equatorialRadiusM, flattening }: Ellipsoid): boolean {
  return equatorialRadiusM === WGS84.equatorialRadiusM && Math.abs(flattening - WGS84.flattening) < 1e-10;
}

function geographicOn(datum: Datum): Crs {
  const { ellipsoid, shift, geographic } = datum;
  const words = [`+proj=longlat +a=${ellipsoid.equatorialRadiusM} +f=${ellipsoid.flattening}`];
  if (shift.kind === "helmert") words.push(`+towgs84=${shift.parameters.join(",")}`);
  const axes = geographic?.isNorthFirst ? "ne" : "en";
  return assemble({ datum, primeMeridianDeg: 0, unitSize: 1, axes }, geographic?.code ?? words.join(" "));
}

function shiftOf({ shift, ellipsoid }: Datum): TwoWays | undefined {
  if (shift.kind === "helmert") return helmertShift(ellipsoid, shift.parameters);
  return shift.kind === "grids" ? gridShift(shift.grids, shift.isNoneOutside) : undefined;
}

function identityOf({ datum, projection, primeMeridianDeg }: Definition, signedUnit: number): string {
  const { shift, ellipsoid } = datum;
  const isWgs84 = shift.kind === "none" && isLikeWgs84(ellipsoid);
  if (isWgs84 && !projection && signedUnit === 1 && primeMeridianDeg === 0) return "degrees";
  const grids = shift.kind === "grids" ? shift.grids.map(({ serial }) => serial) : [];
  // Spellings differ in their last digits.
  return JSON.stringify(
    [isWgs84 ? "WGS 84" : datum.identity, grids, primeMeridianDeg, signedUnit, projection],
    (_, value: unknown) => (typeof value === "number" ? Number(value.toPrecision(12)) : value),
  );
}

function chain(...optionalSteps: (Step | undefined)[]): (points: Float64Array) => Float64Array {
  const steps = optionalSteps.filter((step) => step !== undefined);
  return (points) => {
    const changed = steps.length > 0 ? points.slice() : points;
    for (const step of steps) step(changed);
    return changed;
  };
}

function scaling(factor: number): TwoWays {
  return {
    forward(points) {
      for (let index = 0; index < points.length; index++) points[index]! *= factor;
    },
    inverse(points) {
      for (let index = 0; index < points.length; index++) points[index]! /= factor;
    },
  };
}

function eastward(offsetDeg: number): TwoWays {
  const by =
    (degrees: number): Step =>
    (points) => {
      for (let index = 0; index < points.length; index += 2) points[index]! += degrees;
    };
  return { forward: by(offsetDeg), inverse: by(-offsetDeg) };
}

function wrapLongitudes(points: Float64Array): void {
  for (let index = 0; index < points.length; index += 2) points[index] = wrappedDeg(points[index]!);
}
