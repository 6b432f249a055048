import type { Filling } from "../fill/filling.js";
import type { Leaf } from "../jrxml/leaves.js";
import { evaluateBarcode } from "./barcode.js";
import type { Content } from "./content.js";
import { evaluateImage } from "./image.js";
import { evaluateText } from "./text.js";

/** Takes all that it needs from `filling.scope` before it first waits. */
export function evaluateLeaf(leaf: Leaf, filling: Filling): Content | Promise<Content> {
  if (leaf.kind === "text") return evaluateText(leaf, filling);
  if (leaf.kind === "image") return evaluateImage(leaf, filling);
  if (leaf.kind === "barcode") return evaluateBarcode(leaf, filling);
  const { kind, rises, heightPt } = leaf;
  const [look, { pen, radiusPt }] = [leaf.lookIn(filling.scope), leaf.formatIn(filling.scope)];
  return {
    isBlank: false,
    fit: () => ({ heightPt, print: (bounds) => ({ ...look, kind, bounds, pen, radiusPt, rises }) }),
  };
}
