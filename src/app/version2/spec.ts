// The request of MapFish Print 2. Keys beyond these are the values of a layout's attributes.
import { z } from "zod";

const viewFields = {
  dpi: z.number().optional(),
  geodetic: z.boolean().optional().describe("Whether the scale is meant on the ground"),
};

export const pageSchema = z.object({
  ...viewFields,
  center: z.array(z.number()).min(2).optional(),
  scale: z.number().positive().optional(),
  bbox: z.array(z.number()).length(4).optional(),
  rotation: z.number().default(0).describe("Degrees. The content turns anticlockwise"),
  showMap: z.boolean().default(true),
  table: z
    .object({ columns: z.array(z.string()), data: z.array(z.record(z.string(), z.unknown())) })
    .optional(),
});

export const specSchema = z.object({
  ...viewFields,
  srs: z.string().optional(),
  layers: z.array(z.unknown()).optional().describe("The first is at the bottom"),
  overviewLayers: z.array(z.unknown()).optional(),
  legends: z.array(z.unknown()).default([]),
  pages: z.array(z.record(z.string(), z.unknown())).min(1),
});

export type Page = z.output<typeof pageSchema>;
export type Spec = z.output<typeof specSchema>;
