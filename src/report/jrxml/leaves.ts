// The elements that hold no others, and what every element looks like.
import type { Alignment, Pen, PrintedFrame, TextStyle } from "../../drawing/printed.js";
import type { Scope } from "../expression/interpreter.js";
import type { Expression } from "../expression/syntax.js";
import type { Placement } from "./template.js";

export type Look = Pick<PrintedFrame, "place" | "key" | "properties" | "background" | "box">;

export interface Styled {
  /** With the conditional styles and property expressions of that moment. */
  readonly lookIn: (scope: Scope) => Look;
}

export interface TextElement extends Placement, Styled {
  readonly kind: "text";
  readonly isStatic: boolean;
  /** A static text's is a constant. */
  readonly content: Expression;
  readonly style: TextStyle & { readonly hasMarkup: boolean };
  readonly adjust: "CutText" | "StretchHeight" | "ScaleFont";
  readonly pattern?: string;
  readonly isBlankWhenNull: boolean;
}

export interface ImageElement extends Placement, Styled {
  readonly kind: "image";
  readonly source: Expression;
  readonly scaling: "RetainShape" | "FillFrame" | "Clip" | "RealHeight" | "RealSize";
  readonly alignment: Alignment;
  readonly failsOnError: boolean;
}

export interface ShapeElement extends Placement, Styled {
  readonly kind: "line" | "rectangle" | "ellipse";
  readonly pen: Pen;
  readonly radiusPt: number;
  readonly rises: boolean;
}

export type Leaf = TextElement | ImageElement | ShapeElement;
