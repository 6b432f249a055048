import type { FontLibrary } from "../../drawing/fonts/font-library.js";
import type { Drawing } from "../../drawing/marks.js";
import type { Fetcher } from "../../fetch/fetcher.js";
import type { Warnings } from "../../warnings.js";
import type { Scope } from "../expression/interpreter.js";
import type { Template } from "../jrxml/template.js";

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
}
