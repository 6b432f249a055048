import type { Point } from "../../../drawing/matrix.js";
import { childNamed, childrenNamed, type XmlElement } from "../../../xml.js";
import { concatenation, isTrue, literal } from "../expression.js";
import { geometryOperand } from "../spatial/operands.js";
import { SIGNED, SIZE, type Property, type StyleValues, type ValueKind } from "../style-values.js";
import type { Look, Pattern, SymbolChain, Symbolizer, SymbolSpots } from "../style.js";
import { lineLook, polygonLook, symbolizerOf } from "../symbolizers.js";
import { textSymbolizer } from "../text-symbolizer.js";
import { skip, type SldContext } from "./document.js";
import { readParameter } from "./expressions.js";
import { readGraphic } from "./graphics.js";
import { FILL, STROKE, ValueCollector, type Layout } from "./value-collector.js";

/** A look, and the values of the symbols in it. */
type Reader = (
  element: XmlElement,
  collector: ValueCollector,
  context: SldContext,
) => readonly [Property<Look>, ...StyleValues[]];

const readElsewhere = (): void => undefined;
const COMMON: Layout = { Geometry: readElsewhere, VendorOption: readElsewhere };

const SPOTS_BY_PLACEMENT = new Map<string, SymbolSpots>([
  ["firstPoint", "first"],
  ["lastPoint", "last"],
  ["centralPoint", "middle"],
  ["points", "vertices"],
]);
const PLACEMENT: ValueKind<SymbolSpots> = {
  parse: (text) => SPOTS_BY_PLACEMENT.get(text),
  advice: `Use one of ${[...SPOTS_BY_PLACEMENT.keys()].join(", ")}`,
};
/** Written as in CSS, and summed across and down. */
const MARGINS: ValueKind<Point> = {
  parse(text) {
    const [top = NaN, right = top, bottom = top, left = right] = text
      .split(/\s+/)
      .map((word) => SIGNED.parse(word) ?? NaN);
    return Number.isNaN(top + right + bottom + left) ? undefined : [left + right, top + bottom];
  },
  advice: "Give one to four lengths",
};

const readPoint: Reader = (element, collector, context) => {
  collector.collect(element, { ...COMMON, Graphic: readElsewhere });
  const { look, values } = readGraphic(element, collector, context);
  return [look, values];
};

const readOutline: Reader = (element, collector, context) => {
  const isPolygon = element.name === "PolygonSymbolizer";
  const strokeSymbols = childNamed(childNamed(element, "Stroke"), "GraphicStroke");
  const fillSymbols = isPolygon ? childNamed(childNamed(element, "Fill"), "GraphicFill") : undefined;
  collector.collect(element, {
    ...COMMON,
    Stroke: {
      ...STROKE,
      GraphicStroke: { Graphic: readElsewhere, Gap: "sld:interval", InitialGap: "sld:firstAt" },
    },
    PerpendicularOffset: "sld:sideOffset",
    ...(isPolygon && {
      Fill: { ...FILL, GraphicFill: { Graphic: readElsewhere } },
      Displacement: { DisplacementX: "sld:right", DisplacementY: "sld:up" },
    }),
  });
  collector.assumePaintOf(element);
  const { values } = collector;
  const [link, tile] = [strokeSymbols, fillSymbols].map(
    (holder) => holder && readGraphic(holder, collector, context),
  );

  let chain: Property<SymbolChain> | undefined;
  if (link) {
    const spots = values.get("placement", PLACEMENT, "interval" as const);
    const [interval, firstAt] = [
      values.get("sld:interval", SIZE, undefined),
      values.get("sld:firstAt", SIZE, undefined),
    ];
    chain = (feature) => ({
      symbol: link.look(feature),
      spots: spots(feature),
      interval: interval(feature),
      firstAt: firstAt(feature),
    });
  }
  let pattern: Property<Pattern> | undefined;
  if (tile) {
    const gap = values.get("graphic-margin", MARGINS, [0, 0] as const);
    pattern = (feature) => ({ symbol: tile.look(feature), gap: gap(feature) });
  }
  return [
    isPolygon ? polygonLook(values, chain, pattern) : lineLook(values, chain),
    ...(link ? [link.values] : []),
  ];
};

const readText: Reader = (element, collector, context) => {
  const placement = childNamed(element, "LabelPlacement");
  const alongLine = childNamed(placement, "LinePlacement");
  const isOn = (name: string, fallback: boolean): boolean => {
    const flag = childNamed(alongLine, name)?.text.trim();
    return flag ? isTrue(flag) || flag === "1" : fallback;
  };
  const isAligned = alongLine && isOn("IsAligned", true);
  collector.collect(element, {
    ...COMMON,
    Label: "label",
    Priority: "labelPriority",
    Font: {
      "font-family": readElsewhere,
      "font-size": "fontSize",
      "font-weight": "fontWeight",
      "font-style": "fontStyle",
    },
    Fill: { fill: "fontColor", "fill-opacity": "fontOpacity" },
    Halo: { Radius: "haloRadius", Fill: { fill: "haloColor", "fill-opacity": "haloOpacity" } },
    LabelPlacement: {
      PointPlacement: {
        AnchorPoint: { AnchorPointX: "labelAnchorPointX", AnchorPointY: "labelAnchorPointY" },
        Displacement: { DisplacementX: "labelXOffset", DisplacementY: "labelYOffset" },
        Rotation: "labelRotation",
      },
      LinePlacement: {
        PerpendicularOffset: isAligned ? "labelPerpendicularOffset" : "labelYOffset",
        Gap: isOn("IsRepeated", false) ? "repeat" : readElsewhere,
        IsRepeated: readElsewhere,
        IsAligned: readElsewhere,
        // It only allows a simpler line, and asks for nothing.
        GeneralizeLine: readElsewhere,
      },
    },
  });
  const families = childrenNamed(element, "Font").flatMap(({ children }) =>
    children.filter(({ attributes }) => attributes.name === "font-family"),
  );
  if (families.length > 0)
    collector.set(
      "fontFamily",
      concatenation(families.flatMap((family) => [literal(","), readParameter(family, context)]).slice(1)),
    );
  collector.assume({ label: "", partials: "false" });
  if (childNamed(element, "Halo")) collector.assume({ haloRadius: "1", haloColor: "#FFFFFF" });
  if (isAligned) collector.assume({ labelPerpendicularOffset: "0" });
  else if (placement)
    collector.assume({ labelAnchorPointX: alongLine ? "0.5" : "0", labelAnchorPointY: "0.5" });
  return [textSymbolizer(collector.values)];
};

const READERS = new Map([
  ["PointSymbolizer", readPoint],
  ["LineSymbolizer", readOutline],
  ["PolygonSymbolizer", readOutline],
  ["TextSymbolizer", readText],
]);

/** Undefined if the element is not a symbolizer for features. */
export function readSymbolizer(element: XmlElement, context: SldContext): Symbolizer | undefined {
  const read = READERS.get(element.name);
  if (!read) return undefined;
  const collector = new ValueCollector(element, context);
  const options = childrenNamed(element, "VendorOption");
  for (const option of options) collector.read(option.attributes.name ?? "", option);
  const [look, ...symbolValues] = read(element, collector, context);
  for (const option of options)
    if (!collector.values.wasAskedFor(option.attributes.name ?? "")) skip(option, context);

  const symbolizer = symbolizerOf(look, collector.values, ...symbolValues);
  const geometry = childNamed(element, "Geometry");
  if (!geometry) return symbolizer;
  const geometryOf = geometryOperand(readParameter(geometry, context));
  return Object.assign(symbolizer, { geometryOf, reach: Infinity });
}
