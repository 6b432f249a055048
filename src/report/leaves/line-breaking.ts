import { LineBreaker } from "linebreak";

export interface BrokenLine {
  /** Without the spaces at its end. */
  readonly text: string;
  readonly startsParagraph: boolean;
  readonly endsParagraph: boolean;
}

/** Whether some text fits on a line. A paragraph's first line may be indented. */
export type Fits = (text: string, startsParagraph: boolean) => boolean;

const GRAPHEMES = new Intl.Segmenter("en", { granularity: "grapheme" });

/** Lazily, so that a caller with room for two lines does not pay for a thousand. */
export function* breakLines(text: string, fits: Fits): Generator<BrokenLine> {
  for (const paragraph of text.replace(/\n$/, "").split("\n")) {
    let line = "";
    let startsParagraph = true;
    const finished = (endsParagraph: boolean): BrokenLine => {
      const result = { text: withoutEndSpaces(line), startsParagraph, endsParagraph };
      [line, startsParagraph] = ["", false];
      return result;
    };
    const overflows = (piece: string): boolean => !fits(withoutEndSpaces(line + piece), startsParagraph);

    for (const word of wordsOf(paragraph)) {
      if (line && overflows(word)) yield finished(false);
      if (line || !overflows(word)) {
        line += word;
        continue;
      }
      // A word longer than the line is cut wherever the line is full.
      for (const { segment } of GRAPHEMES.segment(word)) {
        if (line && segment !== " " && overflows(segment)) yield finished(false);
        line += segment;
      }
    }
    yield finished(true);
  }
}

function withoutEndSpaces(text: string): string {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end);
}

/** The pieces between Unicode's break opportunities, except that Java never breaks after a slash. */
function* wordsOf(paragraph: string): Generator<string> {
  const breaker = new LineBreaker(paragraph);
  let start = 0;
  for (let opportunity; (opportunity = breaker.nextBreak());) {
    const { position } = opportunity;
    if (paragraph[position - 1] === "/" && position < paragraph.length) continue;
    yield paragraph.slice(start, position);
    start = position;
  }
}
