// Puts bands into the columns, and breaks columns and pages where they do not fit.
import { movedElement } from "../../drawing/moved-element.js";
import type { PrintedElement } from "../../drawing/printed.js";
import type { Band, Group } from "../jrxml/template.js";
import type { BandFill } from "./band-fill.js";
import type { Filling } from "./filling.js";
import type { Sheet } from "./sheet.js";

/** What has been printed in the present column from some moment on. */
export interface Mark {
  readonly index: number;
  readonly yPt: number;
}

/** Elements taken off the page, and where they stood. */
interface Cutting {
  readonly elements: readonly PrintedElement[];
  readonly xPt: number;
  readonly yPt: number;
  readonly heightPt: number;
}

export interface OpenGroup {
  readonly group: Group;
  detailCount: number;
  /** Where it began, while it may still be moved to the next column. */
  start?: Mark;
  isHeaderPrinted: boolean;
}

export class ColumnFlow {
  /** From the outermost. */
  readonly openGroups: OpenGroup[] = [];
  /** Footers close a page with the record before, as long as this one has printed nothing. */
  isRecordPrinted = false;
  isRecordCounted = false;
  /** No group header and no detail has printed on the page, or in the column. */
  isNewPage = true;
  isNewColumn = true;
  /** The last detail, while a footer that would be alone in the next column may take it along. */
  footerCompanion: Mark | undefined;
  /** Footers that are to go to the column's bottom. */
  sinking: Mark | undefined;
  readonly #sheet: Sheet;

  #isBreaking = false;

  constructor(sheet: Sheet) {
    this.#sheet = sheet;
  }

  mark(): Mark {
    return { index: this.#sheet.elements.length, yPt: this.#sheet.yPt };
  }

  /** The values with which the column closes, if a band with those of `filling` goes to the next. */
  #closing(filling: Filling): Filling {
    return this.isRecordPrinted ? filling : this.#sheet.run.previous;
  }

