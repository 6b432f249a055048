import { boundsAt } from "../../src/drawing/bounds.js";
import { FontLibrary } from "../../src/drawing/fonts/font-library.js";
import { loadHarfBuzz } from "../../src/drawing/fonts/harfbuzz.js";
import type { PrintedText } from "../../src/drawing/printed.js";
import type { Filling } from "../../src/report/fill/filling.js";
import type { JavaValue } from "../../src/report/java/values.js";
import { readLeaf } from "../../src/report/jrxml/read-leaves.js";
import type { Source } from "../../src/report/jrxml/source.js";
import type { Placement } from "../../src/report/jrxml/template.js";
import { evaluateLeaf } from "../../src/report/leaves/evaluate-leaf.js";
import { Warnings } from "../../src/warnings.js";
import { childNamed, parseXml } from "../../src/xml.js";

await loadHarfBuzz();

export const ENDLESS_ROOM = { availablePt: Infinity, canGrow: true, isLastChance: false };

/** One element, with any styles beside it, on its own. Its expressions can read the field `t`. */
export function leaf(xml: string) {
  const root = parseXml(`<jasperReport>${xml}</jasperReport>`, { origin: "app", place: "t.jrxml" });
  const tag = childNamed(root, "element")!;
  const warnings = new Warnings();
  const declarations = { P: new Set(), F: new Set(["t"]), V: new Set() };
  const [widthPt, heightPt] = [Number(tag.attributes.width), Number(tag.attributes.height)];
  const source = { file: "t.jrxml", root, declarations, warnings } as unknown as Source;
  const element = readLeaf(tag, { place: "t.jrxml:1", widthPt, heightPt } as Placement, source);
  const surroundings = { warnings, fonts: new FontLibrary(), graphics: new Map() };
  const template = { file: "t.jrxml", properties: new Map() };

  const content = async (t: JavaValue) => {
    const scope = { P: new Map(), F: new Map([["t", t]]), V: new Map() };
    return evaluateLeaf(element, { ...surroundings, template, scope } as unknown as Filling);
  };
  const print = async (t: JavaValue) => {
    const fitted = (await content(t)).fit(ENDLESS_ROOM)!;
    return fitted.print(boundsAt(0, 0, widthPt, fitted.heightPt));
  };
  return { warnings, content, print, text: print as (t: JavaValue) => Promise<PrintedText> };
}
