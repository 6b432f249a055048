// Fills a report that has pages of its own: the main one, or one of its parts.
import { printedDrawing, printedPage } from "../../drawing/printed-marks.js";
import type { PrintedElement, PrintedPage } from "../../drawing/printed.js";
import { holds, type Scope } from "../expression/interpreter.js";
import { int, type JavaValue } from "../java/values.js";
import type { Part, Period, Sequence } from "../jrxml/template.js";
import { listDataSource, recordOf, type DataRecord } from "../records.js";
import { fillBands } from "./body.js";
import { evaluateCall } from "./calls.js";
import { ReportRun } from "./report-run.js";
import type { FilledPage, Paper } from "./sheet.js";

export async function fillDocument(run: ReportRun): Promise<PrintedPage[]> {
  const { template, job, ignoresPagination } = run;
  if (template.isMadeOfParts) return new Book(run).fill();
  const pages: PrintedPage[] = [];
  const heightPt = ignoresPagination ? Infinity : template.pageHeightPt;
  const paper: Paper = { heightPt, hasFootersAtBottom: true, isColumnEmpty: true, isPageEmpty: true };
  const takePage = ({ elements, usedHeightPt }: FilledPage): Paper => {
    job.countPage(template);
    pages.push(
      printedPage(template.pageWidthPt, ignoresPagination ? Math.max(1, usedHeightPt) : heightPt, elements),
    );
    return paper;
  };
  const lastPage = await fillBands(run, paper, takePage);
  if (lastPage) takePage(lastPage);
  return pages;
}

interface Chapter {
  readonly part: Part;
  /** Undefined until its evaluation time has come. */
  pages?: readonly PrintedPage[];
}

/** A report made of parts. */
class Book {
  readonly #run: ReportRun;
  readonly #chapters: Chapter[] = [];
  #waiting: Chapter[] = [];

  constructor(run: ReportRun) {
    this.#run = run;
  }

  async fill(): Promise<PrintedPage[]> {
    const { cursor, values, template } = this.#run;
    const { groups, detail, whenNoData } = template;
    let hasRecord = await cursor.next();
    values.begin();
    if (!hasRecord && whenNoData !== "AllSectionsNoDetail") return [];
    for (const { header } of groups) await this.#add(header, values.current);
    while (hasRecord) {
      values.countRecord();
      await this.#add(detail, values.current);
      hasRecord = await cursor.next();
      const broken = hasRecord ? groups.slice(cursor.firstBrokenGroup()) : [];
      const periods = broken.map(({ period }) => period);
      for (const { footer } of broken.toReversed()) await this.#add(footer, values.previous);
      await this.#resolve(periods, values.previous);
      if (broken.length > 0) values.endPeriods(periods);
      for (const { header } of broken) await this.#add(header, values.current);
    }
    for (const { footer } of groups.toReversed()) await this.#add(footer, values.current);
    await this.#resolve(
      groups.map(({ period }) => period),
      values.current,
    );
    await this.#resolve(["Report"], values.current);
    return this.#pages();
  }

  #pages(): PrintedPage[] {
    return this.#chapters.flatMap(({ pages }) => pages ?? []);
  }

  /** Of the first unbroken run of finished parts that has any. Their page indices count from that run's start. */
  #bookmarks(): DataRecord[] {
    const runs: (readonly PrintedPage[])[][] = [[]];
    for (const { pages } of this.#chapters) {
      if (pages) runs.at(-1)!.push(pages);
      else runs.push([]);
    }
    return runs.map((parts) => bookmarksOf(parts.flat())).find((rows) => rows.length > 0) ?? [];
  }

  async #add({ parts }: Sequence, scope: Scope): Promise<void> {
    for (const part of parts) {
      const chapter: Chapter = { part };
      this.#chapters.push(chapter);
      if (part.evaluationTime === "Now") chapter.pages = await this.#fillPart(part, scope);
      else this.#waiting.push(chapter);
    }
  }

  async #resolve(periods: readonly Period[], scope: Scope): Promise<void> {
    if (periods.length === 0) return;
    for (const chapter of this.#waiting)
      if (periods.includes(chapter.part.evaluationTime as Period))
        chapter.pages = await this.#fillPart(chapter.part, scope);
    this.#waiting = this.#waiting.filter(({ pages }) => !pages);
  }

  async #fillPart({ call, printWhen, bookmarksParameter }: Part, scope: Scope): Promise<PrintedPage[]> {
    const caller = this.#run;
    const called = holds(printWhen, scope) ? evaluateCall(call, scope, caller) : undefined;
    if (!called) return [];
    const { parameters } = called;
    const content = await called.content;
    if ("marks" in content)
      return [printedPage(content.widthPt, content.heightPt, [printedDrawing(content)])];
    if (bookmarksParameter) parameters.set(bookmarksParameter, listDataSource(this.#bookmarks()));
    if (caller.ignoresPagination) parameters.set("IS_IGNORE_PAGINATION", true);
    const run = await ReportRun.open(content, parameters, caller.job, { caller });
    const pages = await fillDocument(run);
    run.returnTo(caller, call.returnValues);
    return pages;
  }
}

/** The rows of a table of contents. A level that is skipped gets a row without a label. */
function bookmarksOf(pages: readonly PrintedPage[]): DataRecord[] {
  const rows: DataRecord[] = [];
  let lastLevel = 0;
  const visit = (elements: readonly PrintedElement[], pageIndex: number): void => {
    for (const element of elements) {
      const { name = "", bookmarkLevel = 0 } = element.anchor ?? {};
      for (let level = Math.min(lastLevel + 1, bookmarkLevel); level > 0 && level <= bookmarkLevel; level++) {
        const row = {
          label: level === bookmarkLevel ? name : "",
          level: int(level),
          pageIndex: int(pageIndex),
        };
        rows.push(recordOf(new Map<string, JavaValue>(Object.entries(row))));
        lastLevel = level;
      }
      if (element.kind === "frame") visit(element.elements, pageIndex);
    }
  };
  pages.forEach(({ elements }, pageIndex) => visit(elements, pageIndex));
  return rows;
}