  /** Breaks columns until there is room. */
  async makeRoom(band: Band, neededPt: number, filling: Filling): Promise<void> {
    const sheet = this.#sheet;
    for (let tries = 0; neededPt > sheet.roomPt; tries++) {
      if (tries > sheet.patience || this.#isBreaking) throw sheet.neverFits(band);
      await this.breakColumn(filling);
    }
  }

  /** Waits only where the band has to, since most of a long report's bands just fit. */
  print(band: Band, filling: Filling): void | Promise<void> {
    const sheet = this.#sheet;
    if (band.breakHeightPt > sheet.roomPt)
      return this.makeRoom(band, band.breakHeightPt, filling).then(() => this.print(band, filling));
    const fill = sheet.evaluate(band, filling);
    const layingOut = sheet.layOut(fill, sheet.bodyEndPt);
    if (layingOut || fill.isCut) return this.#printInPieces(fill, layingOut);
    this.printPiece(fill);
  }

  async #printInPieces(first: BandFill, layingOut: void | Promise<void>): Promise<void> {
    const sheet = this.#sheet;
    const { band, filling } = first;
    await layingOut;
    let fill = first;
    if (fill.overflows && this.#isBreaking) throw sheet.neverFits(band);
    if (
      fill.isCut &&
      !this.#isBreaking &&
      ((band.preventsSplit && !sheet.isAtTop) || this.#keptGroup() || this.footerCompanion)
    ) {
      fill.discard();
      this.#followPageBreak(fill);
      await this.breakColumn(filling);
      fill = sheet.evaluate(band, filling);
      await sheet.layOut(fill, sheet.bodyEndPt);
    }
    for (this.printPiece(fill); fill.overflows; this.printPiece(fill)) {
      await this.breakColumn(filling);
      await sheet.layOut(fill, sheet.bodyEndPt);
    }
  }

  printPiece(fill: BandFill): void {
    const sheet = this.#sheet;
    sheet.print(fill);
    this.#followPageBreak(fill);
    if (this.#isBreaking) return;
    this.isRecordPrinted ||= fill.filling === sheet.run.current;
    this.footerCompanion = undefined;
    if (!fill.overflows) sheet.isColumnEmpty = sheet.isPageEmpty = false;
  }

  /** A page break is a column break from the last column. */
  #followPageBreak({ opening }: BandFill): void {
    if (opening.endsPage) this.#sheet.columnIndex = this.#sheet.template.columns.count - 1;
  }

  breakColumn(filling: Filling): Promise<void> {
    const { columnIndex, template } = this.#sheet;
    const isLast = template.columns.order !== "down" || columnIndex === template.columns.count - 1;
    return this.#break(isLast ? "page" : "column", filling, false);
  }

  breakPage(filling: Filling, resetsNumber: boolean): Promise<void> {
    return this.#break("page", filling, resetsNumber);
  }

  async #break(unit: "page" | "column", filling: Filling, resetsNumber: boolean): Promise<void> {
    const sheet = this.#sheet;
    const closing = this.#closing(filling);
    const kept = this.#keptGroup();
    const carried = this.#cut(kept?.start ?? this.footerCompanion);
    this.sinkFooters();
    for (const open of this.openGroups) open.start = undefined;
    this.footerCompanion = undefined;
    this.#isBreaking = true;

    await sheet.printColumnFooter(closing);
    if (unit === "page") {
      await sheet.printPageFooter(sheet.template.sections.pageFooter, closing);
      await sheet.turnPage(closing, resetsNumber);
    } else sheet.turnColumn(closing);

    if (unit === "page") await sheet.printPageHeader(filling);
    await sheet.printColumnHeader(filling);
    await this.#reprintHeaders(unit, filling, kept);
    if (this.isRecordCounted && !this.isRecordPrinted)
      sheet.run.values.countRecord(unit === "page" ? ["Page", "Column"] : ["Column"]);

    this.#isBreaking = false;
    this.isNewColumn = !carried;
    this.isNewPage = !carried && unit === "page";
    if (carried) this.#paste(carried);
  }

  /** Those of the groups that go on here. `moved` and the groups within it bring their own. */
  async #reprintHeaders(
    unit: "page" | "column",
    filling: Filling,
    moved: OpenGroup | undefined,
  ): Promise<void> {
    for (const open of this.openGroups) {
      if (open === moved || !open.isHeaderPrinted) return;
      const { reprintsHeaderOn, header } = open.group;
      if (reprintsHeaderOn !== "column" && reprintsHeaderOn !== unit) continue;
      for (const band of header.bands) if (this.#sheet.prints(band, filling)) await this.print(band, filling);
    }
  }

  /** The outermost group that a break would take along to the next column. */
  #keptGroup(): OpenGroup | undefined {
    return this.openGroups.find(
      ({ start, group, detailCount }) => start && (group.keepsTogether || detailCount < group.leastDetails),
    );
  }

  /** Takes what follows the mark off the page. */
  #cut(from: Mark | undefined): Cutting | undefined {
    const sheet = this.#sheet;
    if (!from || from.yPt === sheet.yPt) return undefined;
    const elements = sheet.elements.splice(from.index);
    const heightPt = sheet.yPt - from.yPt;
    sheet.yPt = from.yPt;
    if (this.sinking && this.sinking.index >= from.index) this.sinking = undefined;
    return { elements, heightPt, xPt: sheet.xPt, yPt: from.yPt };
  }

  #paste({ elements, heightPt, xPt, yPt }: Cutting): void {
    const sheet = this.#sheet;
    for (const element of elements)
      sheet.elements.push(movedElement(element, sheet.xPt - xPt, sheet.yPt - yPt));
    sheet.yPt += heightPt;
    sheet.isColumnEmpty = sheet.isPageEmpty = false;
  }

  sinkFooters(): void {
    const sheet = this.#sheet;
    const { sinking } = this;
    this.sinking = undefined;
    const footers = sheet.isEndless ? undefined : this.#cut(sinking);
    if (!footers) return;
    sheet.yPt = Math.max(sheet.yPt, sheet.bodyEndPt - footers.heightPt);
    this.#paste(footers);
  }
}
