// GeoTools' functions, by name in any letter case.
import { messageOf, PrintError } from "../../../print-error.js";
import { quote } from "../../../quoting.js";
import { errorAt, type Reading } from "../../../schema-reading.js";
import { constant, type Expression } from "../expression.js";
import { CHOICE_FUNCTIONS } from "./choices.js";
import { GEOMETRY_FUNCTIONS } from "./geometry.js";
import { NUMBER_FUNCTIONS } from "./numbers.js";
import { TEXT_FUNCTIONS } from "./text.js";

const TABLE = { ...CHOICE_FUNCTIONS, ...GEOMETRY_FUNCTIONS, ...NUMBER_FUNCTIONS, ...TEXT_FUNCTIONS };
const FUNCTIONS = new Map(
  Object.entries(TABLE).map(([name, definition]) => [name.toLowerCase(), definition]),
);

export function call(name: string, args: readonly Expression[], reading: Reading): Expression {
  // GeoTools numbers the overloads of Java's Math: abs_2, max_4.
  const definition = FUNCTIONS.get(name.toLowerCase().replace(/_\d$/, ""));
  if (!definition)
    throw errorAt(reading, `there is no function ${quote(name)}`, "Use one of those in docs/styles.md");
  const { leastArguments: least, mostArguments: most } = definition;
  if (args.length < least || args.length > most) {
    const wanted = least === most ? least : most === Infinity ? `${least} or more` : `${least} to ${most}`;
    throw errorAt(reading, `${name} cannot take ${args.length} arguments`, `Give it ${wanted}`);
  }
  const fail = (thrown: unknown): never => {
    if (thrown instanceof PrintError) throw thrown;
    throw errorAt(
      reading,
      `${name} failed (${messageOf(thrown)})`,
      "Check its arguments, and the properties that they read",
    );
  };
  let compute: Expression;
  try {
    compute = definition.build(args);
  } catch (thrown) {
    fail(thrown);
  }
  const guarded: Expression = (feature) => {
    try {
      return compute(feature);
    } catch (thrown) {
      return fail(thrown);
    }
  };
  return !definition.readsFeature && args.every(({ isConstant }) => isConstant) ? constant(guarded) : guarded;
}
