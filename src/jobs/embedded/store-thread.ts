// The entry of the thread that writes the store, since a commit waits for the disk and for other services.
import { messageOf } from "../../print-error.js";
import { Connection, type SqlValue } from "./connection.js";

export interface StoreWrite {
  readonly path: string;
  readonly sql: string;
  readonly values: readonly SqlValue[];
}

let connection: Connection | undefined;

export default function write({ path, sql, values }: StoreWrite): number {
  try {
    connection ??= new Connection(path);
    return connection.write(sql, values);
  } catch (thrown) {
    // libsql's own errors lose their message between threads.
    throw new Error(messageOf(thrown), { cause: thrown });
  }
}
