import pLimit from "p-limit";
import { intersection, transformBounds } from "../../drawing/bounds.js";
import { scaling } from "../../drawing/matrix.js";
import { extentOf, tileBounds, type Tile, type TileGrid, type TileSource } from "../../drawing/raster.js";
import { applyMask, colorPixels } from "./block-pixels.js";
import type { Coloring } from "./coloring.js";
import type { Block, TiffImage } from "./tiff-image.js";
import { TileBuilder, type Reduction } from "./tile-builder.js";

/** The picture at one of the sizes that the file holds. */
export interface Level {
  readonly image: TiffImage;
  readonly mask?: TiffImage;
}

interface Order {
  readonly builder: TileBuilder;
  missingBlocks: number;
  resolve(tile: Tile): void;
  reject(error: unknown): void;
}

const [SMALLEST_TILE_PX, USUAL_TILE_PX, LARGEST_TILE_PX] = [64, 256, 1024];
/** Blocks are read in runs, so that neighbours share a request. These two bound what is in memory at once. */
const PIXELS_PER_RUN = 1_000_000;
const RUNS_AT_ONCE = 4;

/**
 * A level as tiles of about the output's resolution, however the file is cut up. The tiles that are asked for
 * together are read together, so that a strip is decoded once for all that it crosses.
 */
export class TiffTiles implements TileSource {
  readonly grid: TileGrid;
  readonly #level: Level;
  readonly #coloring: Coloring;
  readonly #reduction: Reduction;
  readonly #explain: (thrown: unknown) => Error;
  readonly #limit: ReturnType<typeof pLimit>;
  readonly #blocksPerRun: number;
  #ordersByBlock = new Map<number, Order[]>();
  #failure?: Error;

  constructor(level: Level, coloring: Coloring, reduction: Reduction, explain: (thrown: unknown) => Error) {
    const { grid: blocks, isTiled } = level.image;
    // A tile that covers about one block has little read that does not show.
    const sizeLike = (blockPx: number): number => {
      const coveredPx = isTiled && blockPx <= LARGEST_TILE_PX ? blockPx : USUAL_TILE_PX;
      return Math.max(Math.floor(coveredPx / reduction.factor), SMALLEST_TILE_PX);
    };
    this.grid = {
      widthPx: Math.ceil(blocks.widthPx / reduction.factor),
      heightPx: Math.ceil(blocks.heightPx / reduction.factor),
      tileWidthPx: sizeLike(blocks.tileWidthPx),
      tileHeightPx: sizeLike(blocks.tileHeightPx),
      gutterPx: 0,
    };
    const blockPixels = blocks.tileWidthPx * blocks.tileHeightPx;
    this.#blocksPerRun = Math.ceil(PIXELS_PER_RUN / blockPixels);
    this.#limit = pLimit(blockPixels > RUNS_AT_ONCE * PIXELS_PER_RUN ? 1 : RUNS_AT_ONCE);
    this.#level = level;
    this.#coloring = coloring;
    this.#reduction = reduction;
    this.#explain = explain;
  }

  loadTile(column: number, row: number): Promise<Tile> {
    const { image } = this.#level;
    const covered = transformBounds(scaling(this.#reduction.factor), tileBounds(this.grid, column, row));
    const builder = new TileBuilder(intersection(covered, extentOf(image.grid)), this.#reduction);
    const blockNumbers = image.blocksUnder(builder.window);
    if (this.#ordersByBlock.size === 0) queueMicrotask(() => this.#startRuns());
    return new Promise((resolve, reject) => {
      const order = { builder, missingBlocks: blockNumbers.length, resolve, reject };
      for (const number of blockNumbers) {
        if (!this.#ordersByBlock.get(number)?.push(order)) this.#ordersByBlock.set(number, [order]);
      }
    });
  }

  #startRuns(): void {
    const wanted = [...this.#ordersByBlock].sort(([a], [b]) => a - b);
    this.#ordersByBlock = new Map();
    for (let start = 0; start < wanted.length; start += this.#blocksPerRun) {
      const run = new Map(wanted.slice(start, start + this.#blocksPerRun));
      void this.#limit(async () => {
        try {
          if (!this.#failure) await this.#fill(run);
        } catch (thrown) {
          this.#failure ??= this.#explain(thrown);
        }
        if (this.#failure) for (const order of [...run.values()].flat()) order.reject(this.#failure);
      });
    }
  }

  async #fill(ordersByBlock: ReadonlyMap<number, readonly Order[]>): Promise<void> {
    const { image, mask } = this.#level;
    const numbers = [...ordersByBlock.keys()];
    const [blocks, maskBlocks] = await Promise.all([
      image.read(numbers, this.#coloring.bandNumbers),
      this.#readMaskOver(numbers),
    ]);
    blocks.forEach((block, index) => {
      for (const order of ordersByBlock.get(numbers[index]!)!) {
        const part = intersection(block.bounds, order.builder.window);
        const pixels = colorPixels(block, part, this.#coloring);
        for (const number of mask?.blocksUnder(part) ?? []) applyMask(pixels, part, maskBlocks.get(number)!);
        order.builder.add(pixels, part);
        if (--order.missingBlocks === 0) order.resolve({ kind: "pixels", bytes: order.builder.finish() });
      }
    });
  }

  /** A mask need not be cut up as its image is. */
  async #readMaskOver(imageBlocks: readonly number[]): Promise<Map<number, Block>> {
    const { image, mask } = this.#level;
    if (!mask) return new Map();
    const numbers = [...new Set(imageBlocks.flatMap((number) => mask.blocksUnder(image.boundsOf(number))))];
    return new Map((await mask.read(numbers, [0])).map((block, index) => [numbers[index]!, block]));
  }
}
