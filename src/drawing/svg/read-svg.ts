import { readFileSync } from "node:fs";
import type { ResvgRenderOptions } from "@resvg/resvg-wasm";
import { messageOf, PrintError, type Provenance } from "../../print-error.js";
import { quote } from "../../quoting.js";
import type { Warnings } from "../../warnings.js";
import { parseXml } from "../../xml.js";
import { DEFAULT_FAMILY } from "../font-files.js";
import type { Drawing } from "../marks.js";
import { plainSvgDrawing } from "./plain-svg.js";
import { withSvgDocument } from "./sandbox.js";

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
  for (const [, link] of svg.matchAll(/<(?:\w+:)?image\b[^<>]*?\bhref\s*=\s*["'](?!\s*data:)([^"']*)/g)) {
    warnings.add(
      from.place,
      `the SVG links to the image ${quote(link)}, which is left out unless it is embedded`,
    );
  }
  const font = fontsFor(svg);
  try {
    const reduced = await withSvgDocument(svg.trimStart(), { font }, (document) => document.toString());
    const root = parseXml(reduced, from);
    const plain = plainSvgDrawing(root);
    if (plain) return plain;

    const [widthPt, heightPt] = [Number(root.attributes.width), Number(root.attributes.height)];
    const fitTo = { mode: widthPt > heightPt ? "width" : "height", value: RENDERED_SIDE_PX } as const;
    const png = await withSvgDocument(svg.trimStart(), { font, fitTo }, (document) => {
      const image = document.render();
      const bytes = image.asPng();
      image.free();
      return bytes;
    });
    return { widthPt, heightPt, png };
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
