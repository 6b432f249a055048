import { raise } from "../../faults.js";
import { appError } from "../../print-error.js";
import { asBoolean, JavaFault, NullPointer, type JavaValue } from "../java/values.js";
import { compiled } from "./compiler.js";
import type { Expression, ReferenceKind } from "./syntax.js";

/** The current values of parameters, fields and variables. A name without one is null. */
export type Scope = Readonly<Record<ReferenceKind, ReadonlyMap<string, JavaValue>>>;

export function evaluate({ root, place }: Expression, scope: Scope): JavaValue {
  return withJavaFaultsAt(place, () => compiled(root)(scope));
}

/** A condition that is absent holds, and one that gives null does not. */
export function holds(condition: Expression | undefined, scope: Scope): boolean {
  return (
    !condition || withJavaFaultsAt(condition.place, () => asBoolean(compiled(condition.root)(scope))) === true
  );
}

export function withJavaFaultsAt<Result>(place: string, work: () => Result): Result | null {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof NullPointer) return null;
    // A RangeError is how JavaScript refuses a list that holds itself, as Java does with a StackOverflowError.
    if (!(thrown instanceof JavaFault || thrown instanceof RangeError)) throw thrown;
    raise(
      appError(
        place,
        `the expression failed: ${thrown.message}`,
        "Correct it, or the value that it is given",
      ),
    );
    return null;
  }
}
