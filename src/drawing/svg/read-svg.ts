import { readFileSync } from "node:fs";
import type { ResvgRenderOptions } from "@resvg/resvg-wasm";
import { messageOf, PrintError, type Provenance } from "../../print-error.js";
import { quote } from "../../quoting.js";
import type { Warnings } from "../../warnings.js";
import { parseXml } from "../../xml.js";
import { openFace } from "../font-face.js";
import { DEFAULT_FAMILY } from "../font-files.js";
import type { Drawing } from "../marks.js";
import { plainSvgDrawing } from "./plain-svg.js";
import { withSvgDocument, withSvgImage } from "./sandbox.js";

/** An SVG that marks cannot hold, as a picture with the SVG's size. */
export interface RenderedSvg {
  readonly widthPt: number;
  readonly heightPt: number;
  readonly png: Uint8Array;
}

/** 300 dpi for a logo 13 cm across. */
const RENDERED_SIDE_PX = 1536;

export async function readSvg(
  svg: string,
  from: Provenance,
  warnings: Warnings,
): Promise<Drawing | RenderedSvg> {
  warnOfLosses(svg, from.place, warnings);
  const { plain, ...size } = await explainingFaults(from, async () => {
    const reduced = await withSvgDocument(svg, { font: fontsFor(svg) }, (document) => document.toString());
    const root = parseXml(reduced, from);
    return {
      plain: plainSvgDrawing(root),
      widthPt: Number(root.attributes.width),
      heightPt: Number(root.attributes.height),
    };
  });
  return plain ?? { ...size, png: await renderSvg(svg, size, RENDERED_SIDE_PX, from) };
}

/** An SVG of a known size as a PNG. */
export function renderSvg(
  svg: string,
  { widthPt, heightPt }: Omit<Drawing, "marks">,
  longSidePx: number,
  from: Provenance,
): Promise<Uint8Array> {
  const fitTo = { mode: widthPt > heightPt ? "width" : "height", value: longSidePx } as const;
  return explainingFaults(from, () =>
    withSvgImage(svg, { font: fontsFor(svg), fitTo }, (image) => image.asPng()),
  );
}

async function explainingFaults<Result>(from: Provenance, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (thrown) {
    throw new PrintError({
      ...from,
      problem: `the SVG cannot be drawn (${messageOf(thrown)})`,
      fix: "Save it again as plain SVG, or use a PNG",
    });
  }
}

/** What resvg would leave out without a word. */
function warnOfLosses(svg: string, place: string, warnings: Warnings): void {
  for (const [, link] of svg.matchAll(/<(?:\w+:)?image\b[^<>]*?\bhref\s*=\s*["'](?!\s*data:)([^"']*)/g)) {
    warnings.add(place, `the SVG links to the image ${quote(link)}, which is left out unless it is embedded`);
  }
  const [, unknown] = /<(?:\w+:)?(flowRoot|foreignObject)\b/.exec(svg) ?? [];
  if (unknown) warnings.add(place, `the SVG's ${unknown} is left out. Convert it to paths`);
  for (const [, text = ""] of svg.matchAll(/<(?:\w+:)?(?:text|tspan|textPath)\b[^<>]*>([^<]+)/g)) {
    const face = openFace(DEFAULT_FAMILY.fontFile({}));
    for (const [character] of text.matchAll(/[^\p{Cc}\p{Default_Ignorable_Code_Point}]/gu)) {
      if (face.has(character.codePointAt(0)!)) continue;
      const problem = `the SVG's text is set in ${DEFAULT_FAMILY.name}, which lacks the character ${quote(character)}`;
      warnings.add(place, `${problem}. Convert the text to paths`, "missing character");
    }
  }
}

function fontsFor(svg: string): ResvgRenderOptions["font"] {
  const hasText = /<(\w+:)?text\b/.test(svg);
  const files = hasText ? [DEFAULT_FAMILY.file(false, false), DEFAULT_FAMILY.file(true, false)] : [];
  return { fontBuffers: files.map((file) => readFileSync(file)), defaultFontFamily: DEFAULT_FAMILY.name };
}
