import { below, type KeyPath } from "../../schema-reading.js";
import type { LayerContext } from "../layers/layer.js";

/** What it takes to read a style. `reading` stands at the part in hand. */
export type StyleContext = Pick<
  LayerContext,
  "fonts" | "reading" | "warnings" | "findCrs" | "longitudeFirst"
>;

export function inside(context: StyleContext, ...path: KeyPath): StyleContext {
  return { ...context, reading: below(context.reading, ...path) };
}
