// Text in WordprocessingML. Word refuses properties that are out of the schema's order.
import { widthOf } from "../../../drawing/bounds.js";
import type { Paragraph, Span, SpanStyle } from "../../../drawing/printed.js";
import { blended } from "../layout/grid.js";
import type { TextPiece } from "../layout/pieces.js";
import { escaped, hex, tag, type Attributes } from "../markup.js";
import type { Relationships } from "../ooxml-package.js";
import type { Bookmark, Targets } from "../targets.js";
import {
  aligned,
  FontNames,
  indentsOf,
  lineSpacingFactor,
  paragraphsOf,
  startsRightToLeft,
  tabStopsOf,
} from "../text.js";

const SINGLE_LINE = 240;
const DEEPEST_OUTLINE_LEVEL = 9;

export const twips = (lengthPt: number): number => Math.round(lengthPt * 20);
export const setting = (name: string, value: string | number): string => tag(`w:${name}`, { "w:val": value });
export const shading = (color: string): string =>
  tag("w:shd", { "w:val": "clear", "w:color": "auto", "w:fill": color });

export function bookmarkXml({ id, name }: Bookmark): string {
  return tag("w:bookmarkStart", { "w:id": id, "w:name": name }) + tag("w:bookmarkEnd", { "w:id": id });
}

export class Paragraphs {
  readonly #fontNames = new FontNames();

  constructor(
    private readonly targets: Targets,
    private readonly relationships: Relationships,
  ) {}

  /** `abovePt` and `belowPt` are room around the whole text. */
  of(piece: TextPiece, abovePt = 0, belowPt = 0): string {
    const { style, anchor } = piece.element;
    const { paragraph } = style;
    const bookmark = this.targets.bookmarkOf(piece.element);
    const level = Math.min(anchor?.bookmarkLevel ?? 0, DEEPEST_OUTLINE_LEVEL);
    const paragraphs = paragraphsOf(piece.element).map((spans, index, all) => {
      const isRightToLeft = startsRightToLeft(spans.map(({ text }) => text).join(""));
      const stops = tabStopsOf(spans, paragraph, widthOf(piece.bounds)).map(({ positionPt, alignment }) =>
        tag("w:tab", { "w:val": aligned(alignment, "left", "center", "right"), "w:pos": twips(positionPt) }),
      );
      // In a right-to-left paragraph, Word's "left" is the side where lines start.
      const { leftPt, rightPt } = indentsOf(style);
      const [startPt, endPt, share] = isRightToLeft
        ? [rightPt, leftPt, 1 - style.alignment.x]
        : [leftPt, rightPt, style.alignment.x];
      const firstLine = paragraph.firstLineIndentPt < 0 ? "w:hanging" : "w:firstLine";
      const properties = tag(
        "w:pPr",
        {},
        stops.length > 0 && tag("w:tabs", {}, ...stops),
        isRightToLeft && "<w:bidi/>",
        tag("w:spacing", {
          "w:before": (index === 0 && twips(abovePt + paragraph.spacingBeforePt)) || undefined,
          "w:after": (index === all.length - 1 && twips(belowPt)) || undefined,
          ...lineSpacing(paragraph),
        }),
        tag("w:ind", {
          "w:left": twips(startPt),
          "w:right": twips(endPt),
          [firstLine]: twips(Math.abs(paragraph.firstLineIndentPt)) || undefined,
        }),
        setting("jc", style.isJustified ? "both" : aligned(share, "left", "center", "right")),
        index === 0 && level > 0 && setting("outlineLvl", level - 1),
        this.#runProperties(spans.at(-1)?.style ?? style, false),
      );
      const runs = spans.map((span) => this.#run(span, piece)).join("");
      return tag("w:p", {}, properties, index === 0 && bookmark && bookmarkXml(bookmark), runs);
    });
    return paragraphs.join("");
  }

  #run({ text, style }: Span, { link, place }: TextPiece): string {
    const content = text.split("\t").map((part) => tag("w:t", { "xml:space": "preserve" }, escaped(part)));
    const run = tag("w:r", {}, this.#runProperties(style, startsRightToLeft(text)), content.join("<w:tab/>"));
    const target = this.targets.of(style.link ?? link, place);
    if (!target) return run;
    const id = target.url && this.relationships.add("hyperlink", target.url);
    return tag("w:hyperlink", { "r:id": id, "w:anchor": target.bookmark, "w:tooltip": target.tooltip }, run);
  }

  #runProperties(
    { font, color, isUnderlined, isStruckThrough, highlight, script }: SpanStyle,
    isRightToLeft: boolean,
  ): string {
    const name = this.#fontNames.of(font);
    // Rounded down, since larger text might not fit.
    const halfPoints = Math.max(Math.floor(font.sizePt * 2), 2);
    return tag(
      "w:rPr",
      {},
      tag("w:rFonts", { "w:ascii": name, "w:hAnsi": name, "w:cs": name }),
      font.bold && "<w:b/><w:bCs/>",
      font.italic && "<w:i/><w:iCs/>",
      isStruckThrough && "<w:strike/>",
      setting("color", hex(blended(color))),
      setting("sz", halfPoints),
      setting("szCs", halfPoints),
      isUnderlined && setting("u", "single"),
      highlight && shading(hex(blended(highlight))),
      script && setting("vertAlign", `${script}script`),
      isRightToLeft && "<w:rtl/>",
    );
  }
}

function lineSpacing(paragraph: Paragraph): Attributes {
  const factor = lineSpacingFactor(paragraph);
  if (factor !== undefined) return { "w:line": Math.round(factor * SINGLE_LINE), "w:lineRule": "auto" };
  return {
    "w:line": twips(paragraph.lineSpacingSize),
    "w:lineRule": paragraph.lineSpacing === "Fixed" ? "exact" : "atLeast",
  };
}
