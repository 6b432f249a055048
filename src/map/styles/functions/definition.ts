import type { Expression, Value } from "../expression.js";

/** A function was given something that it cannot work with. The caller adds its name and the place. */
export class ArgumentFault extends Error {}

export interface FunctionDefinition {
  readonly leastArguments: number;
  readonly mostArguments: number;
  /** It looks at the feature itself, so constant arguments do not make it constant. */
  readonly readsFeature?: boolean;
  build(args: readonly Expression[]): Expression;
}

export type FunctionTable = Readonly<Record<string, FunctionDefinition>>;

export function defined(
  leastArguments: number,
  mostArguments: number,
  build: FunctionDefinition["build"],
): FunctionDefinition {
  return { leastArguments, mostArguments, build };
}

/** A function of its arguments' values. A result that is no finite number counts as missing. */
export function ofValues(
  least: number,
  most: number,
  compute: (...values: Value[]) => Value,
): FunctionDefinition {
  return defined(least, most, (args) => (feature) => {
    const result = compute(...args.map((argument) => argument(feature)));
    return typeof result === "number" && !Number.isFinite(result) ? null : result;
  });
}
