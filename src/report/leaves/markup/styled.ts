// The markup "styled": a few XML tags.
import { SaxesParser } from "saxes";
import type { SpanStyle } from "../../../drawing/printed.js";
import { parseColor } from "../../jrxml/attributes.js";
import { LINK_TYPES } from "../../jrxml/leaves.js";
import { linkTo } from "../links.js";
import type { RichText } from "../rich-text.js";
import {
  fontSizeOf,
  RichTextBuilder,
  SIMPLE_TAGS,
  type StyleChange,
  type TagAttributes,
} from "./rich-text-builder.js";

const KNOWN_TAG = /^(b|i|u|sup|sub|font|style|a|br|ul|ol|li)$/;

/** Undefined if it is not well formed or has another tag. Such text is printed as it is written. */
export function readStyled(markup: string, style: SpanStyle): RichText | undefined {
  const builder = new RichTextBuilder(style);
  const parser = new SaxesParser({ fragment: true, xmlns: false });
  const itemsAreBare: boolean[] = [];
  const faults: unknown[] = [];
  parser.on("error", (fault) => void faults.push(fault));
  parser.on("text", (text) => builder.add(text));
  parser.on("cdata", (text) => builder.add(text));
  parser.on("opentag", (tag) => {
    const name = tag.name.toLowerCase();
    if (!KNOWN_TAG.test(name)) faults.push(name);
    builder.pushStyle(SIMPLE_TAGS.get(name) ?? styleOf(name, tag.attributes));
    if (name === "br") builder.add("\n");
    else if (name === "ul" || name === "ol") builder.openList(name === "ol", tag.attributes);
    else if (name === "li") {
      itemsAreBare.push(!builder.isInList);
      if (!builder.isInList) builder.openList(false, {});
      builder.openItem(tag.attributes);
    }
  });
  parser.on("closetag", (tag) => {
    builder.popStyle();
    if (/^[uo]l$/i.test(tag.name) || (/^li$/i.test(tag.name) && itemsAreBare.pop())) builder.closeList();
    else if (/^li$/i.test(tag.name)) builder.endLine();
  });
  parser.write(markup).close();
  return faults.length === 0 ? builder.finish() : undefined;
}

function styleOf(name: string, attributes: TagAttributes): StyleChange {
  const flag = (flagName: string): boolean | undefined =>
    attributes[flagName]?.toLowerCase().startsWith("true");
  const color = (colorName: string): StyleChange["color"] => parseColor(attributes[colorName] ?? "");
  const sizePt = fontSizeOf(Number(attributes.size));
  if (name === "font") return { font: { family: attributes.face, sizePt }, color: color("color") };
  if (name === "a") {
    const type = LINK_TYPES.find((known) => known === (attributes.type ?? "Reference"));
    const { href, anchor = href?.replace(/^#/, ""), page } = attributes;
    return { link: type && linkTo(type, { reference: href, anchor, page }) };
  }
  if (name !== "style") return {};
  return {
    font: { family: attributes.fontName, sizePt, bold: flag("isBold"), italic: flag("isItalic") },
    isUnderlined: flag("isUnderline"),
    isStruckThrough: flag("isStrikeThrough"),
    color: color("forecolor"),
    highlight: color("backcolor"),
  };
}
