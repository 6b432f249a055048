// Text broken into lines, at JasperReports' line positions. Nothing is shaped here: advances are enough.
import type { Box, Paragraph, Span, TabStop, TextStyle } from "../../drawing/printed.js";
import { isSpace, nextBreak } from "./line-breaking.js";
import { SpanCutter, type ListItem, type RichText } from "./rich-text.js";
import type { Typesetters } from "./typesetters.js";

export interface SetLine {
  /** With the spaces at its end. */
  readonly spans: readonly Span[];
  readonly baselinePt: number;
  readonly indentPt: number;
  readonly endsParagraph: boolean;
  readonly bullet?: string;
}

export interface TextBlock {
  readonly lines: readonly SetLine[];
  readonly heightPt: number;
  /** Where its last line starts in the text, and where the text that did not fit does. */
  readonly lastStart: number;
  readonly end: number;
  readonly isWhole: boolean;
}

/** Where a text is set. */
export interface Measure {
  readonly paragraph: Paragraph;
  /** Within the padding. */
  readonly widthPt: number;
  /** Tab stops count from the element's edge. */
  readonly leftPaddingPt: number;
}

/** Rounding in a sum of advances or steps must not push out what exactly fits. */
const SLACK_PT = 1e-5;
const LIST_INDENT_PT = 50;
const TAB = 9;
/** Characters enough to know whether a word ends, so that a very long one is not read anew for each line. */
const LOOK_AHEAD = 16;

/** Most texts are short, and are done with before the next is measured. */
const sharedAdvances = { values: new Float64Array(512), owner: undefined as TextSetter | undefined };

/** Sets one text at one width. Each character is measured once, however many pages the text runs over. */
export class TextSetter {
  readonly #rich: RichText;
  readonly #paragraph: Paragraph;
  readonly #widthPt: number;
  readonly #leftPaddingPt: number;
  readonly #typesetters: Typesetters;
  readonly #cutter: SpanCutter;
  #ownAdvancesPt: Float64Array | undefined;

  constructor(rich: RichText, { paragraph, widthPt, leftPaddingPt }: Measure, typesetters: Typesetters) {
    this.#rich = rich;
    this.#paragraph = paragraph;
    this.#widthPt = widthPt;
    this.#leftPaddingPt = leftPaddingPt;
    this.#typesetters = typesetters;
    this.#cutter = new SpanCutter(rich.spans);
  }

