import type { Tile, TileSource } from "../drawing/raster.js";
import type { PlacedTile } from "./tile-placement.js";

/** Tiles are asked for this far ahead of their turn. */
const PIXELS_AHEAD = 2 ** 24;

/** Loads a layer's tiles in a given order, ahead of their use. */
export class TileStream {
  readonly places: readonly PlacedTile[];
  readonly #source: TileSource;
  readonly #loads = new Map<string, Promise<Tile>>();
  readonly #countAhead: number;
  #askedCount = 0;

  constructor(source: TileSource, places: readonly PlacedTile[]) {
    this.places = places;
    this.#source = source;
    this.#countAhead = Math.ceil(PIXELS_AHEAD / (source.grid.tileWidthPx * source.grid.tileHeightPx));
  }

  /** The first few, which stay in the stream. */
  peek(count: number): Promise<Tile[]> {
    this.#askUpTo(count);
    return Promise.all(
      this.places.slice(0, count).map(({ column, row }) => this.#loads.get(`${column},${row}`)!),
    );
  }

  start(): void {
    this.#askUpTo(this.#countAhead);
  }

  /** Each index once, in rising order. */
  async take(index: number): Promise<Tile> {
    this.#askUpTo(index + 1 + this.#countAhead);
    const { column, row } = this.places[index]!;
    const tile = await this.#loads.get(`${column},${row}`)!;
    // The others are small, and loading one again would repeat its warning.
    if ("bytes" in tile) this.#loads.delete(`${column},${row}`);
    return tile;
  }

  /** The source, for a reader that gives up on the stream. It gets the loads that are under way. */
  asSource(): TileSource {
    const loadTile = (column: number, row: number): Promise<Tile> => {
      const load = this.#loads.get(`${column},${row}`);
      this.#loads.delete(`${column},${row}`);
      return load ?? this.#source.loadTile(column, row);
    };
    return { grid: this.#source.grid, loadTile };
  }

  #askUpTo(count: number): void {
    for (const { column, row } of this.places.slice(this.#askedCount, count)) {
      const load = this.#source.loadTile(column, row);
      // It is awaited in its turn.
      load.catch(() => undefined);
      this.#loads.set(`${column},${row}`, load);
      this.#askedCount++;
    }
  }
}
