import { readFileSync } from "node:fs";
import type { ResvgRenderOptions } from "@resvg/resvg-wasm";
import { messageOf, PrintError, type Provenance } from "../../print-error.js";
import type { Warnings } from "../../warnings.js";
import { parseXml } from "../../xml.js";
import { DEFAULT_FAMILY } from "../font-files.js";
import type { Drawing } from "../marks.js";
import { warnOfLosses } from "./losses.js";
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

function fontsFor(svg: string): ResvgRenderOptions["font"] {
  const hasText = /<(\w+:)?text\b/.test(svg);
  const files = hasText ? [DEFAULT_FAMILY.file(false, false), DEFAULT_FAMILY.file(true, false)] : [];
  return { fontBuffers: files.map((file) => readFileSync(file)), defaultFontFamily: DEFAULT_FAMILY.name };
}
