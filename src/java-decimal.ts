// Exact decimal arithmetic, with the scales and roundings of Java's BigDecimal.
import { JavaFault } from "./java-fault.js";
import { quote } from "./quoting.js";

/** In the order of BigDecimal's ROUND_ constants. */
export const ROUNDINGS = [
  "UP",
  "DOWN",
  "CEILING",
  "FLOOR",
  "HALF_UP",
  "HALF_DOWN",
  "HALF_EVEN",
  "UNNECESSARY",
] as const;
export type Rounding = (typeof ROUNDINGS)[number];

export const MOST_DIGITS = 10_000;
const TOO_LARGE = 1n << BigInt(Math.ceil(MOST_DIGITS * Math.log2(10)));
const SYNTAX = /^([-+]?)(\d*)(?:\.(\d*))?(?:e([-+]?\d{1,9}))?$/i;
const SMALL_POWERS = Array.from({ length: 64 }, (_, exponent) => 10n ** BigInt(exponent));

export const tooManyDigits = (): JavaFault => new JavaFault(`a number would have over ${MOST_DIGITS} digits`);
export const magnitudeOf = (value: bigint): bigint => (value < 0n ? -value : value);

function tenTo(exponent: number): bigint {
  if (exponent > 2 * MOST_DIGITS) throw tooManyDigits();
  return SMALL_POWERS[exponent] ?? 10n ** BigInt(exponent);
}

function roundedQuotient(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  if (divisor === 0n) throw new JavaFault("it divides by zero");
  const quotient = dividend / divisor;
  const rest = dividend % divisor;
  if (rest === 0n) return quotient;
  if (rounding === "UNNECESSARY")
    throw new JavaFault("the number must be rounded, but no rounding mode is given");
  const isNegative = dividend < 0n !== divisor < 0n;
  const pastHalf = 2n * magnitudeOf(rest) - magnitudeOf(divisor);
  const growsOnTie = rounding === "HALF_UP" || (rounding === "HALF_EVEN" && quotient % 2n !== 0n);
  const grows = rounding.startsWith("HALF")
    ? pastHalf > 0n || (pastHalf === 0n && growsOnTie)
    : rounding === "UP" || rounding === (isNegative ? "FLOOR" : "CEILING");
  return grows ? quotient + (isNegative ? -1n : 1n) : quotient;
}

/** unscaled × 10^−scale */
export class Decimal {
  constructor(
    readonly unscaled: bigint,
    readonly scale = 0,
  ) {
    if (magnitudeOf(unscaled) > TOO_LARGE || Math.abs(scale) > MOST_DIGITS) throw tooManyDigits();
  }

  static parse(text: string): Decimal {
    if (text.length > 2 * MOST_DIGITS) throw tooManyDigits();
    const [, sign = "", whole = "", decimals = "", exponent = "0"] = SYNTAX.exec(text) ?? [];
    if (!whole && !decimals) throw new JavaFault(`${quote(text)} cannot be read as a number`);
    return new Decimal(BigInt(sign + whole + decimals), decimals.length - Number(exponent));
  }

  /** Every digit of the binary value: 0.1 is 0.1000000000000000055… */
  static exactly(value: number): Decimal {
    if (!Number.isFinite(value)) throw new JavaFault(`${value} is not a decimal number`);
    let halvings = 0;
    for (; !Number.isInteger(value); halvings++) value *= 2;
    return new Decimal(BigInt(value) * 5n ** BigInt(halvings), halvings);
  }

  get sign(): number {
    return this.unscaled < 0n ? -1 : Number(this.unscaled > 0n);
  }

  get digits(): string {
    return magnitudeOf(this.unscaled).toString();
  }

  /** The power of ten of the first digit. */
  get exponent(): number {
    return this.digits.length - 1 - this.scale;
  }

  withScale(scale: number, rounding: Rounding = "UNNECESSARY"): Decimal {
    const shift = scale - this.scale;
    if (shift === 0) return this;
    return new Decimal(
      shift > 0 ? this.unscaled * tenTo(shift) : roundedQuotient(this.unscaled, tenTo(-shift), rounding),
      scale,
    );
  }

  /** A precision of 0 keeps every digit. */
  withPrecision(precision: number, rounding: Rounding): Decimal {
    const excess = this.digits.length - precision;
    if (precision === 0 || excess <= 0) return this;
    return this.withScale(this.scale - excess, rounding).withPrecision(precision, rounding);
  }

  withoutTrailingZeros(leastScale = -Infinity): Decimal {
    if (this.unscaled === 0n) return new Decimal(0n, Number.isFinite(leastScale) ? leastScale : 0);
    const { digits } = this;
    let zeros = 0;
    while (digits[digits.length - 1 - zeros] === "0") zeros++;
    return this.withScale(Math.max(this.scale - zeros, Math.min(leastScale, this.scale)));
  }

  timesTenTo(exponent: number): Decimal {
    return new Decimal(this.unscaled, this.scale - exponent);
  }

  negated(): Decimal {
    return new Decimal(-this.unscaled, this.scale);
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.withScale(scale).unscaled + other.withScale(scale).unscaled, scale);
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.unscaled * other.unscaled, this.scale + other.scale);
  }

  toPower(exponent: number): Decimal {
    if (exponent < 0) throw new JavaFault("the exponent is negative");
    if ((this.digits.length - 1 || 0.3) * exponent > MOST_DIGITS) throw tooManyDigits();
    return new Decimal(this.unscaled ** BigInt(exponent), this.scale * exponent);
  }

  dividedToScale(divisor: Decimal, scale: number, rounding: Rounding): Decimal {
    const shift = scale - this.scale + divisor.scale;
    const dividend = this.unscaled * tenTo(Math.max(shift, 0));
    return new Decimal(
      roundedQuotient(dividend, divisor.unscaled * tenTo(Math.max(-shift, 0)), rounding),
      scale,
    );
  }

  /** A precision of 0 asks for the exact quotient. */
  dividedToPrecision(divisor: Decimal, precision: number, rounding: Rounding): Decimal {
    const preferredScale = this.scale - divisor.scale;
    // A quotient that ends at all ends within log₂(divisor) further digits.
    const scale = preferredScale + precision + 4 * divisor.digits.length;
    const cut = this.dividedToScale(divisor, scale, "DOWN");
    if (cut.times(divisor).compare(this) === 0)
      return cut.withoutTrailingZeros(preferredScale).withPrecision(precision, rounding);
    if (precision === 0)
      throw new JavaFault("the quotient has no last digit, so it needs a scale and a rounding mode");
    return this.dividedToScale(divisor, precision - 1 - cut.exponent, rounding).withPrecision(
      precision,
      rounding,
    );
  }

  compare(other: Decimal): number {
    return this.minus(other).sign;
  }

  toBigInt(): bigint {
    return this.withScale(0, "DOWN").unscaled;
  }

  toNumber(): number {
    return Number(`${this.unscaled}e${-this.scale}`);
  }

  toPlainString(): string {
    if (this.scale <= 0) return String(this.toBigInt());
    const digits = this.digits.padStart(this.scale + 1, "0");
    return `${this.unscaled < 0n ? "-" : ""}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }

  toString(): string {
    const { exponent } = this;
    if (this.scale >= 0 && exponent >= -6) return this.toPlainString();
    return `${this.timesTenTo(-exponent).toPlainString()}E${exponent < 0 ? "" : "+"}${exponent}`;
  }
}
