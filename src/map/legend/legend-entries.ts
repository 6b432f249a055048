// What a vector layer shows on a sheet, as the entries of a legend.
import { isDeepStrictEqual } from "node:util";
import { fieldOf } from "../../json.js";
import { remembered } from "../../remembered.js";
import { isInScale, ruleMatcher, ruleScale } from "../styles/rule-matching.js";
import type { Look, Rule, Style } from "../styles/style.js";
import type { Feature } from "../vector/feature.js";
import type { ShapeLook } from "../vector/look-painter.js";
import { featuresNear } from "../vector/nearby-features.js";
import type { View } from "../view.js";

export interface LegendEntry {
  /** Empty if neither the rule nor the feature has a name. */
  readonly label: string;
  readonly shape: "point" | "line" | "polygon";
  /** Bottom first. */
  readonly looks: readonly ShapeLook[];
}

/** One way in which a rule draws, and the first feature that it draws so. */
interface Variant extends Omit<LegendEntry, "label"> {
  readonly feature: Feature;
}

/** In the order in which the rules are written. Rules with one title are one entry, as a road and its casing are. */
export function legendEntries(style: Style, features: readonly Feature[], view: View): LegendEntry[] {
  const scale = ruleScale(view);
  const shown = featuresNear(features, view, 0);
  const entries = new Map<string, LegendEntry & { readonly rank: number }>();
  for (const pass of style) {
    const rules = pass.filter((rule) => isInScale(rule, scale));
    const variantsByRule = variantsOf(rules, shown);
    for (const rule of rules) {
      const variants = [...(variantsByRule.get(rule)?.values() ?? [])];
      const isAlike = new Set(variants.map(({ shape }) => shape)).size === variants.length;
      const counts = new Map<string, number>();
      for (const { feature, shape, looks } of variants) {
        const label = (isAlike ? rule.title : (nameOf(feature) ?? rule.title)) ?? "";
        counts.set(shape + label, (counts.get(shape + label) ?? 0) + 1);
        const key = JSON.stringify([shape, label, counts.get(shape + label)]);
        const { looks: beneath = [], rank = rule.writtenIndex ?? entries.size } = entries.get(key) ?? {};
        const isNew = (look: Look): boolean => !beneath.some((other) => isDeepStrictEqual(look, other));
        entries.set(key, { label, shape, rank, looks: [...beneath, ...looks.filter(isNew)] });
      }
    }
  }
  return [...entries.values()].sort((a, b) => a.rank - b.rank);
}

function variantsOf(rules: readonly Rule[], features: readonly Feature[]): Map<Rule, Map<string, Variant>> {
  const rulesFor = ruleMatcher(rules);
  const numbers = new Map<Look, number>();
  const variantsByRule = new Map<Rule, Map<string, Variant>>();
  for (const feature of features) {
    const { points, lines, polygons } = feature.geometry;
    if (points.length + lines.length + polygons.length === 0) continue;
    const shape: Variant["shape"] = polygons.length > 0 ? "polygon" : lines.length > 0 ? "line" : "point";
    for (const rule of rulesFor(feature)) {
      const looks = rule.symbolizers
        .map((symbolizer) => symbolizer(feature))
        .filter(
          (look): look is ShapeLook => look.kind === "point" || (look.kind !== "text" && shape !== "point"),
        );
      if (looks.length === 0) continue;
      const signature = shape + looks.map((look) => remembered(numbers, look, () => numbers.size)).join();
      const variants = remembered(variantsByRule, rule, () => new Map<string, Variant>());
      remembered(variants, signature, (): Variant => ({ feature, shape, looks }));
    }
  }
  return variantsByRule;
}

function nameOf({ properties }: Feature): string | undefined {
  const name = fieldOf(properties, "name");
  return typeof name === "string" || typeof name === "number" ? String(name) : undefined;
}
