// The content of a sheet's cells. Text is always an inline string, which no program reads as a formula.
import type { Warnings } from "../../../warnings.js";
import type { Cell } from "../layout/grid.js";
import type { TextPiece } from "../layout/pieces.js";
import { escaped, tag } from "../markup.js";
import type { Styles } from "./styles.js";
import { Values } from "./values.js";

const LONGEST_TEXT = 32_767;

export class Cells {
  readonly #values: Values;

  constructor(
    private readonly styles: Styles,
    private readonly warnings: Warnings,
  ) {
    this.#values = new Values(warnings);
  }

  /** The first of the sheet's cells that it covers. */
  xml(cell: Cell, address: string): string {
    const { text } = cell;
    if (!text) return this.blankXml(cell, address);
    const typed = this.#values.of(text.element);
    const s = this.styles.indexOf(cell, typed);
    if (typed) return tag("c", { r: address, s, t: typed.type }, `<v>${typed.value}</v>`);
    return tag("c", { r: address, s, t: "inlineStr" }, tag("is", {}, this.#runsXml(text)));
  }

  /** Any other, which shows just its background and borders. */
  blankXml(cell: Cell, address: string): string {
    const s = this.styles.indexOf({ ...cell, text: undefined });
    return s === 0 ? "" : tag("c", { r: address, s });
  }

  #runsXml({ element: { spans }, place }: TextPiece): string {
    let room = LONGEST_TEXT;
    let xml = "";
    for (const { text, style } of spans) {
      if (style.highlight) this.warnings.add(place, "a sheet cannot highlight a part of a cell's text");
      if (text.length > room)
        this.warnings.add(place, `a text is cut to the ${LONGEST_TEXT} characters that a cell holds`);
      const kept = text.slice(0, room);
      room -= kept.length;
      // A reader would take _x0041_ for the letter A.
      const content = escaped(kept).replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_");
      const t = tag("t", { "xml:space": "preserve" }, content);
      xml +=
        spans.length === 1
          ? t
          : content && tag("r", {}, tag("rPr", {}, this.styles.fontXml(style, "rFont")), t);
    }
    return xml;
  }
}
