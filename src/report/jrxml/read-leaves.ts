import { WHITE } from "../../drawing/marks.js";
import { childNamed, type XmlElement } from "../../xml.js";
import { Attributes, unsupported } from "./attributes.js";
import type { Leaf, Styled } from "./leaves.js";
import { cascadeOf, readAlignment, readBox, readShapePen, readTextStyle } from "./read-styles.js";
import { expressionIn, placeOf, propertiesOf, type Source } from "./source.js";
import type { Placement } from "./template.js";

const LINK_TAG = /^(hyperlink|anchorName|bookmarkLevel)/;
const LEAF_TAG = /^(expression|text|printWhenExpression|box|pen|paragraph|property|propertyExpression)$/;

/** Of any element, or of a table's cell. */
export function readLook(tag: XmlElement, source: Source, isOpaqueByDefault = false): Styled {
  const cascade = cascadeOf(tag, source.root, source.file);
  const isOpaque =
    cascade.choice("mode", isOpaqueByDefault ? ["Opaque", "Transparent"] : ["Transparent", "Opaque"]) ===
    "Opaque";
  const look = {
    place: placeOf(source, tag),
    key: tag.attributes.key,
    properties: propertiesOf(tag),
    background: isOpaque ? (cascade.color("backcolor") ?? WHITE) : undefined,
    box: readBox(cascade),
  };
  return { lookIn: () => look };
}

/** An element that is of no other kind. One that cannot be printed is an error. */
export function readLeaf(tag: XmlElement, placement: Placement, source: Source): Leaf {
  const { place } = placement;
  const own = new Attributes(source.file, [tag]);
  const look = cascadeOf(tag, source.root, source.file);
  const kind = own.text("kind") ?? "";
  const isShape = kind === "line" || kind === "rectangle" || kind === "ellipse";
  if (!isShape && !["staticText", "textField", "image"].includes(kind))
    throw unsupported(place, `the element ${kind}`);
  for (const child of tag.children) {
    if (LINK_TAG.test(child.name))
      source.warnings.add(place, "links and bookmarks are not supported, and are left out");
    else if (!LEAF_TAG.test(child.name)) throw unsupported(placeOf(source, child), `<${child.name}>`);
  }
  const base = { ...placement, ...readLook(tag, source, isShape) };
  const content = expressionIn(tag, "expression", source) ?? {
    place,
    root: { kind: "constant", value: childNamed(tag, "text")?.text ?? null },
  };

  if (isShape) {
    return {
      ...base,
      kind,
      pen: readShapePen(look),
      radiusPt: look.size("radius") ?? 0,
      rises: own.choice("direction", ["TopDown", "BottomUp"]) === "BottomUp",
    };
  }
  if (kind === "image") {
    const scaling = look.choice("scaleImage", ["RetainShape", "FillFrame", "Clip", "RealHeight", "RealSize"]);
    const failsOnError = own.choice("onErrorType", ["Error", "Blank", "Icon"]) === "Error";
    return { ...base, kind, source: content, scaling, failsOnError, alignment: readAlignment(look, "Image") };
  }
  return {
    ...base,
    kind: "text",
    content,
    style: readTextStyle(look),
    adjust: own.choice("textAdjust", ["CutText", "StretchHeight", "ScaleFont"]),
    pattern: look.text("pattern") || undefined,
    isBlankWhenNull: kind === "staticText" || look.flag("blankWhenNull"),
    isStatic: kind === "staticText",
  };
}
