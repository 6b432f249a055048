import { BLACK, WHITE } from "../../drawing/marks.js";
import type { Point } from "../../drawing/matrix.js";
import { POINTS_PER_INCH } from "../../units.js";
import { SIGNED, SIZE, TEXT, type Property, type StyleValues, type ValueKind } from "./style-values.js";
import type { Symbolizer } from "./style.js";
import type { TextLook } from "./text-look.js";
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

const FONT_SIZE: ValueKind<number> = {
  parse(text) {
    const [, number = "", unit = ""] = /^([\d.]+)\s*([a-z]*)$/.exec(text.trim()) ?? [];
    return SIZE.parse(String(parseFloat(number) * (POINTS_PER_UNIT.get(unit) ?? NaN)));
  },
  advice: "Give a size such as 12, 12px or 4mm",
};

/** The options in use that would change where a label goes, and that we do not act on. */
export function unsupportedLabelOptions(values: StyleValues): string[] {
  const isOn = (key: string): boolean => values.has(key) && !/^(false|0)$/i.test(values.literal(key) ?? "");
  const options = ["followLine", "maxDisplacement", "autoWrap", "group", "goodnessOfFit"].filter(isOn);
  return values.has("labelPerpendicularOffset") ? [...options, "labelPerpendicularOffset"] : options;
}

export function textSymbolizer(values: StyleValues): Symbolizer {
  const text = values.get("label", TEXT, "");
  const family = values.get("fontFamily", TEXT, DEFAULT_FAMILY);
  const size = values.get("fontSize", FONT_SIZE, 10);
  const [weight, slant] = [values.get("fontWeight", TEXT, ""), values.get("fontStyle", TEXT, "")];
  const color = colorOf(values, "fontColor", "fontOpacity", BLACK);
  const [halo, anchor] = [haloOf(values), anchorOf(values)];
  const [right, up] = [values.get("labelXOffset", SIGNED, 0), values.get("labelYOffset", SIGNED, 0)];
  const rotationDeg = values.get("labelRotation", SIGNED, 0);
  const clearance = values.get("spaceAround", SIGNED, 0);
  const mayOverlap = values.literal("conflictResolution") === "false";
  return (feature) => ({
    kind: "text",
    text: text(feature),
    font: {
      family: family(feature),
      sizePt: size(feature),
      bold: /^bold$/i.test(weight(feature)),
      italic: /^(italic|oblique)$/i.test(slant(feature)),
      kerning: true,
    },
    color: color(feature),
    halo: halo(feature),
    anchor: anchor(feature),
    offset: [right(feature), up(feature)],
    rotationDeg: rotationDeg(feature),
    clearance: mayOverlap ? undefined : clearance(feature),
  });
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
