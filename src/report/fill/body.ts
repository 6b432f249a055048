// The order in which a report's bands print as its records go by.
import type { Band, Group } from "../jrxml/template.js";
import { ColumnFlow, type Mark, type OpenGroup } from "./column-flow.js";
import type { Filling } from "./filling.js";
import { printEnding, printOnBarePages } from "./outer-bands.js";
import type { ReportRun } from "./report-run.js";
import { Sheet, type FilledPage, type PageTaker, type Paper } from "./sheet.js";

/** Returns the last page, or undefined if the report has none. */
export async function fillBands(
  run: ReportRun,
  paper: Paper,
  takePage: PageTaker,
): Promise<FilledPage | undefined> {
  const { whenNoData, sections, titleHasOwnPage } = run.template;
  const hasRecords = await run.cursor.next();
  run.values.begin();
  if (!hasRecords && whenNoData === "NoPages") return undefined;
  const sheet = new Sheet(run, paper, takePage);
  if (!hasRecords && whenNoData === "BlankPage") return sheet.page;

  await sheet.beginPage();
  if (!hasRecords && whenNoData === "NoDataSection") await printOnBarePages(sheet, sections.noData);
  else {
    const hasTitle = await printOnBarePages(sheet, sections.title);
    if (hasTitle && titleHasOwnPage && !sheet.isEndless) await sheet.turnPage();
    await sheet.printPageHeader(run.current);
    await sheet.printColumnHeader(run.current);
    await new Body(sheet).fill(hasRecords);
    await printEnding(sheet);
  }
  run.finish();
  return sheet.page;
}

class Body {
  readonly #sheet: Sheet;
  readonly #run: ReportRun;
  readonly #flow: ColumnFlow;
  #lastDetail: Mark | undefined;
  /** In horizontal order, the row of details that has a column left. */
  #row: { readonly topPt: number; bottomPt: number; nextColumn: number } | undefined;

  constructor(sheet: Sheet) {
    this.#sheet = sheet;
    this.#run = sheet.run;
    this.#flow = new ColumnFlow(sheet);
  }

