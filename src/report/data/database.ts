// What queries need of a database, whichever it is.
import { JavaObject } from "../java/values.js";

/** A value as a driver gives it, before it has its field's class. */
export type Cell = null | string | boolean | number | bigint | Uint8Array;

export interface Column {
  readonly name: string;
  /** What a field declared as Object gets. Undefined where each cell has a type of its own. */
  readonly className?: string;
}

export interface Rows {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
}

/** A value that travels beside the SQL, and so can never become part of it. */
export type Bound =
  | { readonly type: "text" | "decimal"; readonly value: string }
  | { readonly type: "int" | "long"; readonly value: bigint }
  | { readonly type: "float" | "double"; readonly value: number }
  | { readonly type: "boolean"; readonly value: boolean }
  | { readonly type: "bytes"; readonly value: Uint8Array }
  /** The value is the ISO text of the report's own clock, such as `2024-05-17 09:30:00`. */
  | { readonly type: "date" | "time" | "timestamp"; readonly value: string };

/** Pieces of SQL, and the values between them. */
export type Statement = readonly (string | Bound)[];

/** It can only be read. */
export interface Database {
  select(statement: Statement): Promise<Rows>;
  close(): Promise<void>;
}

export interface ConnectionState {
  readonly database: Database;
  /** Whether the app's templates themselves spell out this text for that parameter. */
  readonly isOwnText: (parameter: string, text: string) => boolean;
}

/** What templates hold as $P{REPORT_CONNECTION}. They can only hand it on. */
export function javaConnection(state: ConnectionState): JavaObject {
  return new JavaObject(["Connection"], {}, state);
}

export function sqlOf(statement: Statement, placeholder: (bound: Bound, position: number) => string): string {
  let position = 0;
  return statement.map((part) => (typeof part === "string" ? part : placeholder(part, ++position))).join("");
}

export function boundValuesOf(statement: Statement): Bound[] {
  return statement.filter((part) => typeof part !== "string");
}
