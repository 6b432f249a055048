import { evaluate, holds, withJavaFaultsAt } from "../expression/interpreter.js";
import { javaCompare, javaEquals } from "../java/aggregates.js";
import { DEFAULT_LOCALE, javaLocale } from "../java/locale.js";
import { JavaNumber, type JavaValue } from "../java/values.js";
import type { Template } from "../jrxml/template.js";
import { RecordSource, type DataRecord } from "../records.js";
import { checkClass, ReportValues, type Values } from "./report-values.js";

/** Steps a report's values through the records that pass its filter. */
export class RecordCursor {
  readonly #template: Template;
  readonly #records: RecordSource;
  readonly #values: ReportValues;
  readonly #checksClasses: boolean;
  #remaining: number;

  constructor(template: Template, records: RecordSource, values: ReportValues, checksClasses: boolean) {
    this.#template = template;
    this.#records = records;
    this.#values = values;
    this.#checksClasses = checksClasses;
    const limit = values.current.P.get("REPORT_MAX_COUNT");
    this.#remaining = limit instanceof JavaNumber ? limit.value : Infinity;
  }

  /** False after the last, whose fields then stay. */
  async next(): Promise<boolean> {
    const values = this.#values;
    const { filter, fields } = this.#template;
    values.leaveRecord();
    for (let record; this.#remaining > 0 && (record = await this.#records.next());) {
      values.loadRecord(record);
      if (this.#checksClasses)
        for (const field of fields) checkClass("field", field, values.current.F.get(field.name) ?? null);
      if (filter && !holds(filter, values.tryRecord())) continue;
      this.#remaining--;
      return true;
    }
    values.returnToRecord();
    return false;
  }

  /** The index of the outermost group that the loaded record ends; the number of groups if it ends none. */
  firstBrokenGroup(): number {
    const { groups } = this.#template;
    if (groups.length === 0) return 0;
    const trial = this.#values.tryRecord();
    const index = groups.findIndex(
      ({ key }) => key && !javaEquals(evaluate(key, this.#values.previous), evaluate(key, trial)),
    );
    return index < 0 ? groups.length : index;
  }
}

/** Null comes first, and texts go by the report's locale. Equal records keep their order. */
export async function sorted(
  records: RecordSource,
  template: Template,
  parameters: Values,
): Promise<RecordSource> {
  const { sortKeys } = template;
  const values = new ReportValues(template, parameters);
  const needsVariables = sortKeys.some(({ of }) => of === "V");
  const rows: { record: DataRecord; keys: JavaValue[] }[] = [];
  for (let record; (record = await records.next());) {
    values.loadRecord(record);
    if (needsVariables && rows.length === 0) values.begin();
    if (needsVariables) values.countRecord();
    rows.push({ record, keys: sortKeys.map(({ of, name }) => values.current[of].get(name) ?? null) });
  }

  const locale = parameters.get("REPORT_LOCALE") ?? javaLocale(DEFAULT_LOCALE);
  withJavaFaultsAt(sortKeys[0]!.place, () =>
    rows.sort((a, b) => {
      for (let index = 0; index < sortKeys.length; index++) {
        const order = javaCompare(a.keys[index]!, b.keys[index]!, locale);
        if (order !== 0) return sortKeys[index]!.descends ? -order : order;
      }
      return 0;
    }),
  );
  return new RecordSource(rows.map(({ record }) => record));
}
