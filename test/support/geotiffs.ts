import { readFileSync } from "node:fs";

/** The size of the fixtures. With tiles of 16 px, the last column and row are cut short. */
export const [WIDTH, HEIGHT] = [40, 20];
/** The fixtures' picture: smooth, so that JPEG keeps it, and different in each band and direction. */
export const colorAt = (x: number, y: number) => [10 + 6 * x, 20 + 11 * y, 250 - 3 * x - 4 * y];
export const alphaAt = (x: number, y: number) => (x + y < 12 ? 0 : 255);
export const greyAt = (x: number, y: number) => Math.round((255 * (x + WIDTH * y)) / (WIDTH * HEIGHT - 1));

export const geoTiffFixture = (name: string) =>
  readFileSync(new URL(`../fixtures/geotiff/${name}.tif`, import.meta.url));

export interface PlainTiff {
  /** The full picture, then its overviews. */
  levels: { width: number; height: number; greyAt: (x: number, y: number) => number }[];
  /** x = a·column + b·row + c and y = d·column + e·row + f. */
  place?: number[];
  epsg?: number;
  /** Without it, each level is a single strip. */
  tileSize?: number;
}

/** An uncompressed grey GeoTIFF, for the tests that need one of their own size or place. */
export function plainTiff({ levels, place, epsg, tileSize }: PlainTiff) {
  const parts: Buffer[] = [Buffer.from("II*\0\0\0\0\0", "latin1")];
  let length = 8;
  const append = (bytes: Buffer) => (parts.push(bytes), (length += bytes.length) - bytes.length);
  const arrays = { 3: Uint16Array, 4: Uint32Array, 12: Float64Array };
  let link = parts[0].subarray(4);

  for (const [index, { width, height, greyAt }] of levels.entries()) {
    const [blockWidth, blockHeight] = tileSize ? [tileSize, tileSize] : [width, height];
    const offsets = [];
    for (let top = 0; top < height; top += blockHeight) {
      for (let left = 0; left < width; left += blockWidth) {
        const block = Buffer.alloc(blockWidth * blockHeight);
        for (let at = 0; at < block.length; at++)
          block[at] = greyAt(left + (at % blockWidth), top + Math.floor(at / blockWidth));
        offsets.push(append(block));
      }
    }
    const counts = offsets.map(() => blockWidth * blockHeight);
    const tags: Record<number, [keyof typeof arrays, number[]]> = {
      254: [4, [index > 0 ? 1 : 0]],
      256: [4, [width]],
      257: [4, [height]],
      258: [3, [8]],
      262: [3, [1]],
      ...(tileSize
        ? { 322: [3, [tileSize]], 323: [3, [tileSize]], 324: [4, offsets], 325: [4, counts] }
        : { 273: [4, offsets], 279: [4, counts] }),
    };
    if (place)
      tags[34264] = [
        12,
        [place[0], place[1], 0, place[2], place[3], place[4], 0, place[5], 0, 0, 0, 0, 0, 0, 0, 1],
      ];
    if (epsg)
      tags[34735] = [
        3,
        [1, 1, 0, 2, 1024, 0, 1, epsg === 4326 ? 2 : 1, epsg === 4326 ? 2048 : 3072, 0, 1, epsg],
      ];

    const directory = Buffer.alloc(6 + 12 * Object.keys(tags).length);
    let at = directory.writeUInt16LE(Object.keys(tags).length);
    for (const [tag, [type, values]] of Object.entries(tags)) {
      const bytes = Buffer.from(new arrays[type](values).buffer);
      directory.writeUInt16LE(Number(tag), at);
      directory.writeUInt16LE(type, at + 2);
      directory.writeUInt32LE(values.length, at + 4);
      if (bytes.length > 4) directory.writeUInt32LE(append(bytes), at + 8);
      else bytes.copy(directory, at + 8);
      at += 12;
    }
    link.writeUInt32LE(append(directory));
    link = directory.subarray(at);
  }
  return Buffer.concat(parts);
}

/** A soft dark spot on white, whose centre of ink is at (x, y). */
export const spotAt = (x: number, y: number, radius: number) => (column: number, row: number) =>
  Math.round(255 - 255 * Math.exp(-((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2) / radius ** 2));
