// A template as both JRXML dialects are read into it. Styles are resolved; lengths are points.
import type { Properties, Sides } from "../../drawing/printed.js";
import type { Scope } from "../expression/interpreter.js";
import type { Expression } from "../expression/syntax.js";
import type { Leaf, Styled } from "./leaves.js";

/** A unit of the report, at whose end variables reset and delayed elements take their values. */
export type Period = "Report" | "Page" | "Column" | `Group ${string}`;

/** Where an element stands, and when it prints. */
export interface Placement {
  /** File and line. */
  readonly place: string;
  readonly xPt: number;
  readonly yPt: number;
  readonly widthPt: number;
  readonly heightPt: number;
  readonly position: "FixRelativeToTop" | "Float" | "FixRelativeToBottom";
  /** What it grows with, and whether it gives up the distance that it floated. */
  readonly stretch?: { readonly with: "group" | "container"; readonly toBottom: boolean };
  /** The elementGroups that hold it, from the outermost, each by its number in the band or frame. */
  readonly groupIds: readonly number[];
  readonly printWhen?: Expression;
  readonly removesLineWhenBlank: boolean;
  /** It prints again on each further piece of a split band. */
  readonly printsOnOverflow: boolean;
  /** A table's cell: its box goes on, empty, for as long as another cell of its row does. */
  readonly followsSplitRow: boolean;
  /** Present if a repeated value is hidden; says when it prints all the same. */
  readonly hidesRepeats?: { readonly exceptInFirstWholeBand: boolean; readonly exceptAfterGroup?: string };
  readonly evaluationTime: "Now" | "Band" | "Master" | "Auto" | Period;
  /** The variables that an element with the time Auto waits for. */
  readonly awaitedVariables?: readonly string[];
}

export interface FrameElement extends Placement, Styled {
  readonly kind: "frame";
  readonly elements: readonly Element[];
  readonly hasBordersAtCuts: boolean;
}

export interface ReturnValue {
  readonly place: string;
  readonly fromVariable: string;
  readonly toVariable: string;
  readonly calculation: Calculation;
}

/** How a subreport, a part, a list or a table is started. */
export interface ReportCall {
  readonly place: string;
  /** A list or a table brings its template, and shares its caller's connection and resource bundle. */
  readonly source:
    | { readonly expression: Expression; readonly literalName?: string }
    | { readonly templateIn: (scope: Scope) => Template };
  readonly parameters: ReadonlyMap<string, Expression>;
  readonly parameterMap?: Expression;
  readonly dataSource?: Expression;
  readonly connection?: Expression;
  readonly returnValues: readonly ReturnValue[];
}

export interface SubreportElement extends Placement, Styled {
  readonly kind: "subreport";
  readonly call: ReportCall;
  readonly stretches: boolean;
  readonly runsToBottom: boolean;
}

export interface BreakElement extends Placement {
  readonly kind: "break";
  readonly endsPage: boolean;
}

export type Element = Leaf | FrameElement | SubreportElement | BreakElement;

export interface Band {
  readonly place: string;
  readonly heightPt: number;
  /** The room without which it does not start. */
  readonly breakHeightPt: number;
  readonly preventsSplit: boolean;
  readonly printWhen?: Expression;
  readonly elements: readonly Element[];
  /** Set once the band is filled. */
  readonly returnValues: readonly (Omit<ReturnValue, "fromVariable"> & { readonly value?: Expression })[];
}

export interface Part {
  readonly call: ReportCall;
  readonly printWhen?: Expression;
  readonly evaluationTime: "Now" | Period;
  /** The parameter that is given the bookmarks so far. */
  readonly bookmarksParameter?: string;
}

export const SECTIONS = [
  "background",
  "title",
  "pageHeader",
  "columnHeader",
  "columnFooter",
  "pageFooter",
  "lastPageFooter",
  "summary",
  "noData",
] as const;
export type Section = (typeof SECTIONS)[number];

/** The detail, or a group's header or footer. A template has either bands or parts throughout. */
export interface Sequence {
  readonly bands: readonly Band[];
  readonly parts: readonly Part[];
}

