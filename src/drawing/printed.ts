// A filled report: pages of elements that have their final places and values. Formats that draw read their marks;
// formats that are edited or queried read the rest. Lengths are points.
import type { Bounds } from "./bounds.js";
import type { Color, Drawing, Mark } from "./marks.js";
import type { FontChoice } from "./typesetter.js";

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
  /** The distance between the stops that follow the last of `tabStops`. */
  readonly tabStopPt: number;
  readonly tabStops?: readonly TabStop[];
}

export interface TabStop {
  readonly positionPt: number;
  /** The share of the text after the tab that goes before the stop: 0, a half or 1. */
  readonly alignment: number;
}

/** Without a `url` it leads into this document. Pages count from 1. The url is a user's text, of any scheme. */
export interface Link {
  readonly url?: string;
  readonly anchor?: string;
  readonly page?: number;
  readonly tooltip?: string;
}

export interface Anchor {
  readonly name: string;
  /** From 1 on it is an entry of the outline. */
  readonly bookmarkLevel: number;
}

export interface SpanStyle {
  readonly font: FontChoice;
  readonly color: Color;
  readonly isUnderlined: boolean;
  readonly isStruckThrough: boolean;
  readonly highlight?: Color;
  readonly script?: "super" | "sub";
  readonly link?: Link;
}

/** A stretch of text in one style. "\n" ends a paragraph. */
export interface Span {
  readonly text: string;
  readonly style: SpanStyle;
}

export interface TextStyle extends SpanStyle {
  readonly alignment: Alignment;
  readonly isJustified: boolean;
  readonly rotation: "None" | "Left" | "Right" | "UpsideDown";
  readonly paragraph: Paragraph;
}

/** What a text was before it was formatted. `pattern` is Java's. */
export type PrintedValue =
  | { readonly kind: "number"; readonly value: number; readonly javaText: string; readonly pattern?: string }
  | { readonly kind: "date"; readonly epochMs: number; readonly timeZone?: string; readonly pattern?: string }
  | { readonly kind: "boolean"; readonly value: boolean };

/** In the order in which the template gives them. */
export type Properties = ReadonlyMap<string, string>;

interface PrintedBase {
  /** From the top left of the page, or of the frame that holds it, whose padding is already counted in. */
  readonly bounds: Bounds;
  /** The template's file and line. */
  readonly place: string;
  readonly key?: string;
  readonly properties: Properties;
  /** Undefined if the element is transparent. */
  readonly background?: Color;
  readonly box: Box;
  readonly link?: Link;
  readonly anchor?: Anchor;
}

export interface PrintedText extends PrintedBase {
  readonly kind: "text";
  /** Only what is printed here: without markup, and without what is cut off or goes on on the next page. */
  readonly spans: readonly Span[];
  readonly style: TextStyle;
  readonly value?: PrintedValue;
  /** The text as it is broken in its box. */
  lines(): string[];
  /** Of the text alone, in the coordinates of `bounds`. Made anew on each call, so that pages stay small. */
  marks(): Mark[];
  /** Where the spans that are links stand. */
  linkAreas?(): { readonly bounds: Bounds; readonly link: Link }[];
}

/** Also a map, a scalebar or a barcode. */
export interface PrintedImage extends PrintedBase {
  readonly kind: "image";
  /** The drawing is stretched over `bounds`, and cut to the element if that reaches further. */
  readonly picture?: { readonly drawing: Drawing; readonly bounds: Bounds };
}

export interface PrintedShape extends PrintedBase {
  readonly kind: "line" | "rectangle" | "ellipse";
  readonly pen: Pen;
  readonly radiusPt: number;
  readonly rises: boolean;
}

/** It does not cut its elements. A subreport or a delayed element stands in one that paints nothing. */
export interface PrintedFrame extends PrintedBase {
  readonly kind: "frame";
  readonly elements: readonly PrintedElement[];
}

export type PrintedElement = PrintedText | PrintedImage | PrintedShape | PrintedFrame;

/** Its `marks` are made anew each time that they are read. */
export interface PrintedPage extends Drawing {
  /** In painting order. */
  readonly elements: readonly PrintedElement[];
}