  /** The lines from `start` on that fit the height. */
  set(start: number, mostHeightPt: number): TextBlock {
    const { text } = this.#rich;
    const lines: SetLine[] = [];
    let [heightPt, lastStart, paragraphEnd] = [0, start, -1];
    // A newline at the end opens one more line, unless it is all there is.
    let [isWhole, followsTab] = [text === "", false];
    while (!isWhole) {
      if (paragraphEnd < start) paragraphEnd = endOfParagraph(text, start);
      const item = this.#itemAt(start);
      let indentPt = this.#indentPt(start, item);
      if (followsTab) indentPt += tabStopAfter(0, this.#paragraph, this.#leftPaddingPt + indentPt).positionPt;
      const end = this.#lineEnd(start, paragraphEnd, indentPt, followsTab ? "wholeWords" : "words");
      const spans = this.#cutter.cut(start, end);

      let [ascentPt, descentPt, leadingPt] = [0, 0, 0];
      for (const { style } of spans.length > 0 ? spans : [this.#cutter.spanAt(start)]) {
        const typesetter = this.#typesetters.of(style);
        ascentPt = Math.max(ascentPt, typesetter.ascentPt);
        descentPt = Math.max(descentPt, typesetter.descentPt);
        leadingPt = Math.max(leadingPt, typesetter.leadingPt);
      }
      const baselinePt =
        lines.length === 0
          ? this.#paragraph.spacingBeforePt + leadingPt + ascentPt
          : heightPt + stepPt(this.#paragraph, ascentPt, leadingPt);
      if (baselinePt + descentPt > mostHeightPt + SLACK_PT) break;

      const endsParagraph = end === paragraphEnd;
      const bullet = item?.start === start ? item.bullet : undefined;
      lines.push({ spans, baselinePt, indentPt, endsParagraph, bullet });
      [heightPt, lastStart] = [baselinePt + descentPt, start];
      isWhole = end === text.length || text === "\n";
      // A tab that ends a line takes effect on the next.
      followsTab = end > start + (followsTab ? 0 : 1) && !endsParagraph && text.charCodeAt(end - 1) === TAB;
      start = endsParagraph ? Math.min(end + 1, text.length) : end;
    }
    // A copy has no spare capacity, which would be a fifth of a printed text's memory.
    return { lines: lines.slice(), heightPt, lastStart, end: start, isWhole };
  }

  /** A block that was cut, with its last line filled up to a suffix such as an ellipsis. */
  truncate(block: TextBlock, suffix: string, isAtCharacter: boolean): TextBlock {
    const [last, { lastStart }] = [block.lines.at(-1), block];
    if (!last) return block;
    const { style } = last.spans.at(-1) ?? this.#cutter.spanAt(lastStart);
    const indentPt = this.#indentPt(lastStart, this.#itemAt(lastStart));
    const takenPt = indentPt + this.#typesetters.of(style).shape(suffix).widthPt;
    const end = this.#lineEnd(
      lastStart,
      endOfParagraph(this.#rich.text, lastStart),
      takenPt,
      isAtCharacter ? "characters" : block.lines.length > 1 ? "wholeWords" : "words",
      suffix !== "",
    );
    const spans = [...this.#cutter.cut(lastStart, end), ...(suffix ? [{ text: suffix, style }] : [])];
    return { ...block, end, lines: block.lines.with(-1, { ...last, spans, indentPt, endsParagraph: true }) };
  }

  spansBetween(start: number, end: number): readonly Span[] {
    return this.#cutter.cut(start, end);
  }

  #itemAt(position: number): ListItem | undefined {
    const items = this.#rich.listItems;
    if (!items) return undefined;
    let [low, high] = [0, items.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (items[middle]!.end <= position) low = middle + 1;
      else high = middle;
    }
    return items[low] && items[low]!.start <= position ? items[low] : undefined;
  }

  #indentPt(start: number, item: ListItem | undefined): number {
    const { leftIndentPt, firstLineIndentPt } = this.#paragraph;
    return (
      leftIndentPt +
      (item?.depth ?? 0) * LIST_INDENT_PT +
      (start === 0 || this.#rich.text[start - 1] === "\n" ? firstLineIndentPt : 0)
    );
  }

  /** Spaces may hang over the edge, unless something is to follow them. */
  #lineEnd(
    start: number,
    paragraphEnd: number,
    indentPt: number,
    unit: "characters" | "words" | "wholeWords",
    isFollowed = false,
  ): number {
    const { text } = this.#rich;
    const advancesPt = this.#advancesPt();
    const roomPt = this.#widthPt - this.#paragraph.rightIndentPt - indentPt;
    let [segmentStart, overflow, usedPt, startPt, tabEndPt, share] = [start, start, 0, 0, 0, 1];
    for (let segmentPt = 0; overflow < paragraphEnd; overflow++) {
      if (text.charCodeAt(overflow) === TAB) {
        const stop = tabStopAfter(usedPt, this.#paragraph, this.#leftPaddingPt + indentPt);
        if (stop.positionPt >= roomPt + (stop.alignment > 0 ? SLACK_PT : 0)) return overflow + 1;
        [segmentStart, segmentPt, tabEndPt, share] = [overflow + 1, 0, stop.positionPt, 1 - stop.alignment];
        [usedPt, startPt] = [tabEndPt, usedPt];
        continue;
      }
      segmentPt += advancesPt[overflow]!;
      usedPt = Math.max(tabEndPt + share * segmentPt, startPt + segmentPt);
      if (usedPt > roomPt + SLACK_PT) break;
    }
    if (overflow === paragraphEnd) return overflow;

    const hangs = !isFollowed && isSpace(text.charCodeAt(overflow));
    let end = segmentStart;
    const limit = hangs ? paragraphEnd : Math.min(overflow + LOOK_AHEAD, paragraphEnd);
    while (unit !== "characters" && end < overflow + Number(hangs)) {
      const next = nextBreak(text, end, limit);
      if (next > overflow && !hangs) break;
      end = next;
    }
    if (unit === "wholeWords" || (unit === "words" && end > start)) return end;
    // A word longer than the line is cut where the line is full, but each line takes a character.
    end = Math.max(overflow, start + 1);
    while (end < paragraphEnd && advancesPt[end] === 0 && text.charCodeAt(end) !== TAB) end++;
    return end;
  }

  #advancesPt(): Float64Array {
    if (this.#ownAdvancesPt) return this.#ownAdvancesPt;
    if (sharedAdvances.owner === this) return sharedAdvances.values;
    const { text, spans } = this.#rich;
    if (text.length > sharedAdvances.values.length) this.#ownAdvancesPt = new Float64Array(text.length);
    else sharedAdvances.owner = this;
    const advancesPt = this.#ownAdvancesPt ?? sharedAdvances.values;
    let offset = 0;
    for (const span of spans) {
      this.#typesetters.of(span.style).measure(span.text, advancesPt, offset);
      offset += span.text.length;
    }
    return advancesPt;
  }
}

function endOfParagraph(text: string, start: number): number {
  const end = text.indexOf("\n", start);
  return end < 0 ? text.length : end;
}

/** From the bottom of one line to the baseline of the next. */
function stepPt({ lineSpacing, lineSpacingSize }: Paragraph, ascentPt: number, leadingPt: number): number {
  switch (lineSpacing) {
    case "Single":
      return leadingPt + ascentPt;
    case "1_1_2":
      return leadingPt + 1.5 * ascentPt;
    case "Double":
      return leadingPt + 2 * ascentPt;
    case "Proportional":
      return leadingPt + lineSpacingSize * ascentPt;
    case "Fixed":
      return lineSpacingSize;
    case "AtLeast":
      return Math.max(leadingPt + ascentPt, lineSpacingSize);
  }
}

/** Both `usedPt` and the stop count from the line's start, which is `startPt` from the element's edge. */
export function tabStopAfter(
  usedPt: number,
  { tabStops, tabStopPt, leftIndentPt }: Paragraph,
  startPt: number,
): TabStop {
  const originPt = startPt - leftIndentPt;
  const atPt = originPt + usedPt + SLACK_PT;
  const stop = tabStops?.find(({ positionPt }) => positionPt > atPt);
  const positionPt = stop?.positionPt ?? (Math.floor(atPt / tabStopPt) + 1) * tabStopPt;
  return { positionPt: positionPt - originPt, alignment: stop?.alignment ?? 0 };
}

/** The padding before a line's start, which turns with the text. */
export function leftPaddingPtOf({ rotation }: TextStyle, { paddingPt }: Box): number {
  return rotation === "None"
    ? paddingPt.left
    : paddingPt[rotation === "Left" ? "bottom" : rotation === "Right" ? "top" : "right"];
}
