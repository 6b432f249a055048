import { BLACK, WHITE } from "../../drawing/marks.js";
import type { Point } from "../../drawing/matrix.js";
import type { FontChoice } from "../../drawing/typesetter.js";
import { POINTS_PER_INCH } from "../../units.js";
import { toNumber } from "../to-number.js";
import {
  LABEL,
  SIGNED,
  SIZE,
  TEXT,
  type Property,
  type StyleValues,
  type ValueKind,
} from "./style-values.js";
import type { Symbolizer } from "./style.js";
import type { LabelRules, TextLook, TextPosition } from "./text-look.js";
import { colorOf } from "./symbolizers.js";

/** MapFish Print's default is Lucida Sans, which its servers lack, so its users know this one. */
const DEFAULT_FAMILY = "Serif";
const POINTS_PER_UNIT = new Map(
  Object.entries({
    "": 1,
    px: 1,
    pt: 1,
    pc: 12,
    in: POINTS_PER_INCH,
    cm: POINTS_PER_INCH / 2.54,
    mm: POINTS_PER_INCH / 25.4,
  }),
);
const PLACEMENT_KEYS = [
  "labelAlign",
  "labelAnchorPointX",
  "labelAnchorPointY",
  "labelXOffset",
  "labelYOffset",
  "labelRotation",
];
const UNSUPPORTED_OPTIONS = [
  "charSpacing",
  "wordSpacing",
  "underlineText",
  "strikethroughText",
  "polygonAlign",
  "displacementMode",
  "fontShrinkSizeMin",
];
const DEFAULT_PRIORITY = 1000;
const DEFAULT_RULES: LabelRules = {
  conflictResolution: true,
  spaceAround: 0,
  maxDisplacement: 0,
  partials: true,
  goodnessOfFit: 0.5,
  autoWrap: 0,
  followLine: false,
  maxAngleDelta: 22.5,
  forceLeftToRight: true,
  allowOverruns: true,
  repeat: 0,
  group: false,
  labelAllGroup: false,
  minGroupDistance: 0,
};
/** Line placement ignores the other placement keys. */
const ON_LINE: TextPosition = { anchor: [0, 0], offset: [0, 0], rotationDeg: 0 };

const FONT_SIZE: ValueKind<number> = {
  parse(text) {
    const [, number = "", unit = ""] = /^([\d.]+)\s*([a-z]*)$/.exec(text) ?? [];
    return SIZE.parse(String(parseFloat(number) * (POINTS_PER_UNIT.get(unit) ?? NaN)));
  },
  advice: "Give a size such as 12, 12px or 4mm",
};

const SWITCH: ValueKind<boolean> = {
  parse: (text) => (/^(true|yes|1)$/i.test(text) ? true : /^(false|no|0)$/i.test(text) ? false : undefined),
  advice: "Give true or false",
};
const ANY_NUMBER: ValueKind<number> = {
  parse: (text) => (Number.isFinite(toNumber(text)) ? toNumber(text) : undefined),
  advice: "Give a number",
};

/** The options of GeoTools in use that would change a label, and that we do not act on. */
export function unsupportedLabelOptions(values: StyleValues): string[] {
  return UNSUPPORTED_OPTIONS.filter(
    (key) => values.has(key) && !/^(false|0|none)$/i.test(values.literal(key) ?? ""),
  );
}

export function textSymbolizer(values: StyleValues): Symbolizer {
  const text = values.get("label", LABEL, "");
  const color = colorOf(values, "fontColor", "fontOpacity", BLACK);
  const lift = values.has("labelPerpendicularOffset")
    ? values.get("labelPerpendicularOffset", SIGNED, 0)
    : undefined;
  const [font, halo, position, rules] = [
    fontOf(values),
    haloOf(values),
    lift ? () => ON_LINE : positionOf(values),
    rulesOf(values),
  ];
  const priority = values.get("labelPriority", ANY_NUMBER, DEFAULT_PRIORITY);
  return (feature) => ({
    kind: "text",
    text: text(feature),
    font: font(feature),
    color: color(feature),
    halo: halo(feature),
    position: position(feature),
    lift: lift && Math.trunc(lift(feature)),
    priority: priority(feature),
    rules: rules(feature),
  });
}

