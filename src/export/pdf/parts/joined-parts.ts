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

/** The rasters that parts have painted, for the join to copy. What they lack, the join paints itself. */
export class JoinedParts implements PaintedRasters {
  readonly #painted = new Map<Raster, { path: string; objects: PartIndex["rasters"][number]["objects"] }>();
  /** A tile that two parts both hold is stored once, as by one process. */
  readonly #refsByDigest = new Map<string, PDFRef>();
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
      const part = this.#current;
      const copyOf = (objectNumber: number): PDFRef => {
        const [, start, end] = part.extents.get(objectNumber)!;
        const ref = part.copies.get(objectNumber) ?? this.#copyObject(source, start, end, target, copyOf);
        part.copies.set(objectNumber, ref);
        return ref;
      };
      return objects.map(({ objectNumber, opacity }) => ({ ref: copyOf(objectNumber), opacity }));
    });
  }

  /** After the objects that it refers to, whose numbers change. */
  #copyObject(
    source: PartFile,
    start: number,
    end: number,
    target: PdfFile,
    copyOf: (objectNumber: number) => PDFRef,
  ): PDFRef {
    const first = source.read(start, Math.min(start + CHUNK_BYTES, end));
    const streamOffset = first.indexOf(START_OF_STREAM);
    // A dictionary alone is long if it lists many tiles.
    const head = streamOffset < 0 ? source.read(start, end) : first.subarray(0, streamOffset);
    const dictionary = head
      .toString("latin1", head.indexOf("\n") + 1)
      .replace(REFERENCE, (_, objectNumber: string) => copyOf(Number(objectNumber)).toString());
    const firstOfStream = first.subarray(head.length);
    const restStart = start + Math.max(head.length, first.length);

    const digest =
      restStart === end ? createHash("sha256").update(dictionary).update(firstOfStream).digest("base64") : "";
    const ref =
      this.#refsByDigest.get(digest) ??
      target.addVerbatim((output) => {
        output.append(dictionary, firstOfStream);
        for (let at = restStart; at < end; at += CHUNK_BYTES)
          output.append(source.read(at, Math.min(at + CHUNK_BYTES, end)));
      });
    if (digest) this.#refsByDigest.set(digest, ref);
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
