import {
  band,
  BORDER,
  BOTTOM,
  detail,
  element,
  elementGroup,
  filled,
  FLOAT,
  frame,
  group,
  GROWS,
  java,
  label,
  lines,
  PAGE_BANDS,
  rectangle,
  REMOVED,
  rows,
  tag,
  tallRows,
  text,
  when,
  witness,
  words,
  type Attributes,
  type Case,
} from "../markup.js";

const TALL = text([0, 0, 60, 12], "$F{t}", GROWS);
const NEVER = when("false");
const BLANK = { blankWhenNull: true, ...REMOVED };
const UNREPEATED = { printRepeatedValues: false };
const PADDED = tag("box", { padding: 4, leftPadding: 7 }, tag("pen", { lineWidth: 1 }));
const short = (height: number, ...children: string[]) =>
  filled(tallRows(1, 4), {}, detail(height, ...children));
const overflowing = (height: number, ...children: string[]) =>
  filled(tallRows(3, 20, 2), {}, ...PAGE_BANDS, detail(height, ...children));
const stretched = (stretchType: string) =>
  short(
    50,
    elementGroup(
      TALL,
      rectangle([62, 14, 10, 10], { stretchType }),
      rectangle([0, 14, 10, 10], { stretchType, ...FLOAT }),
    ),
    text([80, 5, 40, 12], '$F{t} + "\\nx\\ny"', GROWS),
    rectangle([130, 10, 10, 20], { stretchType }),
  );
const repeats = (attributes: Attributes) =>
  filled(
    rows(14, (n) => ({ u: n < 12 ? "same" : "other" })),
    {},
    group("g", "$F{g}", {}, band(0, {}), band(0, {})),
    detail(
      30,
      witness("d"),
      text([90, 0, 40, 12], "$F{u}", { ...UNREPEATED, ...attributes }),
      label([135, 0, 40, 12], "static", { ...UNREPEATED, ...attributes }),
      rectangle([90, 15, 20, 5], { ...UNREPEATED, ...attributes }),
    ),
  );
const prose = (attributes: Attributes, ...children: string[]) =>
  filled(
    rows(3, (n) => ({ t: words(n * 9, n) })),
    {},
    detail(26, text([0, 0, 110, 26], "$F{t}", attributes, ...children)),
  );
const condition = (code: string, attributes: Attributes) =>
  tag("conditionalStyle", attributes, java("conditionExpression", code));
const STRETCH_TYPES = [
  "NoStretch",
  "ElementGroupHeight",
  "ElementGroupBottom",
  "ContainerHeight",
  "ContainerBottom",
];

