// One file for each page.
import { rm } from "node:fs/promises";
import type { Link } from "../../drawing/printed.js";
import type { BandRunner } from "../../raster/band-task.js";
import { FORMATS, type Format } from "../formats.js";
import { Navigation } from "../navigation.js";
import { OutputFile } from "../output-file.js";
import type { Printout, Writer } from "../printout.js";
import { scratchFileFor } from "../scratch-files.js";
import { filesBeside, WORLD_FILE_FORMATS, worldFileOf } from "../world-file.js";
import { fileStemsOf } from "./file-names.js";
import { ZipFile } from "./zip-file.js";

/** So that the pool paints one page while the next one's tiles are fetched. */
const PAGES_UNDERWAY = 2;
/** The others are compressed already. */
const PLAIN_FORMATS: readonly Format[] = ["bmp", "svg", "html", "json"];

export const writeZip: Writer = async (printout, output, runner, progress) => {
  const format = printout.zipFormat ?? "pdf";
  const files = filesOf(printout, format);
  progress?.expect(files.length);
  const zip = new ZipFile(output);
  const underway: Promise<string>[] = [];
  for (const [index, { name, page }] of files.entries()) {
    for (const next of files.slice(index + underway.length, index + PAGES_UNDERWAY)) {
      const written = writeScratchFile(next.page, format, output.path, runner);
      // It is awaited in its turn.
      written.catch(() => undefined);
      underway.push(written);
    }
    const path = await underway.shift()!;
    await zip.addFile(name, path, PLAIN_FORMATS.includes(format));
    await rm(path);
    const worldFile = WORLD_FILE_FORMATS.includes(format) && worldFileOf(page);
    for (const [nameBeside, text] of worldFile ? filesBeside(name, worldFile) : [])
      zip.addUncompressed(nameBeside, Buffer.from(text));
    progress?.advance(1);
  }
  await zip.finish();
};

function filesOf(printout: Printout, format: Format): { name: string; page: Printout }[] {
  const { anchors, bookmarks } = new Navigation(printout);
  const firstBookmarks = new Map(bookmarks.toReversed().map(({ pageIndex, name }) => [pageIndex, name]));
  const stems = fileStemsOf(printout.pages.map((_, index) => firstBookmarks.get(index)));
  const names = stems.map((stem) => `${stem}.${format}`);
  return printout.pages.map((page, index) => {
    const relink = (link: Link): Link => {
      const anchor = link.anchor === undefined ? undefined : anchors.get(link.anchor);
      const pageIndex = anchor?.pageIndex ?? Math.trunc(link.page ?? 0) - 1;
      const name = names[pageIndex];
      if (link.url !== undefined || name === undefined) return link;
      return pageIndex === index ? { ...link, page: 1 } : { url: encodeURIComponent(name) };
    };
    return { name: names[index]!, page: { ...printout, pages: [page], relink } };
  });
}

/** Writers go back to fill in lengths, which they could not do inside the archive. */
async function writeScratchFile(
  page: Printout,
  format: Format,
  outputPath: string,
  runner: BandRunner,
): Promise<string> {
  const write = await FORMATS[format].loadWriter();
  const file = new OutputFile(await scratchFileFor(outputPath));
  try {
    await write(page, file, runner);
  } finally {
    file.close();
  }
  return file.path;
}
