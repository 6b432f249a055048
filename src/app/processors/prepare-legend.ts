import { z } from "zod";
import { boundsAt } from "../../drawing/bounds.js";
import { frameOf, placed, type Drawing } from "../../drawing/marks.js";
import { int, type JavaValue } from "../../report/java/values.js";
import { listDataSource, recordOf, type DataRecord } from "../../report/records.js";
import { POINTS_PER_INCH } from "../../units.js";
import type { LegendNode } from "../attributes/legend.js";
import { plainValue, recordsValue } from "../job-value.js";
import { javaImage, legendIconLoader } from "./icons.js";
import { defineProcessor } from "./processor.js";

interface Sizing {
  readonly dpi: number;
  /** In points. */
  readonly maxWidth?: number;
  readonly scaled: boolean;
}

/** Flattens a legend, depth first, into a record for each name and each icon. */
export const prepareLegend = defineProcessor({
  keys: {
    template: z.string().optional(),
    maxWidth: z.int().positive().optional(),
    dpi: z.number().positive().default(POINTS_PER_INCH),
    scaled: z.boolean().default(false),
  },
  inputs: { legend: "legend" },
  outputs: { legendDataSource: "records", numberOfLegendRows: "plain", legendSubReport: "plain" },
  async run({ legend }, job, config) {
    const loadIcon = legendIconLoader(job);
    const recordsOf = ({ node, level }: Entry): Promise<DataRecord>[] => [
      Promise.resolve(legendRecord(level, { name: node.name ?? null })),
      ...(node.icons ?? []).map(async ({ url, from }) => {
        const icon = await loadIcon(url, from);
        const report = job.addGraphic(sized(icon, { ...config, dpi: node.dpi ?? config.dpi }));
        return legendRecord(level, { icon: javaImage(icon), report });
      }),
    ];

    const entries = entriesOf(legend, 0);
    // Templates leave out their legend page when there are no rows, and clients send bare headings to that end.
    const hasIcons = entries.some(({ node }) => node.icons?.length);
    if (!hasIcons && entries.some(({ node, level }) => level > 0 && node.name))
      job.warnings.add(legend.place, "the legend has no icons at all, so its names are not printed");
    const records = hasIcons ? await Promise.all(entries.flatMap(recordsOf)) : [];
    return {
      legendDataSource: recordsValue(listDataSource(records, "JRTableModelDataSource")),
      numberOfLegendRows: plainValue(int(records.length)),
      legendSubReport: plainValue(config.template ?? null),
    };
  },
});

interface Entry {
  readonly node: LegendNode;
  readonly level: number;
}

function entriesOf(node: LegendNode, level: number): Entry[] {
  return [{ node, level }, ...(node.classes ?? []).flatMap((child) => entriesOf(child, level + 1))];
}

function legendRecord(level: number, fields: Record<string, JavaValue>): DataRecord {
  return recordOf(new Map([...Object.entries(fields), ["level", int(level)]]));
}

/** The icon at its dpi. What is wider than `maxWidth` is cut off on the right, or shrunk. */
function sized(icon: Drawing, { dpi, maxWidth = Infinity, scaled }: Sizing): Drawing {
  const pointsPerPixel = Math.min(POINTS_PER_INCH / dpi, scaled ? maxWidth / icon.widthPt : Infinity);
  const wholePoints = (pixels: number): number => Math.max(1, Math.round(pixels * pointsPerPixel));
  const whole = { widthPt: wholePoints(icon.widthPt), heightPt: wholePoints(icon.heightPt) };
  // Its box is in whole points, and it keeps its shape inside that.
  const scale = Math.min(whole.widthPt / icon.widthPt, whole.heightPt / icon.heightPt);
  const marks = [placed(icon, boundsAt(0, 0, icon.widthPt * scale, icon.heightPt * scale))];
  if (whole.widthPt <= maxWidth) return { ...whole, marks };
  const cropped = { ...whole, widthPt: maxWidth };
  return { ...cropped, marks: [{ kind: "group", clip: { box: frameOf(cropped) }, marks }] };
}
