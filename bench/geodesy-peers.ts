// What a careful user of the JavaScript libraries would write for each batch kernel: typed arrays in and out,
// the converter made once, and only the outputs that are needed.
import geographiclib from "geographiclib-geodesic";
import proj4 from "proj4";

const { WGS84, DISTANCE } = geographiclib.Geodesic;
const RADIANS_PER_DEGREE = Math.PI / 180;
const ECCENTRICITY_SQUARED = WGS84.f * (2 - WGS84.f);

export function distancesByGeographicLib(pairs: Float64Array): Float64Array {
  const metres = new Float64Array(pairs.length / 4);
  for (let index = 0; index < pairs.length; index += 4) {
    const line = WGS84.Inverse(
      pairs[index + 1]!,
      pairs[index]!,
      pairs[index + 3]!,
      pairs[index + 2]!,
      DISTANCE,
    );
    metres[index / 4] = line.s12!;
  }
  return metres;
}

export function byProj4(from: string, to: string): (points: Float64Array) => Float64Array {
  const converter = proj4(from, to);
  return (points) => {
    const converted = new Float64Array(points.length);
    for (let index = 0; index < points.length; index += 2) {
      // proj4 takes objects faster than arrays.
      const { x, y } = converter.forward({ x: points[index]!, y: points[index + 1]! });
      converted[index] = x;
      converted[index + 1] = y;
    }
    return converted;
  };
}

/** No library does this, so the peer is the closed form with JavaScript's Math. */
export function trueScalesByMath(views: Float64Array): Float64Array {
  const eastward = (cos: number): number => cos / Math.sqrt(1 - ECCENTRICITY_SQUARED * (1 - cos * cos));
  const northward = (cos: number): number =>
    (eastward(cos) * (1 - ECCENTRICITY_SQUARED)) / (1 - ECCENTRICITY_SQUARED * (1 - cos * cos));
  const scales = new Float64Array((views.length / 6) * 4);
  for (let index = 0, next = 0; index < views.length; index += 6) {
    const latitudeRad = Math.abs(views[index + 1]!) * RADIANS_PER_DEGREE;
    const nominal = views[index + 2]!;
    const turnRad = views[index + 5]! * RADIANS_PER_DEGREE;
    const spanMm =
      views[index + 3]! * Math.abs(Math.sin(turnRad)) + views[index + 4]! * Math.abs(Math.cos(turnRad));
    const halfSpanRadii = (spanMm * nominal) / (2000 * WGS84.a);
    const northingRadii = Math.asinh(Math.tan(latitudeRad));
    const cos = Math.cos(latitudeRad);
    scales[next++] = nominal * eastward(cos);
    scales[next++] = nominal * northward(cos);
    scales[next++] = nominal * northward(1 / Math.cosh(northingRadii + halfSpanRadii));
    scales[next++] = nominal * eastward(1 / Math.cosh(Math.max(northingRadii - halfSpanRadii, 0)));
  }
  return scales;
}
