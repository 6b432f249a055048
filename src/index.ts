// The whole public surface. Whatever is exported here keeps working in every later release.
export type { PrintResult } from "./app/job-thread.js";
export { print, type PrintOptions } from "./app/print.js";
export { mercatorInverse, orthodromicDistances } from "./kernels/geodesy.js";
export { PrintError } from "./print-error.js";
export { printRouter, type PrintRouterOptions } from "./server/print-router.js";
