// The page being filled: where the next band goes, and the bands that frame each page and column.
import type { PrintedElement } from "../../drawing/printed.js";
import { appError, type PrintError } from "../../print-error.js";
import { holds } from "../expression/interpreter.js";
import type { Band, Template } from "../jrxml/template.js";
import { BandFill } from "./band-fill.js";
import type { Filling } from "./filling.js";
import type { ReportRun } from "./report-run.js";

/** What a report is given for its next page. A subreport's is the room left in its caller. */
export interface Paper {
  /** Infinite where pagination is ignored. */
  readonly heightPt: number;
  readonly hasFootersAtBottom: boolean;
  readonly isColumnEmpty: boolean;
  readonly isPageEmpty: boolean;
}

export interface FilledPage {
  readonly elements: readonly PrintedElement[];
  readonly usedHeightPt: number;
}

/** Takes each page but the last. */
export type PageTaker = (page: FilledPage) => Paper | Promise<Paper>;

export class Sheet {
  readonly template: Template;
  elements: PrintedElement[] = [];
  yPt = 0;
  columnIndex = 0;
  /** Where the columns' bands must end. */
  bodyEndPt = 0;
  /** Nothing but page and column headers stands in the column, or on the page. */
  isColumnEmpty = true;
  isPageEmpty = true;
  #paper: Paper;
  readonly #takePage: PageTaker;
  #pageNumber = 1;
  #columnTopPt = 0;
  /** A clock that ticks with each column and group that begins, by which bands know what is new to them. */
  #time = 0;
  #columnBeganAt = 0;
  readonly #groupsBeganAt = new Map<string, number>();
  readonly #bandsBeganAt = new Map<Band, number>();

  constructor(
    readonly run: ReportRun,
    paper: Paper,
    takePage: PageTaker,
  ) {
    this.template = run.template;
    this.#paper = paper;
    this.#takePage = takePage;
  }

  get isEndless(): boolean {
    return this.#paper.heightPt === Infinity;
  }

  get pageEndPt(): number {
    return this.#paper.heightPt - this.template.marginPt.bottom;
  }

  get roomPt(): number {
    return this.bodyEndPt - this.yPt;
  }

  get page(): FilledPage {
    return { elements: this.elements, usedHeightPt: this.yPt + this.template.marginPt.bottom };
  }

  get xPt(): number {
    const { columns, marginPt, pageWidthPt } = this.template;
    const offsetPt = this.columnIndex * (columns.widthPt + columns.spacingPt);
    return columns.runsRightToLeft
      ? pageWidthPt - marginPt.right - columns.widthPt - offsetPt
      : marginPt.left + offsetPt;
  }

  /** Whether a new column would give no more room, also in the reports around this one. */
  get isAtTop(): boolean {
    return this.isColumnEmpty && this.#paper.isColumnEmpty;
  }

  /** More breaks in a row than this have tried every column of a fresh page. */
  get patience(): number {
    return 2 * this.run.columnsPerPage + 2;
  }

  prints(band: Band | undefined, { scope }: Filling): band is Band {
    return band !== undefined && holds(band.printWhen, scope);
  }

  evaluate(band: Band, filling: Filling): BandFill {
    return new BandFill(band, filling, this.run);
  }

