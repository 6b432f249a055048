// Puts a report's bands on pages, in JasperReports' order. A band is never split.
import { boundsAt } from "../../drawing/bounds.js";
import { printedPage } from "../../drawing/printed-marks.js";
import type { PrintedElement, PrintedPage } from "../../drawing/printed.js";
import { appError } from "../../print-error.js";
import { holds } from "../expression/interpreter.js";
import type { Band, Section, Template } from "../jrxml/template.js";
import { measureElements } from "./elements.js";
import type { Filling, Measured } from "./filling.js";
import type { ReportValues } from "./report-values.js";

/** The run of a report, as the making of its pages drives it. */
export interface Progress {
  readonly values: ReportValues;
  beginPage(): void;
  endPage(): void;
  /** False after the last, whose fields then stay. */
  nextRecord(): Promise<boolean>;
  /** Gives a function that hands back the records that subreports have read since. */
  checkpoint(): () => void;
}

const MOST_PAGES = 10_000;

export class Pages {
  readonly #filling: Filling;
  readonly #template: Template;
  readonly #progress: Progress;
  /** One page as tall as its content, with the footers right after it. */
  readonly #flows: boolean;
  readonly #pages: PrintedPage[] = [];
  #elements: PrintedElement[] = [];
  #yPt = 0;
  /** Nothing but headers stands on the page, so a new one would have no more room. */
  #isFresh = true;

  constructor(filling: Filling, progress: Progress, flows: boolean) {
    this.#filling = filling;
    this.#template = filling.template;
    this.#progress = progress;
    this.#flows = flows;
  }

  async fill(hasRecords: boolean): Promise<PrintedPage[]> {
    const { whenNoData, titleHasOwnPage, sections } = this.#template;
    if (!hasRecords && whenNoData === "NoPages") return [];
    if (!hasRecords && whenNoData !== "AllSectionsNoDetail") {
      await this.#beginPage(whenNoData === "NoDataSection");
      if (whenNoData === "NoDataSection") await this.#append("noData");
      this.#endPage();
      return this.#pages;
    }

    await this.#beginPage();
    await this.#append("title");
    const leavesNoRoom = this.#yPt + this.#heightOf("pageHeader", "columnHeader") > this.#bodyEndPt;
    if (sections.title.length > 0 && !this.#flows && (titleHasOwnPage || leavesNoRoom)) {
      this.#endPage();
      await this.#beginPage();
    }
    await this.#append("pageHeader", "columnHeader");
    for (let hasRecord = hasRecords; hasRecord; hasRecord = await this.#progress.nextRecord())
      await this.#appendRecord();
    await this.#finish();
    return this.#pages;
  }

  get #pageEndPt(): number {
    return this.#flows ? Infinity : this.#template.pageHeightPt - this.#template.marginPt.bottom;
  }

