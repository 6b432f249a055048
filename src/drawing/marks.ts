// The picture model. Maps, scalebars and report bands all end as these marks, and each writer draws them.
// Lengths are points from the top left of the page or of the enclosing group.
import { boundsAt, type Bounds } from "./bounds.js";
import type { Georeference } from "./georeference.js";
import { chain, scaling, translation, type Matrix } from "./matrix.js";
import type { Path } from "./path.js";
import type { Raster } from "./raster.js";

/** sRGB channels from 0 to 255; alpha from 0 to 1. */
export interface Color {
  readonly red: number;
  readonly green: number;
  readonly blue: number;
  readonly alpha: number;
}

export const BLACK: Color = { red: 0, green: 0, blue: 0, alpha: 1 };
export const WHITE: Color = { red: 255, green: 255, blue: 255, alpha: 1 };

/** From 0xRRGGBB. */
export function rgb(packed: number, alpha = 1): Color {
  return { red: (packed >> 16) & 0xff, green: (packed >> 8) & 0xff, blue: packed & 0xff, alpha };
}

export function faded(color: Color, opacity: number): Color {
  return { ...color, alpha: color.alpha * opacity };
}

export type FillRule = "nonzero" | "evenodd";
export type LineCap = "butt" | "round" | "square";
export type LineJoin = "miter" | "round" | "bevel";

/** As PDF and the kernels number them. */
export const CAP_CODES = { butt: 0, round: 1, square: 2 } as const;
export const JOIN_CODES = { miter: 0, round: 1, bevel: 2 } as const;

export const DEFAULT_MITER_LIMIT = 10;

export interface Stroke {
  readonly color: Color;
  /** Nothing is drawn at 0. */
  readonly widthPt: number;
  /** Default: butt. */
  readonly cap?: LineCap;
  /** Default: miter. */
  readonly join?: LineJoin;
  readonly miterLimit?: number;
  /** On, off, on, off, … */
  readonly dashesPt?: readonly number[];
  readonly dashOffsetPt?: number;
}

export interface PathMark {
  readonly kind: "path";
  readonly path: Path;
  readonly fill?: Color;
  /** Default: nonzero. */
  readonly fillRule?: FillRule;
  readonly stroke?: Stroke;
}

/** A font. It is told from others by the object's identity, so whatever lists fonts makes one object for each. */
export interface FontFile {
  readonly path: string;
  /** Of a font that is no file of its own, such as one in a jar. */
  readonly bytes?: Uint8Array;
  /** Which of a collection. */
  readonly index?: number;
  /** Of a variable font. */
  readonly weight?: number;
}

export interface Glyph {
  readonly id: number;
  /** The characters that it stands for, so that text copies out of a PDF. Empty if other glyphs have them all. */
  readonly text: string;
  /** From the start of the run's baseline. */
  readonly xPt: number;
  readonly yPt: number;
  /** Clockwise about its own origin, in text that follows a curve. */
  readonly angleRad?: number;
}

/** Glyphs of one font. */
export interface TextRun {
  readonly xPt: number;
  readonly baselinePt: number;
  readonly fontFile: FontFile;
  readonly sizePt: number;
  readonly glyphs: readonly Glyph[];
  /** What it says, where a viewer could not tell that from the glyphs. */
  readonly actualText?: string;
}

/** A rim around text. It spans all runs of a label, so that it covers none and is nowhere painted twice. */
export interface Halo {
  readonly color: Color;
  readonly radiusPt: number;
  /** That of the mark itself among them. */
  readonly runs: readonly TextRun[];
}

export interface TextMark extends TextRun {
  readonly kind: "text";
  readonly color: Color;
  /** Painted before the glyphs. */
  readonly halo?: Halo;
}

export interface RasterMark {
  readonly kind: "raster";
  /** The raster is stretched over this box. */
  readonly box: Bounds;
  readonly raster: Raster;
}

export type Clip = { readonly box: Bounds } | { readonly path: Path; readonly rule: FillRule };

export interface GroupMark {
  readonly kind: "group";
  readonly marks: readonly Mark[];
  readonly transform?: Matrix;
  /** In the coordinates of the group's marks. */
  readonly clip?: Clip;
  /** Fades the group as a whole, so its marks do not show through one another. */
  readonly opacity?: number;
  /** Set on a map. */
  readonly georeference?: Georeference;
}

export type Mark = PathMark | TextMark | RasterMark | GroupMark;

/** Marks with a size of their own: a page, a map, a scalebar, a logo. */
export interface Drawing {
  readonly widthPt: number;
  readonly heightPt: number;
  readonly marks: readonly Mark[];
}

export function frameOf({ widthPt, heightPt }: Pick<Drawing, "widthPt" | "heightPt">): Bounds {
  return boundsAt(0, 0, widthPt, heightPt);
}

/** The drawing stretched over a box. */
export function placed(drawing: Drawing, { minX, minY, maxX, maxY }: Bounds): GroupMark {
  const stretch = scaling((maxX - minX) / drawing.widthPt, (maxY - minY) / drawing.heightPt);
  return { kind: "group", transform: chain(stretch, translation(minX, minY)), marks: drawing.marks };
}

/** A stroke with its defaults filled in. If it has dashes, one of them has a length. */
export type SettledStroke = Stroke & Required<Omit<Stroke, "dashesPt">>;

/** The stroke, unless it would paint nothing. Formats differ on what a width of 0 or all-zero dashes mean. */
export function visibleStroke({ stroke }: PathMark): SettledStroke | undefined {
  if (!stroke || !(stroke.widthPt > 0 && stroke.color.alpha > 0)) return undefined;
  return {
    color: stroke.color,
    widthPt: stroke.widthPt,
    cap: stroke.cap ?? "butt",
    join: stroke.join ?? "miter",
    miterLimit: stroke.miterLimit ?? DEFAULT_MITER_LIMIT,
    dashesPt: stroke.dashesPt?.some((lengthPt) => lengthPt > 0) ? stroke.dashesPt : undefined,
    dashOffsetPt: stroke.dashOffsetPt ?? 0,
  };
}

export function visibleFill({ fill }: PathMark): Color | undefined {
  return fill && fill.alpha > 0 ? fill : undefined;
}
