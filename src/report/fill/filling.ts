import type { Bounds } from "../../drawing/bounds.js";
import type { FontLibrary } from "../../drawing/fonts/font-library.js";
import type { Drawing } from "../../drawing/marks.js";
import type { PrintedElement, PrintedPage } from "../../drawing/printed.js";
import type { Fetcher } from "../../fetch/fetcher.js";
import type { Warnings } from "../../warnings.js";
import type { Scope } from "../expression/interpreter.js";
import type { Placement, SubreportElement, Template } from "../jrxml/template.js";

/** What a report can reach outside itself. */
export interface Surroundings {
  readonly fetcher: Fetcher;
  readonly warnings: Warnings;
  readonly fonts: FontLibrary;
  /** Finished drawings, such as maps, by the names that stand for them in subreport and image expressions. */
  readonly graphics: ReadonlyMap<string, Drawing>;
}

/** One report being filled, as its elements see it. */
export interface Filling extends Surroundings {
  readonly template: Template;
  readonly scope: Scope;
  /** Undefined in a subreport, whose marks are not in the page's coordinates. */
  readonly paper?: Bounds;
  /** Has `resolve` called, with the values of that moment, when the page or the report ends. */
  defer(until: Exclude<Placement["evaluationTime"], "Now">, resolve: (scope: Scope) => void): void;
  fillSubreport(element: SubreportElement): Promise<PrintedPage | undefined>;
}

/** An element that has its value, and so its height, but not yet its place. */
export interface Measured {
  readonly heightPt: number;
  /** The size of content that may reach past the element. */
  readonly content?: Pick<Drawing, "widthPt" | "heightPt">;
  /** `box` is the element's final one, which may be taller than it asked for. */
  readonly paint: (box: Bounds) => PrintedElement[];
}
