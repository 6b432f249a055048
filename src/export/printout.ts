import type { Drawing } from "../drawing/marks.js";
import type { BandRunner } from "../raster/band-task.js";
import type { OutputFile } from "./output-file.js";

export interface Metadata {
  readonly title: string;
  readonly author: string;
  readonly subject: string;
  readonly creator: string;
  readonly keywords: string;
}

/** A laid-out job, which any writer can turn into a file. */
export interface Printout {
  readonly pages: readonly Drawing[];
  /** For formats made of pixels. */
  readonly dpi: number;
  /** Set when the one page is a map alone: it then has just these pixels, and no paper behind it. */
  readonly bareMap?: { readonly widthPx: number; readonly heightPx: number };
  readonly metadata: Metadata;
}

export type Writer = (printout: Printout, file: OutputFile, runner: BandRunner) => Promise<void>;
