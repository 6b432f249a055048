import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { evaluate, withJavaFaultsAt, type Scope } from "../expression/interpreter.js";
import { classNamesOf, int, isInstance, type JavaValue } from "../java/values.js";
import type { Dataset, Field, Period, ReturnValue, Variable } from "../jrxml/template.js";
import type { DataRecord } from "../records.js";
import { accumulate, type Total } from "./calculations.js";

export type Values = ReadonlyMap<string, JavaValue>;

interface Moment extends Scope {
  F: Map<string, JavaValue>;
  readonly V: Map<string, JavaValue>;
}

interface Tally {
  readonly variable: Variable;
  /** What the next record is added to. */
  committed?: Total;
  running?: Total;
}

/** The fields and variables of one filling of a template, as records and pages go by. */
export class ReportValues {
  readonly #dataset: Dataset;
  readonly #tallies: readonly Tally[];
  readonly #current: Moment;
  readonly #previous: Moment;
  readonly #trial: Moment;

  constructor(dataset: Dataset, parameters: Values) {
    this.#dataset = dataset;
    this.#tallies = dataset.variables.map((variable) => ({
      variable,
      committed: undefined,
      running: undefined,
    }));
    const moment = (): Moment => ({ P: parameters, F: new Map(), V: new Map() });
    [this.#current, this.#previous, this.#trial] = [moment(), moment(), moment()];
  }

  get current(): Scope {
    return this.#current;
  }

  /** As the record before left them: what footers show once the next is loaded. */
  get previous(): Scope {
    return this.#previous;
  }

  /** The current record becomes the previous one. */
  leaveRecord(): void {
    const [current, previous] = [this.#current, this.#previous];
    [current.F, previous.F] = [previous.F, current.F];
    current.V.forEach((value, name) => previous.V.set(name, value));
  }

  /** There was no further record after all. */
  returnToRecord(): void {
    this.#current.F = new Map(this.#previous.F);
  }

  /** Its fields show from now on. The variables follow when it is counted. */
  loadRecord(record: DataRecord): void {
    const { F } = this.#current;
    for (const field of this.#dataset.fields)
      F.set(
        field.name,
        withJavaFaultsAt(field.place, () => record(field)),
      );
  }

  /** The values as they would be if the loaded record were counted. */
  tryRecord(): Scope {
    const trial = this.#trial;
    trial.F = this.#current.F;
    this.#current.V.forEach((value, name) => trial.V.set(name, value));
    for (const tally of this.#tallies) this.#step(tally, trial);
    return trial;
  }

  /** With `periods`, only in the variables that reset after them: the record has moved to a new page or column. */
  countRecord(periods?: readonly Period[]): void {
    for (const tally of this.#tallies) {
      if (periods && !periods.includes(tally.variable.resetsAfter as Period)) continue;
      tally.running = this.#step(tally, this.#current) ?? tally.running;
      if (!tally.variable.incrementsAfter) tally.committed = tally.running;
    }
  }

  #step({ variable, committed }: Tally, moment: Moment): Total | undefined {
    const { name, calculation, className, value, place, resetsAfter } = variable;
    if (calculation === "System") return undefined;
    const next = value ? evaluate(value, moment) : null;
    const total = withJavaFaultsAt(place, () => {
      // One that is never reset starts, on each record, from that record's value.
      const start = resetsAfter === "None" ? accumulate(calculation, className, undefined, next) : committed;
      return accumulate(calculation, className, start, next);
    });
    moment.V.set(name, total?.value ?? null);
    return total ?? undefined;
  }

  /** After the first record is loaded, whose fields initial values may read. */
  begin(): void {
    for (const tally of this.#tallies) this.#reset(tally);
    this.#current.V.forEach((value, name) => this.#previous.V.set(name, value));
  }

  endPeriods(periods: readonly Period[]): void {
    for (const tally of this.#tallies) {
      const { incrementsAfter, resetsAfter } = tally.variable;
      if (incrementsAfter && periods.includes(incrementsAfter)) tally.committed = tally.running;
      if (resetsAfter === "None" || periods.includes(resetsAfter as Period)) this.#reset(tally);
    }
  }

  #reset(tally: Tally): void {
    const { name, initialValue, value, resetsAfter } = tally.variable;
    const start = resetsAfter === "None" ? value : initialValue;
    this.#current.V.set(name, start ? evaluate(start, this.#current) : null);
    tally.committed = tally.running = undefined;
  }

  setPosition(name: "PAGE_NUMBER" | "COLUMN_NUMBER", position: number): void {
    this.#show(name, int(position));
  }

  /** Takes in what a subreport or a band gives back. Returns a function that undoes it. */
  receive(
    { toVariable, calculation, place }: Omit<ReturnValue, "fromVariable">,
    value: JavaValue,
  ): () => void {
    const tally = this.#tallies.findLast(({ variable }) => variable.name === toVariable)!;
    const { committed, running } = tally;
    const shown = this.#current.V.get(toVariable) ?? null;
    if (calculation !== "System") {
      const total = withJavaFaultsAt(place, () =>
        accumulate(calculation, tally.variable.className, committed, value),
      );
      tally.committed = tally.running = total ?? undefined;
      this.#show(toVariable, total?.value ?? null);
    }
    return () => {
      Object.assign(tally, { committed, running });
      this.#show(toVariable, shown);
    };
  }

  #show(name: string, value: JavaValue): void {
    this.#current.V.set(name, value);
    this.#previous.V.set(name, value);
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
