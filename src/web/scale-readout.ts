import type { PrintFrame } from "../print-frame.js";
import { byId } from "./dom.js";
import { denominatorText, lengthText } from "./scale-text.js";

/** Nominal against true scale, under the map. */
export function showScales(frame: PrintFrame | undefined): void {
  const ratio = (denominator: number): string => `1:${denominatorText(denominator)}`;
  const range = frame && new Set([frame.leastTrueDenominator, frame.greatestTrueDenominator].map(ratio));
  const texts = {
    "true-scale": frame && ratio(frame.trueDenominator),
    "nominal-scale": frame && ratio(frame.nominalDenominator),
    "scale-range": range && [...range].join(" to "),
    centimetre: frame && lengthText(frame.trueDenominator / 100),
  };
  for (const [id, text] of Object.entries(texts)) byId(id, HTMLElement).textContent = text ?? "–";
}
