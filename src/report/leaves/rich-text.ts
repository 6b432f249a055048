import type { Span } from "../../drawing/printed.js";

/** The paragraphs of one entry of a list, from `start` up to `end` in the text. */
export interface ListItem {
  readonly start: number;
  readonly end: number;
  /** From 1. */
  readonly depth: number;
  /** None where an entry goes on after a list within it. */
  readonly bullet?: string;
}

export interface RichText {
  /** That of all the spans. */
  readonly text: string;
  readonly spans: readonly Span[];
  readonly listItems?: readonly ListItem[];
  /** Its markup had a picture, which a text cannot show. */
  readonly lacksImage?: boolean;
}

/** Cuts stretches out of spans. It is quick for stretches that follow one another. */
export class SpanCutter {
  readonly #spans: readonly Span[];
  #index = 0;
  #spanStart = 0;

  constructor(spans: readonly Span[]) {
    this.#spans = spans;
  }

  /** The span that holds a position, or the last one. */
  spanAt(position: number): Span {
    const spans = this.#spans;
    while (position < this.#spanStart) this.#spanStart -= spans[--this.#index]!.text.length;
    while (this.#index < spans.length - 1 && position >= this.#spanStart + spans[this.#index]!.text.length)
      this.#spanStart += spans[this.#index++]!.text.length;
    return spans[this.#index]!;
  }

  cut(start: number, end: number): readonly Span[] {
    const spans = this.#spans;
    if (spans.length === 1 && start === 0 && end === spans[0]!.text.length) return spans;
    const pieces: Span[] = [];
    for (let position = start; position < end;) {
      const { text, style } = this.spanAt(position);
      const piece = text.slice(position - this.#spanStart, end - this.#spanStart);
      pieces.push({ text: piece, style });
      position += piece.length;
    }
    return pieces;
  }
}
