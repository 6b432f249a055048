import type { FontFile } from "../marks.js";

export const FONT_FILE = /\.(ttf|otf|ttc|otc|woff2)$/i;
export const REGULAR_WEIGHT = 400;
export const BOLD_WEIGHT = 700;

export interface FontStyle {
  readonly bold?: boolean;
  readonly italic?: boolean;
  /** From 1 to 1000. Chooses among the weights of an app's or the system's family, in place of `bold`. */
  readonly weight?: number;
}

export interface FontFamily {
  readonly name: string;
  /** The file that the family's metrics are read from. Always the same object for the same font. */
  fontFile(style: FontStyle): FontFile;
  /** The file that may have this character. Cheap, since it is asked before any file is opened. */
  fontFileFor(codePoint: number, style: FontStyle): FontFile | undefined;
}

/** Names are compared in this form. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[\s"'_-]/g, "");
