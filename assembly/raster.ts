// Pixels are premultiplied RGBA, a byte a channel, and a stride is the bytes from one row to the next.
export { adler32 } from "./raster/adler32";
export { bleedColors, isOpaque, premultiply, unpremultiply } from "./raster/alpha";
export { composite, multiplyByMask } from "./raster/composite";
export { coverageBytes } from "./raster/coverage";
export { deflate } from "./raster/deflate";
export { extendEdges, fadeOutside } from "./raster/edges";
export { inflate } from "./raster/inflate";
export { decodePngRows } from "./raster/png-decode";
export { encodePngRows, encodeTiffRows } from "./raster/png-encode";
export { copyRectangle, fillRectangle } from "./raster/rectangles";
export { resampleArea, resampleBicubic, resampleBilinear, resampleNearest } from "./raster/resample";
export { paintShapes } from "./raster/shapes";
