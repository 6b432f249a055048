// The pictures that a request names for its legends and tables.
import { boundsAt } from "../../drawing/bounds.js";
import { readGraphic } from "../../drawing/graphic.js";
import { damagedImageError, imageFormatOf } from "../../drawing/image-format.js";
import { loadSharp } from "../../drawing/image-library.js";
import { rgb, type Drawing } from "../../drawing/marks.js";
import { rectanglePath } from "../../drawing/path.js";
import { PrintError, type Provenance } from "../../print-error.js";
import { remembered } from "../../remembered.js";
import { int, JavaObject } from "../../report/java/values.js";
import type { Job } from "./processor.js";

const MISSING_ICON: Drawing = {
  widthPt: 24,
  heightPt: 24,
  marks: [{ kind: "path", path: rectanglePath(boundsAt(0, 0, 24, 24)), fill: rgb(0xffafaf) }],
};

/** Gives undefined, with a warning, for an icon that cannot be had: no print is lost for one. */
export type IconLoader = (url: string, from: Provenance) => Promise<Drawing | undefined>;

/** `consequence` ends the warning's sentence. A URL is loaded once, however many rows show it. */
export function iconLoader({ fetcher, warnings }: Job, consequence: string): IconLoader {
  const iconsByUrl = new Map<string, Promise<Drawing | undefined>>();

  const load: IconLoader = async (url, from) => {
    try {
      const bytes = await fetcher.read(url, from);
      const icon = await readGraphic(bytes, from, warnings);
      if (imageFormatOf(bytes)) await checkPixels(bytes, from);
      return icon;
    } catch (thrown) {
      if (!(thrown instanceof PrintError)) throw thrown;
      const everyRow = from.place.replace(/\[\d+\]/g, "[]");
      warnings.add(everyRow, `${thrown.problem}, so ${consequence}. ${thrown.fix}`, consequence);
      return undefined;
    }
  };
  return (url, from) => remembered(iconsByUrl, url, () => load(url, from));
}

export function legendIconLoader(job: Job): (url: string, from: Provenance) => Promise<Drawing> {
  const load = iconLoader(job, "a pink square stands for the icon");
  return async (url, from) => (await load(url, from)) ?? MISSING_ICON;
}

/** A file that is cut off has a sound header, and would otherwise fail the job only when it is painted. */
async function checkPixels(bytes: Uint8Array, from: Provenance): Promise<void> {
  await loadSharp()(bytes, { failOn: "error", limitInputPixels: false })
    .resize(1, 1, { fit: "fill" })
    .raw()
    .toBuffer()
    .catch((thrown: unknown) => Promise.reject(damagedImageError(from, thrown)));
}

/** The drawing has one point for each pixel. */
export function javaImage(drawing: Drawing): JavaObject {
  const members = {
    getWidth: () => int(Math.round(drawing.widthPt)),
    getHeight: () => int(Math.round(drawing.heightPt)),
  };
  return new JavaObject(["BufferedImage", "Image", "RenderedImage"], members, { drawing });
}
