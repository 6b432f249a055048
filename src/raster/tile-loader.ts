import type { Tile, TileSource } from "../drawing/raster.js";
import type { TilePlace } from "./band-task.js";

type Loads = Map<TileSource, Map<string, Promise<Tile>>>;

/** Fetches a tile once for all the bands that it shows in. Those follow one another, so older tiles can go. */
export class TileLoader {
  #previous: Loads = new Map();
  #current: Loads = new Map();

  beginBand(): void {
    this.#previous = this.#current;
    this.#current = new Map();
  }

  load(source: TileSource, { column, row }: TilePlace): Promise<Tile> {
    const key = `${column},${row}`;
    const loads = this.#current.get(source) ?? new Map<string, Promise<Tile>>();
    const tile = loads.get(key) ?? this.#previous.get(source)?.get(key) ?? source.loadTile(column, row);
    this.#current.set(source, loads.set(key, tile));
    return tile;
  }
}
