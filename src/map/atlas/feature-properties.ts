// Naming and sorting features by their properties.
import { quote, quoteAll } from "../../quoting.js";
import { errorAt, type Reading } from "../../schema-reading.js";
import type { Feature } from "../vector/feature.js";

const MOST_NAMES_IN_ERROR = 20;

/** Null if it has none. */
export function propertyOf({ properties }: Feature, name: string): unknown {
  return Object.hasOwn(properties, name) ? (properties[name] ?? null) : null;
}

/** Empty if it has none. */
export function textOf(feature: Feature, name: string): string {
  const value = propertyOf(feature, name);
  return value === null ? "" : typeof value === "string" ? value : JSON.stringify(value);
}

/** Of all the features, in the order in which they first occur. */
export function propertyNamesOf(features: readonly Feature[]): string[] {
  return [...new Set(features.flatMap(({ properties }) => Object.keys(properties)))];
}

/** One that no feature has is misspelt. */
export function checkProperty(
  features: readonly Feature[],
  name: string | undefined,
  reading: Reading,
): void {
  if (name === undefined || features.some(({ properties }) => Object.hasOwn(properties, name))) return;
  const known = propertyNamesOf(features).slice(0, MOST_NAMES_IN_ERROR);
  throw errorAt(
    reading,
    `no feature has the property ${quote(name)}`,
    known.length > 0 ? `Use one of ${quoteAll(known)}` : "Leave it out: they have no properties",
  );
}

/** Numbers by value, then text as in a dictionary, with "Lot 2" before "Lot 10". Those that lack it come last. */
export function sortedBy<Item extends { readonly feature: Feature }>(
  items: readonly Item[],
  name: string,
  isDescending: boolean,
): Item[] {
  // A fixed language, so that the order does not follow the server's.
  const collator = new Intl.Collator("en", { numeric: true });
  const compare = (a: Feature, b: Feature): number => {
    const [first, second] = [propertyOf(a, name), propertyOf(b, name)];
    if (typeof first === "number") return typeof second === "number" ? first - second : -1;
    return typeof second === "number" ? 1 : collator.compare(textOf(a, name), textOf(b, name));
  };
  const hasIt = ({ feature }: Item): boolean => propertyOf(feature, name) !== null;
  return [
    ...items.filter(hasIt).sort((a, b) => (isDescending ? -1 : 1) * compare(a.feature, b.feature)),
    ...items.filter((item) => !hasIt(item)),
  ];
}