export interface Group {
  readonly name: string;
  readonly period: Period;
  readonly key?: Expression;
  readonly header: Sequence;
  readonly footer: Sequence;
  readonly startsOn?: "page" | "column";
  readonly resetsPageNumber: boolean;
  readonly reprintsHeaderOn?: "page" | "column";
  readonly leastRoomPt: number;
  readonly leastDetails: number;
  readonly keepsTogether: boolean;
  readonly preventsOrphanFooter: boolean;
  readonly footerPosition: "Normal" | "StackAtBottom" | "ForceAtBottom" | "CollateAtBottom";
}

export interface Parameter {
  readonly name: string;
  readonly className: string;
  readonly place: string;
  readonly defaultValue?: Expression;
}

export interface Field {
  readonly name: string;
  readonly className: string;
  readonly place: string;
  readonly description?: string;
  readonly properties: Properties;
}

export const CALCULATIONS = [
  "Nothing",
  "Count",
  "DistinctCount",
  "Sum",
  "Average",
  "Lowest",
  "Highest",
  "Variance",
  "StandardDeviation",
  "First",
  "System",
] as const;
export type Calculation = (typeof CALCULATIONS)[number];

export interface Variable {
  readonly name: string;
  readonly className: string;
  readonly place: string;
  readonly calculation: Calculation;
  readonly value?: Expression;
  readonly initialValue?: Expression;
  readonly resetsAfter: Period | "None" | "Master";
  /** Without it, each record adds to the total. */
  readonly incrementsAfter?: Period;
}

export interface SortKey {
  readonly of: "F" | "V";
  readonly name: string;
  readonly place: string;
  readonly descends: boolean;
}

export interface Query {
  readonly language: string;
  readonly text: string;
  readonly place: string;
}

/** Where a template's records come from, and what is calculated from them. */
export interface Dataset {
  readonly properties: Properties;
  /** In the order in which their defaults are evaluated. */
  readonly parameters: readonly Parameter[];
  readonly fields: readonly Field[];
  /** The built-in ones first. */
  readonly variables: readonly Variable[];
  readonly query?: Query;
  readonly filter?: Expression;
  readonly sortKeys: readonly SortKey[];
  readonly resourceBundle?: string;
  readonly whenResourceMissing?: string;
}

export interface Columns {
  readonly count: number;
  readonly widthPt: number;
  readonly spacingPt: number;
  /** "across" fills a row before the next; its details keep their height, except in a list. */
  readonly order: "down" | "across" | "across, stretching";
  readonly runsRightToLeft: boolean;
}

export interface Template extends Dataset {
  readonly name: string;
  /** Relative to the app's folder. */
  readonly file: string;
  readonly pageWidthPt: number;
  readonly pageHeightPt: number;
  readonly marginPt: Sides<number>;
  readonly columns: Columns;
  readonly isMadeOfParts: boolean;
  readonly sections: Readonly<Partial<Record<Section, Band>>>;
  readonly detail: Sequence;
  /** From the outermost. */
  readonly groups: readonly Group[];
  readonly whenNoData: "NoPages" | "BlankPage" | "AllSectionsNoDetail" | "NoDataSection";
  readonly titleHasOwnPage: boolean;
  readonly summaryHasOwnPage: boolean;
  readonly summaryHasHeaderAndFooter: boolean;
  readonly columnFooterFloats: boolean;
  readonly ignoresPagination: boolean;
}

export const BUILT_IN_PARAMETERS = [
  "JASPER_REPORT",
  "REPORT_LOCALE",
  "REPORT_TIME_ZONE",
  "REPORT_PARAMETERS_MAP",
  "REPORT_CONNECTION",
  "REPORT_DATA_SOURCE",
  "REPORT_RESOURCE_BUNDLE",
  "REPORT_MAX_COUNT",
  "REPORT_CONTEXT",
  "REPORT_FORMAT_FACTORY",
  "IS_IGNORE_PAGINATION",
  "JSON_INPUT_STREAM",
];
