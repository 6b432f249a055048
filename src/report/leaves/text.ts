import { boundsAt, centreOf, heightOf, widthOf, type Bounds } from "../../drawing/bounds.js";
import type { Mark } from "../../drawing/marks.js";
import { chain, rotation, translation } from "../../drawing/matrix.js";
import { Typesetter } from "../../drawing/typesetter.js";
import { quote } from "../../quoting.js";
import { inset } from "../../drawing/printed-marks.js";
import type { Filling } from "../fill/filling.js";
import type { TextElement } from "../jrxml/leaves.js";
import type { Content } from "./content.js";
import { setText, type TextBlock } from "./text-block.js";
import { textOf } from "./text-value.js";

const QUARTER_TURNS = { None: 0, Right: 1, UpsideDown: 2, Left: 3 } as const;
const FONT_STEP_PT = 0.5;

export function evaluateText(element: TextElement, filling: Filling): Content {
  const { heightPt, style } = element;
  const look = element.lookIn(filling.scope);
  const { paddingPt } = look.box;
  const text = textOf(element, filling.scope, filling.warnings);
  const neededPt = (): number => {
    const innerWidthPt = widthOf(inset(boundsAt(0, 0, element.widthPt, heightPt), paddingPt));
    const typesetter = new Typesetter(style.font, element.place, filling.warnings, filling.fonts);
    return (
      Math.ceil(setText(text, style, typesetter, innerWidthPt, Infinity).heightPt) +
      paddingPt.top +
      paddingPt.bottom
    );
  };
  const stretches = element.adjust === "StretchHeight" && style.rotation === "None" && text !== "";
  return {
    isBlank: text.trim() === "",
    identity: text,
    fit: ({ canGrow }) => ({
      heightPt: stretches && canGrow ? Math.max(heightPt, neededPt()) : heightPt,
      print(bounds) {
        const mark = paintText(text, element, inset(bounds, paddingPt), filling);
        return {
          ...look,
          kind: "text",
          bounds,
          style,
          spans: [{ text, style }],
          lines: () => text.split("\n"),
          marks: () => [mark],
        };
      },
    }),
  };
}

function paintText(text: string, element: TextElement, inner: Bounds, { warnings, fonts }: Filling): Mark {
  const { style, place } = element;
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
