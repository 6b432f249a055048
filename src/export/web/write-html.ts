// One file that needs no other: a sheet of inline SVG for each page, with its fonts and pictures inside.
import type { Drawing } from "../../drawing/marks.js";
import { VERSION } from "../../version.js";
import { escaped } from "../markup-text.js";
import { languageOf, metadataOf, type Printout, type Writer } from "../printout.js";
import { TextFile } from "../text-file.js";
import { SvgPages } from "./svg-pages.js";
import { WebFonts } from "./web-fonts.js";

const POLICY =
  "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";
const STYLE = `body{margin:0}
section{margin:auto;overflow:hidden;break-inside:avoid}
section+section{break-before:page}
svg{display:block}
text{white-space:pre;text-rendering:geometricPrecision}
@media screen{body{background:#ddd}section{margin:12pt auto;box-shadow:0 1pt 4pt #0006;content-visibility:auto}}`;

const sizeOf = ({ widthPt, heightPt }: Drawing): string => `${widthPt}pt ${heightPt}pt`;

export const writeHtml: Writer = async (printout, output, runner) => {
  const sizes = [...new Set(printout.pages.map(sizeOf))];
  const file = new TextFile(output);
  file.write(head(printout, sizes));
  const fonts = new WebFonts();
  const svgPages = new SvgPages(printout, file, runner, fonts);
  for (const [pageIndex, page] of printout.pages.entries()) {
    file.write(`<section class="sheet${sizes.indexOf(sizeOf(page))}">`);
    await svgPages.write(pageIndex, 'width="100%" height="100%"');
    file.write("</section>\n");
  }
  // The characters are known only now, and in the body only SVG may hold a style sheet.
  file.write('<svg style="display:none"><style>\n');
  await fonts.writeRules(file);
  file.write("</style></svg>\n</body>\n</html>\n");
  file.flush();
};

function head(printout: Printout, sizes: readonly string[]): string {
  const { title, author, subject, keywords } = metadataOf(printout);
  const language = languageOf(printout);
  const described = { author, description: subject, keywords, generator: `truescale ${VERSION}` };
  const sheetRules = sizes.map((size, index) => {
    const [width, height] = size.split(" ");
    return `@page sheet${index}{size:${size};margin:0}.sheet${index}{page:sheet${index};width:${width};height:${height}}`;
  });
  return [
    "<!doctype html>",
    language ? `<html lang="${language}">` : "<html>",
    '<head>\n<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="referrer" content="no-referrer">',
    `<title>${escaped(title || "Print")}</title>`,
    ...Object.entries(described).flatMap(([name, text]) =>
      text ? `<meta name="${name}" content="${escaped(text)}">` : [],
    ),
    `<style>\n${STYLE}`,
    ...sheetRules,
    "</style>\n</head>\n<body>\n",
  ].join("\n");
}
