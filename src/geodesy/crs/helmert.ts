// The seven-parameter datum shift. proj4 has one too, but only between two whole systems and point by point.
import { RADIANS_PER_DEGREE } from "../../units.js";
import type { Ellipsoid } from "../crs.js";
import { WGS84, wrappedDeg, type Step, type TwoWays } from "./definition.js";

/** As in +towgs84: metres, arc seconds in the position vector convention, and parts per million. */
export type HelmertParameters = readonly [
  x: number,
  y: number,
  z: number,
  rx: number,
  ry: number,
  rz: number,
  ppm: number,
];

export const RADIANS_PER_ARC_SECOND = RADIANS_PER_DEGREE / 3600;

/** Forward is from degrees on the ellipsoid to WGS 84. */
export function helmertShift(ellipsoid: Ellipsoid, parameters: HelmertParameters): TwoWays {
  return {
    forward: shiftStep(ellipsoid, WGS84, parameters),
    inverse: shiftStep(WGS84, ellipsoid, reversed(parameters)),
  };
}

export function reversed([x, y, z, rx, ry, rz, ppm]: HelmertParameters): HelmertParameters {
  const turnBack = [-rx, -ry, -rz, 1e6 / (1 + ppm / 1e6) - 1e6] as const;
  return [...shifted([0, 0, 0, ...turnBack], -x, -y, -z), ...turnBack];
}

/** A geocentric position, after the shift. */
export function shifted(shift: HelmertParameters, x: number, y: number, z: number): [number, number, number] {
  const rx = shift[3] * RADIANS_PER_ARC_SECOND;
  const ry = shift[4] * RADIANS_PER_ARC_SECOND;
  const rz = shift[5] * RADIANS_PER_ARC_SECOND;
  const scale = 1 + shift[6] / 1e6;
  return [
    shift[0] + scale * (x - rz * y + ry * z),
    shift[1] + scale * (rz * x + y - rx * z),
    shift[2] + scale * (rx * y - ry * x + z),
  ];
}

function shiftStep(from: Ellipsoid, to: Ellipsoid, parameters: HelmertParameters): Step {
  const fromSquashSquared = (1 - from.flattening) ** 2;
  const squash = 1 - to.flattening;
  const evoluteM = to.equatorialRadiusM * (1 - squash ** 2);
  return (points) => {
    for (let index = 0; index < points.length; index += 2) {
      const longitudeDeg = points[index]!;
      const longitudeRad = longitudeDeg * RADIANS_PER_DEGREE;
      const latitudeRad = Math.abs(points[index + 1]!) <= 90 ? points[index + 1]! * RADIANS_PER_DEGREE : NaN;
      const sin = Math.sin(latitudeRad);
      const cos = Math.cos(latitudeRad);
      const normalM = from.equatorialRadiusM / Math.sqrt(cos * cos + fromSquashSquared * sin * sin);
      const [x, y, z] = shifted(
        parameters,
        normalM * cos * Math.cos(longitudeRad),
        normalM * cos * Math.sin(longitudeRad),
        normalM * fromSquashSquared * sin,
      );

      // Bowring's formula, which within a few kilometres of the surface is exact to a micrometre.
      const fromAxisM = Math.sqrt(x * x + y * y);
      const length = Math.sqrt(z * z + (fromAxisM * squash) ** 2);
      const sinReduced = z / length;
      const cosReduced = (fromAxisM * squash) / length;
      const north = z + (evoluteM / squash) * sinReduced * sinReduced * sinReduced;
      const outward = fromAxisM - evoluteM * cosReduced * cosReduced * cosReduced;
      // As a step from the given longitude, so that a line across the antimeridian stays in one piece.
      points[index] = longitudeDeg + wrappedDeg(Math.atan2(y, x) / RADIANS_PER_DEGREE - longitudeDeg);
      points[index + 1] = Math.atan2(north, outward) / RADIANS_PER_DEGREE;
    }
  };
}
