// A label's text, broken into lines and measured, before it has a place.
import { LineBreaker } from "linebreak";
import { heightOf } from "../../drawing/bounds.js";
import {
  inkBounds,
  missingCharacter,
  Typesetter,
  type FontChoice,
  type TextLine,
} from "../../drawing/typesetter.js";
import { requestError } from "../../print-error.js";
import { remembered } from "../../remembered.js";
import type { Canvas } from "../vector/canvas.js";

export interface LabelText {
  readonly lines: readonly TextLine[];
  readonly widthPt: number;
  /** GeoTools anchors by the height of the text's own ink, not by the font's. */
  readonly heightPt: number;
  /** From one baseline to the next. */
  readonly stepPt: number;
  /** The top and bottom of the ink of all lines, down from the first baseline. */
  readonly inkTopPt: number;
  readonly inkBottomPt: number;
  readonly sizePt: number;
  readonly ascentPt: number;
}

interface Setter {
  readonly typesetter: Typesetter;
  readonly known: Map<string, LabelText>;
}

/** Sets a layer's labels, each text in each font once. */
export class LabelSetter {
  readonly #canvas: Canvas;
  readonly #settersByFont = new Map<string, Setter>();
  #latest?: { font: FontChoice; setter: Setter };

  constructor(canvas: Canvas) {
    this.#canvas = canvas;
  }

  /** A `wrapPt` of 0 breaks lines only where the text does. */
  set(text: string, font: FontChoice, wrapPt: number): LabelText {
    const { pointsPerStyleUnit, failsOnError, place } = this.#canvas;
    const { typesetter, known } = this.#setterOf(font);
    return remembered(known, `${wrapPt} ${text}`, () => {
      const paragraphs = text.replaceAll("\t", " ").split(/\r\n?|\n/);
      const lines =
        wrapPt > 0
          ? paragraphs.flatMap((paragraph) => wrapped(paragraph, typesetter, wrapPt))
          : paragraphs.map((paragraph) => typesetter.shape(paragraph));
      const missing = failsOnError && lines.find((line) => line.missing)?.missing;
      if (missing)
        throw requestError(place, missingCharacter(missing), "Put a font that has it in the app's folder");
      return measured(lines, typesetter, font.sizePt * pointsPerStyleUnit);
    });
  }

  #setterOf(font: FontChoice): Setter {
    if (this.#latest?.font === font) return this.#latest.setter;
    const { pointsPerStyleUnit, place, warnings, fonts } = this.#canvas;
    const setter = remembered(this.#settersByFont, JSON.stringify(font), () => ({
      typesetter: new Typesetter(
        { ...font, sizePt: font.sizePt * pointsPerStyleUnit },
        place,
        warnings,
        fonts,
      ),
      known: new Map<string, LabelText>(),
    }));
    this.#latest = { font, setter };
    return setter;
  }
}

function measured(
  lines: readonly TextLine[],
  { ascentPt, descentPt, leadingPt }: Typesetter,
  sizePt: number,
): LabelText {
  const stepPt = ascentPt + descentPt + leadingPt;
  let [widthPt, heightPt, inkTopPt, inkBottomPt] = [0, (lines.length - 1) * stepPt, Infinity, -Infinity];
  lines.forEach((line, index) => {
    const ink = inkBounds(line);
    if (index === 0) heightPt += heightOf(ink);
    widthPt = Math.max(widthPt, line.widthPt);
    inkTopPt = Math.min(inkTopPt, index * stepPt + ink.minY);
    inkBottomPt = Math.max(inkBottomPt, index * stepPt + ink.maxY);
  });
  return { lines, widthPt, heightPt, stepPt, inkTopPt, inkBottomPt, sizePt, ascentPt };
}

/** At Unicode's break opportunities. A word that is wider than a line stays whole. */
function wrapped(paragraph: string, typesetter: Typesetter, widthPt: number): TextLine[] {
  const lines: TextLine[] = [];
  const breaker = new LineBreaker(paragraph);
  let [start, end] = [0, 0];
  let fitting: TextLine | undefined;
  for (let opportunity; (opportunity = breaker.nextBreak()); end = opportunity.position) {
    const { position } = opportunity;
    const shapeFrom = (from: number): TextLine => typesetter.shape(paragraph.slice(from, position).trim());
    const longer = shapeFrom(start);
    if (fitting?.widthPt && longer.widthPt > widthPt) {
      lines.push(fitting);
      fitting = shapeFrom((start = end));
    } else fitting = longer;
  }
  return [...lines, fitting ?? typesetter.shape("")];
}
