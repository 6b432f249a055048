import { z } from "zod";
import { colorSchema } from "../color.js";
import { LAYER_FIELDS } from "../layers/layer.js";

const pairOf = (number: z.ZodNumber): z.ZodOptional<z.ZodArray<z.ZodNumber>> =>
  z.array(number).length(2).optional();

export const gridSchema = z.object({
  ...LAYER_FIELDS,
  gridType: z.enum(["LINES", "POINTS"]).default("LINES"),
  projection: z.string().optional(),
  spacing: pairOf(z.number().positive()),
  origin: pairOf(z.number()),
  numberOfLines: pairOf(z.int().min(0)),

  style: z.unknown().optional(),
  gridColor: colorSchema.prefault("gray"),
  labelColor: colorSchema.prefault("#444"),
  haloColor: colorSchema.prefault("#FFF"),
  haloRadius: z.number().min(0).max(1000).default(1),

  indent: z.int().min(0).default(5),
  verticalXOffset: z.number().default(0),
  horizontalYOffset: z.number().default(0),
  rotateLabels: z.boolean().default(true),
  font: z
    .object({
      name: z.array(z.string()).default([]),
      size: z.int().min(2).max(1000).default(10),
      style: z.enum(["PLAIN", "BOLD", "ITALIC"]).default("BOLD"),
    })
    .prefault({}),

  labelProjection: z.string().optional(),
  labelFormat: z.string().max(200).optional(),
  valueFormat: z.string().max(200).optional(),
  unitFormat: z.string().max(200).optional(),
  formatDecimalSeparator: z.string().optional(),
  formatGroupingSeparator: z.string().optional(),

  /** These two have no effect: vectors always stay vectors, and curves get the points that they need. */
  renderAsSvg: z.boolean().optional(),
  pointsInLine: z.int().min(3).optional(),
});

export type GridOptions = z.output<typeof gridSchema>;
