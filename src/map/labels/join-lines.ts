import { remembered } from "../../remembered.js";
import type { Coordinates } from "../vector/feature.js";

const STEPS_PER_POINT = 100;

/** Joins lines where just two of them end, so that a street that comes in pieces is labelled as one. */
export function joinLines(lines: readonly Coordinates[]): readonly Coordinates[] {
  if (lines.length < 2) return lines;
  // Line n has the ends 2n and 2n + 1.
  const placeOf = (end: number): string => {
    const line = lines[end >> 1]!;
    const index = end & 1 ? line.length - 2 : 0;
    return `${Math.round(line[index]! * STEPS_PER_POINT)} ${Math.round(line[index + 1]! * STEPS_PER_POINT)}`;
  };
  const endsByPlace = new Map<string, number[]>();
  for (let end = 0; end < 2 * lines.length; end++) remembered(endsByPlace, placeOf(end), () => []).push(end);
  const partners = new Map<number, number>();
  for (const [one, other, third] of endsByPlace.values()) {
    if (other !== undefined && third === undefined) partners.set(one!, other).set(other, one!);
  }

  const used = new Set<number>();
  const chainFrom = (start: number): number[] => {
    const chain: number[] = [];
    for (
      let end: number | undefined = start;
      end !== undefined && !used.has(end >> 1);
      end = partners.get(end ^ 1)
    ) {
      used.add(end >> 1);
      const line = lines[end >> 1]!;
      for (let step = 0; step < line.length; step += 2) {
        const index = end & 1 ? line.length - 2 - step : step;
        chain.push(line[index]!, line[index + 1]!);
      }
    }
    return chain;
  };
  // From starts before ends, which keeps a line's direction. What is then left over runs in rings.
  const starts = lines.map((_, index) => 2 * index);
  const loose = [...starts, ...starts.map((start) => start + 1)].filter((end) => !partners.has(end));
  return [...loose, ...starts].map(chainFrom).filter((chain) => chain.length > 0);
}
