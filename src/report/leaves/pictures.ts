// What an image expression gives, as a drawing. Each picture is read once for a job, and so embedded once.
import { createHash } from "node:crypto";
import { posix } from "node:path";
import { boundsAt } from "../../drawing/bounds.js";
import { readGraphic } from "../../drawing/graphic.js";
import { rgb, type Drawing } from "../../drawing/marks.js";
import { polylinePath, rectanglePath } from "../../drawing/path.js";
import { isHttpUrl, shownUrl } from "../../fetch/resource.js";
import { appError, type Provenance } from "../../print-error.js";
import { remembered } from "../../remembered.js";
import type { Warnings } from "../../warnings.js";
import type { Filling } from "../fill/filling.js";
import { classNamesOf, JavaObject, type JavaValue } from "../java/values.js";
import { readTemplateResource } from "../template-resource.js";

/** The state of the Java objects that can be pictures. */
interface PictureState {
  readonly location?: string;
  readonly bytes?: Uint8Array;
  readonly drawing?: Drawing;
}

type PictureContext = Pick<Filling, "fetcher" | "warnings" | "graphics" | "template">;

/** A crossed box. */
export const BROKEN_PICTURE: Drawing = {
  widthPt: 16,
  heightPt: 16,
  marks: [rectanglePath(boundsAt(1, 1, 14, 14)), polylinePath(4, 4, 12, 12), polylinePath(12, 4, 4, 12)].map(
    (path) => ({
      kind: "path",
      path,
      stroke: { color: rgb(0x808080), widthPt: 1 },
    }),
  ),
};

const picturesByJob = new WeakMap<Warnings, Map<string, Promise<Drawing>>>();

export async function loadPicture(
  source: JavaValue,
  place: string,
  filling: PictureContext,
): Promise<Drawing | undefined> {
  if (source === null || source === "") return undefined;
  const { warnings, graphics, template } = filling;
  const state =
    typeof source === "string" ? { location: source } : source instanceof JavaObject && source.state;
  const { location, bytes, drawing } = (state || {}) as PictureState;
  if (drawing) return drawing;

  const pictures = picturesByJob.get(warnings) ?? new Map<string, Promise<Drawing>>();
  picturesByJob.set(warnings, pictures);
  if (bytes) {
    const digest = createHash("sha256").update(bytes).digest("base64");
    return remembered(pictures, digest, () => readGraphic(bytes, { origin: "app", place }, warnings));
  }
  if (location === undefined) {
    const problem = `the image expression gives a value of type ${classNamesOf(source)[0]}`;
    throw appError(place, problem, "Make it give a file name, a URL, bytes or an image");
  }
  const folder = posix.dirname(template.file);
  return (
    graphics.get(location) ??
    remembered(pictures, `${folder}\n${location}`, () => fetchPicture(location, place, filling))
  );
}

async function fetchPicture(
  location: string,
  place: string,
  { fetcher, warnings, template }: PictureContext,
): Promise<Drawing> {
  const from: Provenance = { origin: isHttpUrl(location) ? "source" : "app", place };
  const bytes = await readTemplateResource(location, template.file, fetcher, from);
  return readGraphic(bytes, { ...from, place: `${place}, ${shownUrl(location)}` }, warnings);
}
