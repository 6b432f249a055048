import { boundsAt } from "../../drawing/bounds.js";
import { printedDrawing, printedPage } from "../../drawing/printed-marks.js";
import type { PrintedPage } from "../../drawing/printed.js";
import { appError } from "../../print-error.js";
import { evaluate, withJavaFaultsAt, type Scope } from "../expression/interpreter.js";
import type { Expression } from "../expression/syntax.js";
import { asString, int, stateOf, type JavaValue } from "../java/values.js";
import type { SubreportElement, Template } from "../jrxml/template.js";
import { asDataSource, emptyDataSource, type DataSource, type RecordSource } from "../records.js";
import type { TemplateLibrary } from "../template-library.js";
import type { Filling, Surroundings } from "./filling.js";
import { Pages, type Progress } from "./pages.js";
import { ReportValues, type Values } from "./report-values.js";

type Resolver = (scope: Scope) => void;

/** What a report and all its subreports share. */
export interface Master extends Surroundings {
  readonly library: TemplateLibrary;
  pageNumber: number;
  /** Called with the page count when the whole report is filled. */
  readonly atEnd: ((pageCount: number) => void)[];
  /** Where each source stood when a subreport began to read it. */
  readonly readings: { readonly records: RecordSource; readonly position: number }[];
}

const DEEPEST_SUBREPORT = 32;

/** One filling of one template: its records, its subreports, and the texts that wait for later values. */
export class ReportRun implements Progress {
  readonly values: ReportValues;
  readonly #template: Template;
  readonly #records: RecordSource;
  readonly #master: Master;
  readonly #depth: number;
  readonly #scope: Scope;
  readonly #waiting: Record<"Page" | "Report", Resolver[]> = { Page: [], Report: [] };

  constructor(template: Template, supplied: Values, dataSource: DataSource, master: Master, depth = 0) {
    this.#template = template;
    this.#records = dataSource.records;
    this.#master = master;
    this.#depth = depth;
    this.values = new ReportValues(template, new Map(supplied).set("REPORT_DATA_SOURCE", dataSource));
    this.#scope = this.values.scope;
  }

  async fill(): Promise<PrintedPage[]> {
    const { fetcher, warnings, fonts, graphics } = this.#master;
    const { pageWidthPt, pageHeightPt, ignoresPagination } = this.#template;
    const filling: Filling = {
      fetcher,
      warnings,
      fonts,
      graphics,
      template: this.#template,
      scope: this.#scope,
      paper:
        this.#depth > 0
          ? undefined
          : boundsAt(0, 0, pageWidthPt, ignoresPagination ? Infinity : pageHeightPt),
      defer: (until, resolve) =>
        until === "Master" ? this.#deferToMaster(resolve) : this.#waiting[until].push(resolve),
      fillSubreport: (element) => this.#fillSubreport(element),
    };
    const hasRecords = await this.nextRecord();
    this.values.initialiseVariables();
    const pages = await new Pages(filling, this, this.#depth > 0 || ignoresPagination).fill(hasRecords);
    for (const resolve of this.#waiting.Report) resolve(this.#scope);
    return pages;
  }

  beginPage(): void {
    if (this.#depth === 0) this.#master.pageNumber++;
    this.values.beginPage();
  }

  async nextRecord(): Promise<boolean> {
    const record = await this.#records.next();
    if (!record) return false;
    this.values.loadRecord(record);
    // MapFish Print checks no subreport's, so templates get away with wrong classes there.
    if (this.#depth === 0) this.values.checkFields();
    return true;
  }

  checkpoint(): () => void {
    const { readings } = this.#master;
    const { length } = readings;
    return () => {
      for (const { records, position } of readings.splice(length).reverse()) records.position = position;
    };
  }

  endPage(): void {
    for (const resolve of this.#waiting.Page.splice(0)) resolve(this.#scope);
  }

  #deferToMaster(resolve: Resolver): void {
    const { pageNumber } = this.#master;
    this.#master.atEnd.push((pageCount) => {
      const variables = new Map(this.#scope.V)
        .set("MASTER_CURRENT_PAGE", int(pageNumber))
        .set("MASTER_TOTAL_PAGES", int(pageCount));
      resolve({ ...this.#scope, V: variables });
    });
  }

  async #fillSubreport(element: SubreportElement): Promise<PrintedPage | undefined> {
    const reference = this.#evaluateAs(element.source, asString);
    if (!reference) return undefined;
    const graphic = this.#master.graphics.get(reference);
    if (graphic) return printedPage(graphic.widthPt, graphic.heightPt, [printedDrawing(graphic)]);
    if (this.#depth === DEEPEST_SUBREPORT) {
      throw appError(
        element.place,
        `subreports are nested over ${DEEPEST_SUBREPORT} deep`,
        "Check that none includes itself",
      );
    }

    const template = await this.#master.library.load(reference, element.source.place, this.#template.file);
    const parameters = new Map(
      this.#evaluateAs(element.parameterMap, (value) => stateOf<Values>(value, "Map")),
    );
    parameters.set("REPORT_LOCALE", this.#scope.P.get("REPORT_LOCALE") ?? null);
    for (const [name, expression] of element.parameters) {
      const value = evaluate(expression, this.#scope);
      // Null takes the entry out, so that the subreport's default applies.
      if (value === null) parameters.delete(name);
      else parameters.set(name, value);
    }
    const dataSource = this.#evaluateAs(element.dataSource, asDataSource) ?? emptyDataSource(0);
    const { records } = dataSource;
    this.#master.readings.push({ records, position: records.position });
    const [page] = await new ReportRun(
      template,
      parameters,
      dataSource,
      this.#master,
      this.#depth + 1,
    ).fill();
    return page;
  }

  #evaluateAs<Result>(
    expression: Expression | undefined,
    convert: (value: JavaValue) => Result,
  ): Result | null {
    return expression
      ? withJavaFaultsAt(expression.place, () => convert(evaluate(expression, this.#scope)))
      : null;
  }
}
