// Unicode's bidirectional algorithm (UAX #9), for one line.
import { createRequire } from "node:module";
import type { Bidi } from "bidi-js";

export interface DirectedText {
  /** In reading order, with its brackets mirrored if it runs right to left. */
  readonly text: string;
  readonly isRightToLeft: boolean;
}

/** The blocks of the right-to-left scripts, and the marks that turn text that way. */
const MAY_RUN_RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

let bidi: Bidi | undefined;

/** The line's stretches of one direction, from left to right. */
export function splitByDirection(text: string): DirectedText[] {
  if (!MAY_RUN_RIGHT_TO_LEFT.test(text)) return [{ text, isRightToLeft: false }];
  bidi ??= (createRequire(import.meta.url)("bidi-js") as () => Bidi)();
  const embedding = bidi.getEmbeddingLevels(text);
  const stretches: { start: number; end: number; level: number }[] = [];
  for (const index of bidi.getReorderedIndices(text, embedding)) {
    const [last, level] = [stretches.at(-1), embedding.levels[index]!];
    if (last?.level === level && index === last.end) last.end++;
    else if (last?.level === level && index === last.start - 1) last.start--;
    else stretches.push({ start: index, end: index + 1, level });
  }
  const characters = text.split("");
  for (const [index, mirrored] of bidi.getMirroredCharactersMap(text, embedding.levels))
    characters[index] = mirrored;
  return stretches.map(({ start, end, level }) => ({
    text: characters.slice(start, end).join(""),
    isRightToLeft: level % 2 === 1,
  }));
}
