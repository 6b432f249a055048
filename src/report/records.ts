// What a report's detail band is printed for. A new kind of source only has to yield DataRecords.
import { int, JavaObject, mismatch, type JavaValue, type Members } from "./java/values.js";
import type { Field } from "./jrxml/template.js";

/** Gets the whole declaration, so that a source can go by its description or convert to its class. */
export type DataRecord = (field: Field) => JavaValue;

type Records = Iterable<DataRecord> | AsyncIterable<DataRecord>;

export const EMPTY_RECORD: DataRecord = () => null;

export function recordOf(values: ReadonlyMap<string, JavaValue>): DataRecord {
  return ({ name }) => values.get(name) ?? null;
}

/**
 * Read once, as in JasperReports: whoever is given it next goes on where the last reader stopped. Records are
 * drawn only as they are needed, and kept, since a band that moves to the next page is filled again.
 */
export class RecordSource {
  /** How many records have been read. Setting it back has them read again. */
  position = 0;
  readonly #drawn: DataRecord[] = [];
  readonly #rest: Iterator<DataRecord> | AsyncIterator<DataRecord>;

  constructor(records: Records) {
    this.#rest =
      Symbol.asyncIterator in records ? records[Symbol.asyncIterator]() : records[Symbol.iterator]();
  }

  async next(): Promise<DataRecord | undefined> {
    if (this.position === this.#drawn.length) {
      const step = await this.#rest.next();
      if (step.done) return undefined;
      this.#drawn.push(step.value);
    }
    return this.#drawn[this.position++];
  }
}

/** A source as templates hold it. */
export class DataSource extends JavaObject {
  readonly records: RecordSource;

  constructor(className: string, records: Records, members: Members = {}) {
    super([className, "JRRewindableDataSource", "JRDataSource"], members);
    this.records = new RecordSource(records);
  }
}

export function emptyDataSource(recordCount: number): DataSource {
  function* records(): Generator<DataRecord> {
    for (let index = 0; index < recordCount; index++) yield EMPTY_RECORD;
  }
  return new DataSource("JREmptyDataSource", records());
}

export function listDataSource(
  records: readonly DataRecord[],
  className = "JRMapCollectionDataSource",
  members: Members = {},
): DataSource {
  const source: DataSource = new DataSource(className, records, {
    ...members,
    getRecordCount: () => int(records.length),
    cloneDataSource: () => listDataSource(records, className, members),
    moveFirst() {
      source.records.position = 0;
      return null;
    },
  });
  return source;
}

export function asDataSource(value: JavaValue): DataSource {
  if (value instanceof DataSource) return value;
  throw mismatch(value, "JRDataSource");
}
