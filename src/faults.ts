// A print stops at its first fault. A check wants them all, so the readers mark where they can go on after one.
import { AsyncLocalStorage } from "node:async_hooks";
import { PrintError } from "./print-error.js";

const listeners = new AsyncLocalStorage<(fault: PrintError) => void>();

/** Hands every fault of the work to the listener, perhaps more than once. Undefined if one of them ended it. */
export function gatherFaults<Result>(
  listener: (fault: PrintError) => void,
  work: () => Result | Promise<Result>,
): Promise<Result | undefined> {
  return listeners.run(listener, () => recoveringAsync(async () => work(), undefined));
}

/** Throws, unless faults are being gathered. */
export function raise(fault: unknown): void {
  const listener = listeners.getStore();
  if (!listener || !(fault instanceof PrintError)) throw fault;
  listener(fault);
}

/** While faults are gathered, `standIn` takes the place of the result of work that fails. */
export function recovering<Result>(work: () => Result, standIn: Result): Result {
  try {
    return work();
  } catch (thrown) {
    raise(thrown);
    return standIn;
  }
}

export async function recoveringAsync<Result>(work: () => Promise<Result>, standIn: Result): Promise<Result> {
  try {
    return await work();
  } catch (thrown) {
    raise(thrown);
    return standIn;
  }
}
