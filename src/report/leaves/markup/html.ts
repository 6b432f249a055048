// The markup "html". It keeps what JasperReports keeps and no more, or lines would break elsewhere.
import { createRequire } from "node:module";
import type * as HtmlParser from "htmlparser2";
import { rgb, type Color } from "../../../drawing/marks.js";
import type { SpanStyle } from "../../../drawing/printed.js";
import { parseColor } from "../../jrxml/attributes.js";
import type { RichText } from "../rich-text.js";
import {
  fontSizeOf,
  RichTextBuilder,
  SIMPLE_TAGS,
  type StyleChange,
  type TagAttributes,
} from "./rich-text-builder.js";

const BLOCK_TAG =
  /^(p|div|h[1-6]|pre|hr|blockquote|center|address|dl|dt|dd|table|caption|tr|td|th|ul|ol|li|body|html)$/;
const UNSEEN_TAG = /^(title|script|style)$/;
/** Of `<font size>` from 1 to 7, and of CSS's keywords. */
const SIZES_PT = [8, 10, 12, 14, 18, 24, 36];
const SIZE_KEYWORDS = ["xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large"];
const POINTS_PER_UNIT = new Map(
  Object.entries({ "": 1, pt: 1, px: 1.3, pc: 12, mm: 72 / 25.4, cm: 72 / 2.54, in: 72 }),
);
/** What a size comes to that is relative to its surroundings. */
const RELATIVE_SIZE_PT = 12;
const COLORS = new Map(
  Object.entries({
    black: 0x000000,
    silver: 0xc0c0c0,
    gray: 0x808080,
    white: 0xffffff,
    maroon: 0x800000,
    red: 0xff0000,
    purple: 0x800080,
    fuchsia: 0xff00ff,
    green: 0x008000,
    lime: 0x00ff00,
    olive: 0x808000,
    yellow: 0xffff00,
    navy: 0x000080,
    blue: 0x0000ff,
    teal: 0x008080,
    aqua: 0x00ffff,
    orange: 0xff8000,
  }),
);

let library: typeof HtmlParser | undefined;

export function readHtml(markup: string, style: SpanStyle): RichText {
  library ??= createRequire(import.meta.url)("htmlparser2") as typeof HtmlParser;
  const builder = new RichTextBuilder(style);
  let [unseenDepth, preformattedDepth, isEmptyParagraph, isAfterSpace] = [0, 0, false, false];
  let [pending, lacksImage] = ["", false];
  // Text comes in pieces, and a space counts only if the line goes on after it.
  const flush = (endsLine: boolean): void => {
    let text = pending;
    pending = "";
    if (preformattedDepth === 0) {
      text = text.replace(/[ \t\n\f]+/g, " ");
      if (builder.isAtLineStart || isAfterSpace) text = text.replace(/^ /, "");
      if (endsLine) text = text.replace(/ $/, "");
    }
    if (!text) return;
    builder.add(text);
    [isEmptyParagraph, isAfterSpace] = [false, text.endsWith(" ")];
  };
  const countDepth = (name: string, step: number): void => {
    if (UNSEEN_TAG.test(name)) unseenDepth += step;
    if (name === "pre") preformattedDepth += step;
  };

  new library.Parser({
    ontext(text) {
      if (unseenDepth === 0) pending += text;
    },
    onopentag(name, attributes) {
      const isBlock = BLOCK_TAG.test(name);
      flush(isBlock || name === "br");
      countDepth(name, 1);
      lacksImage ||= name === "img";
      builder.pushStyle(isBlock ? {} : styleOf(name, attributes));
      isEmptyParagraph = name === "p" || (isEmptyParagraph && name !== "br");
      if (name === "br") builder.add("\n");
      else if (name === "ul" || name === "ol") builder.openList(name === "ol", attributes);
      else if (name === "li") builder.openItem({});
      else if (isBlock) builder.endLine();
    },
    onclosetag(name) {
      flush(BLOCK_TAG.test(name));
      countDepth(name, -1);
      builder.popStyle();
      if (name === "p" && isEmptyParagraph) builder.add("\n");
      if (name === "ul" || name === "ol") builder.closeList();
      else if (BLOCK_TAG.test(name)) builder.endLine();
    },
  }).end(markup);
  flush(true);
  builder.dropLastNewline();
  return { ...builder.finish(), lacksImage };
}

function styleOf(name: string, attributes: TagAttributes): StyleChange {
  const css = new Map(
    attributes.style?.split(";").map((declaration) => {
      const [property = "", value = ""] = declaration.split(":");
      return [property.trim().toLowerCase(), value.trim()];
    }),
  );
  const has = (property: string, value: RegExp): boolean | undefined =>
    css.has(property) ? value.test(css.get(property)!) : undefined;
  const font = name === "font" ? attributes : {};
  const simple = SIMPLE_TAGS.get(name) ?? {};
  const href = name === "a" ? attributes.href : undefined;
  return {
    font: {
      family: (css.get("font-family") ?? font.face)?.replace(/["']/g, "") || undefined,
      sizePt: cssSizePt(css.get("font-size")) ?? numberedSizePt(font.size),
      bold: has("font-weight", /^(bold|[5-9]00)/i) ?? simple.font?.bold,
      italic: has("font-style", /italic|oblique/i) ?? simple.font?.italic,
    },
    isUnderlined: has("text-decoration", /underline/i) || simple.isUnderlined,
    isStruckThrough:
      has("text-decoration", /line-through/i) || name === "s" || name === "strike" || undefined,
    script: has("vertical-align", /sup/i) ? "super" : has("vertical-align", /sub/i) ? "sub" : simple.script,
    color: colorOf(css.get("color") ?? font.color),
    highlight: colorOf(css.get("background-color") ?? css.get("background")),
    link: href ? (href.startsWith("#") ? { anchor: href.slice(1) } : { url: href }) : undefined,
  };
}

function numberedSizePt(size = ""): number | undefined {
  const number = parseInt(size) + (/^[+-]/.test(size) ? 4 : 0);
  return SIZES_PT[Math.min(Math.max(number, 1), SIZES_PT.length) - 1];
}

function cssSizePt(size: string | undefined): number | undefined {
  if (!size) return undefined;
  const [, amount, unit = ""] = /^([\d.]+)\s*(\D*)$/.exec(size.toLowerCase()) ?? [];
  if (!amount) return SIZES_PT[SIZE_KEYWORDS.indexOf(size.toLowerCase())];
  const pointsPerUnit = POINTS_PER_UNIT.get(unit);
  return pointsPerUnit ? fontSizeOf(Math.round(Number(amount) * pointsPerUnit)) : RELATIVE_SIZE_PT;
}

function colorOf(written = ""): Color | undefined {
  const text = written.trim().toLowerCase();
  const named = COLORS.get(text);
  if (named !== undefined) return rgb(named);
  return parseColor(text.replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3").replace(/^[\da-f]{6}$/, "#$&"));
}
