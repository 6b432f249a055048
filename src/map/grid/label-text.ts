import { reproject, type Crs } from "../../geodesy/crs.js";
import { xOfMeridian } from "../../geodesy/world-copies.js";
import { doubleText, formatDecimal, JavaFault, printf, type FormatArgument } from "../../java-format.js";
import { below, errorAt, provenanceOf } from "../../schema-reading.js";
import { layerPlace, type LayerContext } from "../layers/layer.js";
import type { EdgeCrossing } from "./edge-crossings.js";
import { repeatWidth } from "./grid-geometry.js";
import type { GridOptions } from "./grid-options.js";

/** Undefined, with a warning, where the place has no coordinates in the labels' system. */
export type LabelWriter = (crossing: EdgeCrossing) => string | undefined;

/** Not the server's, so that a print is the same on every machine. */
const LOCALE = "en-US";
const UNIT_SYMBOLS = [
  ["m", 1],
  ["km", 1000],
  ["ft", 0.3048],
  ["ftUS", 1200 / 3937],
] as const;

export function labelWriter(options: GridOptions, gridCrs: Crs, context: LayerContext): LabelWriter {
  const { labelProjection } = options;
  const crs = labelProjection
    ? context.findCrs(labelProjection, provenanceOf(below(context.reading, "labelProjection")))
    : gridCrs;
  const format = formatter(options, unitSymbolOf(crs), context);
  // A faulty pattern is an error whether or not a line happens to cross this sheet.
  format(0);
  const worldWidth = repeatWidth(gridCrs, context.view);
  const middleX = worldWidth ? xOfMeridian(gridCrs) : 0;

  return ({ axis, position: [x, y] }) => {
    // The antimeridian itself is 180°, and what follows it is −179°.
    const ownX = worldWidth ? x - Math.ceil((x - middleX) / worldWidth - 0.5 - 1e-12) * worldWidth : x;
    const value = reproject(Float64Array.of(ownX, y), gridCrs, crs)[axis]!;
    // Three steps of 0.1 are 0.3, and no line is at −0.
    if (Number.isFinite(value)) return format(Number(value.toFixed(9)) + 0);
    context.warnings.add(
      layerPlace(context, options),
      `a line has no coordinate in ${crs.code}, so its label is left out`,
      "no label",
    );
    return undefined;
  };
}

function unitSymbolOf({ kind, metresPerUnit, worldWidth }: Crs): string {
  if (kind === "degrees") return worldWidth === 400 ? "gon" : "°";
  const known = UNIT_SYMBOLS.find(([, metres]) => Math.abs(metres / metresPerUnit - 1) < 1e-7);
  return known?.[0] ?? `× ${metresPerUnit} m`;
}

function formatter(options: GridOptions, unit: string, { reading }: LayerContext): (value: number) => string {
  const { labelFormat, valueFormat, unitFormat } = options;
  const guarded = (field: string, example: string, write: () => string): string => {
    try {
      return write();
    } catch (thrown) {
      if (!(thrown instanceof JavaFault)) throw thrown;
      throw errorAt(below(reading, field), thrown.message, `Write a pattern such as "${example}"`);
    }
  };
  const unitArgument: FormatArgument = {
    text: unit,
    asNumber: () => {
      throw new JavaFault("the unit is text, and cannot be written as a number");
    },
  };
  const withPrintf = (pattern: string, value: number): string =>
    printf(
      pattern,
      [
        { text: doubleText(value), asNumber: () => ({ value, isWhole: false, type: "double" }) },
        unitArgument,
      ],
      LOCALE,
    );

  if (labelFormat !== undefined)
    return (value) => guarded("labelFormat", "%1.2f %s", () => withPrintf(labelFormat, value));
  if (valueFormat !== undefined) {
    const [[decimal = "."], [grouping = ","]] = [
      [...(options.formatDecimalSeparator ?? "")],
      [...(options.formatGroupingSeparator ?? "")],
    ];
    const suffix = guarded("unitFormat", " %s", () => printf(unitFormat ?? " %s", [unitArgument], LOCALE));
    return (value) =>
      guarded("valueFormat", "###,###", () => formatDecimal(value, valueFormat, { decimal, grouping })) +
      suffix;
  }
  if (unitFormat !== undefined)
    throw errorAt(
      below(reading, "unitFormat"),
      "it has no valueFormat to follow",
      "Add one, or write both in labelFormat",
    );
  return (value) => withPrintf(unit === "m" || Number.isInteger(value) ? "%.0f %s" : "%.6f %s", value);
}