export const ELEMENT_CASES: Record<string, Case> = {
  ...Object.fromEntries(STRETCH_TYPES.map((type) => [`stretch-${type}`, stretched(type)])),
  "stretch-keeps-bottom-gap": short(40, TALL, label([70, 20, 50, 12], "fixed")),
  "stretch-across-pages": overflowing(
    20,
    TALL,
    rectangle([70, 0, 10, 20], { stretchType: "ContainerHeight" }),
    text([90, 0, 50, 12], "$F{n}", { stretchType: "ElementGroupHeight" }, BORDER),
  ),
  "stretch-across-pages-reprinted": overflowing(
    20,
    TALL,
    rectangle([70, 0, 10, 20], { stretchType: "ContainerHeight", printWhenDetailOverflows: true }),
    text(
      [90, 0, 50, 12],
      "$F{n}",
      { stretchType: "ElementGroupHeight", printWhenDetailOverflows: true },
      BORDER,
    ),
  ),
  "float-chain": short(
    50,
    TALL,
    text([0, 15, 60, 12], "$F{t}", { ...GROWS, ...FLOAT }),
    label([0, 32, 60, 12], "last", FLOAT),
  ),
  "float-beside": short(
    40,
    TALL,
    label([70, 20, 50, 12], "beside", FLOAT),
    label([60, 14, 9, 12], "e", FLOAT),
    label([50, 27, 50, 12], "under", FLOAT),
  ),
  "float-overlapping-top": short(40, TALL, label([30, 8, 50, 12], "overlaps", FLOAT)),
  "float-past-fixed": short(
    60,
    TALL,
    label([0, 15, 60, 12], "fixed"),
    label([0, 30, 60, 12], "floats", FLOAT),
  ),
  "float-under-hidden": short(
    60,
    TALL,
    label([0, 15, 120, 12], "hidden", FLOAT, NEVER),
    label([70, 30, 50, 12], "floats", FLOAT),
  ),
  "float-declared-before": short(40, label([0, 20, 60, 12], "floats", FLOAT), TALL),
  "bottom-fixed": short(
    40,
    TALL,
    label([70, 20, 50, 12], "bottom", BOTTOM),
    element("line", [0, 39, 180, 1], BOTTOM),
  ),
  "bottom-fixed-across-pages": overflowing(30, TALL, label([70, 14, 50, 12], "bottom", BOTTOM)),
  "blank-line-removed": short(
    50,
    TALL,
    text([0, 15, 60, 12], "$F{u}", { ...BLANK, ...FLOAT }),
    label([0, 32, 60, 12], "below", FLOAT),
  ),
  "blank-line-kept-by-neighbour": short(
    50,
    text([0, 0, 60, 12], "$F{u}", BLANK),
    label([100, 6, 60, 12], "beside"),
    label([0, 32, 60, 12], "below"),
  ),
  "blank-line-of-spaces": short(40, text([0, 0, 60, 12], '"  "', REMOVED), label([0, 20, 60, 12], "below")),
  "blank-lines-overlapping": short(
    60,
    label([0, 0, 60, 20], "a", REMOVED, NEVER),
    label([70, 10, 60, 20], "b", REMOVED, NEVER),
    label([0, 40, 60, 12], "below"),
  ),
  "blank-line-beside-hidden": short(
    50,
    label([0, 0, 60, 20], "a", REMOVED, NEVER),
    label([70, 0, 60, 30], "b", {}, NEVER),
    label([0, 35, 60, 12], "below"),
  ),
  "blank-band": filled(
    rows(4),
    {},
    detail(20, text([0, 0, 60, 15], "$F{n}", REMOVED, when("$F{n} % 2 == 0"))),
  ),
  "blank-frame": short(
    60,
    frame(
      [0, 0, 100, 30],
      REMOVED,
      BORDER,
      label([0, 0, 60, 12], "a"),
      label([0, 14, 60, 12], "b", REMOVED, NEVER),
    ),
    label([0, 35, 60, 12], "below", FLOAT),
  ),
  "blank-frame-empty": short(
    60,
    frame([0, 0, 100, 30], REMOVED, BORDER, label([0, 14, 60, 12], "b", {}, NEVER)),
    label([0, 35, 60, 12], "below"),
  ),
  "blank-line-in-frame": short(
    60,
    frame(
      [0, 0, 100, 45],
      {},
      BORDER,
      label([0, 0, 60, 12], "a", REMOVED, NEVER),
      label([0, 14, 60, 12], "b"),
    ),
    label([0, 46, 60, 12], "below", FLOAT),
  ),
  "repeats-hidden": repeats({}),
  "repeats-first-whole-band": repeats({ printInFirstWholeBand: true }),
  "repeats-group-changes": repeats({ printWhenGroupChanges: "g" }),
  "repeats-remove-line": filled(
    rows(6),
    {},
    detail(28, text([0, 0, 60, 14], "$F{g}", { ...UNREPEATED, ...REMOVED }), text([0, 14, 60, 14], "$F{n}")),
  ),
  "repeats-with-condition": filled(
    rows(4),
    {},
    detail(14, text([0, 0, 60, 14], "$F{g}", UNREPEATED, when("true"))),
  ),
  "repeats-on-overflow": overflowing(
    20,
    TALL,
    label([70, 0, 50, 12], "more", { ...UNREPEATED, printWhenDetailOverflows: true }),
    text([125, 0, 50, 12], "$F{g}", { ...UNREPEATED, printWhenDetailOverflows: true }),
  ),
  "overflow-floaters": overflowing(
    50,
    TALL,
    rectangle([0, 14, 60, 20], FLOAT),
    label([0, 36, 60, 12], "last", FLOAT),
  ),
  "overflow-element-moves-whole": filled(
    tallRows(12, 14),
    {},
    detail(60, TALL, rectangle([0, 15, 60, 40], FLOAT)),
  ),
  "overflow-two-texts": overflowing(40, TALL, text([70, 20, 60, 12], "$F{t}", GROWS)),
  "overflow-starts-low": overflowing(
    45,
    label([0, 0, 60, 12], "head"),
    text([0, 30, 60, 12], "$F{t}", GROWS),
  ),
  "overflow-starts-low-reprinted": overflowing(
    45,
    label([0, 0, 60, 12], "head", { printWhenDetailOverflows: true }),
    text([0, 30, 60, 12], "$F{t}", GROWS),
  ),
  "overflow-boxed-text": overflowing(25, text([0, 0, 60, 22], "$F{t}", GROWS, PADDED)),
  "overflow-prose": filled(
    rows(2, (n) => ({ t: words(70, n) })),
    {},
    detail(14, text([0, 0, 120, 12], "$F{t}", GROWS)),
  ),
  "frame-padding": short(
    50,
    frame([10, 5, 120, 40], {}, PADDED, TALL, label([0, 15, 60, 12], "below", FLOAT)),
  ),
  "frame-nested": short(
    60,
    frame(
      [5, 5, 150, 40],
      { mode: "Opaque", backcolor: "#EEEEEE" },
      frame([5, 5, 100, 25], {}, PADDED, TALL),
    ),
    label([0, 46, 60, 12], "below", FLOAT),
  ),
  "frame-across-pages": overflowing(
    45,
    frame([10, 5, 120, 36], {}, PADDED, TALL, label([0, 15, 60, 12], "below", FLOAT)),
  ),
  "frame-across-pages-with-borders": overflowing(
    45,
    frame([10, 5, 120, 36], { borderSplitType: "DrawBorders" }, PADDED, TALL),
  ),
  "frame-stretches-children": short(
    30,
    TALL,
    frame(
      [70, 0, 100, 30],
      { stretchType: "ContainerHeight" },
      BORDER,
      rectangle([5, 5, 10, 20], { stretchType: "ContainerHeight" }),
      label([20, 15, 50, 12], "bottom", BOTTOM),
    ),
  ),
  ...Object.fromEntries(
    ["ContainerHeight", "ElementGroupHeight", "ElementGroupBottom"].map((stretchType) => [
      `frame-${stretchType}-across-pages`,
      overflowing(20, TALL, frame([70, 0, 60, 15], { stretchType }, BORDER, label([0, 0, 50, 12], "short"))),
    ]),
  ),
  "frame-hidden": short(
    50,
    frame([0, 0, 100, 20], {}, NEVER, BORDER, TALL),
    label([0, 25, 60, 12], "below", FLOAT),
  ),
  "frame-moves-whole": filled(
    tallRows(12),
    {},
    detail(
      70,
      TALL,
      frame([0, 15, 100, 50], FLOAT, BORDER, label([0, 0, 60, 12], "a"), label([0, 35, 60, 12], "b")),
    ),
  ),
  shapes: short(
    40,
    element("line", [0, 0, 50, 1]),
    element("line", [60, 0, 0, 30]),
    element("ellipse", [70, 0, 30, 30], { backcolor: "#FF0000" }),
    rectangle([110, 0, 30, 30], { mode: "Transparent", radius: 5 }),
  ),
  "text-cut": prose({}),
  "text-wraps": prose(GROWS),
  "text-bold-and-large": prose({ ...GROWS, bold: true, fontSize: 13.5 }),
  "text-serif": prose({ ...GROWS, fontName: "DejaVu Serif", hTextAlign: "Justified" }),
  "text-scaled": prose({ textAdjust: "ScaleFont" }),
  "text-rotated": prose({ ...GROWS, rotation: "Left" }),
  "text-indented": prose(
    GROWS,
    tag("paragraph", {
      leftIndent: 10,
      rightIndent: 5,
      firstLineIndent: 15,
      spacingBefore: 4,
      spacingAfter: 9,
    }),
  ),
  ...Object.fromEntries(
    Object.entries({ "1_1_2": undefined, Double: undefined, Proportional: 0.8, Fixed: 15, AtLeast: 6 }).map(
      ([lineSpacing, lineSpacingSize]) => [
        `text-spacing-${lineSpacing}`,
        prose(GROWS, tag("paragraph", { lineSpacing, lineSpacingSize })),
      ],
    ),
  ),
  "text-box-too-low": short(
    30,
    label([0, 0, 60, 11], "low"),
    text([70, 0, 60, 11], "$F{n}"),
    text([0, 14, 60, 8], "$F{n}", GROWS),
  ),
  "text-null-and-empty": short(
    30,
    text([0, 0, 40, 12], "$F{u}"),
    text([45, 0, 40, 12], "$F{u}", { blankWhenNull: true }, BORDER),
    text([90, 0, 40, 12], '""', GROWS),
  ),
  "text-awkward-breaks": filled(
    [
      "https://maps.example.org/a/b?c=1&d=2",
      "Donaudampfschifffahrtsgesellschaft",
      "a\tb\tc\td",
      `${lines(2)}\n\n`,
      "  two  spaces  between  words  ",
    ].map((t) => ({ t })),
    {},
    detail(14, text([0, 0, 90, 12], "$F{t}", GROWS)),
  ),
  "text-styled": filled(
    [`<b>${words(6)}</b> <style size="16">${words(3)}</style> x<sup>2</sup><br/>next`, "a & b"].map((t) => ({
      t,
    })),
    {},
    detail(14, text([0, 0, 120, 12], "$F{t}", { ...GROWS, markup: "styled" })),
  ),
  "text-html": filled(
    [`<b>${words(6)}</b> &amp; <i>${words(4)}</i><br>next`, "<p>one</p><p>two</p>", "plain\ntext"].map(
      (t) => ({ t }),
    ),
    {},
    detail(14, text([0, 0, 120, 12], "$F{t}", { ...GROWS, markup: "html" })),
  ),
  "style-inherited": filled(
    tallRows(2),
    {},
    tag(
      "style",
      { name: "a", forecolor: "#FF0000", fontSize: 14, mode: "Opaque", backcolor: "#00FF00" },
      PADDED,
    ),
    tag(
      "style",
      { name: "b", style: "a", backcolor: "#0000FF" },
      tag("box", {}, tag("topPen", { lineWidth: 3 })),
    ),
    detail(
      30,
      text([0, 0, 50, 30], "$F{t}", { ...GROWS, style: "a" }),
      text([60, 0, 50, 30], "$F{t}", { ...GROWS, style: "b" }),
      text([120, 0, 50, 30], "$F{t}", { ...GROWS, style: "b", forecolor: "#123456", mode: "Transparent" }),
    ),
  ),
  "style-conditional": filled(
    rows(7),
    {},
    tag(
      "style",
      { name: "a", mode: "Opaque" },
      condition("$F{n} % 2 == 0", { backcolor: "#CCCCCC" }),
      condition("$F{n} % 3 == 0", { backcolor: "#FF0000", forecolor: "#FFFFFF", fontSize: 18 }),
    ),
    tag("style", { name: "b", style: "a" }),
    detail(
      14,
      text([0, 0, 50, 12], "$F{n}", { ...GROWS, style: "a" }),
      frame([60, 0, 50, 12], { style: "b" }),
    ),
  ),
};