  /** Lays out the band's next piece, to end by `endPt`. */
  layOut(fill: BandFill, endPt: number, canOverflow = true): void | Promise<void> {
    const beganAt = this.#bandsBeganAt.get(fill.band) ?? -1;
    return fill.layOut(endPt - this.yPt, {
      canOverflow,
      isFirstWhole: fill.pieceCount === 0 && beganAt < this.#columnBeganAt,
      isNewGroup: (name) => beganAt < (this.#groupsBeganAt.get(name) ?? -1),
      isColumnEmpty: this.isAtTop,
      isPageEmpty: this.isPageEmpty && this.#paper.isPageEmpty,
      endsPage: false,
      hasAdvanced: false,
    });
  }

  print(fill: BandFill, xPt = this.xPt): void {
    if (fill.pieceCount === 1) this.#bandsBeganAt.set(fill.band, this.#time);
    fill.print(this.elements, xPt, this.yPt);
    this.yPt += fill.heightPt;
    if (fill.overflows && fill.idlePieces > this.patience) throw this.neverFits(fill.band);
  }

  neverFits({ place }: Band): PrintError {
    const problem = "the band, or something in it, is taller than the room on an empty page";
    return appError(
      place,
      problem,
      "Make it shorter, or the page taller, or the page's headers and footers lower",
    );
  }

  /** A band that cannot outgrow its declared height. */
  async printFixed(band: Band | undefined, filling: Filling, xPt = this.xPt): Promise<void> {
    if (!this.prints(band, filling)) return;
    const fill = this.evaluate(band, filling);
    await this.layOut(fill, this.yPt + band.heightPt, false);
    this.print(fill, xPt);
  }

  noteNewGroup(name: string): void {
    this.#groupsBeganAt.set(name, ++this.#time);
  }

  goToColumn(index: number): void {
    this.columnIndex = index;
    this.run.values.setPosition("COLUMN_NUMBER", index + 1);
  }

  async beginPage(): Promise<void> {
    const { marginPt, sections } = this.template;
    this.elements = [];
    this.run.values.setPosition("PAGE_NUMBER", this.#pageNumber);
    this.goToColumn(0);
    this.#columnBeganAt = ++this.#time;
    this.isColumnEmpty = this.isPageEmpty = true;
    this.bodyEndPt = this.bodyEndAbove(sections.pageFooter);
    this.yPt = marginPt.top;
    await this.#printBackground();
    this.yPt = marginPt.top;
  }

  /** A subreport goes without it on a page that is too short. */
  async #printBackground(): Promise<void> {
    const {
      sections: { background },
      marginPt,
    } = this.template;
    const { current, depth } = this.run;
    if (!background) return;
    if (background.heightPt <= this.pageEndPt - this.yPt)
      await this.printFixed(background, current, marginPt.left);
    else if (depth === 0)
      current.warnings.add(
        background.place,
        "the background is taller than the page within its margins, and is left out. Make it shorter",
      );
  }

  bodyEndAbove(pageFooter: Band | undefined): number {
    return (
      this.pageEndPt - (pageFooter?.heightPt ?? 0) - (this.template.sections.columnFooter?.heightPt ?? 0)
    );
  }

  /** Without footers or headers. `closing` has the values with which the old page ends. */
  async turnPage(closing = this.run.current, resetsNumber = false): Promise<void> {
    this.run.endPeriods(["Column", "Page"], closing.scope);
    this.#paper = await this.#takePage(this.page);
    this.#pageNumber = resetsNumber ? 1 : this.#pageNumber + 1;
    await this.beginPage();
  }

  turnColumn(closing: Filling): void {
    this.run.endPeriods(["Column"], closing.scope);
    this.goToColumn(this.columnIndex + 1);
    this.#columnBeganAt = ++this.#time;
    this.yPt = this.#columnTopPt;
  }

  /** A header is never split. Where it does not fit, it is tried on the next page. */
  async printPageHeader(filling: Filling): Promise<void> {
    const { sections, marginPt } = this.template;
    for (let tries = 0; !(await this.#printWhole(sections.pageHeader, filling, marginPt.left)); tries++) {
      if (tries > this.patience) throw this.neverFits(sections.pageHeader!);
      await this.turnPage(filling);
    }
    this.#columnTopPt = this.yPt;
    this.isPageEmpty = true;
  }

  async printColumnHeader(filling: Filling): Promise<void> {
    const { sections, columns } = this.template;
    for (let tries = 0; !(await this.#printWhole(sections.columnHeader, filling, this.xPt)); tries++) {
      if (tries > this.patience) throw this.neverFits(sections.columnHeader!);
      await this.printPageFooter(sections.pageFooter, filling);
      await this.turnPage(filling);
      await this.printPageHeader(filling);
    }
    if (columns.order === "across") {
      await this.#inOtherColumns(this.#columnTopPt, () =>
        this.#printWhole(sections.columnHeader, filling, this.xPt),
      );
    }
    this.isColumnEmpty = true;
  }

  async #printWhole(band: Band | undefined, filling: Filling, xPt: number): Promise<boolean> {
    if (!this.prints(band, filling)) return true;
    if (band.heightPt > this.roomPt) return false;
    const fill = this.evaluate(band, filling);
    await this.layOut(fill, this.bodyEndPt);
    if (fill.overflows) fill.discard();
    else this.print(fill, xPt);
    return !fill.overflows;
  }

  async #inOtherColumns(topPt: number, print: () => Promise<unknown>): Promise<void> {
    for (let index = 1; index < this.template.columns.count; index++) {
      this.goToColumn(index);
      this.yPt = topPt;
      await print();
    }
    this.goToColumn(0);
  }

  async printColumnFooter(filling: Filling): Promise<void> {
    const { sections, columns, columnFooterFloats } = this.template;
    const isAcross = columns.order !== "down";
    if (isAcross) this.goToColumn(0);
    // A subreport's later columns end where its first did.
    if (!this.#paper.hasFootersAtBottom && this.columnIndex === 0) this.bodyEndPt = this.yPt;
    const sparePt = this.isEndless ? 0 : this.roomPt;
    if (!columnFooterFloats) this.yPt += sparePt;
    const topPt = this.yPt;
    if (sections.columnFooter) {
      await this.printFixed(sections.columnFooter, filling);
      if (isAcross) await this.#inOtherColumns(topPt, () => this.printFixed(sections.columnFooter, filling));
    }
    if (columnFooterFloats) this.yPt += sparePt;
  }

  async printPageFooter(band: Band | undefined, filling: Filling): Promise<void> {
    if (!this.prints(band, filling)) return;
    if (this.#paper.hasFootersAtBottom && !this.isEndless) this.yPt = this.pageEndPt - band.heightPt;
    await this.printFixed(band, filling, this.template.marginPt.left);
  }
}
