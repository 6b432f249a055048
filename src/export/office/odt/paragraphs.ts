import { widthOf } from "../../../drawing/bounds.js";
import type { Paragraph, Span, SpanStyle } from "../../../drawing/printed.js";
import type { TextPiece } from "../layout/pieces.js";
import { escaped, tag, type Attributes } from "../markup.js";
import type { Bookmark, Target, Targets } from "../targets.js";
import {
  aligned,
  FontNames,
  indentsOf,
  lineSpacingFactor,
  paragraphsOf,
  startsRightToLeft,
  tabStopsOf,
} from "../text.js";
import { opaque, points, type Styles } from "./styles.js";

const DEEPEST_OUTLINE_LEVEL = 10;

export const bookmarkXml = ({ name }: Bookmark): string => tag("text:bookmark", { "text:name": name });

export function linked(name: "text:a" | "draw:a", target: Target | undefined, content: string): string {
  if (!target) return content;
  return tag(
    name,
    {
      "xlink:type": "simple",
      "xlink:href": target.url ?? `#${target.bookmark}`,
      "office:title": target.tooltip,
    },
    content,
  );
}

export class Paragraphs {
  readonly #fontNames = new FontNames();

  constructor(
    private readonly styles: Styles,
    private readonly targets: Targets,
  ) {}

  of(piece: TextPiece): string {
    const { style, anchor } = piece.element;
    const { paragraph } = style;
    const bookmark = this.targets.bookmarkOf(piece.element);
    const { leftPt, rightPt } = indentsOf(style);
    const paragraphs = paragraphsOf(piece.element).map((spans, index) => {
      const stops = tabStopsOf(spans, paragraph, widthOf(piece.bounds)).map(({ positionPt, alignment }) =>
        tag("style:tab-stop", {
          "style:position": points(positionPt),
          "style:type": aligned(alignment, "left", "center", "right"),
        }),
      );
      const properties = tag(
        "style:paragraph-properties",
        {
          "fo:text-align": style.isJustified
            ? "justify"
            : aligned(style.alignment.x, "left", "center", "right"),
          "fo:margin-left": points(leftPt),
          "fo:margin-right": points(rightPt),
          "fo:margin-top": points(index === 0 ? paragraph.spacingBeforePt : 0),
          "fo:text-indent": points(paragraph.firstLineIndentPt),
          "style:writing-mode": startsRightToLeft(spans.map(({ text }) => text).join(""))
            ? "rl-tb"
            : undefined,
          ...lineSpacing(paragraph),
        },
        stops.length > 0 && tag("style:tab-stops", {}, ...stops),
      );
      const { font, color } = spans[0]?.style ?? style;
      const base = this.#textProperties({ font, color, isUnderlined: false, isStruckThrough: false });
      const level = (index === 0 && Math.min(anchor?.bookmarkLevel ?? 0, DEEPEST_OUTLINE_LEVEL)) || undefined;
      return tag(
        level ? "text:h" : "text:p",
        { "text:style-name": this.styles.named("paragraph", properties + base), "text:outline-level": level },
        index === 0 && bookmark && bookmarkXml(bookmark),
        spans.map((span) => this.#span(span, piece, base)).join(""),
      );
    });
    return paragraphs.join("");
  }

  #span({ text, style }: Span, { link, place }: TextPiece, base: string): string {
    // A reader folds runs of spaces into one, and drops those at the ends.
    const content = escaped(text)
      .replace(/^ +| +$| {2,}/g, (spaces) => tag("text:s", { "text:c": spaces.length }))
      .replaceAll("&#9;", "<text:tab/>");
    const properties = this.#textProperties(style);
    const styled =
      properties === base
        ? content
        : tag("text:span", { "text:style-name": this.styles.named("text", properties) }, content);
    return linked("text:a", this.targets.of(style.link ?? link, place), styled);
  }

  #textProperties({ font, color, isUnderlined, isStruckThrough, highlight, script }: SpanStyle): string {
    const family = `'${this.#fontNames.of(font).replaceAll("'", "")}'`;
    const [size, weight, slant] = [
      points(font.sizePt),
      font.bold ? "bold" : "normal",
      font.italic ? "italic" : "normal",
    ];
    return tag("style:text-properties", {
      "fo:font-family": family,
      "fo:font-size": size,
      "fo:font-weight": weight,
      "fo:font-style": slant,
      "style:font-size-asian": size,
      "style:font-weight-asian": weight,
      "style:font-style-asian": slant,
      "style:font-family-complex": family,
      "style:font-size-complex": size,
      "style:font-weight-complex": weight,
      "style:font-style-complex": slant,
      "fo:color": opaque(color),
      "fo:background-color": highlight && opaque(highlight),
      "style:text-underline-style": isUnderlined ? "solid" : undefined,
      "style:text-line-through-style": isStruckThrough ? "solid" : undefined,
      "style:text-position": script && `${script} 58%`,
    });
  }
}

function lineSpacing(paragraph: Paragraph): Attributes {
  const factor = lineSpacingFactor(paragraph);
  if (factor !== undefined) return { "fo:line-height": `${Math.round(factor * 100)}%` };
  return {
    [paragraph.lineSpacing === "Fixed" ? "fo:line-height" : "style:line-height-at-least"]: points(
      paragraph.lineSpacingSize,
    ),
  };
}
