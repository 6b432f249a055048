import { escaped } from "../markup-text.js";
import { metadataOf, type Writer } from "../printout.js";
import { TextFile } from "../text-file.js";
import { SvgPages } from "./svg-pages.js";

const NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
const RULE_PT = 1;

/** The pages one above the other with a black line between them, as in the formats made of pixels. */
export const writeSvg: Writer = async (printout, output, runner) => {
  const { pages } = printout;
  const widthPt = pages.reduce((widest, page) => Math.max(widest, page.widthPt), 0);
  const heightPt = Math.max(
    pages.reduce((sum, page) => sum + page.heightPt + RULE_PT, -RULE_PT),
    0,
  );
  const size = `width="${widthPt}pt" height="${heightPt}pt" viewBox="0 0 ${widthPt} ${heightPt}"`;
  const file = new TextFile(output);
  file.write(`<?xml version="1.0" encoding="UTF-8"?>\n<svg ${NAMESPACES} ${size} xml:space="preserve">\n`);
  const { title } = metadataOf(printout);
  if (title) file.write(`<title>${escaped(title)}</title>\n`);

  const svgPages = new SvgPages(printout, file, runner);
  let topPt = 0;
  for (const [pageIndex, page] of pages.entries()) {
    if (pageIndex > 0) file.write(`<rect y="${topPt - RULE_PT}" width="${widthPt}" height="${RULE_PT}"/>\n`);
    await svgPages.write(pageIndex, `y="${topPt}" width="${page.widthPt}" height="${page.heightPt}"`);
    topPt += page.heightPt + RULE_PT;
  }
  file.write("</svg>\n");
  file.flush();
};
