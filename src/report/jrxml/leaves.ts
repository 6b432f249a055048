// The elements that hold no others, and what every element looks like.
import type { Alignment, Pen, PrintedFrame, TextStyle } from "../../drawing/printed.js";
import type { Scope } from "../expression/interpreter.js";
import type { Expression } from "../expression/syntax.js";
import type { Placement } from "./template.js";

/** What conditional styles and expressions can change from one record to the next. */
export type Varying<Value> = (scope: Scope) => Value;

export type Look = Pick<PrintedFrame, "place" | "key" | "properties" | "background" | "box">;

export interface Styled {
  /** With the conditional styles and property expressions of that moment. */
  readonly lookIn: Varying<Look>;
}

export const LINK_TYPES = ["Reference", "LocalAnchor", "LocalPage", "RemoteAnchor", "RemotePage"] as const;
export type LinkType = (typeof LINK_TYPES)[number];

export interface Linked {
  readonly link?: {
    readonly type: LinkType;
    readonly when?: Expression;
    readonly reference?: Expression;
    readonly anchor?: Expression;
    readonly page?: Expression;
    readonly tooltip?: Expression;
  };
  readonly anchor?: {
    readonly name: Expression;
    readonly bookmarkLevel: number;
    readonly bookmarkLevelExpression?: Expression;
  };
}

export interface TextFormat {
  readonly style: TextStyle;
  readonly markup: "none" | "styled" | "html";
  readonly pattern?: string;
  readonly isBlankWhenNull: boolean;
}

export interface TextElement extends Placement, Styled, Linked {
  readonly kind: "text";
  readonly isStatic: boolean;
  /** A static text's is a constant. */
  readonly content: Expression;
  readonly formatIn: Varying<TextFormat>;
  readonly patternExpression?: Expression;
  readonly adjust: "CutText" | "StretchHeight" | "ScaleFont";
}

export interface ImageFormat {
  readonly scaling: "RetainShape" | "FillFrame" | "Clip" | "RealHeight" | "RealSize";
  readonly alignment: Alignment;
}

export interface ImageElement extends Placement, Styled, Linked {
  readonly kind: "image";
  readonly source: Expression;
  readonly formatIn: Varying<ImageFormat>;
  readonly onError: "Error" | "Blank" | "Icon";
}

export interface Barcode {
  /** The encoder's name for it, and its options. */
  readonly symbology: string;
  readonly options: Readonly<Record<string, string | number | boolean>>;
  /** The width of the narrowest bar, if the element has room for that. A square symbol fills the element. */
  readonly modulePt: number;
  /** Of a wide bar, in symbologies that have two widths. */
  readonly wideModules?: number;
  readonly quietZoneModules: number;
  readonly textPosition: "none" | "top" | "bottom";
  /** Clockwise. */
  readonly quarterTurns: number;
}

export interface BarcodeElement extends Placement, Styled {
  readonly kind: "barcode";
  readonly code: Expression;
  /** Goes before the code in GS1-128. */
  readonly applicationIdentifier?: Expression;
  /** Lays out the text beside the bars. */
  readonly captionPattern?: Expression;
  readonly barcode: Barcode;
  readonly formatIn: Varying<{ readonly style: TextStyle; readonly alignment: Alignment }>;
}

export interface ShapeElement extends Placement, Styled {
  readonly kind: "line" | "rectangle" | "ellipse";
  readonly formatIn: Varying<{ readonly pen: Pen; readonly radiusPt: number }>;
  readonly rises: boolean;
}

export type Leaf = TextElement | ImageElement | BarcodeElement | ShapeElement;
