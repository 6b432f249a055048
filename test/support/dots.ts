// Maps of nothing but dots, whose centres can be found again in a print to a small part of a pixel.
import { feature, vectorLayer } from "./apps.js";
import { paintImage, solidPng } from "./pictures.js";
import { mapServer, tileOf } from "./servers.js";

export const WORLD_M = 2 * Math.PI * 6378137;

export const dots = (points: number[][]) =>
  vectorLayer([feature("MultiPoint", points)], { type: "point", pointRadius: 3, strokeWidth: 0 });

/** White, with a soft dot at each point. */
export async function dottedImage(
  points: number[][],
  [minX, minY, maxX, maxY]: number[],
  width: number,
  height: number,
) {
  const near = points
    .map(([x, y]) => [((x - minX) / (maxX - minX)) * width, ((maxY - y) / (maxY - minY)) * height])
    .filter(([x, y]) => x > -9 && y > -9 && x < width + 9 && y < height + 9);
  if (near.length === 0) return solidPng(width, height, [255, 255, 255]);
  const shade = (x: number, y: number) =>
    Math.round(
      255 *
        near.reduce(
          (rest, [dotX, dotY]) => rest - Math.exp(-((x + 0.5 - dotX) ** 2 + (y + 0.5 - dotY) ** 2) / 8),
          1,
        ),
    );
  return paintImage(width, height, (x, y) => Array(3).fill(shade(x, y)))
    .png({ compressionLevel: 1 })
    .toBuffer();
}

export function dottedTiles(points: number[][]) {
  return mapServer((url) => {
    const [level, column, row] = tileOf(url);
    const side = WORLD_M / 2 ** level;
    const [minX, maxY] = [column * side - WORLD_M / 2, WORLD_M / 2 - row * side];
    return dottedImage(points, [minX, maxY - side, minX + side, maxY], 256, 256);
  });
}

export function dottedWms(points: number[][]) {
  return mapServer(({ searchParams: query }) =>
    dottedImage(
      points,
      query.get("BBOX")!.split(",").map(Number),
      Number(query.get("WIDTH")),
      Number(query.get("HEIGHT")),
    ),
  );
}
