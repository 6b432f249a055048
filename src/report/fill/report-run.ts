import { boundsAt } from "../../drawing/bounds.js";
import type { Drawing } from "../../drawing/marks.js";
import { appError } from "../../print-error.js";
import { evaluate, withJavaFaultsAt, type Scope } from "../expression/interpreter.js";
import type { Expression } from "../expression/syntax.js";
import { asString, int, JavaObject, stateOf, type JavaValue } from "../java/values.js";
import type { BUILT_IN_VARIABLES, SubreportElement, Template } from "../jrxml/template.js";
import type { TemplateLibrary } from "../template-library.js";
import type { Filling, Surroundings } from "./filling.js";
import { Pages, type Progress } from "./pages.js";

type Values = ReadonlyMap<string, JavaValue>;
type Resolver = (scope: Scope) => void;

/** What a report and all its subreports share. */
export interface Master extends Surroundings {
  readonly library: TemplateLibrary;
  pageNumber: number;
  /** Called with the page count when the whole report is filled. */
  readonly atEnd: ((pageCount: number) => void)[];
}

const DEEPEST_SUBREPORT = 32;

/** One filling of one template: its values, and the texts that wait for later ones. */
export class ReportRun implements Progress {
  readonly #template: Template;
  readonly #master: Master;
  readonly #depth: number;
  readonly #variables = new Map<string, JavaValue>();
  readonly #scope: Scope;
  readonly #waiting: Record<"Page" | "Report", Resolver[]> = { Page: [], Report: [] };
  readonly #counts = {
    PAGE_NUMBER: 0,
    COLUMN_NUMBER: 1,
    REPORT_COUNT: 0,
    PAGE_COUNT: 0,
    COLUMN_COUNT: 0,
  } satisfies Partial<Record<(typeof BUILT_IN_VARIABLES)[number], number>>;

  constructor(template: Template, supplied: Values, master: Master, depth = 0) {
    this.#template = template;
    this.#master = master;
    this.#depth = depth;
    const parameters = new Map(supplied);
    // Records have no fields, so every field is null.
    this.#scope = { P: parameters, F: new Map(), V: this.#variables };
    parameters.set(
      "REPORT_PARAMETERS_MAP",
      new JavaObject(["Map"], { get: (name) => parameters.get(asString(name)) ?? null }, parameters),
    );
    for (const { name, defaultValue } of template.parameters) {
      if (defaultValue && !parameters.has(name)) parameters.set(name, evaluate(defaultValue, this.#scope));
    }
    for (const { name, initialValue } of template.variables) {
      if (initialValue) this.#variables.set(name, evaluate(initialValue, this.#scope));
    }
  }

  async fill(recordCount: number): Promise<Drawing[]> {
    const { fetcher, warnings, graphics } = this.#master;
    const { pageWidthPt, pageHeightPt, ignoresPagination } = this.#template;
    const filling: Filling = {
      fetcher,
      warnings,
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
    const pages = await new Pages(filling, this, this.#depth > 0 || ignoresPagination).fill(recordCount);
    for (const resolve of this.#waiting.Report) resolve(this.#scope);
    return pages;
  }

  beginPage(): void {
    if (this.#depth === 0) this.#master.pageNumber++;
    this.#count({ PAGE_NUMBER: this.#counts.PAGE_NUMBER + 1, PAGE_COUNT: 0 });
  }

  beginRecord(): void {
    this.#count({ REPORT_COUNT: this.#counts.REPORT_COUNT + 1, PAGE_COUNT: this.#counts.PAGE_COUNT + 1 });
    for (const { name, value } of this.#template.variables) {
      if (value) this.#variables.set(name, evaluate(value, this.#scope));
    }
  }

  carryRecordOver(): void {
    this.#count({ PAGE_COUNT: 1 });
  }

  endPage(): void {
    for (const resolve of this.#waiting.Page.splice(0)) resolve(this.#scope);
  }

  #count(changes: Partial<Record<"PAGE_NUMBER" | "REPORT_COUNT" | "PAGE_COUNT", number>>): void {
    Object.assign(this.#counts, changes).COLUMN_COUNT = this.#counts.PAGE_COUNT;
    for (const [name, count] of Object.entries(this.#counts)) this.#variables.set(name, int(count));
  }

  #deferToMaster(resolve: Resolver): void {
    const { pageNumber } = this.#master;
    this.#master.atEnd.push((pageCount) => {
      const variables = new Map(this.#variables)
        .set("MASTER_CURRENT_PAGE", int(pageNumber))
        .set("MASTER_TOTAL_PAGES", int(pageCount));
      resolve({ ...this.#scope, V: variables });
    });
  }

  async #fillSubreport(element: SubreportElement): Promise<Drawing | undefined> {
    const reference = this.#evaluateAs(element.source, asString);
    if (!reference) return undefined;
    const graphic = this.#master.graphics.get(reference);
    if (graphic) return graphic;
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
    const recordCount =
      this.#evaluateAs(element.dataSource, (value) => stateOf<number>(value, "JREmptyDataSource")) ?? 0;
    const [page] = await new ReportRun(template, parameters, this.#master, this.#depth + 1).fill(recordCount);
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
