export const SNAP_STRATEGIES = [
  "CLOSEST_LOWER_SCALE_ON_TIE",
  "CLOSEST_HIGHER_SCALE_ON_TIE",
  "HIGHER_SCALE",
  "LOWER_SCALE",
] as const;

/** The scale denominators that a layout allows. "Higher" means a larger denominator. */
export interface ZoomLevels {
  readonly scales: readonly number[];
  readonly strategy: (typeof SNAP_STRATEGIES)[number];
  readonly tolerance: number;
  /** The levels are scales on the ground, not in the projection. */
  readonly isGeodetic: boolean;
}

/** Beyond the first or the last level, that level is the answer. */
export function snapScale(denominator: number, { scales, strategy, tolerance }: ZoomLevels): number {
  const ascending = scales.toSorted((a, b) => a - b);
  const closest = (levels: number[]): number =>
    levels.reduce((best, level) =>
      Math.abs(level - denominator) < Math.abs(best - denominator) ? level : best,
    );
  switch (strategy) {
    case "CLOSEST_LOWER_SCALE_ON_TIE":
      return closest(ascending);
    case "CLOSEST_HIGHER_SCALE_ON_TIE":
      return closest(ascending.toReversed());
    case "HIGHER_SCALE":
      return ascending.find((level) => level >= denominator * (1 - tolerance)) ?? ascending.at(-1)!;
    case "LOWER_SCALE":
      return ascending.findLast((level) => level <= denominator * (1 + tolerance)) ?? ascending[0]!;
  }
}
