// Each takes the addresses of its results and its rows, and the number of rows. Each may run one row past both.
export { orthodromicDistances } from "./geodesy/distance";
export { mercatorForward, mercatorForwardUnwrapped, mercatorInverse } from "./geodesy/mercator";
export { trueScales } from "./geodesy/true-scale";
