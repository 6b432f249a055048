// The steps of a job that several processes share, on the job's thread.
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { FORMATS } from "../export/formats.js";
import { JoinedParts } from "../export/pdf/parts/joined-parts.js";
import { sharedRastersBySheet } from "../export/pdf/parts/shared-rasters.js";
import { writePart } from "../export/pdf/parts/write-part.js";
import type { Printout, Writer } from "../export/printout.js";
import { ProgressMeter } from "../progress.js";
import { VERSION } from "../version.js";
import { configFileAt } from "./config/load-app.js";

export type SharedStep =
  /** Writes nothing if the job is worth splitting, and else prints it whole. */
  | { readonly kind: "split"; readonly leastSheetsPerPart: number; readonly mostParts: number }
  | { readonly kind: "part"; readonly index: number; readonly count: number }
  | { readonly kind: "join"; readonly partPaths: readonly string[] };

interface StepPlan {
  readonly write: Writer;
  /** Set unless the document itself is written. */
  readonly partCount?: number;
}

/** For a PDF. */
export async function planStep(step: SharedStep, printout: Printout, configPath: string): Promise<StepPlan> {
  const writePdf = await FORMATS.pdf.loadWriter();
  switch (step.kind) {
    case "split": {
      const sheetCount = sharedRastersBySheet(printout).length;
      const partCount = Math.min(Math.floor(sheetCount / step.leastSheetsPerPart), step.mostParts);
      return partCount > 1 ? { write: () => Promise.resolve(), partCount } : { write: writePdf };
    }
    case "part": {
      const part = { ...step, edition: await editionOf(configPath) };
      const write: Writer = (_, file, runner, progress = new ProgressMeter()) =>
        writePart(printout, part, file, runner, progress);
      return { write, partCount: step.count };
    }
    case "join": {
      const paintedRasters = new JoinedParts(printout, step.partPaths, await editionOf(configPath));
      return { write: (_, ...rest) => writePdf({ ...printout, paintedRasters }, ...rest) };
    }
  }
}

/** The config holds the rules that rewrite a tile's address and headers. */
async function editionOf(configPath: string): Promise<string> {
  return createHash("sha256")
    .update(VERSION)
    .update(await readFile(await configFileAt(configPath)))
    .digest("base64");
}
