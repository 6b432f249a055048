// The whole public surface. Whatever is exported here keeps working in every later release.
export type { PrintResult } from "./app/job-thread.js";
export { print, type PrintOptions } from "./app/print.js";
export type {
  GeographicPoint,
  GeographicPointLike,
  Position,
  PositionLike,
} from "./geodesy/calculator/arguments.js";
export type { CurveGeometry } from "./geodesy/calculator/curve-geojson.js";
export type { Ellipsoid, EllipsoidLike } from "./geodesy/calculator/ellipsoid.js";
export {
  GeodeticCalculator,
  type GeodeticCalculatorOptions,
} from "./geodesy/calculator/geodetic-calculator.js";
export type { CoordinateReferenceSystem } from "./geodesy/calculator/reference-frame.js";
export {
  mercatorForwardAsync,
  mercatorInverseAsync,
  orthodromicDistancesAsync,
  trueScalesAsync,
} from "./kernels/geodesy-pool.js";
export { mercatorForward, mercatorInverse, orthodromicDistances, trueScales } from "./kernels/geodesy.js";
export { PrintError } from "./print-error.js";
export type { PrintProgress } from "./progress.js";
export { printRouter, type PrintRouterOptions } from "./server/print-router.js";
