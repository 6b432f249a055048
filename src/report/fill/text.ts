import { boundsAt, centreOf, heightOf, widthOf, type Bounds } from "../../drawing/bounds.js";
import type { Mark } from "../../drawing/marks.js";
import { chain, rotation, translation } from "../../drawing/matrix.js";
import { Typesetter } from "../../drawing/typesetter.js";
import { quote } from "../../quoting.js";
import type { TextElement } from "../jrxml/template.js";
import type { Filling, Measured } from "./filling.js";
import { boxed, inset } from "./shapes.js";
import { setText, type TextBlock } from "./text-block.js";
import { textOf } from "./text-value.js";

const QUARTER_TURNS = { None: 0, Right: 1, UpsideDown: 2, Left: 3 } as const;
const FONT_STEP_PT = 0.5;

/** Undefined if the text is blank and its line is to be removed. */
export function measureText(element: TextElement, filling: Filling): Measured | undefined {
  const { evaluationTime, heightPt, box } = element;
  const { warnings } = filling;
  if (evaluationTime !== "Now") {
    const paint = (bounds: Bounds): Mark[] => {
      const marks: Mark[] = [];
      filling.defer(evaluationTime, (scope) =>
        marks.push(paintText(textOf(element, scope, warnings), element, bounds, filling)),
      );
      return boxed(element, bounds, [{ kind: "group", marks }]);
    };
    return { heightPt, paint };
  }

  const text = textOf(element, filling.scope, warnings);
  if (element.removesLineWhenBlank && text.trim() === "") return undefined;
  const paint = (bounds: Bounds): Mark[] =>
    boxed(element, bounds, [paintText(text, element, bounds, filling)]);
  if (element.adjust !== "StretchHeight" || element.style.rotation !== "None" || text === "")
    return { heightPt, paint };

  const innerWidthPt = widthOf(inset(boundsAt(0, 0, element.widthPt, heightPt), box.paddingPt));
  const typesetter = new Typesetter(element.style.font, element.place, warnings, filling.fonts);
  const neededPt = Math.ceil(setText(text, element.style, typesetter, innerWidthPt, Infinity).heightPt);
  return { heightPt: Math.max(heightPt, neededPt + box.paddingPt.top + box.paddingPt.bottom), paint };
}

function paintText(text: string, element: TextElement, bounds: Bounds, { warnings, fonts }: Filling): Mark {
  const { style, place } = element;
  const inner = inset(bounds, element.box.paddingPt);
  const turns = QUARTER_TURNS[style.rotation];
  const [widthPt, heightPt] =
    turns % 2 === 0 ? [widthOf(inner), heightOf(inner)] : [heightOf(inner), widthOf(inner)];
  const setAt = (sizePt: number): TextBlock =>
    setText(
      text,
      style,
      new Typesetter({ ...style.font, sizePt }, place, warnings, fonts),
      widthPt,
      heightPt,
    );

  const block =
    element.adjust === "ScaleFont" ? largestThatFits(style.font.sizePt, setAt) : setAt(style.font.sizePt);
  if (block.isCut) {
    warnings.add(
      place,
      `the text ${quote(text, 40)} does not fit its box, and is cut. Enlarge the box, or set textAdjust`,
      "cut",
    );
  }
  const aboutCentre = translation(
    -widthPt / 2,
    -heightPt / 2 + (heightPt - block.heightPt) * style.alignment.y,
  );
  return {
    kind: "group",
    transform: chain(aboutCentre, rotation((turns * Math.PI) / 2), translation(...centreOf(inner))),
    marks: block.marks(),
  };
}

function largestThatFits(sizePt: number, setAt: (sizePt: number) => TextBlock): TextBlock {
  const whole = setAt(sizePt);
  if (!whole.isCut) return whole;
  let [fitting, tooLarge] = [1, Math.ceil(sizePt / FONT_STEP_PT)];
  while (tooLarge - fitting > 1) {
    const middle = Math.floor((fitting + tooLarge) / 2);
    if (setAt(middle * FONT_STEP_PT).isCut) tooLarge = middle;
    else fitting = middle;
  }
  return setAt(fitting * FONT_STEP_PT);
}
