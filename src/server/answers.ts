// The JSON that the routes answer with. The routes are typed by these schemas, and OpenAPI is made of them.
import { z } from "zod";

const named = z.object({ name: z.string() });
const valued = named.extend({ value: z.string() });

export const ANSWERS = {
  Apps: z.array(z.string()),
  Capabilities: z.object({
    app: z.string(),
    layouts: z.array(
      named.extend({ attributes: z.array(z.looseObject({ name: z.string(), type: z.string() })) }),
    ),
    smtp: z.object({ enabled: z.boolean(), storage: z.object({ enabled: z.boolean() }).optional() }),
    formats: z.array(z.string()),
  }),
  Examples: z.record(z.string(), z.string().describe("A request, as JSON text")),
  Fonts: z.object({
    jasperreportFonts: z.array(z.string()).describe("The families that come with truescale"),
    fonts: z.array(
      z.object({
        family: z.string(),
        fontconfig: z.array(
          named.extend({ families: z.array(z.string()), styles: z.array(z.string()), weight: z.int() }),
        ),
      }),
    ),
  }),
  Submitted: z.object({ ref: z.string(), statusURL: z.string(), downloadURL: z.string() }),
  Status: z.object({
    done: z.boolean(),
    status: z.enum(["waiting", "running", "finished", "error", "canceled"]),
    elapsedTime: z.number().describe("Milliseconds since the submission, until the job's end"),
    waitingTime: z.number().describe("A guess at the milliseconds until the job starts"),
    error: z.string().optional().describe("Place, cause and fix"),
    downloadURL: z.string(),
    progress: z
      .object({
        stage: z.enum(["layout", "writing"]),
        share: z.number().min(0).max(1),
        pageCount: z.int().optional(),
      })
      .optional()
      .describe("While the job runs"),
    warnings: z.array(z.string()).readonly().optional().describe("What the print lacks or had to replace"),
    scales: z
      .array(
        z.object({
          map: z.string().describe("Its place in the request"),
          nominalDenominator: z.number(),
          trueDenominator: z.number().describe("On the ground at the centre"),
          leastTrueDenominator: z.number(),
          greatestTrueDenominator: z.number(),
        }),
      )
      .readonly()
      .optional()
      .describe("Of each map of a finished job"),
  }),
  Version2Info: z.object({
    scales: z.array(valued),
    dpis: z.array(valued),
    outputFormats: z.array(named),
    layouts: z.array(
      named.extend({
        map: z.object({ width: z.number(), height: z.number() }).partial().optional().describe("In points"),
        rotation: z.boolean(),
      }),
    ),
    printURL: z.string(),
    createURL: z.string(),
    app: z.string().optional(),
  }),
  Version2Created: z.object({ getURL: z.string() }),
};

export type Answer<Name extends keyof typeof ANSWERS> = z.output<(typeof ANSWERS)[Name]>;