  async fill(hasRecords: boolean): Promise<void> {
    const [run, flow] = [this.#run, this.#flow];
    const { groups } = run.template;
    flow.isRecordPrinted = true;
    await this.#openGroups(0);
    if (hasRecords) await this.#printDetail();
    while (hasRecords && (await run.cursor.next())) {
      flow.isRecordPrinted = flow.isRecordCounted = false;
      const broken = run.cursor.firstBrokenGroup();
      if (broken < groups.length) {
        await this.#closeGroups(broken, run.previous);
        run.endPeriods(
          groups.slice(broken).map(({ period }) => period),
          run.previous.scope,
        );
        await this.#openGroups(broken);
      }
      await this.#printDetail();
    }
    flow.isRecordPrinted = true;
    await this.#closeGroups(0, run.current);
  }

  async #openGroups(outermost: number): Promise<void> {
    for (const group of this.#run.template.groups.slice(outermost)) await this.#openGroup(group);
  }

  async #openGroup(group: Group): Promise<void> {
    const [sheet, flow, { current }] = [this.#sheet, this.#flow, this.#run];
    const startsOn = sheet.isEndless ? undefined : group.startsOn;
    if (startsOn) this.#row = undefined;
    if (startsOn === "page" && !flow.isNewPage) await flow.breakPage(current, group.resetsPageNumber);
    else if (startsOn === "column" && !flow.isNewColumn && sheet.template.columns.order === "down")
      await flow.breakColumn(current);

    const open: OpenGroup = { group, detailCount: 0, isHeaderPrinted: false };
    const begin = (): void => {
      if (flow.openGroups.at(-1) === open) return;
      flow.openGroups.push(open);
      sheet.noteNewGroup(group.name);
      if (!flow.isNewColumn) open.start = flow.mark();
    };
    let leastRoomPt = group.leastRoomPt;
    for (const band of group.header.bands) {
      if (!sheet.prints(band, current)) continue;
      this.#row = undefined;
      await flow.makeRoom(band, Math.max(band.breakHeightPt, leastRoomPt), current);
      leastRoomPt = 0;
      begin();
      await flow.print(band, current);

      flow.isNewPage = flow.isNewColumn = false;
    }
    begin();
    open.isHeaderPrinted = true;
  }

  async #closeGroups(outermost: number, filling: Filling): Promise<void> {
    const [sheet, flow] = [this.#sheet, this.#flow];
    const closing = flow.openGroups.slice(outermost).reverse();
    const lastToPreventOrphan = closing.findLastIndex(({ group }) => group.preventsOrphanFooter);
    let mustSink = false;
    for (const [index, { group }] of closing.entries()) {
      const { footerPosition, footer } = group;
      if (footerPosition === "Normal" && !mustSink) flow.sinking = undefined;
      mustSink ||= footerPosition === "StackAtBottom";
      for (const band of footer.bands) {
        if (!sheet.prints(band, filling)) continue;
        this.#row = undefined;
        flow.footerCompanion = index <= lastToPreventOrphan ? this.#lastDetail : undefined;
        this.#lastDetail = undefined;
        await flow.makeRoom(band, band.breakHeightPt, filling);
        if (footerPosition !== "Normal") flow.sinking ??= flow.mark();
        await flow.print(band, filling);
        flow.isNewPage = flow.isNewColumn = false;
      }
      if (footerPosition === "ForceAtBottom") flow.sinkFooters();
      flow.openGroups.pop();
    }
    flow.sinkFooters();
  }

  async #printDetail(): Promise<void> {
    const [sheet, flow, { current, values, template }] = [this.#sheet, this.#flow, this.#run];
    const { bands } = template.detail;
    if (template.columns.order !== "down") return this.#printDetailAcross(bands);
    // The page is broken before the record counts, so that the footers' totals are those of their page.
    const first = bands[0]?.printWhen ? this.#bandsOnTrial(bands)[0] : bands[0];
    if (first && first.breakHeightPt > sheet.roomPt) await flow.makeRoom(first, first.breakHeightPt, current);
    values.countRecord();
    flow.isRecordCounted = true;

    const { elements, columnIndex } = sheet;
    const start = flow.isNewColumn ? undefined : flow.mark();
    for (const band of bands) {
      const printing = sheet.prints(band, current) && flow.print(band, current);
      if (printing) await printing;
    }
    this.#lastDetail = elements === sheet.elements && columnIndex === sheet.columnIndex ? start : undefined;
    this.#noteDetail();
  }

  #bandsOnTrial(bands: readonly Band[]): Band[] {
    const trial = { ...this.#run.current, scope: this.#run.values.tryRecord() };
    return bands.filter((band) => this.#sheet.prints(band, trial));
  }

  #noteDetail(): void {
    const flow = this.#flow;
    for (const open of flow.openGroups) open.detailCount++;
    flow.isNewPage = flow.isNewColumn = false;
  }

  async #printDetailAcross(bands: readonly Band[]): Promise<void> {
    const [sheet, flow, { current, values, template }] = [this.#sheet, this.#flow, this.#run];
    const { count, order } = template.columns;
    const expected = bands.some(({ printWhen }) => printWhen) ? this.#bandsOnTrial(bands) : bands;
    const heightPt = expected.reduce((sum, band) => sum + band.heightPt, 0);
    if (this.#row && this.#row.topPt + heightPt > sheet.bodyEndPt) this.#row = undefined;
    if (!this.#row && expected[0]) await flow.makeRoom(expected[0], heightPt, current);
    if (expected.length === 0) return values.countRecord();

    const row = this.#row ?? { topPt: sheet.yPt, bottomPt: sheet.yPt, nextColumn: 0 };
    sheet.goToColumn(row.nextColumn++);
    sheet.yPt = row.topPt;
    values.countRecord();
    flow.isRecordCounted = true;
    const { elements } = sheet;
    for (const band of bands) {
      if (!sheet.prints(band, current)) continue;
      if (order === "across") {
        const bottomPt = sheet.yPt + band.heightPt;
        await sheet.printFixed(band, current);
        sheet.yPt = bottomPt;
      } else await flow.print(band, current);
    }
    const isOnNewPage = elements !== sheet.elements;
    sheet.yPt = row.bottomPt = isOnNewPage ? sheet.yPt : Math.max(row.bottomPt, sheet.yPt);
    this.#row = row.nextColumn < count && !isOnNewPage ? row : undefined;
    sheet.goToColumn(0);
    sheet.isColumnEmpty = sheet.isPageEmpty = false;
    flow.isRecordPrinted = true;
    this.#noteDetail();
  }
}
