// What a template reads of an atlas page, as $F{…}.
import { propertyNamesOf, propertyOf, textOf } from "../../map/atlas/feature-properties.js";
import { SIDES, type AtlasPage } from "../../map/atlas/page.js";
import type { Feature } from "../../map/vector/feature.js";
import { quote } from "../../quoting.js";
import { double, int, long, type JavaValue } from "../../report/java/values.js";

export type Fields = readonly (readonly [name: string, value: JavaValue])[];

/** MapFish Print's: the numbers of the page and of its neighbours. */
export const NUMBER_FIELDS = ["name", ...SIDES];
export const SHEET_FIELDS = [
  "sheetName",
  "sheetNumber",
  "sheetCount",
  ...[...SIDES, "previous", "next"].map((neighbour) => `${neighbour}Name`),
];

/** Every property is also a field under this prefix, where nothing can be in its way. */
const PROPERTY_PREFIX = "feature.";
/** What the attributes and processors of a row are usually called. They would replace a property. */
const MAP_ELEMENT_NAME =
  /^((map|overviewMap|scalebar|northArrow)(SubReport|Graphic)?|mapContext|layerGraphics)$/;

export const takenName = (name: string): string =>
  `the name ${quote(name)} is taken, so that property is only the field ${quote(PROPERTY_PREFIX + name)}`;

export function numberFields({ number, neighbours }: AtlasPage): Fields {
  return Object.entries({ name: number, ...neighbours }).map(([name, value]) => [name, int(value)]);
}

/** A neighbour that is not there has an empty name, which prints as nothing whatever `blankWhenNull` says. */
export function sheetFields({ number, name, neighbours }: AtlasPage, pages: readonly AtlasPage[]): Fields {
  const around = Object.entries({ ...neighbours, previous: number - 1, next: number + 1 });
  return [
    ["sheetName", name],
    ["sheetNumber", int(number + 1)],
    ["sheetCount", int(pages.length)],
    ...around.map(([neighbour, other]) => [`${neighbour}Name`, pages[other]?.name ?? ""] as const),
  ];
}

/**
 * A sheet of a feature has no place in a grid, so MapFish Print's numbers give way to properties such as `name`.
 * `isJobValue` tells the other names that a row may be given.
 */
export function propertyFields(
  features: readonly Feature[],
  isJobValue: (name: string) => boolean,
  warn: (problem: string) => void,
): (feature: Feature) => Fields {
  const names = propertyNamesOf(features);
  const prefixed = new Set(names.map((name) => PROPERTY_PREFIX + name));
  const isTaken = (name: string): boolean =>
    SHEET_FIELDS.includes(name) || MAP_ELEMENT_NAME.test(name) || prefixed.has(name) || isJobValue(name);
  const taken = new Set(names.filter(isTaken));
  for (const name of taken) warn(takenName(name));

  const valuesByName = new Map<string, unknown[]>(names.map((name) => [name, []]));
  for (const { properties } of features)
    for (const [name, value] of Object.entries(properties)) valuesByName.get(name)!.push(value);
  const readers = new Map([...valuesByName].map(([name, values]) => [name, readerOf(name, values)]));
  return (feature) => [
    ...NUMBER_FIELDS.map((name) => [name, null] as const),
    ...Object.keys(feature.properties).flatMap((name): Fields => {
      const value = propertyOf(feature, name) === null ? null : readers.get(name)!(feature);
      return [PROPERTY_PREFIX + name, ...(taken.has(name) ? [] : [name])].map((field) => [field, value]);
    }),
  ];
}

/** A field has one class for all records, so that is the narrowest that holds every feature's value. */
function readerOf(name: string, allValues: readonly unknown[]): (feature: Feature) => JavaValue {
  const values = allValues.filter((value) => (value ?? null) !== null);
  if (values.every((value) => typeof value === "boolean"))
    return (feature) => propertyOf(feature, name) === true;
  if (!values.every((value) => typeof value === "number")) return (feature) => textOf(feature, name);
  const box = values.every((value) => value === (value | 0))
    ? int
    : values.every(Number.isSafeInteger)
      ? long
      : double;
  return (feature) => box(Number(propertyOf(feature, name)));
}
