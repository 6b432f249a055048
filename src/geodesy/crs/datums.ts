// Datums that a definition spells out, as against naming one.
import type { Ellipsoid } from "../crs.js";
import { isLikeWgs84 } from "./assemble.js";
import { DefinitionFault, WGS84_DATUM, type Datum, type Shift } from "./definition.js";
import type { HelmertParameters } from "./helmert.js";

export function checkedEllipsoid(equatorialRadiusM: number, flattening: number): Ellipsoid {
  if (equatorialRadiusM > 0 && equatorialRadiusM < 1e10 && flattening >= 0 && flattening < 0.1)
    return { equatorialRadiusM, flattening };
  throw new DefinitionFault(
    `there is no ellipsoid of radius ${equatorialRadiusM} m and flattening ${flattening}`,
    "Give a radius above 0, and a flattening from 0 to 0.1",
  );
}

export function isSameEllipsoid(a: Ellipsoid, b: Ellipsoid): boolean {
  return (
    Math.abs(a.equatorialRadiusM - b.equatorialRadiusM) < 0.01 && Math.abs(a.flattening - b.flattening) < 2e-9
  );
}

export function helmertOf(values: readonly number[], ellipsoid: Ellipsoid): Shift {
  if ((values.length !== 3 && values.length !== 7) || !values.every(Number.isFinite))
    throw new DefinitionFault("its shift to WGS 84 cannot be read", "Give 3 or 7 numbers, parted by commas");
  if (values.every((value) => value === 0) && isLikeWgs84(ellipsoid)) return { kind: "none" };
  const [x = 0, y = 0, z = 0, rx = 0, ry = 0, rz = 0, ppm = 0] = values;
  return { kind: "helmert", parameters: [x, y, z, rx, ry, rz, ppm] satisfies HelmertParameters };
}

/** With no shift given, the ellipsoids of satellite positioning stand for WGS 84, and any other is unknown. */
export function unlistedDatum(ellipsoid: Ellipsoid, given?: Shift, name?: string): Datum {
  const shift = given ?? { kind: isLikeWgs84(ellipsoid) ? "none" : "unknown" };
  if (shift.kind === "none" && isLikeWgs84(ellipsoid)) return { ...WGS84_DATUM, ellipsoid, shift };
  const way =
    shift.kind === "helmert"
      ? shift.parameters
      : shift.kind === "grids"
        ? shift.grids.map(({ serial }) => serial)
        : name;
  return {
    name: name ?? `an unnamed datum of radius ${ellipsoid.equatorialRadiusM} m`,
    identity: JSON.stringify([
      ellipsoid.equatorialRadiusM.toFixed(2),
      ellipsoid.flattening.toFixed(9),
      shift.kind,
      way,
    ]),
    ellipsoid,
    shift,
  };
}