  get #bodyEndPt(): number {
    return this.#pageEndPt - this.#heightOf("columnFooter", "pageFooter");
  }

  #heightOf(...sections: Section[]): number {
    return sections
      .flatMap((section) => this.#template.sections[section])
      .reduce((sum, { heightPt }) => sum + heightPt, 0);
  }

  async #appendRecord(): Promise<void> {
    const { values } = this.#progress;
    const closePage = (): Promise<void> => this.#closePage("columnFooter", "pageFooter");
    values.countRecord();
    let hasPrinted = false;
    for (const band of this.#template.sections.detail) {
      const rewind = this.#progress.checkpoint();
      let measured = await this.#measure(band);
      if (measured && !this.#isFresh && this.#yPt + measured.heightPt > this.#bodyEndPt) {
        rewind();
        await (hasPrinted ? closePage() : values.withdrawRecord(closePage));
        await this.#beginPage();
        await this.#append("pageHeader", "columnHeader");
        if (hasPrinted) values.carryRecordOver();
        else values.countRecord();
        // Again, since it may print the page number.
        measured = await this.#measure(band);
      }
      if (!measured) continue;
      this.#place(band, measured, this.#bodyEndPt);
      this.#isFresh = false;
      hasPrinted = true;
    }
  }

  async #finish(): Promise<void> {
    const { sections, summaryHasOwnPage, summaryHasHeaderAndFooter, columnFooterFloats } = this.#template;
    const lastFooter = sections.lastPageFooter.length > 0 ? "lastPageFooter" : "pageFooter";
    if (columnFooterFloats) await this.#append("columnFooter");
    const footers: Section[] = columnFooterFloats ? [] : ["columnFooter"];
    const [band] = sections.summary;
    const rewind = this.#progress.checkpoint();
    const summary = band && (await this.#measure(band));
    const fits =
      this.#yPt + (summary?.heightPt ?? 0) <= this.#pageEndPt - this.#heightOf(...footers, lastFooter);
    if (fits && !(summary && summaryHasOwnPage && !this.#flows)) {
      if (summary) this.#place(band, summary, Infinity);
      return this.#closePage(...footers, lastFooter);
    }

    rewind();
    const continues = summaryHasHeaderAndFooter || !summary;
    await this.#closePage(...footers, continues ? "pageFooter" : lastFooter);
    await this.#beginPage();
    if (continues) await this.#append("pageHeader");
    await this.#append("summary");
    return continues ? this.#closePage(lastFooter) : this.#closePage();
  }

  async #beginPage(hasBackground = true): Promise<void> {
    if (this.#pages.length === MOST_PAGES)
      throw appError(this.#template.file, `the report has over ${MOST_PAGES} pages`, "Print fewer records");
    this.#progress.beginPage();
    this.#elements = [];
    this.#yPt = this.#template.marginPt.top;
    if (hasBackground) await this.#append("background");
    this.#yPt = this.#template.marginPt.top;
    this.#isFresh = true;
  }

  async #closePage(...footers: Section[]): Promise<void> {
    for (const [index, footer] of footers.entries()) {
      const floats = this.#flows || (footer === "columnFooter" && this.#template.columnFooterFloats);
      if (!floats) this.#yPt = this.#pageEndPt - this.#heightOf(...footers.slice(index));
      await this.#append(footer);
    }
    this.#endPage();
  }

  #endPage(): void {
    const { pageWidthPt, pageHeightPt, marginPt } = this.#template;
    this.#progress.endPage();
    this.#pages.push(
      printedPage(pageWidthPt, this.#flows ? this.#yPt + marginPt.bottom : pageHeightPt, this.#elements),
    );
  }

  async #append(...sections: Section[]): Promise<void> {
    for (const section of sections) {
      // Footers and the background have a fixed height, so their text is cut instead of stretching them.
      const isFixed = section === "background" || section.endsWith("Footer");
      for (const band of this.#template.sections[section]) {
        const measured = await this.#measure(isFixed ? withoutStretching(band) : band);
        if (measured) this.#place(band, measured, this.#pageEndPt);
        if (measured && section === "title") this.#isFresh = false;
      }
    }
  }

  async #measure(band: Band): Promise<Measured | undefined> {
    return holds(band.printWhen, this.#filling.scope)
      ? measureElements(band.elements, band.heightPt, this.#filling)
      : undefined;
  }

  #place(band: Band, { heightPt, paint }: Measured, endPt: number): void {
    if (this.#yPt + heightPt > endPt) {
      const problem = `the band needs ${heightPt} pt and the page has ${endPt - this.#yPt} pt left, and bands are not split across pages`;
      throw appError(band.place, problem, "Make the band, or the text or map in it, shorter");
    }
    const { marginPt, pageWidthPt } = this.#template;
    this.#elements.push(
      ...paint(boundsAt(marginPt.left, this.#yPt, pageWidthPt - marginPt.left - marginPt.right, heightPt)),
    );
    this.#yPt += heightPt;
  }
}

function withoutStretching<Container extends Pick<Band, "elements">>(container: Container): Container {
  const elements = container.elements.map((element) => {
    if (element.kind === "frame") return withoutStretching(element);
    return element.kind === "text" && element.adjust === "StretchHeight"
      ? { ...element, adjust: "CutText" as const }
      : element;
  });
  return { ...container, elements };
}
