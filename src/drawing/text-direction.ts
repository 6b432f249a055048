// Unicode's bidirectional algorithm (UAX #9), for one line.
import { createRequire } from "node:module";
import type { Bidi } from "bidi-js";

export interface DirectedText {
  /** In reading order. Shaping mirrors its brackets. */
  readonly text: string;
  readonly isRightToLeft: boolean;
}

/** The blocks of the right-to-left scripts, and the marks that turn text that way. */
const MAY_RUN_RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

let loaded: Bidi | undefined;
const loadBidi = (): Bidi => (loaded ??= (createRequire(import.meta.url)("bidi-js") as () => Bidi)());

/** What a bracket looks like in right-to-left text. Most characters stay as they are. */
export function mirrored(character: string): string {
  return loadBidi().getMirroredCharacter(character) ?? character;
}

/** The line's stretches of one direction, from left to right. */
export function splitByDirection(text: string): DirectedText[] {
  if (!MAY_RUN_RIGHT_TO_LEFT.test(text)) return [{ text, isRightToLeft: false }];
  const bidi = loadBidi();
  const embedding = bidi.getEmbeddingLevels(text);
  const stretches: { start: number; end: number; level: number }[] = [];
  for (const index of bidi.getReorderedIndices(text, embedding)) {
    const [last, level] = [stretches.at(-1), embedding.levels[index]!];
    if (last?.level === level && index === last.end) last.end++;
    else if (last?.level === level && index === last.start - 1) last.start--;
    else stretches.push({ start: index, end: index + 1, level });
  }
  return stretches.map(({ start, end, level }) => ({
    text: text.slice(start, end),
    isRightToLeft: level % 2 === 1,
  }));
}
