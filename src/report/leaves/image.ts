import { posix } from "node:path";
import { boundsAt, heightOf, isEmpty, widthOf, type Bounds } from "../../drawing/bounds.js";
import { readGraphic } from "../../drawing/graphic.js";
import type { Drawing } from "../../drawing/marks.js";
import { statusError } from "../../fetch/fetcher.js";
import { isHttpUrl, shownUrl } from "../../fetch/resource.js";
import { appError, PrintError, type Provenance } from "../../print-error.js";
import { evaluate } from "../expression/interpreter.js";
import { classNamesOf } from "../java/values.js";
import { inset } from "../../drawing/printed-marks.js";
import type { Filling } from "../fill/filling.js";
import type { ImageElement } from "../jrxml/leaves.js";
import type { Content } from "./content.js";

export async function evaluateImage(element: ImageElement, filling: Filling): Promise<Content> {
  const look = { ...element.lookIn(filling.scope), kind: "image" } as const;
  const drawing = await loadPicture(element, filling);
  if (!drawing)
    return {
      isBlank: true,
      fit: () => ({ heightPt: element.heightPt, print: (bounds) => ({ ...look, bounds }) }),
    };

  const { paddingPt } = look.box;
  const declared = inset(boundsAt(0, 0, element.widthPt, element.heightPt), paddingPt);
  const naturalHeightPt = Math.trunc(drawing.heightPt * Math.min(widthOf(declared) / drawing.widthPt, 1));
  const grows = element.scaling === "RealHeight" || element.scaling === "RealSize";
  return {
    isBlank: false,
    fit: () => ({
      heightPt: Math.max(element.heightPt, grows ? naturalHeightPt + paddingPt.top + paddingPt.bottom : 0),
      print(given) {
        const narrowedMaxX = Math.min(
          given.maxX,
          given.minX + drawing.widthPt + paddingPt.left + paddingPt.right,
        );
        const bounds = element.scaling === "RealSize" ? { ...given, maxX: narrowedMaxX } : given;
        const inner = inset(bounds, paddingPt);
        return {
          ...look,
          bounds,
          picture: isEmpty(inner) ? undefined : { drawing, bounds: fitted(drawing, element, inner) },
        };
      },
    }),
  };
}

function fitted(picture: Drawing, { scaling, alignment }: ImageElement, box: Bounds): Bounds {
  if (scaling === "FillFrame") return box;
  const scale =
    scaling === "Clip" ? 1 : Math.min(widthOf(box) / picture.widthPt, heightOf(box) / picture.heightPt);
  const [widthPt, heightPt] = [picture.widthPt * scale, picture.heightPt * scale];
  return boundsAt(
    box.minX + (widthOf(box) - widthPt) * alignment.x,
    box.minY + (heightOf(box) - heightPt) * alignment.y,
    widthPt,
    heightPt,
  );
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