function fontOf(values: StyleValues): Property<FontChoice> {
  const family = values.get("fontFamily", TEXT, DEFAULT_FAMILY);
  const size = values.get("fontSize", FONT_SIZE, 10);
  const [weight, slant] = [values.get("fontWeight", TEXT, ""), values.get("fontStyle", TEXT, "")];
  return onceIfLiteral(values, ["fontFamily", "fontSize", "fontWeight", "fontStyle"], (feature) => ({
    family: family(feature),
    standIn: DEFAULT_FAMILY,
    sizePt: size(feature),
    bold: /^bold$/i.test(weight(feature)),
    weight: /^[1-9]\d\d$/.test(weight(feature)) ? Number(weight(feature)) : undefined,
    italic: /^(italic|oblique)$/i.test(slant(feature)),
    kerning: true,
  }));
}

function positionOf(values: StyleValues): Property<TextPosition> {
  const anchor = anchorOf(values);
  const [right, up] = [values.get("labelXOffset", SIGNED, 0), values.get("labelYOffset", SIGNED, 0)];
  const rotationDeg = values.get("labelRotation", SIGNED, 0);
  return onceIfLiteral(values, PLACEMENT_KEYS, (feature) => ({
    anchor: anchor(feature),
    offset: [right(feature), up(feature)],
    rotationDeg: rotationDeg(feature),
  }));
}

function rulesOf(values: StyleValues): Property<LabelRules> {
  const keys = Object.keys(DEFAULT_RULES) as (keyof LabelRules)[];
  const properties = keys.map((key) => {
    const fallback = DEFAULT_RULES[key];
    return [
      key,
      typeof fallback === "boolean" ? values.get(key, SWITCH, fallback) : values.get(key, SIGNED, fallback),
    ] as const;
  });
  return onceIfLiteral(values, keys, (feature) => ({
    ...DEFAULT_RULES,
    ...Object.fromEntries(properties.map(([key, property]) => [key, property(feature)])),
  }));
}

/** Thousands of labels then share one object. */
function onceIfLiteral<Result>(
  values: StyleValues,
  keys: readonly string[],
  property: Property<Result>,
): Property<Result> {
  if (keys.some((key) => values.has(key) && values.literal(key) === undefined)) return property;
  let constant: Result | undefined;
  return (feature) => (constant ??= property(feature));
}

function haloOf(values: StyleValues): Property<TextLook["halo"]> {
  const isHalo = values.has("haloRadius") && values.has("haloColor", "haloOpacity");
  if (!isHalo && !values.has("labelOutlineWidth", "labelOutlineColor")) return () => undefined;
  const radius = values.get(isHalo ? "haloRadius" : "labelOutlineWidth", SIZE, 1);
  const color = isHalo
    ? colorOf(values, "haloColor", "haloOpacity", WHITE)
    : colorOf(values, "labelOutlineColor", "labelOutlineOpacity", WHITE);
  return (feature) => ({ radius: radius(feature), color: color(feature) });
}

function anchorOf(values: StyleValues): Property<Point> {
  if (!values.has(...PLACEMENT_KEYS)) return () => [0, 0.5];
  if (values.has("labelAnchorPointX", "labelAnchorPointY")) {
    const [x, y] = [values.get("labelAnchorPointX", SIGNED, 0), values.get("labelAnchorPointY", SIGNED, 0)];
    return (feature) => [x(feature), y(feature)];
  }
  const align = values.get("labelAlign", TEXT, "lb");
  const share = (letters: string, letter = "?"): number => Math.max(letters.indexOf(letter), 0) / 2;
  return (feature) => [share("lcr", align(feature)[0]), share("bmt", align(feature)[1])];
}
