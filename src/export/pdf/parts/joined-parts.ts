import { createHash } from "node:crypto";
import type { PDFRef } from "pdf-lib";
import type { Raster } from "../../../drawing/raster.js";
import type { Printout } from "../../printout.js";
import type { PdfFile } from "../pdf-file.js";
import type { PaintedRasters, RasterObject } from "../raster-objects.js";
import { PartFile, type PartIndex } from "./part-file.js";
import { fingerprintOf, sharedRastersBySheet } from "./shared-rasters.js";

/** Of a stream, no more than this is held at once. */
const CHUNK_BYTES = 2 ** 20;
const START_OF_STREAM = ">>\nstream\n";
const REFERENCE = /(\d+) 0 R/g;

interface OpenPart {
  readonly path: string;
  readonly extents: ReadonlyMap<number, PartIndex["extents"][number]>;
  readonly copies: Map<number, PDFRef>;
}

interface Copying extends OpenPart {
  readonly source: PartFile;
  readonly target: PdfFile;
}

/** The rasters that parts have painted, for the join to copy. What they lack, the join paints itself. */
export class JoinedParts implements PaintedRasters {
  readonly #painted = new Map<Raster, { path: string; objects: PartIndex["rasters"][number]["objects"] }>();
  /** A tile that two parts both hold is stored once, as by one process. */
  readonly #tilesByDigest = new Map<string, PDFRef>();
  #current: OpenPart | undefined;

  constructor(printout: Printout, paths: readonly string[], edition: string) {
    const sheets = sharedRastersBySheet(printout);
    const wanted = new Map<string, Raster[]>();
    for (const raster of sheets.flat()) {
      const fingerprint = fingerprintOf(raster, edition);
      wanted.set(fingerprint, [...(wanted.get(fingerprint) ?? []), raster]);
    }
    for (const path of paths) {
      const index = indexIfWhole(path);
      // All or nothing, since its warnings cannot be told apart by raster.
      if (!index?.rasters.every(({ fingerprint }) => wanted.has(fingerprint))) continue;
      for (const { fingerprint, objects } of index.rasters)
        for (const raster of wanted.get(fingerprint)!) this.#painted.set(raster, { path, objects });
      for (const group of index.warnings) printout.warnings.merge(group);
    }
    const staleCount = sheets.filter((rasters) => !rasters.every((raster) => this.has(raster))).length;
    if (staleCount > 0)
      printout.warnings.add(
        "truescale",
        `the app or its data changed while the job was printed in parts, or a part was lost, so ${staleCount} of ${sheets.length} sheets were painted again. All sheets show the later state`,
      );
  }

  has(raster: Raster): boolean {
    return this.#painted.has(raster);
  }

  copy(raster: Raster, target: PdfFile): RasterObject[] {
    const { path, objects } = this.#painted.get(raster)!;
    return PartFile.using(path, (source) => {
      if (this.#current?.path !== path) {
        const extents = new Map(source.readIndex().extents.map((extent) => [extent[0], extent]));
        this.#current = { path, extents, copies: new Map() };
      }
      const copying = { ...this.#current, source, target };
      return objects.map(({ objectNumber, opacity }) => ({
        ref: this.#copyObject(objectNumber, copying),
        opacity,
      }));
    });
  }

  /** After the objects that it refers to, whose numbers change. */
  #copyObject(objectNumber: number, copying: Copying, isTile = false): PDFRef {
    const { extents, copies, source, target } = copying;
    const known = copies.get(objectNumber);
    if (known) return known;
    const [, start, end] = extents.get(objectNumber)!;
    const first = source.read(start, Math.min(start + CHUNK_BYTES, end));
    const streamOffset = first.indexOf(START_OF_STREAM);
    // The only object without a stream is a layer's list of its tiles.
    const listsTiles = streamOffset < 0;
    const head = listsTiles ? source.read(start, end) : first.subarray(0, streamOffset);
    const dictionary = head
      .toString("latin1", head.indexOf("\n") + 1)
      .replace(REFERENCE, (_, other: string) =>
        this.#copyObject(Number(other), copying, listsTiles).toString(),
      );
    const firstOfStream = first.subarray(head.length);
    const restStart = start + Math.max(head.length, first.length);

    const digest =
      isTile && restStart === end
        ? createHash("sha256").update(dictionary).update(firstOfStream).digest("base64")
        : "";
    const ref =
      this.#tilesByDigest.get(digest) ??
      target.addVerbatim((output) => {
        output.append(dictionary, firstOfStream);
        for (let at = restStart; at < end; at += CHUNK_BYTES)
          output.append(source.read(at, Math.min(at + CHUNK_BYTES, end)));
      });
    if (digest) this.#tilesByDigest.set(digest, ref);
    copies.set(objectNumber, ref);
    return ref;
  }
}

function indexIfWhole(path: string): PartIndex | undefined {
  try {
    return PartFile.using(path, (file) => file.readIndex());
  } catch {
    return undefined;
  }
}
