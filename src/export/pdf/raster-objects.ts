// A document's rasters as PDF objects. While one is written, the next is already fetched and painted.
import type { PDFRef } from "pdf-lib";
import { boundsAt } from "../../drawing/bounds.js";
import type { Mark } from "../../drawing/marks.js";
import type { PrintedPage } from "../../drawing/printed.js";
import type { Raster, RasterLayer } from "../../drawing/raster.js";
import type { ProgressMeter } from "../../progress.js";
import type { BandRunner } from "../../raster/band-task.js";
import { Painting } from "../../raster/bands.js";
import { forEachElement } from "../navigation.js";
import { writeImage } from "./embedded-raster.js";
import { TileStore, toPaint, tryKeeping, type KeptLayer } from "./kept-tiles.js";
import type { PdfFile } from "./pdf-file.js";

/** It fills the unit square. */
export interface RasterObject {
  readonly ref: PDFRef;
  readonly opacity: number;
}

/** Rasters that other processes have made objects of. */
export interface PaintedRasters {
  has(raster: Raster): boolean;
  copy(raster: Raster, file: PdfFile): RasterObject[];
}

/** Anything smaller is an icon, and not worth looking ahead for. */
const LEAST_MAP_PIXELS = 100_000;
/** A larger raster keeps the pool busy by itself, and would hold much memory while it waits. */
const MOST_EARLY_PIXELS = 20_000_000;
/** In the work of a page that has no raster. */
const WORK_PER_PIXEL = 1e-5;

type Part = KeptLayer | Painting;

const pixelsOf = ({ widthPx, heightPx }: Raster): number => widthPx * heightPx;

/** In the order of painting, each once. */
export function rastersOf(pages: readonly PrintedPage[]): Raster[] {
  const found = new Set<Raster>();
  const search = (mark: Mark): void => {
    if (mark.kind === "group") mark.marks.forEach(search);
    else if (mark.kind === "raster") found.add(mark.raster);
  };
  for (const { elements } of pages)
    forEachElement(
      elements,
      ({ element }) => element.kind === "image" && element.picture?.drawing.marks.forEach(search),
    );
  return [...found];
}

export class RasterObjects {
  readonly #file: PdfFile;
  readonly #runner: BandRunner;
  readonly #progress: ProgressMeter;
  readonly #tileStore: TileStore | undefined;
  readonly #painted: PaintedRasters | undefined;
  readonly #successors = new Map<Raster, Raster | undefined>();
  readonly #begun = new Map<Raster, Promise<Part[]>>();

  constructor(
    file: PdfFile,
    runner: BandRunner,
    progress: ProgressMeter,
    mayKeepTiles: boolean,
    painted?: PaintedRasters,
  ) {
    this.#painted = painted;
    this.#file = file;
    this.#runner = runner;
    this.#progress = progress;
    this.#tileStore = mayKeepTiles ? new TileStore(file) : undefined;
  }

  expect(pages: readonly PrintedPage[]): void {
    const maps = rastersOf(pages).filter((raster) => pixelsOf(raster) >= LEAST_MAP_PIXELS);
    this.expectRasters(maps.filter((raster) => !this.#painted?.has(raster)));
  }

  /** In the order of writing. */
  expectRasters(rasters: readonly Raster[]): void {
    rasters.forEach((raster, index, all) => {
      this.#successors.set(raster, all[index + 1]);
      this.#progress.expect(pixelsOf(raster) * WORK_PER_PIXEL);
    });
  }

  /** Bottom first. */
  async write(raster: Raster): Promise<RasterObject[]> {
    if (this.#painted?.has(raster)) return this.#painted.copy(raster, this.#file);
    const parts = await (this.#begun.get(raster) ?? this.#begin(raster));
    const work = this.#successors.has(raster) ? (pixelsOf(raster) * WORK_PER_PIXEL) / parts.length : 0;
    this.#begun.delete(raster);
    this.#beginEarly(this.#successors.get(raster));
    const advance = (share: number): void => this.#progress.advance(share * work);

    const objects: RasterObject[] = [];
    for (const part of parts) {
      const ref =
        part instanceof Painting ? undefined : await this.#tileStore!.writeLayer(part, raster, advance);
      if (ref) objects.push({ ref, opacity: (part as KeptLayer).layer.opacity });
      else {
        const painting = part instanceof Painting ? part : this.#paintingOf(raster, [toPaint(part)]);
        objects.push({ ref: await writeImage(this.#file, painting, advance), opacity: 1 });
      }
    }
    return objects;
  }

  #beginEarly(raster: Raster | undefined): void {
    if (!raster || pixelsOf(raster) > MOST_EARLY_PIXELS) return;
    const parts = this.#begin(raster);
    // It is awaited in its turn.
    parts.catch(() => undefined);
    this.#begun.set(raster, parts);
  }

  async #begin(raster: Raster): Promise<Part[]> {
    const choices = this.#tileStore
      ? await Promise.all(raster.layers.map((layer) => tryKeeping(layer, raster)))
      : raster.layers;
    // Painted layers that lie directly on one another become one image.
    const runs: (KeptLayer | RasterLayer[])[] = [];
    for (const choice of choices) {
      const beneath = runs.at(-1);
      if ("tiles" in choice) runs.push(choice);
      else if (Array.isArray(beneath)) beneath.push(choice);
      else runs.push([choice]);
    }
    const parts = runs.map((run) => (Array.isArray(run) ? this.#paintingOf(raster, run) : run));
    parts.find((part) => part instanceof Painting)?.start();
    return parts;
  }

  #paintingOf(whole: Raster, layers: readonly RasterLayer[]): Painting {
    const { widthPx, heightPx } = whole;
    const marks = [
      { kind: "raster", box: boundsAt(0, 0, widthPx, heightPx), raster: { ...whole, layers } } as const,
    ];
    return new Painting({ widthPx, heightPx, marks, onPaper: false, layout: "rgb-and-alpha" }, this.#runner);
  }
}
