// Finds things in a config as it is written, since a loaded app keeps its processors only as functions.
import { fieldOf, isJsonObject } from "../../json.js";
import type { Given } from "../../map/map-layer.js";
import { below } from "../../schema-reading.js";

export function valueAt(owner: unknown, key: string): unknown {
  return isJsonObject(owner) ? (owner[key] ?? fieldOf(owner, key)) : undefined;
}

export function partOf({ value, reading }: Given, key: string): Given {
  return { value: valueAt(value, key), reading: below(reading, key) };
}

export function itemsOf(owner: Given, key: string): Given[] {
  const { value: list, reading } = partOf(owner, key);
  return Array.isArray(list)
    ? list.map((value: unknown, index) => ({ value, reading: below(reading, index) }))
    : [];
}

/** A layout's, each with those inside it. */
export function processorsOf(config: Given, layoutName: string): Given[] {
  const inside = (owner: Given): Given[] =>
    ["processors", "httpProcessors"]
      .flatMap((key) => itemsOf(owner, key))
      .flatMap((each) => [each, ...inside(each)]);
  return inside(partOf(partOf(config, "templates"), layoutName));
}
