import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { evaluate, type Scope } from "../expression/interpreter.js";
import { asString, classNamesOf, int, isInstance, JavaObject, type JavaValue } from "../java/values.js";
import type { Field, Template } from "../jrxml/template.js";
import { EMPTY_RECORD, type DataRecord } from "../records.js";

export type Values = ReadonlyMap<string, JavaValue>;

/** The parameters, fields and variables of one filling of a template, as records and pages go by. */
export class ReportValues {
  readonly scope: Scope;
  readonly #template: Template;
  readonly #fields = new Map<string, JavaValue>();
  readonly #variables = new Map<string, JavaValue>();
  #record = EMPTY_RECORD;
  #previousRecord: DataRecord | undefined;
  #variablesBeforeRecord: Values = new Map();
  #pageNumber = 0;
  #recordCount = 0;
  #recordsOnPage = 0;

  constructor(template: Template, supplied: Values) {
    this.#template = template;
    const parameters = new Map(supplied);
    this.scope = { P: parameters, F: this.#fields, V: this.#variables };
    parameters.set(
      "REPORT_PARAMETERS_MAP",
      new JavaObject(["Map"], { get: (name) => parameters.get(asString(name)) ?? null }, parameters),
    );
    for (const { name, defaultValue } of template.parameters) {
      if (defaultValue && !parameters.has(name)) parameters.set(name, evaluate(defaultValue, this.scope));
    }
  }

  /** After the first record is loaded, whose fields they may read. */
  initialiseVariables(): void {
    for (const { name, initialValue } of this.#template.variables) {
      if (initialValue) this.#variables.set(name, evaluate(initialValue, this.scope));
    }
  }

  beginPage(): void {
    this.#pageNumber++;
    this.#recordsOnPage = 0;
    this.#publishCounts();
  }

  /** Its fields show from now on. The variables follow when it is counted. */
  loadRecord(record: DataRecord): void {
    this.#previousRecord = this.#recordCount > 0 ? this.#record : undefined;
    this.#record = record;
    this.#showFields(record);
  }

  countRecord(): void {
    this.#variablesBeforeRecord = new Map(this.#variables);
    this.#recordCount++;
    this.#recordsOnPage++;
    this.#publishCounts();
    for (const { name, value } of this.#template.variables) {
      if (value) this.#variables.set(name, evaluate(value, this.scope));
    }
  }

  /** Undoes the count, and has `closePage` see the record before, which is the last on that page. */
  async withdrawRecord(closePage: () => Promise<void>): Promise<void> {
    this.#recordCount--;
    this.#recordsOnPage--;
    this.#variables.clear();
    for (const [name, value] of this.#variablesBeforeRecord) this.#variables.set(name, value);
    this.#showFields(this.#previousRecord ?? this.#record);
    await closePage();
    this.#showFields(this.#record);
  }

  /** The record, part of which is printed, goes on on the page just begun. */
  carryRecordOver(): void {
    this.#recordsOnPage = 1;
    this.#publishCounts();
  }

  /** Refuses a value of the loaded record that is not of its field's class. */
  checkFields(): void {
    for (const field of this.#template.fields)
      checkClass("field", field, this.#fields.get(field.name) ?? null);
  }

  #showFields(record: DataRecord): void {
    for (const field of this.#template.fields) this.#fields.set(field.name, record(field));
  }

  #publishCounts(): void {
    this.#variables
      .set("PAGE_NUMBER", int(this.#pageNumber))
      .set("COLUMN_NUMBER", int(1))
      .set("REPORT_COUNT", int(this.#recordCount))
      .set("PAGE_COUNT", int(this.#recordsOnPage))
      .set("COLUMN_COUNT", int(this.#recordsOnPage));
  }
}

export function checkClass(
  role: "parameter" | "field",
  { name, className, place }: Pick<Field, "name" | "className" | "place">,
  value: JavaValue,
): void {
  if (value === null || isInstance(value, className)) return;
  const [actual] = classNamesOf(value);
  throw appError(
    place,
    `the ${role} ${quote(name)} is declared as ${className} but is given a value of type ${actual}`,
    `Declare it as ${actual}`,
  );
}
