import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { loadBundle } from "../bundles.js";
import { runQuery } from "../data/query.js";
import { evaluate, withJavaFaultsAt, type Scope } from "../expression/interpreter.js";
import { liveMap } from "../java/collections.js";
import { DEFAULT_LOCALE, javaLocale } from "../java/locale.js";
import { REPORT } from "../java/report-object.js";
import { javaTimeZone } from "../java/time-zones.js";
import type { JavaValue } from "../java/values.js";
import type { Element, Period, ReturnValue, Template } from "../jrxml/template.js";
import { asDataSource, emptyDataSource, type RecordSource } from "../records.js";
import { DelayedElements } from "./delayed.js";
import type { FillJob } from "./fill-job.js";
import type { Filling } from "./filling.js";
import { RecordCursor, sorted } from "./record-cursor.js";
import { ReportValues, type Values } from "./report-values.js";

/** Where each source stood before a subreport, or one within it, began to read. */
export class Readings {
  readonly #positions = new Map<RecordSource, number>();
  readonly #outer: Readings | undefined;

  constructor(outer: Readings | undefined) {
    this.#outer = outer;
  }

  note(records: RecordSource): void {
    if (!this.#positions.has(records)) this.#positions.set(records, records.position);
    this.#outer?.note(records);
  }

  rewind(): void {
    for (const [records, position] of this.#positions) records.position = position;
    this.#positions.clear();
  }
}

interface Origin {
  readonly caller?: ReportRun;
  readonly readings?: Readings;
}

/** One filling of one template: its parameters, its records, and the elements that wait for later values. */
export class ReportRun {
  readonly values: ReportValues;
  readonly cursor: RecordCursor;
  readonly delayed: DelayedElements;
  /** For hiding repeated values. */
  readonly lastValues = new Map<Element, unknown>();
  readonly current: Filling;
  /** With the values of the record before. */
  readonly previous: Filling;
  readonly depth: number;
  /** How many of its columns one page of the document can hold. */
  readonly columnsPerPage: number;
  readonly readings: Readings | undefined;

  private constructor(
    readonly template: Template,
    readonly job: FillJob,
    parameters: Values,
    records: RecordSource,
    { caller, readings }: Origin,
  ) {
    this.values = new ReportValues(template, parameters);
    // MapFish Print checks no subreport's fields, so templates get away with wrong classes there.
    this.cursor = new RecordCursor(template, records, this.values, !caller);
    this.delayed = new DelayedElements(job.documentEnd);
    this.current = { ...job.surroundings, template, scope: this.values.current };
    this.previous = { ...job.surroundings, template, scope: this.values.previous };
    this.depth = caller ? caller.depth + 1 : 0;
    this.columnsPerPage =
      (caller?.columnsPerPage ?? 1) * (template.columns.order === "down" ? template.columns.count : 1);
    this.readings = readings;
  }

  /** `fallback` gives the records if neither the parameters nor a query do. */
  static async open(
    template: Template,
    supplied: Values,
    job: FillJob,
    origin: Origin,
    fallback = emptyDataSource(0),
  ): Promise<ReportRun> {
    const parameters = await completeParameters(template, supplied, job);
    const given = withJavaFaultsAt(template.file, () =>
      asDataSource(parameters.get("REPORT_DATA_SOURCE") ?? null),
    );

    const queried =
      !given && template.query ? await runQuery(template, parameters, job.surroundings) : undefined;
    const dataSource = given ?? queried ?? fallback;
    parameters.set("REPORT_DATA_SOURCE", dataSource);
    let { records } = dataSource;
    if (given) origin.readings?.note(records);
    if (template.sortKeys.length > 0) records = await sorted(records, template, parameters);
    return new ReportRun(template, job, parameters, records, origin);
  }

  get ignoresPagination(): boolean {
    return this.values.current.P.get("IS_IGNORE_PAGINATION") === true;
  }

  /** Delayed elements take their values from `scope`, and then variables reset. */
  endPeriods(periods: readonly Period[], scope: Scope): void {
    for (const period of periods) this.delayed.resolve(period, scope);
    this.values.endPeriods(periods);
  }

  finish(): void {
    const groups = this.template.groups.map(({ period }) => period);
    for (const period of [...groups, "Column", "Page", "Report"] as const)
      this.delayed.resolve(period, this.values.current);
  }

  /** Returns functions that undo it. */
  returnTo(caller: ReportRun, returnValues: readonly ReturnValue[]): (() => void)[] {
    return returnValues.map((returned) => {
      const value = this.values.current.V.get(returned.fromVariable);
      if (value !== undefined) return caller.values.receive(returned, value);
      const problem = `${this.template.file} has no variable ${quote(returned.fromVariable)} to return`;
      throw appError(returned.place, problem, "Declare it there, or correct the name");
    });
  }
}

async function completeParameters(
  template: Template,
  supplied: Values,
  job: FillJob,
): Promise<Map<string, JavaValue>> {
  const { resourceBundle, whenResourceMissing, ignoresPagination, file } = template;
  const parameters = new Map(supplied);
  const scope: Scope = { P: parameters, F: new Map(), V: new Map() };
  if (!parameters.has("JASPER_REPORT")) parameters.set("JASPER_REPORT", REPORT.create(template));
  if (whenResourceMissing) parameters.set("whenResourceMissingType", whenResourceMissing);
  if (!parameters.has("IS_IGNORE_PAGINATION")) parameters.set("IS_IGNORE_PAGINATION", ignoresPagination);
  if (!parameters.get("REPORT_LOCALE")) parameters.set("REPORT_LOCALE", javaLocale(DEFAULT_LOCALE));
  if (!parameters.get("REPORT_TIME_ZONE")) parameters.set("REPORT_TIME_ZONE", javaTimeZone());
  if (resourceBundle && !parameters.get("REPORT_RESOURCE_BUNDLE")) {
    const locale = parameters.get("REPORT_LOCALE");
    parameters.set(
      "REPORT_RESOURCE_BUNDLE",
      await loadBundle(resourceBundle, locale, job.surroundings.fetcher, file, file),
    );
  }
  parameters.set("REPORT_PARAMETERS_MAP", liveMap(parameters));
  for (const { name, defaultValue } of template.parameters)
    if (defaultValue && !parameters.has(name)) parameters.set(name, evaluate(defaultValue, scope));
  return parameters;
}
