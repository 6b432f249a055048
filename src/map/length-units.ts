import { NOMINAL_METRES_PER_DEGREE } from "../geodesy/crs.js";
import { METRES_PER_INCH, METRES_PER_POINT } from "../units.js";

export interface Unit {
  readonly symbol: string;
  readonly metres: number;
  readonly names: readonly string[];
}

const unit = (metres: number, symbol: string, ...names: string[]): Unit => ({
  symbol,
  metres,
  names: [symbol, ...names],
});

/** Each from its smallest unit to its largest. */
const FAMILIES: readonly (readonly Unit[])[] = [
  [
    unit(0.001, "mm", "millimeter"),
    unit(0.01, "cm", "centimeter"),
    unit(1, "m", "meter"),
    unit(1000, "km", "kilometer"),
  ],
  [
    unit(METRES_PER_POINT, "pt", "point"),
    unit(12 * METRES_PER_POINT, "pc", "pica"),
    unit(METRES_PER_INCH, "in", "inch"),
    unit(0.3048, "ft", "foot", "feet"),
    unit(0.9144, "yd", "yard"),
    unit(1609.344, "mi", "mile"),
  ],
  [
    unit(NOMINAL_METRES_PER_DEGREE / 3600, "sec", "second"),
    unit(NOMINAL_METRES_PER_DEGREE / 60, "min", "minute"),
    unit(NOMINAL_METRES_PER_DEGREE, "°", "dd", "deg", "degree"),
  ],
  [unit(METRES_PER_POINT, "px", "pixel")],
];

export const UNIT_SYMBOLS = FAMILIES.flat().map(({ symbol }) => symbol);

export function findUnit(written: string): Unit | undefined {
  const name = written.trim().toLowerCase().replace(/s$/, "").replace("metre", "meter");
  return FAMILIES.flat().find(({ names }) => names.includes(name));
}

/** Loosely enough that a US survey foot is a foot. */
export function unitOfLength(lengthM: number): Unit | undefined {
  return FAMILIES.flat().find(({ metres }) => Math.abs(metres / lengthM - 1) < 1e-4);
}

/** Leeway for lengths that are whole in one unit and a rounding error short of it in another. */
const NEARLY_ONE = 1 - 1e-9;

/** The longest length up to `mostM` that is 1, 2 or 5 times a power of ten, in the unit that suits it. */
export function roundInterval(
  mostM: number,
  preferred: Unit,
  isLocked: boolean,
): { value: number; unit: Unit } {
  const family = isLocked ? [preferred] : FAMILIES.find((units) => units.includes(preferred))!;
  const chosen = family.findLast(({ metres }) => mostM / metres >= NEARLY_ONE) ?? family[0]!;
  const most = mostM / chosen.metres / NEARLY_ONE;
  const power = 10 ** Math.floor(Math.log10(most));
  return { value: ([5, 2].find((digit) => digit * power <= most) ?? 1) * power, unit: chosen };
}
