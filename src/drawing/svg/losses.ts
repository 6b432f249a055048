// What resvg would leave out of an SVG without a word.
import { quote } from "../../quoting.js";
import type { Warnings } from "../../warnings.js";
import { openFace } from "../font-face.js";
import { DEFAULT_FAMILY } from "../font-files.js";

const LINK = /<(?:\w+:)?(image|use)\b[^<>]*?\bhref\s*=\s*["']\s*([^"']*)/g;
const UNREAD_IMAGE = /^data:image\/(?!png|jpe?g|gif|svg)([\w.-]{1,20})/i;
const TEXT = /<(?:\w+:)?(?:text|tspan|textPath)\b[^<>]*>([^<]+)/g;

export function warnOfLosses(svg: string, place: string, warnings: Warnings): void {
  for (const [, element, link = ""] of svg.matchAll(LINK)) {
    const format = UNREAD_IMAGE.exec(link)?.[1];
    if (format)
      warnings.add(place, `the SVG embeds a ${format} image, which is left out. Embed a PNG or JPEG`);
    if (link.startsWith(element === "use" ? "#" : "data:")) continue;
    const what = element === "use" ? "shape" : "image";
    warnings.add(
      place,
      `the SVG links to the ${what} ${quote(link)}, which is left out unless it is embedded`,
    );
  }
  const [, unknown] = /<(?:\w+:)?(flowRoot|foreignObject)\b/.exec(svg) ?? [];
  if (unknown) warnings.add(place, `the SVG's ${unknown} is left out. Convert it to paths`);
  if (/<(\w+:)?symbol\b/.test(svg) && !/<(\w+:)?use\b/.test(svg))
    warnings.add(
      place,
      "the SVG's symbols are not drawn, since it uses none of them. Save each as a file of its own",
    );
  if (svg.includes("var(--"))
    warnings.add(
      place,
      "the SVG's CSS variables have no effect, so it may lack colours or lines. Write their values in place",
    );
  const missing = new Set([...svg.matchAll(TEXT)].flatMap(([, text = ""]) => missingCharactersIn(text)));
  for (const character of missing) {
    const problem = `the SVG's text is set in ${DEFAULT_FAMILY.name}, which lacks the character ${quote(character)}`;
    warnings.add(place, `${problem}. Convert the text to paths`, "missing character");
  }
}

function missingCharactersIn(written: string): string[] {
  const face = openFace(DEFAULT_FAMILY.fontFile({}));
  const text = written.replace(/&#(x[\da-f]{1,5}|\d{1,6});/gi, (_, code: string) =>
    String.fromCodePoint(Number(`0${code}`)),
  );
  const visible = text.match(/[^\p{Cc}\p{Default_Ignorable_Code_Point}]/gu) ?? [];
  return visible.filter((character) => !face.has(character.codePointAt(0)!));
}
