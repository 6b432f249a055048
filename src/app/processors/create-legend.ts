// A legend as rows that a template can flow into columns and pages: no row is larger than a column.
import { z } from "zod";
import { boundsAt, cutIntoCells, heightOf, shifted } from "../../drawing/bounds.js";
import { frameOf, placed, type Drawing } from "../../drawing/marks.js";
import { layerLegends, type LayerLegend } from "../../map/legend/layer-legend.js";
import { int, type JavaValue } from "../../report/java/values.js";
import { listDataSource, recordOf } from "../../report/records.js";
import { POINTS_PER_INCH } from "../../units.js";
import type { LegendNode } from "../attributes/legend.js";
import { recordsValue } from "../job-value.js";
import { legendIconLoader } from "./icons.js";
import { layerContextOf, viewOf } from "./job-maps.js";
import { defineProcessor, type Job } from "./processor.js";

const KEYS = {
  width: z.int().positive().describe("Of a column, in points"),
  height: z.int().positive().describe("The most that one picture may take of a column, in points"),
  sampleWidth: z.int().positive().default(24),
  sampleHeight: z.int().positive().default(12),
  dpi: z.number().positive().default(96).describe("Of icons whose legend gives none"),
};
type Sizes = z.output<z.ZodObject<typeof KEYS>>;

interface Row {
  readonly name: string;
  /** Goes beside the name. */
  readonly sample?: Drawing;
  /** Goes below it. */
  readonly picture?: Drawing;
}

interface Section {
  readonly heading: string;
  readonly rows: readonly Row[];
}

/** An icon that is this many times as wide as a sample has text of its own, as a WMS legend does. */
const WIDEST_SHRUNK_ICON = 2;

export const createLegend = defineProcessor({
  keys: KEYS,
  inputs: { legend: "legend", map: "map", legendFromMap: "plain" },
  optionalInputs: ["legendFromMap"],
  outputs: { legendDataSource: "records" },
  async run({ legend, map, legendFromMap }, job, sizes) {
    const box = { widthPt: sizes.sampleWidth, heightPt: sizes.sampleHeight };
    const layers =
      legendFromMap === true
        ? await layerLegends(map.layers, box, layerContextOf(await viewOf(map, job), map, job))
        : [];
    const sections = [...layers.map(sectionOfLayer), ...(await sectionsOf(legend, sizes, job))];
    const graphic = (drawing: Drawing | undefined): JavaValue => (drawing ? job.addGraphic(drawing) : null);
    const records = sections.flatMap(({ heading, rows }, index) =>
      rows.map(({ name, sample, picture }) => {
        const fields = {
          section: int(index),
          heading,
          name,
          sample: graphic(sample),
          picture: graphic(picture),
        };
        return recordOf(new Map(Object.entries(fields)));
      }),
    );
    return { legendDataSource: recordsValue(listDataSource(records, "JRTableModelDataSource")) };
  },
});

/** A layer with one unnamed entry needs no heading. */
function sectionOfLayer({ name, entries }: LayerLegend): Section {
  const isSingle = entries.length === 1 && !entries[0]!.label;
  return {
    heading: isSingle ? "" : name,
    rows: entries.map(({ label, sample }) => ({ name: label || name, sample })),
  };
}

/** The root's name is the legend's title, which is the template's to print. */
async function sectionsOf(root: LegendNode, sizes: Sizes, job: Job): Promise<Section[]> {
  const loadIcon = legendIconLoader(job);
  const rowsOf = async ({ icons = [], dpi = sizes.dpi }: LegendNode, name: string): Promise<Row[]> => {
    const drawings = await Promise.all(icons.map(({ url, from }) => loadIcon(url, from)));
    const rows = drawings.flatMap((icon) => rowsOfIcon(icon, POINTS_PER_INCH / dpi, sizes));
    return rows.length > 0 || !name
      ? rows.map((row, index) => ({ ...row, name: index === 0 ? name : "" }))
      : [{ name }];
  };
  const below = async (node: LegendNode, path: readonly string[]): Promise<Section[]> => {
    const heading = path.filter(Boolean).join(" › ");
    const parts = await Promise.all([
      rowsOf(node, "").then((rows) => [{ heading, rows }]),
      ...(node.classes ?? []).map(async (child) =>
        child.classes?.length
          ? below(child, [...path, child.name ?? ""])
          : [{ heading, rows: await rowsOf(child, child.name ?? "") }],
      ),
    ]);
    return parts.flat();
  };
  const sections: { heading: string; rows: Row[] }[] = [];
  for (const { heading, rows } of await below(root, [])) {
    if (sections.at(-1)?.heading === heading) sections.at(-1)!.rows.push(...rows);
    else if (rows.length > 0) sections.push({ heading, rows: [...rows] });
  }
  return sections;
}

function rowsOfIcon(icon: Drawing, pointsPerPixel: number, sizes: Sizes): Omit<Row, "name">[] {
  const { width, height, sampleWidth, sampleHeight } = sizes;
  const longerSidePt = Math.max(icon.widthPt, icon.heightPt) * pointsPerPixel;
  const isSample = longerSidePt <= WIDEST_SHRUNK_ICON * sampleWidth;
  const scale =
    pointsPerPixel *
    Math.min(1, isSample ? sampleWidth / longerSidePt : width / icon.widthPt / pointsPerPixel);
  const whole = boundsAt(0, 0, icon.widthPt * scale, icon.heightPt * scale);
  if (isSample) {
    const heightPt = Math.ceil(Math.max(sampleHeight, whole.maxY));
    const centred = shifted(whole, (sampleWidth - whole.maxX) / 2, (heightPt - whole.maxY) / 2);
    return [{ sample: { widthPt: sampleWidth, heightPt, marks: [placed(icon, centred)] } }];
  }
  return cutIntoCells(whole, Infinity, height).map((piece) => {
    const size = { widthPt: width, heightPt: Math.ceil(heightOf(piece)) };
    const marks = [placed(icon, shifted(whole, 0, -piece.minY))];
    return { picture: { ...size, marks: [{ kind: "group", clip: { box: frameOf(size) }, marks }] } };
  });
}
