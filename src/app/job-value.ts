// A job has one table of named values: its attributes, and what its processors make of them.
import type { Drawing } from "../drawing/marks.js";
import type { JsonObject } from "../json.js";
import type { SheetContent } from "../map/draw-sheet.js";
import type { Given, GivenFeatures, MapLayer } from "../map/map-layer.js";
import type { NorthArrowRequest } from "../map/north-arrow.js";
import type { ScalebarRequest } from "../map/scalebar/draw-scalebar.js";
import type { View, ViewFrame, ViewRequest } from "../map/view.js";
import type { ZoomRequest } from "../map/zoom-to-features.js";
import type { JavaValue } from "../report/java/values.js";
import type { DataSource } from "../report/records.js";
import type { Reading } from "../schema-reading.js";
import type { LegendNode } from "./attributes/legend.js";
import type { Snapping } from "./attributes/map-fields.js";
import type { OverviewRequest } from "./attributes/overview-map.js";
import type { PagingRequest } from "./attributes/paging.js";
import type { TableRequest } from "./attributes/table.js";

export interface MapRequest extends SheetContent {
  readonly frame: ViewFrame;
  readonly extent: ViewRequest["extent"] | ZoomRequest;
  readonly longitudeFirst: boolean;
  readonly dpiSensitiveStyle: boolean;
  readonly snapping: Snapping;
  /** The request's own, for templates to read. */
  readonly fields: JsonObject;
  readonly reading: Reading;
}

/** A row of a data source, before any processor has run on it. */
export interface DataRow {
  readonly place: string;
  readonly values: ReadonlyMap<string, JobValue>;
}

/** What processors see of a value of each kind. */
export interface ValueData {
  plain: JavaValue;
  map: MapRequest;
  mapContext: { readonly view: View; readonly drawing: Drawing };
  overviewMap: OverviewRequest;
  style: Given;
  features: GivenFeatures;
  staticLayers: readonly MapLayer[];
  paging: PagingRequest;
  datasource: readonly DataRow[];
  records: DataSource;
  table: TableRequest;
  legend: LegendNode;
  scalebar: ScalebarRequest;
  northArrow: NorthArrowRequest;
}

export type ValueKind = keyof ValueData;

/** What is known of a value when the app loads. */
export interface ValueType {
  readonly kind: ValueKind;
  /** Only in a check: its declaration has a fault, so it passes for any kind. */
  readonly isFaulty?: boolean;
  /** Of a datasource. */
  readonly rowTypes?: ValueTypes;
}

export type ValueTypes = ReadonlyMap<string, ValueType>;

export type JobValue = {
  [Kind in ValueKind]: {
    readonly kind: Kind;
    readonly data: ValueData[Kind];
    /** What templates see, as $P{name}. */
    readonly java: JavaValue;
  };
}[ValueKind];

/** A null leaves its name undefined, so that a parameter's default applies. */
export function javaValuesOf(values: ReadonlyMap<string, JobValue>): Map<string, JavaValue> {
  return new Map([...values].flatMap(([name, { java }]) => (java === null ? [] : [[name, java]])));
}

export function recordsValue(source: DataSource): JobValue {
  return { kind: "records", data: source, java: source };
}

export function plainValue(java: JavaValue): JobValue {
  return { kind: "plain", data: java, java };
}
