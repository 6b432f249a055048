// The bands outside the columns: the title, the summary with the last footers, and the band for no data.
import type { Band } from "../jrxml/template.js";
import type { BandFill } from "./band-fill.js";
import type { Sheet } from "./sheet.js";

/** The pages over which a band outside the columns runs. */
interface Flow {
  endPt(): number;
  turn(): Promise<void>;
}

function barePages(sheet: Sheet): Flow {
  return { endPt: () => sheet.pageEndPt, turn: () => sheet.turnPage() };
}

/** The title or the band for no data, whose pages have no header and no footer. */
export async function printOnBarePages(sheet: Sheet, band: Band | undefined): Promise<boolean> {
  if (!sheet.prints(band, sheet.run.current)) return false;
  await printAlong(sheet, band, barePages(sheet), sheet.run.depth > 0);
  return true;
}

async function printAlong(sheet: Sheet, band: Band, flow: Flow, mayMove: boolean): Promise<void> {
  for (let tries = 0; band.breakHeightPt > flow.endPt() - sheet.yPt; tries++) {
    if (tries > sheet.patience) throw sheet.neverFits(band);
    await flow.turn();
  }
  const layOutAnew = async (): Promise<BandFill> => {
    const fill = sheet.evaluate(band, sheet.run.current);
    await sheet.layOut(fill, flow.endPt());
    return fill;
  };
  let fill = await layOutAnew();
  if (fill.isCut && band.preventsSplit && mayMove && !sheet.isAtTop) {
    fill.discard();
    await flow.turn();
    fill = await layOutAnew();
  }
  for (;;) {
    sheet.print(fill, sheet.template.marginPt.left);
    sheet.isColumnEmpty = sheet.isPageEmpty = false;
    if (!fill.overflows) return;
    await flow.turn();
    await sheet.layOut(fill, flow.endPt());
  }
}

/** Prints the summary and the footers of the last pages. */
export async function printEnding(sheet: Sheet): Promise<void> {
  const { current } = sheet.run;
  const { sections, summaryHasOwnPage, summaryHasHeaderAndFooter, columns } = sheet.template;
  const { pageFooter, lastPageFooter } = sections;
  const summary = sheet.prints(sections.summary, current) ? sections.summary : undefined;
  if (columns.order !== "down") sheet.goToColumn(0);
  const lastBodyEndPt = (): number => sheet.bodyEndAbove(lastPageFooter ?? pageFooter);
  const fitsAbove = (endPt: number): boolean =>
    sheet.columnIndex === 0 && sheet.yPt + (summary?.breakHeightPt ?? 0) <= endPt;
  const needsOwnPage = summary !== undefined && summaryHasOwnPage && !sheet.isEndless;

  /** Which footers the present page is still owed. */
  let owes: "both" | "page" | "none" = "both";
  const closePage = async (footer: Band | undefined): Promise<void> => {
    if (owes === "both") {
      if (footer === lastPageFooter && sheet.columnIndex === 0) sheet.bodyEndPt = lastBodyEndPt();
      await sheet.printColumnFooter(current);
    }
    if (owes !== "none") await sheet.printPageFooter(footer, current);
  };
  const hasRoomForLastFooter = (): boolean =>
    !lastPageFooter ||
    (owes === "both"
      ? sheet.columnIndex === 0 && sheet.yPt <= lastBodyEndPt()
      : sheet.yPt <= sheet.pageEndPt - lastPageFooter.heightPt);
  const turnToFramedPage = async (): Promise<void> => {
    await closePage(pageFooter);
    await sheet.turnPage();
    await sheet.printPageHeader(current);
    owes = "page";
  };

  if (summary) {
    // Without its own headers and footers, the summary follows the last page footer.
    const footerBelow = summaryHasHeaderAndFooter ? pageFooter : (lastPageFooter ?? pageFooter);
    const bodyEndPt =
      !summaryHasHeaderAndFooter && fitsAbove(lastBodyEndPt()) ? lastBodyEndPt() : sheet.bodyEndPt;
    const flow: Flow = {
      endPt: () =>
        owes === "both" ? bodyEndPt : sheet.pageEndPt - (owes === "page" ? (footerBelow?.heightPt ?? 0) : 0),
      async turn() {
        if (summaryHasHeaderAndFooter || (owes === "both" && !hasRoomForLastFooter()))
          return turnToFramedPage();
        await closePage(footerBelow);
        await sheet.turnPage();
        owes = "none";
      },
    };
    if (needsOwnPage && !summaryHasHeaderAndFooter && !hasRoomForLastFooter()) await turnToFramedPage();
    if (needsOwnPage || !fitsAbove(bodyEndPt)) await flow.turn();
    await printAlong(sheet, summary, flow, true);
  }
  if ((owes as string) !== "none" && !hasRoomForLastFooter()) {
    await turnToFramedPage();
    if (!summary && !summaryHasHeaderAndFooter) {
      await sheet.printColumnHeader(current);
      owes = "both";
    }
  }
  await closePage(lastPageFooter ?? pageFooter);
}
