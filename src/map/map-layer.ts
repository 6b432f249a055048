// A layer in a map's list: what was written, where, and what processors have made of it since.
import { fieldOf, isJsonObject, type JsonObject } from "../json.js";
import { below, type Reading } from "../schema-reading.js";
import { toNumber } from "./to-number.js";
import type { View } from "./view.js";

/** Part of a request or a config that is read later, and the spot that its errors are to name. */
export interface Given<Value = unknown> {
  readonly value: Value;
  readonly reading: Reading;
}

/** GeoJSON, or its address. */
export interface GivenFeatures extends Given {
  /** For a `crs` that the GeoJSON names. */
  readonly longitudeFirst: boolean;
}

/** Runs when the layer is drawn, since an overview's size in pixels is not known before. */
export type Rewrite = (spec: JsonObject, view: View) => JsonObject;

export interface MapLayer {
  readonly given: Given;
  /** In place of a vector layer's own. */
  readonly style?: Given;
  readonly features?: GivenFeatures;
  readonly rewrites?: readonly Rewrite[];
  /** On an overview: the map that the layer is taken from. */
  readonly takenFrom?: View;
}

/** Clients send hidden layers with this opacity or less, often unfinished. */
const HIDDEN_OPACITY = 0.001;

export function listLayers({ value, reading }: Given<readonly unknown[]>): MapLayer[] {
  return value.map((spec, index) => ({ given: { value: spec, reading: below(reading, index) } }));
}

/** Before the layer is checked, so of any type. */
export function layerField({ given: { value } }: MapLayer, name: string): unknown {
  return isJsonObject(value) ? fieldOf(value, name) : undefined;
}

/** In lower case, and empty if there is none. */
export function typeOf(spec: unknown): string {
  const type = isJsonObject(spec) && fieldOf(spec, "type");
  return typeof type === "string" ? type.toLowerCase() : "";
}

export function isHidden(layer: MapLayer): boolean {
  return Math.abs(toNumber(layerField(layer, "opacity"))) <= HIDDEN_OPACITY;
}
