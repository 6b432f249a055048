import type { PrintedPage } from "../../../drawing/printed.js";
import { METRES_PER_POINT, POINTS_PER_INCH } from "../../../units.js";
import type { Warnings } from "../../../warnings.js";
import { tag } from "../markup.js";

/** SpreadsheetML's codes for Letter, Tabloid, Legal, A3, A4, A5 and A2, with their sides in points. */
const PAPERS = [
  [1, 612, 792],
  [3, 792, 1224],
  [5, 612, 1008],
  [8, 842, 1191],
  [9, 595, 842],
  [11, 420, 595],
  [66, 1191, 1684],
] as const;
const PAPER_TOLERANCE_PT = 3;

export function pageSetupXml(
  pages: readonly PrintedPage[],
  leftPt: number,
  topPt: number,
  warnings: Warnings,
): string {
  const widthPt = pages.reduce((most, page) => Math.max(most, page.widthPt), 1);
  const heightPt = pages.reduce((most, page) => Math.max(most, page.heightPt), 1);
  if (pages.some((page) => page.widthPt !== widthPt || page.heightPt !== heightPt)) {
    warnings.add("output", "a sheet has one size of paper, so all pages get one that holds the largest");
  }
  const isNear = (aPt: number, bPt: number): boolean => Math.abs(aPt - bPt) <= PAPER_TOLERANCE_PT;
  const paper = PAPERS.find(
    ([, shortPt, longPt]) =>
      isNear(Math.min(widthPt, heightPt), shortPt) && isNear(Math.max(widthPt, heightPt), longPt),
  );
  const millimetres = (lengthPt: number): string => `${Math.ceil(lengthPt * METRES_PER_POINT * 1000)}mm`;
  const size = paper
    ? { paperSize: paper[0] }
    : {
        paperWidth: millimetres(Math.min(widthPt, heightPt)),
        paperHeight: millimetres(Math.max(widthPt, heightPt)),
      };
  const inches = (lengthPt: number): string => (lengthPt / POINTS_PER_INCH).toFixed(4);
  return (
    tag("pageMargins", {
      left: inches(leftPt),
      right: 0,
      top: inches(topPt),
      bottom: 0,
      header: 0,
      footer: 0,
    }) + tag("pageSetup", { ...size, orientation: widthPt > heightPt ? "landscape" : "portrait" })
  );
}
