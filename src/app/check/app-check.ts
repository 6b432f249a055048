import type { FontLibrary } from "../../drawing/fonts/font-library.js";
import type { Given } from "../../map/map-layer.js";
import type { App } from "../config/load-app.js";
import type { Findings } from "./findings.js";
import type { OfflineFetcher } from "./offline-fetcher.js";

/** What the parts of one app's check share. */
export interface AppCheck {
  readonly app: App;
  /** As it is written, and the reading that knows its lines. */
  readonly config: Given;
  /** Relative to the app's folder. */
  readonly files: readonly string[];
  readonly fetcher: OfflineFetcher;
  readonly fonts: FontLibrary;
  readonly findings: Findings;
  readonly signal: AbortSignal;
}
