// Which rules draw a feature.
import { widthOf } from "../../drawing/bounds.js";
import { ogcMetresPerUnit } from "../../geodesy/crs.js";
import { OGC_METRES_PER_PIXEL } from "../../units.js";
import type { Feature } from "../vector/feature.js";
import type { View } from "../view.js";
import { equalityKey, type Expression } from "./expression.js";
import type { Rule } from "./style.js";

/** Not the map's scale: MapFish Print compares a rule's limits with that of its pixels on an OGC screen. */
export function ruleScale(view: View): number {
  return (widthOf(view.bounds) * ogcMetresPerUnit(view.crs)) / (view.widthPx * OGC_METRES_PER_PIXEL);
}

export function isInScale(
  { minScale, maxScale }: Pick<Rule, "minScale" | "maxScale">,
  scale: number,
): boolean {
  return minScale <= scale && scale < maxScale;
}

/**
 * Gives the rules of one pass that match a feature, in their order. Web clients send a rule for each feature, so
 * rules that test a property for one value are looked up, and not tried in turn.
 */
export function ruleMatcher(rules: readonly Rule[]): (feature: Feature) => Rule[] {
  const elseRules = rules.filter(({ isElse }) => isElse);
  const alwaysTried: number[] = [];
  const indexes = new Map<string, { subject: Expression; positionsByKey: Map<string | number, number[]> }>();
  rules.forEach(({ equality, isElse }, position) => {
    if (isElse) return;
    if (!equality) return void alwaysTried.push(position);
    if (!indexes.has(equality.name))
      indexes.set(equality.name, { subject: equality.subject, positionsByKey: new Map() });
    const [{ positionsByKey }, key] = [indexes.get(equality.name)!, equalityKey(equality.value)];
    if (!positionsByKey.has(key)) positionsByKey.set(key, []);
    positionsByKey.get(key)!.push(position);
  });

  return (feature) => {
    let candidates = alwaysTried;
    for (const { subject, positionsByKey } of indexes.values()) {
      const found = positionsByKey.get(equalityKey(subject(feature)));
      if (found) candidates = candidates.length > 0 ? [...candidates, ...found].sort((a, b) => a - b) : found;
    }
    const matching: Rule[] = [];
    for (const position of candidates) {
      const rule = rules[position]!;
      if (!rule.matches(feature)) continue;
      matching.push(rule);
      if (rule.isFinal) break;
    }
    return matching.length > 0 ? matching : elseRules;
  };
}
