import { z } from "zod";
import { colorSchema } from "../color.js";
import { findUnit, UNIT_SYMBOLS } from "../length-units.js";

const lengthPt = z.int().min(0).max(10_000).optional();

export const scalebarSchema = z.object({
  type: z.enum(["line", "bar", "bar_sub"]).default("bar"),
  unit: z
    .string()
    .refine(findUnit, `Use one of ${UNIT_SYMBOLS.join(", ")}`)
    .optional(),
  geodetic: z.boolean().default(false),
  lockUnits: z.boolean().default(false),
  intervals: z.int().min(1).max(100).default(3),
  subIntervals: z.boolean().default(false),
  barSize: lengthPt,
  lineWidth: lengthPt,
  labelDistance: lengthPt,
  padding: lengthPt,
  font: z.string().default("Helvetica"),
  fontSize: z.int().min(1).max(1000).default(12),
  fontColor: colorSchema.prefault("black"),
  color: colorSchema.prefault("black"),
  barBgColor: colorSchema.prefault("white"),
  backgroundColor: colorSchema.prefault("rgba(255, 255, 255, 0)"),
  orientation: z
    .enum(["horizontalLabelsBelow", "horizontalLabelsAbove", "verticalLabelsLeft", "verticalLabelsRight"])
    .default("horizontalLabelsBelow"),
  labelRotation: z.number().default(0).meta({ clientType: "float" }),
  align: z.enum(["left", "center", "right"]).default("left"),
  verticalAlign: z.enum(["top", "middle", "bottom"]).default("bottom"),
  /** Has no effect, since the bar is always vectors. */
  renderAsSvg: z.boolean().default(true),
});

export type ScalebarOptions = z.output<typeof scalebarSchema>;
