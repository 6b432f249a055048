// A template as both JRXML dialects are read into it. Styles are resolved; lengths are points.
import type { Properties, Sides } from "../../drawing/printed.js";
import type { Expression } from "../expression/syntax.js";
import type { Leaf, Styled } from "./leaves.js";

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
  /** Elements of one elementGroup share a number. */
  readonly groupId: number;
  readonly printWhen?: Expression;
  readonly removesLineWhenBlank: boolean;
  readonly evaluationTime: "Now" | "Page" | "Report" | "Master";
}

export interface FrameElement extends Placement, Styled {
  readonly kind: "frame";
  readonly elements: readonly Element[];
}

export interface SubreportElement extends Placement, Styled {
  readonly kind: "subreport";
  readonly source: Expression;
  readonly parameters: ReadonlyMap<string, Expression>;
  readonly parameterMap?: Expression;
  readonly dataSource?: Expression;
  readonly stretches: boolean;
}

export type Element = Leaf | FrameElement | SubreportElement;

export interface Band {
  readonly place: string;
  readonly heightPt: number;
  readonly printWhen?: Expression;
  readonly elements: readonly Element[];
}

export const SECTIONS = [
  "background",
  "title",
  "pageHeader",
  "columnHeader",
  "detail",
  "columnFooter",
  "pageFooter",
  "lastPageFooter",
  "summary",
  "noData",
] as const;
export type Section = (typeof SECTIONS)[number];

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

export interface Variable {
  readonly name: string;
  readonly value?: Expression;
  readonly initialValue?: Expression;
}

export interface Query {
  readonly language: string;
  readonly text: string;
  readonly place: string;
}

export interface Template {
  readonly name: string;
  readonly properties: Properties;
  /** Relative to the app's folder. */
  readonly file: string;
  readonly pageWidthPt: number;
  readonly pageHeightPt: number;
  readonly marginPt: Sides<number>;
  readonly parameters: readonly Parameter[];
  readonly fields: readonly Field[];
  readonly variables: readonly Variable[];
  readonly sections: Readonly<Record<Section, readonly Band[]>>;
  readonly whenNoData: "NoPages" | "BlankPage" | "AllSectionsNoDetail" | "NoDataSection";
  readonly titleHasOwnPage: boolean;
  readonly summaryHasOwnPage: boolean;
  readonly summaryHasHeaderAndFooter: boolean;
  readonly columnFooterFloats: boolean;
  readonly ignoresPagination: boolean;
}

export const BUILT_IN_PARAMETERS = [
  "REPORT_LOCALE",
  "REPORT_PARAMETERS_MAP",
  "REPORT_CONNECTION",
  "REPORT_DATA_SOURCE",
  "REPORT_RESOURCE_BUNDLE",
];
export const BUILT_IN_VARIABLES = [
  "PAGE_NUMBER",
  "COLUMN_NUMBER",
  "REPORT_COUNT",
  "PAGE_COUNT",
  "COLUMN_COUNT",
  "MASTER_CURRENT_PAGE",
  "MASTER_TOTAL_PAGES",
] as const;
