import { randomUUID } from "node:crypto";

const INSTANCE_ID = randomUUID();
const LONGEST_REQUEST_ID = 200;

/** MapFish Print's form, `job@server[@request]`. The first part is 122 random bits, so it cannot be guessed. */
export function newRef(requestId?: string): string {
  const suffix = requestId ? [requestId.slice(0, LONGEST_REQUEST_ID).replace(/[^\w.:-]/g, "_")] : [];
  return [randomUUID(), INSTANCE_ID, ...suffix].join("@");
}

/** The part of a ref of ours that names the job's files. */
export function fileIdOf(ref: string): string {
  return ref.split("@", 1)[0]!;
}
