import type { Link, PrintedPage, Properties } from "../drawing/printed.js";
import { quote } from "../quoting.js";
import type { ProgressMeter } from "../progress.js";
import type { BandRunner } from "../raster/band-task.js";
import type { Warnings } from "../warnings.js";
import { EXPORT_PREFIX, exportProperty } from "./export-properties.js";
import type { Format } from "./formats.js";
import type { OutputFile } from "./output-file.js";
import type { PaintedRasters } from "./pdf/raster-objects.js";

export interface Metadata {
  readonly title: string;
  readonly author: string;
  readonly subject: string;
  readonly creator: string;
  readonly keywords: string;
}

/** A laid-out job, which any writer can turn into a file. */
export interface Printout {
  readonly pages: readonly PrintedPage[];
  /** The main template's. */
  readonly properties: Properties;
  /** For a file of the app that a property names, such as a schema or a colour profile. Undefined if there is none. */
  readonly readFile: (name: string) => Promise<Uint8Array | undefined>;
  /** Hears of what a format cannot hold. */
  readonly warnings: Warnings;
  /** For formats made of pixels. */
  readonly dpi: number;
  /** Set when the one page is a map alone: it then has just these pixels, and no paper behind it. */
  readonly bareMap?: { readonly widthPx: number; readonly heightPx: number };
  readonly metadata: Metadata;
  /** Of the files in a ZIP. Default: PDF. */
  readonly zipFormat?: Format;
  /** Set when the pages are some of a document's: says where a link of that document now leads. */
  readonly relink?: (link: Link) => Link;
  /** Set when a PDF is joined from parts. */
  readonly paintedRasters?: PaintedRasters;
}

export type Writer = (
  printout: Printout,
  file: OutputFile,
  runner: BandRunner,
  progress?: ProgressMeter,
) => Promise<void>;

/** What the job leaves blank comes from the template. */
export function metadataOf({ metadata, properties }: Printout): Metadata {
  const field = (name: keyof Metadata): string =>
    metadata[name] || (exportProperty(properties, `pdf.metadata.${name}`) ?? "");
  return {
    title: field("title"),
    author: field("author"),
    subject: field("subject"),
    creator: field("creator"),
    keywords: field("keywords"),
  };
}

/** The language tag that the template gives its text. */
export function languageOf({ properties, warnings }: Printout): string | undefined {
  const tag = exportProperty(properties, "pdf.tag.language")?.replaceAll("_", "-");
  if (!tag) return undefined;
  // PDF/A-1 knows no subtags with digits.
  if (/^[a-z]{1,8}(-[a-z\d]{1,8})*$/i.test(tag)) return tag.replace(/-[a-z]*\d.*/i, "");
  warnings.add(
    `${EXPORT_PREFIX}pdf.tag.language`,
    `${quote(tag)} is left out, since it is no tag like "de-CH"`,
  );
  return undefined;
}
