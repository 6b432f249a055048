// A layer whose tiles go into the file as they came, each stored once and placed by a matrix.
import { createHash } from "node:crypto";
import type { PDFRef } from "pdf-lib";
import { heightOf, widthOf } from "../../drawing/bounds.js";
import { chain, type Matrix } from "../../drawing/matrix.js";
import { tileBounds, type Raster, type RasterLayer, type Tile, type TileGrid } from "../../drawing/raster.js";
import { placeTiles, type PlacedTile } from "../../raster/tile-placement.js";
import { TileStream } from "../../raster/tile-stream.js";
import { ContentStream } from "./content-stream.js";
import type { PdfFile } from "./pdf-file.js";
import { tileImageOf, type TileImage } from "./tile-image.js";

/** Below this, painting takes a moment, and one plain image is what every viewer and editor shows best. */
const LEAST_RASTER_PIXELS = 4_000_000;
const TILES_TRIED_FIRST = 8;
/** More hides seams in smaller views, but shows colours from further off in larger ones. */
const UNDERLAP_PX = 4;

export interface KeptLayer {
  readonly layer: RasterLayer;
  readonly tiles: TileStream;
}

/** A layer that can be kept, as far as its first tiles tell, or else the layer to paint. */
export async function tryKeeping(layer: RasterLayer, raster: Raster): Promise<KeptLayer | RasterLayer> {
  const { source, resampling } = layer;
  const isLarge = raster.widthPx * raster.heightPx >= LEAST_RASTER_PIXELS;
  const places = isLarge && resampling === "auto" && source.grid.gutterPx === 0 && placeTiles(layer, raster);
  if (!places) return layer;
  const tiles = new TileStream(source, places);
  const first = await tiles.peek(TILES_TRIED_FIRST);
  if (first.some((tile, index) => tile.kind !== "blank" && !fittingImage(tile, source.grid, places[index]!)))
    return toPaint({ layer, tiles });
  tiles.start();
  return { layer, tiles };
}

export function toPaint({ layer, tiles }: KeptLayer): RasterLayer {
  return { ...layer, source: tiles.asSource() };
}

function fittingImage(tile: Tile, grid: TileGrid, { column, row }: PlacedTile): TileImage | undefined {
  const image = tile.kind === "image" ? tileImageOf(tile.bytes) : undefined;
  const bounds = tileBounds(grid, column, row);
  return image?.widthPx === widthOf(bounds) && image.heightPx === heightOf(bounds) ? image : undefined;
}

export class TileStore {
  readonly #file: PdfFile;
  readonly #objectNumbersByDigest = new Map<string, number>();

  constructor(file: PdfFile) {
    this.#file = file;
  }

  /** A form that fills the unit square, as an image does. Undefined, with the file as it was, if a tile cannot be kept. */
  async writeLayer(
    { layer, tiles }: KeptLayer,
    { widthPx, heightPx }: Raster,
    advance: (share: number) => void,
  ): Promise<PDFRef | undefined> {
    const { grid } = layer.source;
    const rollBack = this.#file.checkpoint();
    const objectNumbers = new Map<string, number>();
    const added: string[] = [];
    for (const [index, place] of tiles.places.entries()) {
      const tile = await tiles.take(index);
      advance(1 / tiles.places.length);
      if (tile.kind === "blank") continue;
      const objectNumber = this.#store(tile, grid, place, added);
      if (!objectNumber) {
        added.forEach((digest) => this.#objectNumbersByDigest.delete(digest));
        return void rollBack();
      }
      objectNumbers.set(`${place.column},${place.row}`, objectNumber);
    }
    const names = [...new Set(objectNumbers.values())]
      .map((objectNumber) => `/T${objectNumber} ${objectNumber} 0 R`)
      .join("");
    return this.#file.addStream(placementOperators(tiles.places, grid, objectNumbers), {
      Type: "XObject",
      Subtype: "Form",
      BBox: [0, 0, widthPx, heightPx],
      Matrix: [1 / widthPx, 0, 0, -1 / heightPx, 0, 1],
      Resources: this.#file.addText(`<</XObject<<${names}>>>>`),
      // Faded as a whole, so that the underlay does not show through.
      Group: layer.opacity < 1 ? { S: "Transparency" } : undefined,
    });
  }

  #store(tile: Tile, grid: TileGrid, place: PlacedTile, added: string[]): number | undefined {
    const image = fittingImage(tile, grid, place);
    if (!image || !("bytes" in tile)) return undefined;
    const digest = createHash("sha256").update(tile.bytes).digest("base64");
    const known = this.#objectNumbersByDigest.get(digest);
    if (known) return known;
    const entries = `/Type/XObject/Subtype/Image/Width ${image.widthPx}/Height ${image.heightPx}${image.entries}`;
    const objectNumber = this.#file.addEncodedStream(entries, image.data);
    this.#objectNumbersByDigest.set(digest, objectNumber);
    added.push(digest);
    return objectNumber;
  }
}

/**
 * A viewer that smooths the edges of images lets the paper show between two that touch. So the tiles are drawn twice:
 * first stretched a little under their neighbours, and then exactly.
 */
function placementOperators(
  places: readonly PlacedTile[],
  grid: TileGrid,
  objectNumbers: ReadonlyMap<string, number>,
): Uint8Array {
  const stream = new ContentStream();
  for (const lapPx of [UNDERLAP_PX, 0]) {
    for (const { column, row, toRaster } of places) {
      const objectNumber = objectNumbers.get(`${column},${row}`);
      if (!objectNumber) continue;
      const lap = (across: number, down: number): number =>
        lapPx && objectNumbers.has(`${column + across},${row + down}`) ? lapPx : 0;
      const { minX, minY, maxX, maxY } = tileBounds(grid, column, row);
      const [left, bottom] = [minX - lap(-1, 0), maxY + lap(0, 1)];
      const fromUnitSquare: Matrix = [
        maxX + lap(1, 0) - left,
        0,
        0,
        minY - lap(0, -1) - bottom,
        left,
        bottom,
      ];
      stream.write("q ");
      for (const value of chain(fromUnitSquare, toRaster)) stream.number(value, 1000);
      stream.write(`cm /T${objectNumber} Do Q\n`);
    }
  }
  return stream.bytes;
}
