export { orthodromicDistances } from "./geodesy/distance";
export { mercatorInverse } from "./geodesy/mercator";
