// How much one job may ask for. The table in docs/security.md states the same.
import { positiveSetting } from "./settings.js";

interface Limit {
  readonly variable: string;
  readonly fallback: number;
  /** The most that an operator can set, where more would overflow the stack or a buffer. */
  readonly ceiling?: number;
  readonly unit: string;
}

export const LIMITS = {
  nesting: { variable: "TRUESCALE_MAX_NESTING", fallback: 200, ceiling: 500, unit: "levels" },
  /** A0 at 2400 dpi is within it. */
  mapSidePx: { variable: "TRUESCALE_MAX_MAP_SIDE", fallback: 120_000, ceiling: 1e6, unit: "pixels a side" },
  pages: { variable: "TRUESCALE_MAX_PAGES", fallback: 10_000, unit: "pages" },
  sheets: { variable: "TRUESCALE_MAX_SHEETS", fallback: 2000, unit: "sheets" },
  tiles: { variable: "TRUESCALE_MAX_TILES", fallback: 1_000_000, unit: "tiles" },
  wmsTiles: { variable: "TRUESCALE_MAX_WMS_TILES", fallback: 100_000, unit: "tiles" },
  features: { variable: "TRUESCALE_MAX_FEATURES", fallback: 5_000_000, unit: "features" },
  replyMiB: { variable: "TRUESCALE_MAX_REPLY_MIB", fallback: 256, ceiling: 2047, unit: "MiB" },
  /** An image is decoded whole, at four bytes a pixel. */
  imageMegapixels: {
    variable: "TRUESCALE_MAX_IMAGE_MEGAPIXELS",
    fallback: 100,
    ceiling: 500,
    unit: "megapixels",
  },
  subreportDepth: { variable: "TRUESCALE_MAX_SUBREPORT_DEPTH", fallback: 64, ceiling: 200, unit: "levels" },
} as const satisfies Record<string, Limit>;

export type LimitName = keyof typeof LIMITS;

const HIGHEST_COUNT = 1e9;

export function limitOn(name: LimitName): number {
  const { variable, fallback, ceiling = HIGHEST_COUNT }: Limit = LIMITS[name];
  return Math.ceil(positiveSetting(variable, fallback, ceiling));
}

/** The end of a refusal: what the caller can do, and then the limit and its variable. */
export function orRaise(name: LimitName, fix: string): string {
  const { variable, unit } = LIMITS[name];
  return `${fix}, or raise the limit of ${limitOn(name)} ${unit} with ${variable}`;
}
