// Frames and shapes, placed from the corner of the page that their paragraph is on.
import { heightOf, widthOf } from "../../../drawing/bounds.js";
import type { ShapePiece } from "../layout/pieces.js";
import type { Float } from "../layout/placement.js";
import { escaped, hex, tag, type Attributes } from "../markup.js";
import { descriptionOf, type Pictures } from "../pictures.js";
import type { Targets } from "../targets.js";
import { aligned } from "../text.js";
import { linked, type Paragraphs } from "./paragraphs.js";
import { points, writingMode, type Styles } from "./styles.js";

export const PICTURE_FOLDER = "Pictures";

export interface Parts {
  readonly styles: Styles;
  readonly paragraphs: Paragraphs;
  readonly pictures: Pictures;
  readonly targets: Targets;
}

export function floatXml(
  float: Float,
  zIndex: number,
  { styles, paragraphs, pictures, targets }: Parts,
): string {
  const { minX, minY, maxX, maxY } = float.bounds;
  const anchored = (look: Attributes): Attributes => {
    const properties = tag("style:graphic-properties", {
      "style:wrap": "run-through",
      "style:run-through": float.isBackdrop ? "background" : "foreground",
      "style:horizontal-pos": "from-left",
      "style:horizontal-rel": "page",
      "style:vertical-pos": "from-top",
      "style:vertical-rel": "page",
      ...look,
    });
    // A frame without a parent style is read as a drawing, which can hold no bookmark.
    const parent = { "style:parent-style-name": float.kind === "shape" ? undefined : "Frame" };
    return {
      "draw:style-name": styles.named("graphic", properties, parent),
      "draw:name": `${float.kind} ${zIndex + 1}`,
      "text:anchor-type": "paragraph",
      "draw:z-index": zIndex,
    };
  };
  const box = {
    "svg:x": points(minX),
    "svg:y": points(minY),
    "svg:width": points(widthOf(float.bounds)),
    "svg:height": points(heightOf(float.bounds)),
  };
  const bare = {
    "fo:border": "none",
    "draw:fill": "none",
    "fo:background-color": "transparent",
    "style:background-transparency": "100%",
  };
  switch (float.kind) {
    case "picture": {
      const description = descriptionOf(float);
      const frame = tag(
        "draw:frame",
        { ...anchored({ ...bare, "fo:padding": "0pt" }), ...box },
        tag("draw:image", {
          "xlink:href": `${PICTURE_FOLDER}/${pictures.fileNameOf(float)}`,
          "xlink:type": "simple",
          "xlink:show": "embed",
          "xlink:actuate": "onLoad",
        }),
        description && tag("svg:desc", {}, escaped(description)),
      );
      return linked("draw:a", targets.of(float.link, float.place), frame);
    }
    case "text": {
      const { paddingPt } = float.element.box;
      const look = {
        ...bare,
        "fo:padding-top": points(paddingPt.top),
        "fo:padding-right": points(paddingPt.right),
        "fo:padding-bottom": points(paddingPt.bottom),
        "fo:padding-left": points(paddingPt.left),
        "draw:textarea-vertical-align": aligned(float.element.style.alignment.y, "top", "middle", "bottom"),
        ...writingMode(float.element),
      };
      return tag("draw:frame", { ...anchored(look), ...box }, tag("draw:text-box", {}, paragraphs.of(float)));
    }
    case "shape": {
      const attributes = anchored(shapeLook(float));
      if (float.outline === "ellipse") return tag("draw:ellipse", { ...attributes, ...box });
      if (float.outline === "rectangle")
        return tag("draw:rect", { ...attributes, ...box, "draw:corner-radius": points(float.radiusPt ?? 0) });
      const [fromY, toY] = float.rises ? [maxY, minY] : [minY, maxY];
      return tag("draw:line", {
        ...attributes,
        "svg:x1": points(minX),
        "svg:y1": points(fromY),
        "svg:x2": points(maxX),
        "svg:y2": points(toY),
      });
    }
  }
}

function shapeLook({ fill, pen }: ShapePiece): Attributes {
  const percent = (share: number): string => `${Math.round(share * 100)}%`;
  const dash = pen?.style === "Dashed" || pen?.style === "Dotted" ? pen.style : undefined;
  return {
    "draw:fill": fill ? "solid" : "none",
    "draw:fill-color": fill && `#${hex(fill)}`,
    "draw:opacity": fill && percent(fill.alpha),
    "draw:stroke": dash ? "dash" : pen ? "solid" : "none",
    "draw:stroke-dash": dash,
    "svg:stroke-width": pen && points(pen.widthPt),
    "svg:stroke-color": pen && `#${hex(pen.color)}`,
    "svg:stroke-opacity": pen && percent(pen.color.alpha),
  };
}
