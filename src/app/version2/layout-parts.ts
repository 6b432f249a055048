// What version 2 sees of a layout. Its specs name no attributes, so they are found by their kind.
import { isTrue } from "../../json.js";
import type { Layout } from "../config/load-app.js";
import type { ValueKind } from "../job-value.js";

export interface MainMap {
  readonly name: string;
  readonly widthPt?: number;
  readonly heightPt?: number;
  readonly dpis: readonly number[];
  readonly scales?: readonly number[];
  /** These two are the config's defaults. */
  readonly projection?: string;
  readonly isTrueScale: boolean;
}

type MapCapabilities = {
  clientInfo: { width?: number; height?: number; dpiSuggestions: number[]; scales?: number[] };
  clientParams: Record<"width" | "height" | "projection" | "useGeodeticCalculations", { default: unknown }>;
};

export function namesOfKind({ attributes }: Layout, kind: ValueKind): string[] {
  return [...attributes].filter(([, attribute]) => attribute.kind === kind).map(([name]) => name);
}

/** The one called `map`, else the first. */
export function mainMapOf(layout: Layout): MainMap | undefined {
  const names = namesOfKind(layout, "map");
  const name = names.includes("map") ? "map" : names[0];
  if (name === undefined) return undefined;
  const { clientInfo, clientParams } = layout.attributes.get(name)!.capabilities as MapCapabilities;
  const { width, height, projection, useGeodeticCalculations } = clientParams;
  return {
    name,
    widthPt: Number(width.default) || clientInfo.width,
    heightPt: Number(height.default) || clientInfo.height,
    dpis: clientInfo.dpiSuggestions,
    scales: clientInfo.scales,
    projection: typeof projection.default === "string" ? projection.default : undefined,
    isTrueScale: isTrue(useGeodeticCalculations.default),
  };
}
