// Scales and places as people read and type them.
import type { LonLat } from "../print-frame.js";

const ROUND_STEPS = [1, 1.5, 2, 2.5, 3, 4, 5, 7.5];
const ROUND_SCALES = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((power) =>
  ROUND_STEPS.map((step) => step * 10 ** power),
);

export function denominatorText(denominator: number, digits = 4): string {
  return denominator.toLocaleString("en", { maximumSignificantDigits: digits });
}

export function lengthText(lengthM: number): string {
  return lengthM < 1000 ? `${denominatorText(lengthM)} m` : `${denominatorText(lengthM / 1000)} km`;
}

/** Takes 25000, 1:25,000, 25.000, 25 000, 25'000, 25k and 1.5M. Undefined for anything else. */
export function parseScale(text: string): number | undefined {
  const [, digits = "", suffix = ""] =
    /^(?:1[:/])?([\d.,]+)([km]?)$/i.exec(text.replace(/[\s'’]/g, "")) ?? [];
  const [, whole, fraction = ""] = /^(\d{1,3}(?:,\d{3})+)(\.\d+)?$/.exec(digits) ?? [];
  const isGroupedByPoints = !suffix && /^[1-9]\d{0,2}(\.\d{3})+$/.test(digits);
  const plain = whole
    ? whole.replaceAll(",", "") + fraction
    : isGroupedByPoints
      ? digits.replaceAll(".", "")
      : digits.replace(",", ".");
  const scale = Number(`${plain}e${suffix ? (suffix.toLowerCase() === "k" ? 3 : 6) : 0}`);
  return scale > 0 ? scale : undefined;
}

/** The next denominator above (1) or below (-1), of the layout's own or else of round ones. */
export function nextScale(
  scale: number,
  direction: 1 | -1,
  scales: readonly number[] = ROUND_SCALES,
): number {
  const beyond = scales.filter((other) => direction * (other - scale) > 0);
  return beyond.length === 0 ? scale : direction > 0 ? Math.min(...beyond) : Math.max(...beyond);
}

export function centreText([longitudeDeg, latitudeDeg]: LonLat): string {
  return `${latitudeDeg.toFixed(5)}, ${longitudeDeg.toFixed(5)}`;
}

/** Latitude first, as `46.95, 7.44` or `46,95 7,44`. */
export function parseCentre(text: string): LonLat | undefined {
  const plain = text.replaceAll("−", "-").replaceAll("°", " ").trim();
  const spaced = plain.split(/\s*[,;]?\s+|;/);
  const parts = spaced.length === 2 ? spaced.map((part) => part.replace(",", ".")) : plain.split(",");
  const [latitudeDeg = NaN, longitudeDeg = NaN] = parts.map((part) => (part ? Number(part) : NaN));
  const isOnEarth = Math.abs(latitudeDeg) <= 90 && Math.abs(longitudeDeg) <= 360;
  return parts.length === 2 && isOnEarth ? [longitudeDeg, latitudeDeg] : undefined;
}
