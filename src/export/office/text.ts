// What the office formats share about text.
import { findFamily } from "../../drawing/font-files.js";
import type { Paragraph, PrintedText, Sides, Span, TabStop, TextStyle } from "../../drawing/printed.js";
import type { FontChoice } from "../../drawing/typesetter.js";
import { remembered } from "../../remembered.js";
import type { Cell } from "./layout/grid.js";

/** Our fonts, and those with the same metrics that office programs have. */
const METRIC_TWINS = new Map([
  ["Arimo", "Arial"],
  ["Tinos", "Times New Roman"],
  ["Cousine", "Courier New"],
]);
/** Other programs measure a little differently, and must not wrap a word out of a box that it just fits. */
const WRAP_SLACK_PT = 2;
/** Word's limit. */
const MOST_TAB_STOPS = 64;

export const plainText = ({ spans }: PrintedText): string => spans.map(({ text }) => text).join("");

export function paragraphsOf({ spans }: PrintedText): Span[][] {
  const paragraphs: Span[][] = [[]];
  for (const { text, style } of spans) {
    for (const [index, part] of text.split("\n").entries()) {
      if (index > 0) paragraphs.push([]);
      if (part !== "") paragraphs.at(-1)!.push({ text: part, style });
    }
  }
  return paragraphs;
}

export class FontNames {
  readonly #names = new Map<string, string>();

  /** The name that an office program knows the font by. */
  of({ family }: FontChoice): string {
    return remembered(this.#names, family, () => {
      const first = family
        .split(",")[0]!
        .trim()
        .replace(/^["']|["']$/g, "");
      const name = findFamily(first)?.name ?? first;
      return METRIC_TWINS.get(name) ?? name;
    });
  }
}

/** Picks by an alignment of 0, a half or 1. */
export function aligned<Value>(share: number, start: Value, middle: Value, end: Value): Value {
  return share === 0 ? start : share === 1 ? end : middle;
}

/** A paragraph's indents, with slack on the side that it is not aligned to. */
export function indentsOf({ paragraph, alignment, isJustified }: TextStyle): {
  leftPt: number;
  rightPt: number;
} {
  const slackPt = isJustified ? 0 : WRAP_SLACK_PT;
  return {
    leftPt: paragraph.leftIndentPt - slackPt * alignment.x,
    rightPt: paragraph.rightIndentPt - slackPt * (1 - alignment.x),
  };
}

/** Undefined if the spacing is a length. */
export function lineSpacingFactor({ lineSpacing, lineSpacingSize }: Paragraph): number | undefined {
  return {
    Single: 1,
    "1_1_2": 1.5,
    Double: 2,
    Proportional: lineSpacingSize,
    Fixed: undefined,
    AtLeast: undefined,
  }[lineSpacing];
}

/** The paragraph's own, and then the regular ones as far as its tabs can reach. */
export function tabStopsOf(
  spans: readonly Span[],
  { tabStopPt, tabStops = [] }: Paragraph,
  widthPt: number,
): TabStop[] {
  if (!spans.some(({ text }) => text.includes("\t"))) return [];
  const stops = tabStops.slice(0, MOST_TAB_STOPS);
  while (tabStopPt > 0 && stops.length < MOST_TAB_STOPS) {
    const positionPt = (stops.at(-1)?.positionPt ?? 0) + tabStopPt;
    if (positionPt > widthPt) break;
    stops.push({ positionPt, alignment: 0 });
  }
  return stops;
}

const FIRST_LETTER = /\p{L}/u;
const RIGHT_TO_LEFT_LETTER = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

export function startsRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT_LETTER.test(FIRST_LETTER.exec(text)?.[0] ?? "");
}

/** A word processor counts padding from the inside of a border, and a template from its middle. */
export function paddingWithin({ text, borders }: Cell): Sides<number> {
  const within = (side: keyof Sides<number>): number =>
    Math.max((text?.element.box.paddingPt[side] ?? 0) - (borders[side]?.widthPt ?? 0) / 2, 0);
  return { top: within("top"), right: within("right"), bottom: within("bottom"), left: within("left") };
}
