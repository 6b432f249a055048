import { WHITE } from "../../drawing/marks.js";
import { quote } from "../../quoting.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";
import { evaluate } from "../expression/interpreter.js";
import { parseExpression } from "../expression/parser.js";
import { toText } from "../java/values.js";
import { Attributes, unsupported } from "./attributes.js";
import { LINK_TYPES, type Leaf, type Linked, type Styled, type TextFormat } from "./leaves.js";
import { readBarcode } from "./read-barcode.js";
import { readAlignment, readBox, readShapePen, readTextStyle } from "./read-styles.js";
import { expressionIn, placeOf, propertiesOf, type Source } from "./source.js";
import { readVarying } from "./style-cascade.js";
import type { Placement } from "./template.js";

/** Of any element, or of a table's cell. */
export function readLook(tag: XmlElement, source: Source, isOpaqueByDefault = false): Styled {
  const [place, properties] = [placeOf(source, tag), propertiesOf(tag)];
  const styledIn = readVarying(tag, source, (look) => {
    const mode = look.choice(
      "mode",
      isOpaqueByDefault ? ["Opaque", "Transparent"] : ["Transparent", "Opaque"],
    );
    const background = mode === "Opaque" ? (look.color("backcolor") ?? WHITE) : undefined;
    return { place, key: tag.attributes.key, properties, background, box: readBox(look) };
  });
  const computed = childrenNamed(tag, "propertyExpression").flatMap((property) => {
    const text = (childNamed(property, "expression") ?? property).text;
    if (!text.trim()) return [];
    const value = parseExpression(text, placeOf(source, property), source.declarations);
    return [{ name: property.attributes.name ?? "", value }];
  });
  if (computed.length === 0) return { lookIn: styledIn };
  return {
    lookIn(scope) {
      const merged = new Map(properties);
      for (const { name, value } of computed) {
        const result = evaluate(value, scope);
        if (result === null) merged.delete(name);
        else merged.set(name, toText(result));
      }
      return { ...styledIn(scope), properties: merged };
    },
  };
}

/** An element that is of no other kind. One that cannot be printed is an error. */
export function readLeaf(tag: XmlElement, placement: Placement, source: Source): Leaf {
  const { place } = placement;
  const own = new Attributes(source.file, [tag]);
  const kind = own.text("kind") ?? "";
  const component = kind === "component" ? childNamed(tag, "component") : undefined;
  if (component) return { ...placement, ...readLook(tag, source), ...readBarcode(tag, component, source) };
  const isShape = kind === "line" || kind === "rectangle" || kind === "ellipse";
  if (!isShape && !["staticText", "textField", "image"].includes(kind))
    throw unsupported(place, `the element ${kind}`);

  const base = { ...placement, ...readLook(tag, source, isShape) };
  if (isShape) {
    return {
      ...base,
      kind,
      formatIn: readVarying(tag, source, (look) => ({
        pen: readShapePen(look),
        radiusPt: look.size("radius") ?? 0,
      })),
      rises: own.choice("direction", ["TopDown", "BottomUp"]) === "BottomUp",
    };
  }

  const content = expressionIn(tag, "expression", source) ?? {
    place,
    root: { kind: "constant", value: childNamed(tag, "text")?.text ?? null },
  };
  if (kind === "image") {
    return {
      ...base,
      ...readLinks(tag, own, source),
      kind,
      source: content,
      formatIn: readVarying(tag, source, (look) => ({
        scaling: look.choice("scaleImage", ["RetainShape", "FillFrame", "Clip", "RealHeight", "RealSize"]),
        alignment: readAlignment(look, "Image"),
      })),
      onError: own.choice("onErrorType", ["Error", "Blank", "Icon"]),
    };
  }
  const isStatic = kind === "staticText";
  return {
    ...base,
    ...readLinks(tag, own, source),
    kind: "text",
    content,
    isStatic,
    formatIn: readVarying(tag, source, (look) => readTextFormat(look, isStatic, place)),
    patternExpression: expressionIn(tag, "patternExpression", source),
    adjust: own.choice("textAdjust", ["CutText", "StretchHeight", "ScaleFont"]),
  };
}

function readTextFormat(look: Attributes, isStatic: boolean, place: string): TextFormat {
  if (look.text("markup") === "rtf") throw unsupported(place, "the markup rtf");
  return {
    style: readTextStyle(look),
    markup: look.text("markup") ? look.choice("markup", ["none", "styled", "html"]) : "none",
    pattern: look.text("pattern") || undefined,
    isBlankWhenNull: isStatic || look.flag("blankWhenNull"),
  };
}

function readLinks(tag: XmlElement, own: Attributes, source: Source): Linked {
  const typeName = own.text("linkType") || "None";
  const type = LINK_TYPES.find((known) => known === typeName);
  if (!type && typeName !== "None") {
    const problem = `the link type ${quote(typeName)} is not known, so there is no link`;
    source.warnings.add(placeOf(source, tag), `${problem}. Give one of ${LINK_TYPES.join(", ")}`);
  }
  const name = expressionIn(tag, "anchorNameExpression", source);
  return {
    link: type && {
      type,
      when: expressionIn(tag, "hyperlinkWhenExpression", source),
      reference: expressionIn(tag, "hyperlinkReferenceExpression", source),
      anchor: expressionIn(tag, "hyperlinkAnchorExpression", source),
      page: expressionIn(tag, "hyperlinkPageExpression", source),
      tooltip: expressionIn(tag, "hyperlinkTooltipExpression", source),
    },
    anchor: name && {
      name,
      bookmarkLevel: own.size("bookmarkLevel") ?? 0,
      bookmarkLevelExpression: expressionIn(tag, "bookmarkLevelExpression", source),
    },
  };
}
