import { runKernel } from "./row-kernels.js";

/**
 * The shortest distances on the WGS 84 ellipsoid, within a micrometre.
 * Longitudes wrap. A row with NaN, or a latitude beyond ±90°, gives NaN.
 *
 * @param pairs lon1, lat1, lon2, lat2, … in degrees
 * @returns metres, one for each pair
 */
export function orthodromicDistances(pairs: Float64Array): Float64Array {
  return runKernel("orthodromicDistances", pairs);
}

/**
 * Web Mercator to longitude and latitude, within 1e-11 degrees.
 * Longitudes wrap into ±180°. A row with NaN gives NaN.
 *
 * @param points x, y, … in EPSG:3857
 * @returns lon, lat, … in degrees
 */
export function mercatorInverse(points: Float64Array): Float64Array {
  return runKernel("mercatorInverse", points);
}

/**
 * Longitude and latitude to Web Mercator, within 1e-15 of the value, right up to the poles, whose y is infinite.
 * Longitudes wrap, and ±180° keep their sides. A row with NaN, or a latitude beyond ±90°, gives NaN.
 *
 * @param points lon, lat, … in degrees
 * @returns x, y, … in EPSG:3857
 */
export function mercatorForward(points: Float64Array): Float64Array {
  return runKernel("mercatorForward", points);
}

/**
 * `mercatorForward` for drawing. Longitudes do not wrap, so a shape across the antimeridian stays in one piece.
 * Latitudes from 89.9999° to 90.001° count as the first of these, so a shape that reaches a pole stays finite.
 */
export function mercatorForwardUnwrapped(points: Float64Array): Float64Array {
  return runKernel("mercatorForwardUnwrapped", points);
}

/**
 * The scale on WGS 84 of Web Mercator sheets that are printed at a nominal scale. A size may be 0.
 * A row with NaN, a latitude beyond ±90°, a denominator that is not above 0 or a negative size gives NaN.
 *
 * @param views for each sheet: the lon and lat of its centre, its nominal scale denominator, its width and
 *   height in millimetres, and its rotation in degrees
 * @returns for each sheet, four true denominators: at the centre going east, at the centre going north, and the
 *   least and the greatest anywhere on the sheet in any direction
 */
export function trueScales(views: Float64Array): Float64Array {
  return runKernel("trueScales", views);
}
