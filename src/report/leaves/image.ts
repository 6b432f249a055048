import { boundsAt, heightOf, isEmpty, widthOf, type Bounds } from "../../drawing/bounds.js";
import type { Drawing } from "../../drawing/marks.js";
import { inset } from "../../drawing/printed-marks.js";
import type { PrintedImage } from "../../drawing/printed.js";
import { PrintError } from "../../print-error.js";
import { evaluate } from "../expression/interpreter.js";
import type { Filling } from "../fill/filling.js";
import { isObjectOf, type JavaValue } from "../java/values.js";
import type { ImageElement, ImageFormat } from "../jrxml/leaves.js";
import type { Content } from "./content.js";
import { anchorIn, linkIn } from "./links.js";
import { BROKEN_PICTURE, loadPicture } from "./pictures.js";

type ImageLook = Omit<PrintedImage, "bounds">;

export async function evaluateImage(element: ImageElement, filling: Filling): Promise<Content> {
  const { scope } = filling;
  const look: ImageLook = {
    ...element.lookIn(scope),
    kind: "image",
    link: linkIn(element, scope),
    anchor: anchorIn(element, scope),
  };
  const format = element.formatIn(scope);
  const source = evaluate(element.source, scope);
  try {
    const content = imageContent(element, look, format, await loadPicture(source, element.place, filling));
    return typeof source === "string" || content.isBlank
      ? content
      : { ...content, identity: identityOf(source) };
  } catch (thrown) {
    if (element.onError === "Error" || !(thrown instanceof PrintError)) throw thrown;
    filling.warnings.add(thrown.place, `${thrown.problem}, so the image is left out. ${thrown.fix}`);
    const icon = element.onError === "Icon" ? BROKEN_PICTURE : undefined;
    return imageContent(element, look, { ...format, scaling: "Clip" }, icon);
  }
}

/** To JasperReports only a name or a renderer is ever a repeated value, so a legend keeps icons that look alike. */
function identityOf(source: JavaValue): object {
  return isObjectOf(source, "Renderable") && !source.classNames.includes("Image") ? source : {};
}

export function imageContent(
  element: Pick<ImageElement, "widthPt" | "heightPt">,
  look: ImageLook,
  format: ImageFormat,
  drawing: Drawing | undefined,
): Content {
  if (!drawing) {
    const fitted = { heightPt: element.heightPt, print: (bounds: Bounds) => ({ ...look, bounds }) };
    return { isBlank: true, identity: null, fit: () => fitted };
  }
  const { paddingPt } = look.box;
  // As in JasperReports, only the padding above and below is added to a real size.
  const downPt = paddingPt.top + paddingPt.bottom;
  const grows = format.scaling === "RealHeight" || format.scaling === "RealSize";
  const naturalPt = Math.trunc(drawing.heightPt * Math.min(element.widthPt / drawing.widthPt, 1)) + downPt;

  const print = (given: Bounds): PrintedImage => {
    const scale = heightOf(given) < naturalPt ? (heightOf(given) - downPt) / drawing.heightPt : 1;
    const narrowedPt = Math.min(widthOf(given), Math.ceil(drawing.widthPt * scale));
    const leftPt = given.minX + Math.trunc((widthOf(given) - narrowedPt) * format.alignment.x);
    const bounds =
      format.scaling === "RealSize" ? boundsAt(leftPt, given.minY, narrowedPt, heightOf(given)) : given;
    const inner = inset(bounds, paddingPt);
    return {
      ...look,
      bounds,
      picture: isEmpty(inner) ? undefined : { drawing, bounds: fitted(drawing, format, inner) },
    };
  };
  return {
    isBlank: false,
    identity: drawing,
    fit({ availablePt, canGrow, isLastChance }) {
      const wantedPt = grows && canGrow ? naturalPt : 0;
      if (wantedPt > Math.max(availablePt, element.heightPt) && !isLastChance) return undefined;
      return { heightPt: Math.max(element.heightPt, Math.min(wantedPt, availablePt)), print };
    },
  };
}

function fitted(picture: Drawing, { scaling, alignment }: ImageFormat, box: Bounds): Bounds {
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
