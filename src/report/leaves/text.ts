import type { Bounds } from "../../drawing/bounds.js";
import type { Anchor, Link, PrintedValue, Span, SpanStyle, TextStyle } from "../../drawing/printed.js";
import { quote } from "../../quoting.js";
import type { Filling } from "../fill/filling.js";
import type { Look, TextElement } from "../jrxml/leaves.js";
import type { Content, Fitted, Room } from "./content.js";
import { anchorIn, linkIn } from "./links.js";
import type { RichText } from "./rich-text.js";
import { leftPaddingPtOf, TextSetter, type Measure, type TextBlock } from "./text-block.js";
import { linesOf, linkAreasOf, marksOfText, QUARTER_TURNS, type SetText } from "./text-marks.js";
import { textOf } from "./text-value.js";
import { Typesetters } from "./typesetters.js";

const FONT_STEP_PT = 0.5;
const PROPERTY = "net.sf.jasperreports.";

/** A text with its value and its look, which all of its parts share. */
interface EvaluatedText extends Measure {
  readonly element: TextElement;
  readonly filling: Filling;
  readonly look: Look;
  readonly style: TextStyle;
  readonly rich: RichText;
  readonly value?: PrintedValue;
  readonly link?: Link;
  readonly anchor?: Anchor;
  readonly typesetters: Typesetters;
  /** Within the padding, as the text runs. */
  readonly heightPt: number;
}

export function evaluateText(element: TextElement, filling: Filling): Content {
  const { scope } = filling;
  const [look, format] = [element.lookIn(scope), element.formatIn(scope)];
  const { rich, value } = textOf(element, format, scope);
  if (rich.lacksImage)
    filling.warnings.add(element.place, "an <img> in the text is left out. Use an image element");
  const { top, right, bottom, left } = look.box.paddingPt;
  const [acrossPt, downPt] = [element.widthPt - left - right, element.heightPt - top - bottom];
  const isSideways = QUARTER_TURNS[format.style.rotation] % 2 === 1;
  const text: EvaluatedText = {
    element,
    filling,
    look,
    style: format.style,
    rich,
    value,
    link: linkIn(element, scope),
    anchor: anchorIn(element, scope),
    typesetters: Typesetters.at(element.place, filling),
    paragraph: format.style.paragraph,
    leftPaddingPt: leftPaddingPtOf(format.style, look.box),
    widthPt: isSideways ? downPt : acrossPt,
    heightPt: isSideways ? acrossPt : downPt,
  };
  return new TextContent(text, new TextSetter(rich, text, text.typesetters), 0);
}

/** A text from `start` on. */
class TextContent implements Content {
  readonly isBlank: boolean;
  readonly identity: string;
  readonly #text: EvaluatedText;
  readonly #setter: TextSetter;
  readonly #start: number;

  constructor(text: EvaluatedText, setter: TextSetter, start: number) {
    this.#text = text;
    this.#setter = setter;
    this.#start = start;
    this.identity = text.rich.text;
    this.isBlank = isBlankFrom(text.rich.text, start);
  }

