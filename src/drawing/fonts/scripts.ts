// Text is shaped one script at a time, each by its own rules.

/** Scripts whose letters touch, so that a word must stay in one font and in one piece. */
const JOINED = [
  "Arabic",
  "Syriac",
  "Nko",
  "Mongolian",
  "Adlam",
  "Devanagari",
  "Bengali",
  "Gurmukhi",
  "Tibetan",
];
const OTHERS =
  "Hebrew Thaana Gujarati Oriya Tamil Telugu Kannada Malayalam Sinhala Thai Lao Myanmar Khmer Ethiopic Hangul Latin Greek Cyrillic".split(
    " ",
  );
const PATTERNS = [...JOINED, ...OTHERS].map((name) => [name, new RegExp(`\\p{sc=${name}}`, "u")] as const);
const OF_ANY_SCRIPT = /[\p{sc=Common}\p{sc=Inherited}]/u;

export interface ScriptText {
  /** Unicode's name, or "Other" for a script that needs nothing from us. */
  readonly script: string;
  readonly text: string;
}

export const isJoined = (script: string): boolean => JOINED.includes(script);

/** In reading order. Spaces, digits and accents go with the script before them. */
export function splitByScript(text: string): ScriptText[] {
  const pieces: { script: string; text: string }[] = [];
  let start = "";
  for (const character of text) {
    const last = pieces.at(-1);
    const script = OF_ANY_SCRIPT.test(character)
      ? last?.script
      : (PATTERNS.find(([, pattern]) => pattern.test(character))?.[0] ?? "Other");
    if (!script) start += character;
    else if (last?.script === script) last.text += character;
    else pieces.push({ script, text: last ? character : start + character });
  }
  return pieces.length > 0 ? pieces : [{ script: "Other", text }];
}
