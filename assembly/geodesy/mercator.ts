import { add, angleOf, both, exponential, subtract, times, wrapDegrees } from "./vector-math";
import { EQUATORIAL_RADIUS_M } from "./wgs84";

const DEGREES_PER_RADIAN = 180 / Math.PI;
/** In radii. Beyond it the latitude is 90° to the last bit. */
const FARTHEST_NORTHING = 40;
/** The world's east edge rounds to a hair over 180°, and must not come out as its west edge. */
const LAST_UNWRAPPED_DEG = 180 + 1e-9;

/** x, y in EPSG:3857 to longitude, latitude in degrees, in place. May run one point past the end. */
export function mercatorInverse(points: usize, count: i32): void {
  for (let index = 0; index < count; index += 2, points += 32) {
    const first = v128.load(points);
    const second = v128.load(points, 16);
    const x = f64x2.shuffle(first, second, 0, 2);
    const y = f64x2.shuffle(first, second, 1, 3);

    const unwrapped = times(x, DEGREES_PER_RADIAN / EQUATORIAL_RADIUS_M);
    const isOnWorld = f64x2.le(f64x2.abs(unwrapped), both(LAST_UNWRAPPED_DEG));
    let longitude = v128.bitselect(unwrapped, inline.always(wrapDegrees(unwrapped)), isOnWorld);

    // latitude = 2·atan(tanh(northing / 2))
    const northing = f64x2.pmin(times(f64x2.abs(y), 1 / EQUATORIAL_RADIUS_M), both(FARTHEST_NORTHING));
    const growth = inline.always(exponential(northing));
    const halfLatitude = inline.always(angleOf(subtract(growth, both(1)), add(growth, both(1))));
    let latitude = v128.or(
      times(halfLatitude, 2 * DEGREES_PER_RADIAN),
      v128.and(y, i64x2.splat(i64.MIN_VALUE)),
    );

    const isValid = v128.and(f64x2.eq(longitude, longitude), f64x2.eq(y, y));
    longitude = v128.bitselect(longitude, both(NaN), isValid);
    latitude = v128.bitselect(latitude, both(NaN), isValid);
    v128.store(points, f64x2.shuffle(longitude, latitude, 0, 2));
    v128.store(points, f64x2.shuffle(longitude, latitude, 1, 3), 16);
  }
}