  fit({ availablePt, canGrow, isLastChance }: Room): Fitted | undefined {
    const { element, style, rich, heightPt } = this.#text;
    const grows = canGrow && element.adjust === "StretchHeight" && style.rotation === "None";
    const block = this.#setter.set(
      this.#start,
      heightPt + (grows ? Math.max(availablePt - element.heightPt, 0) : 0),
    );
    if (block.isWhole || (grows && block.end === rich.text.length)) {
      const neededPt = grows ? Math.ceil(block.heightPt - 1e-5) + element.heightPt - heightPt : 0;
      return this.#fitted(block, Math.max(element.heightPt, Math.min(neededPt, availablePt)));
    }
    if (grows && block.lines.length > 0) {
      const { print } = this.#fitted(block, availablePt);
      return { heightPt: availablePt, print, rest: new TextContent(this.#text, this.#setter, block.end) };
    }
    if (grows && !isLastChance) return undefined;
    return element.adjust === "ScaleFont" ? this.#scaledDown() : this.#cut(block);
  }

  #fitted(
    block: TextBlock,
    heightPt: number,
    spans = this.#setter.spansBetween(this.#start, block.end),
  ): Fitted {
    const anchor = this.#start === 0 ? this.#text.anchor : undefined;
    return { heightPt, print: (bounds) => printedText(this.#text, block, spans, anchor, bounds) };
  }

  #cut(whole: TextBlock): Fitted {
    const { element, look, filling, rich } = this.#text;
    const property = (name: string): string | undefined =>
      look.properties.get(PROPERTY + name) ?? filling.template.properties.get(PROPERTY + name);
    const suffix = property("text.truncate.suffix") ?? "";
    const isAtCharacter = property("text.truncate.at.char") === "true";
    const isMeant = suffix !== "" || isAtCharacter;
    const block = isMeant ? this.#setter.truncate(whole, suffix, isAtCharacter) : whole;

    const keepsAll = property("print.keep.full.text") === "true";
    const spans = [...this.#setter.spansBetween(this.#start, keepsAll ? rich.text.length : block.end)];
    if (suffix && !keepsAll && block.lines.length > 0) spans.push(block.lines.at(-1)!.spans.at(-1)!);
    const fitted = this.#fitted(block, element.heightPt, spans);
    if ((isMeant && block.lines.length > 0) || isBlankFrom(rich.text, block.end)) return fitted;
    return {
      ...fitted,
      print(bounds) {
        const problem = `the text ${quote(rich.text, 40)} does not fit its box, and is cut`;
        filling.warnings.add(element.place, `${problem}. Enlarge the box, or set textAdjust`, "cut");
        return fitted.print(bounds);
      },
    };
  }

  /** At the largest size, in half points, at which all of it fits. */
  #scaledDown(): Fitted {
    const text = this.#text;
    const largestPt = text.rich.spans.reduce((most, { style }) => Math.max(most, style.font.sizePt), 0);
    const setAt = (steps: number): { content: TextContent; block: TextBlock } => {
      const scaled = scaledText(text, (steps * FONT_STEP_PT) / largestPt);
      const setter = new TextSetter(scaled.rich, text, text.typesetters);
      return { content: new TextContent(scaled, setter, 0), block: setter.set(0, text.heightPt) };
    };
    let [fitting, tooLarge] = [1, Math.ceil(largestPt / FONT_STEP_PT)];
    while (tooLarge - fitting > 1) {
      const middle = Math.floor((fitting + tooLarge) / 2);
      if (setAt(middle).block.isWhole) fitting = middle;
      else tooLarge = middle;
    }
    const { content, block } = setAt(fitting);
    return block.isWhole ? content.#fitted(block, text.element.heightPt) : content.#cut(block);
  }
}

function scaledText(text: EvaluatedText, factor: number): EvaluatedText {
  const scaled = <Style extends SpanStyle>(style: Style): Style => ({
    ...style,
    font: { ...style.font, sizePt: Math.round(1e6 * style.font.sizePt * factor) / 1e6 },
  });
  const spans = text.rich.spans.map((span) => ({ ...span, style: scaled(span.style) }));
  return { ...text, style: scaled(text.style), rich: { ...text.rich, spans } };
}

function isBlankFrom(text: string, start: number): boolean {
  while (text.charCodeAt(start) <= 0x20) start++;
  return start >= text.length;
}

function printedText(
  { look, style, value, link, typesetters }: EvaluatedText,
  block: TextBlock,
  spans: readonly Span[],
  anchor: Anchor | undefined,
  bounds: Bounds,
): SetText {
  return {
    kind: "text",
    bounds,
    place: look.place,
    key: look.key,
    properties: look.properties,
    background: look.background,
    box: look.box,
    link,
    anchor,
    spans,
    style,
    value,
    setLines: block.lines,
    textHeightPt: block.heightPt,
    typesetters,
    lines: linesOf,
    marks: marksOfText,
    linkAreas: linkAreasOf,
  };
}
