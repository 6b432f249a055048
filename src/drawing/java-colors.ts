import { rgb, type Color } from "./marks.js";

/** The names that both MapFish Print and JasperReports take. Their green, orange and pink are not CSS's. */
export const JAVA_COLORS: ReadonlyMap<string, Color> = new Map(
  Object.entries({
    black: 0x000000,
    white: 0xffffff,
    red: 0xff0000,
    green: 0x00ff00,
    blue: 0x0000ff,
    yellow: 0xffff00,
    cyan: 0x00ffff,
    magenta: 0xff00ff,
    orange: 0xffc800,
    pink: 0xffafaf,
    gray: 0x808080,
    lightgray: 0xc0c0c0,
    darkgray: 0x404040,
  }).map(([name, packed]) => [name, rgb(packed)]),
);
