// The job's side of painting: cut the picture into bands, fetch each one's tiles, and keep the pool fed.
import { boundsAt, intersection, isEmpty, overlaps, type Bounds } from "../drawing/bounds.js";
import type { Mark } from "../drawing/marks.js";
import type { BandResult, BandRunner, BandTask, LoadedWarp, PixelLayout, Shapes, Step } from "./band-task.js";
import { bufferFor, discard } from "./discard.js";
import { recordsIn } from "./packed-shapes.js";
import { planPainting, type PlannedStep } from "./paint-plan.js";
import { TileLoader } from "./tile-loader.js";
import { tilesShowingIn } from "./warp-geometry.js";

export interface Picture {
  readonly widthPx: number;
  readonly heightPx: number;
  /** In pixels. */
  readonly marks: readonly Mark[];
  readonly onPaper: boolean;
  readonly layout: PixelLayout;
  readonly tiffStripRows?: number;
}

// A tile on the border of two bands is decoded twice, so tall bands are faster; each holds its tiles and its
// result in memory, so short ones are leaner.
const MOST_BAND_ROWS = 1024;
/** Past this, the decoded tiles across a picture take so much that its bands have to be small. */
const WIDE_PICTURE_PX = 16_000;
const MOST_WIDE_BAND_PIXELS = 8_000_000;
const LEAST_BAND_PIXELS = 250_000;

/** A picture's compressed rows, top first. A band's colour is gone once the next is asked for. */
export class Painting implements AsyncIterable<BandResult> {
  readonly picture: Picture;
  readonly bandCount: number;
  readonly #runner: BandRunner;
  readonly #steps: readonly PlannedStep[];
  readonly #loader = new TileLoader();
  readonly #waiting: Bounds[];
  readonly #underway: Promise<BandResult>[] = [];
  /** Buffers of bands that have been read, for those that have none yet. */
  readonly #spares: ArrayBuffer[] = [];
  #loadingCount = 0;

  constructor(picture: Picture, runner: BandRunner) {
    const { widthPx, heightPx, marks } = picture;
    this.picture = picture;
    this.#runner = runner;
    this.#steps = planPainting(marks, boundsAt(0, 0, widthPx, heightPx));
    this.#waiting = cutIntoBands(widthPx, heightPx, runner.threads, picture.tiffStripRows);
    this.bandCount = this.#waiting.length;
  }

  /** Sets the first bands going, before anything reads them. */
  start(): void {
    // Two more than the threads: one is ready when a thread comes free, and one is being fetched.
    for (const band of this.#waiting.splice(0, this.#runner.threads + 2 - this.#underway.length)) {
      const result = this.#paint(band);
      // It is awaited in its turn. If an earlier band fails first, that failure is the one to tell.
      result.catch(() => undefined);
      this.#underway.push(result);
    }
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<BandResult> {
    for (this.start(); this.#underway.length > 0; this.start()) {
      const result = await this.#underway.shift()!;
      yield result;
      this.#spares.push(result.color.bytes.buffer);
      this.#spares.splice(this.#waiting.length + this.#loadingCount).forEach(discard);
    }
  }

  async #paint(band: Bounds): Promise<BandResult> {
    const { onPaper, layout, tiffStripRows } = this.picture;
    this.#loader.beginBand();
    this.#loadingCount++;
    const loaded = await loadSteps(this.#steps, band, this.#loader);
    this.#loadingCount--;
    return this.#runner.run({
      band,
      onPaper,
      layout,
      tiffStripRows,
      ...withBytesInOneBuffer(loaded, this.#spares.pop()),
    });
  }
}

/** Equal bands, in a number that leaves no thread idle at the end. */
function cutIntoBands(widthPx: number, heightPx: number, threads: number, stripRows = 1): Bounds[] {
  const pixels = widthPx * heightPx;
  const fewest = widthPx > WIDE_PICTURE_PX ? pixels / MOST_WIDE_BAND_PIXELS : heightPx / MOST_BAND_ROWS;
  const sharing = Math.min(threads, Math.ceil(pixels / LEAST_BAND_PIXELS));
  const rows = stripRows * Math.ceil(heightPx / (Math.ceil(fewest / sharing) * sharing) / stripRows);
  return Array.from({ length: Math.ceil(heightPx / rows) }, (_, index) =>
    boundsAt(0, index * rows, widthPx, Math.min(rows, heightPx - index * rows)),
  );
}

/** The steps that show in a band, with their tiles. Every tile is asked for before the first wait. */
function loadSteps(
  steps: readonly PlannedStep[],
  band: Bounds,
  loader: TileLoader,
): Promise<Step<LoadedWarp>[]> {
  const inBand = (shapes: Shapes): Shapes =>
    "records" in shapes ? recordsIn(shapes, band) : shapes.filter(({ bounds }) => overlaps(bounds, band));
  const load = async (step: PlannedStep): Promise<Step<LoadedWarp>> => {
    switch (step.kind) {
      case "shapes":
        return { ...step, shapes: inBand(step.shapes) };
      case "group":
        return {
          ...step,
          steps: await loadSteps(step.steps, band, loader),
          mask: step.mask && inBand(step.mask),
        };
      case "warp": {
        const { source, patchesIn, ...warp } = step.warp;
        const patches = patchesIn(intersection(step.bounds, band));
        const tiles = tilesShowingIn(warp.grid, patches).map(async (place) => ({
          ...place,
          content: await loader.load(source, place),
        }));
        return { ...step, warp: { ...warp, patches, tiles: await Promise.all(tiles) } };
      }
    }
  };
  return Promise.all(steps.filter(({ bounds }) => !isEmpty(intersection(bounds, band))).map(load));
}

function withBytesInOneBuffer(
  steps: Step<LoadedWarp>[],
  spare: ArrayBuffer | undefined,
): Pick<BandTask, "steps" | "tileStore"> {
  const offsets = new Map<Uint8Array, number>();
  let byteCount = 0;
  mapBytes(steps, (bytes) => {
    if (offsets.has(bytes)) return bytes;
    offsets.set(bytes, byteCount);
    byteCount += 4 * Math.ceil(bytes.length / 4);
    return bytes;
  });
  const store = new Uint8Array(bufferFor(byteCount, spare));
  for (const [bytes, offset] of offsets) store.set(bytes, offset);
  const stored = (bytes: Uint8Array): Uint8Array =>
    new Uint8Array(store.buffer, offsets.get(bytes), bytes.length);
  return { steps: mapBytes(steps, stored), tileStore: store.buffer };
}

function mapBytes(steps: Step<LoadedWarp>[], change: (bytes: Uint8Array) => Uint8Array): Step<LoadedWarp>[] {
  const changed = (shapes: Shapes): Shapes =>
    "records" in shapes ? { records: change(shapes.records) } : shapes;
  return steps.map((step) => {
    if (step.kind === "shapes") return { ...step, shapes: changed(step.shapes) };
    if (step.kind === "group")
      return { ...step, steps: mapBytes(step.steps, change), mask: step.mask && changed(step.mask) };
    const tiles = step.warp.tiles.map(({ content, ...place }) => ({
      ...place,
      content: "bytes" in content ? { ...content, bytes: change(content.bytes) } : content,
    }));
    return { ...step, warp: { ...step.warp, tiles } };
  });
}
