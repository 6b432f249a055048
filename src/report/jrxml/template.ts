// A template as both JRXML dialects are read into it. Styles are resolved; lengths are points.
import type { Color } from "../../drawing/marks.js";
import type { FontChoice } from "../../drawing/typesetter.js";
import type { Expression } from "../expression/syntax.js";

export interface Sides<Value> {
  readonly top: Value;
  readonly right: Value;
  readonly bottom: Value;
  readonly left: Value;
}

export interface Pen {
  readonly widthPt: number;
  readonly style: "Solid" | "Dashed" | "Dotted" | "Double";
  readonly color: Color;
}

export interface Box {
  readonly paddingPt: Sides<number>;
  readonly borders: Sides<Pen>;
}

/** The share of the spare room that goes before the content: 0, a half or 1. */
export interface Alignment {
  readonly x: number;
  readonly y: number;
}

export interface Paragraph {
  readonly lineSpacing: "Single" | "1_1_2" | "Double" | "Proportional" | "Fixed" | "AtLeast";
  readonly lineSpacingSize: number;
  readonly leftIndentPt: number;
  readonly rightIndentPt: number;
  readonly firstLineIndentPt: number;
  readonly spacingBeforePt: number;
  readonly tabStopPt: number;
}

export interface TextStyle {
  readonly font: FontChoice;
  readonly color: Color;
  readonly isUnderlined: boolean;
  readonly isStruckThrough: boolean;
  readonly alignment: Alignment;
  readonly isJustified: boolean;
  readonly rotation: "None" | "Left" | "Right" | "UpsideDown";
  readonly paragraph: Paragraph;
  readonly hasMarkup: boolean;
}

interface ElementBase {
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
  /** Undefined if the element is transparent. */
  readonly background?: Color;
  readonly box: Box;
}

export interface TextElement extends ElementBase {
  readonly kind: "text";
  /** A static text's is a constant. */
  readonly content: Expression;
  readonly style: TextStyle;
  readonly adjust: "CutText" | "StretchHeight" | "ScaleFont";
  readonly pattern?: string;
  readonly isBlankWhenNull: boolean;
  readonly evaluationTime: "Now" | "Page" | "Report" | "Master";
}

export interface ImageElement extends ElementBase {
  readonly kind: "image";
  readonly source: Expression;
  readonly scaling: "RetainShape" | "FillFrame" | "Clip" | "RealHeight" | "RealSize";
  readonly alignment: Alignment;
  readonly failsOnError: boolean;
}

export interface ShapeElement extends ElementBase {
  readonly kind: "line" | "rectangle" | "ellipse";
  readonly pen: Pen;
  readonly radiusPt: number;
  readonly rises: boolean;
}

export interface FrameElement extends ElementBase {
  readonly kind: "frame";
  readonly elements: readonly Element[];
}

export interface SubreportElement extends ElementBase {
  readonly kind: "subreport";
  readonly source: Expression;
  readonly parameters: ReadonlyMap<string, Expression>;
  readonly parameterMap?: Expression;
  readonly dataSource?: Expression;
  readonly stretches: boolean;
}

export type Element = TextElement | ImageElement | ShapeElement | FrameElement | SubreportElement;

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
}

export interface Variable {
  readonly name: string;
  readonly value?: Expression;
  readonly initialValue?: Expression;
}

export interface Template {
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
