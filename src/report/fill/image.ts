import { posix } from "node:path";
import { boundsAt, heightOf, isEmpty, widthOf, type Bounds } from "../../drawing/bounds.js";
import { readGraphic } from "../../drawing/graphic.js";
import { placed, type Drawing, type Mark } from "../../drawing/marks.js";
import { statusError } from "../../fetch/fetcher.js";
import { isHttpUrl, shownUrl } from "../../fetch/resource.js";
import { appError, PrintError, type Provenance } from "../../print-error.js";
import { evaluate } from "../expression/interpreter.js";
import { classNamesOf } from "../java/values.js";
import type { ImageElement } from "../jrxml/template.js";
import type { Filling, Measured } from "./filling.js";
import { boxed, inset } from "./shapes.js";

/** Undefined if there is no picture and its line is to be removed. */
export async function measureImage(element: ImageElement, filling: Filling): Promise<Measured | undefined> {
  const picture = await loadPicture(element, filling);
  if (!picture)
    return element.removesLineWhenBlank
      ? undefined
      : { heightPt: element.heightPt, paint: (bounds) => boxed(element, bounds, []) };

  const { paddingPt } = element.box;
  const declared = inset(boundsAt(0, 0, element.widthPt, element.heightPt), paddingPt);
  const naturalHeightPt = Math.trunc(picture.heightPt * Math.min(widthOf(declared) / picture.widthPt, 1));
  const grows = element.scaling === "RealHeight" || element.scaling === "RealSize";
  return {
    heightPt: Math.max(element.heightPt, grows ? naturalHeightPt + paddingPt.top + paddingPt.bottom : 0),
    paint(bounds) {
      const narrowedMaxX = Math.min(
        bounds.maxX,
        bounds.minX + picture.widthPt + paddingPt.left + paddingPt.right,
      );
      const outer = element.scaling === "RealSize" ? { ...bounds, maxX: narrowedMaxX } : bounds;
      const inner = inset(outer, paddingPt);
      return boxed(element, outer, isEmpty(inner) ? [] : [fitted(picture, element, inner)]);
    },
  };
}

function fitted(picture: Drawing, { scaling, alignment }: ImageElement, box: Bounds): Mark {
  if (scaling === "FillFrame") return placed(picture, box);
  const largest = Math.min(widthOf(box) / picture.widthPt, heightOf(box) / picture.heightPt);
  const scale = scaling === "Clip" ? 1 : largest;
  const [widthPt, heightPt] = [picture.widthPt * scale, picture.heightPt * scale];
  const [xPt, yPt] = [
    box.minX + (widthOf(box) - widthPt) * alignment.x,
    box.minY + (heightOf(box) - heightPt) * alignment.y,
  ];
  const mark = placed(picture, boundsAt(xPt, yPt, widthPt, heightPt));
  return scale > largest ? { kind: "group", clip: { box }, marks: [mark] } : mark;
}

async function loadPicture(element: ImageElement, filling: Filling): Promise<Drawing | undefined> {
  const reference = evaluate(element.source, filling.scope);
  if (reference === null || reference === "") return undefined;
  if (typeof reference !== "string") {
    throw appError(
      element.source.place,
      `the image expression gives a value of type ${classNamesOf(reference)[0]}`,
      "Make it give a file name or a URL",
    );
  }
  try {
    return filling.graphics.get(reference) ?? (await fetchPicture(reference, element.place, filling));
  } catch (thrown) {
    if (element.failsOnError || !(thrown instanceof PrintError)) throw thrown;
    filling.warnings.add(thrown.place, `${thrown.problem}, so the image is left out. ${thrown.fix}`);
    return undefined;
  }
}

/** A plain file name is sought in the app's folder, and then beside the template. */
async function fetchPicture(
  reference: string,
  place: string,
  { fetcher, warnings, template }: Filling,
): Promise<Drawing> {
  const from: Provenance = { origin: isHttpUrl(reference) ? "source" : "app", place };
  let { status, bytes } = await fetcher.fetch({ url: reference }, from);
  if (status !== 200 && !reference.includes(":")) {
    ({ status, bytes } = await fetcher.fetch(
      { url: posix.join(posix.dirname(template.file), reference) },
      from,
    ));
  }
  if (status !== 200) throw statusError(reference, status, from);
  return readGraphic(bytes, { ...from, place: `${place}, ${shownUrl(reference)}` }, warnings);
}
