// Pages with some of everything that a writer must handle.
import { boundsAt } from "../../src/drawing/bounds.js";
import { readGraphic } from "../../src/drawing/graphic.js";
import { BLACK, placed, rgb, type Mark } from "../../src/drawing/marks.js";
import { chain, rotation, translation } from "../../src/drawing/matrix.js";
import { ellipsePath, polylinePath, rectanglePath } from "../../src/drawing/path.js";
import { textMarks, Typesetter } from "../../src/drawing/typesetter.js";
import { Warnings } from "../../src/warnings.js";
import { solidPng } from "./pictures.js";
import { exportProperties, frameAt, pageOf, pictureOfMarks, textAt } from "./printouts.js";

export const square = (x: number, y: number, fill = BLACK): Mark => ({
  kind: "path",
  path: rectanglePath(boundsAt(x, y, 40, 40)),
  fill,
});

export async function samplePages() {
  const warnings = new Warnings();
  const veil = await readGraphic(
    await solidPng(8, 8, [0, 160, 0, 128]),
    { origin: "app", place: "" },
    warnings,
  );
  const line = new Typesetter({ family: "DejaVu Serif", sizePt: 18 }, "", warnings).shape("Halo");
  const [label] = textMarks(line, 110, 60, rgb(0x800000, 0.7));
  const stroke = { color: rgb(0x0000ff), widthPt: 4, dashesPt: [8, 4] };
  const map = pictureOfMarks(
    { kind: "path", path: polylinePath(0, 180, 90_000.5, 180), stroke },
    { kind: "group", opacity: 0.5, marks: [square(20, 10, rgb(0xff0000)), square(40, 30, rgb(0x0000ff))] },
    {
      kind: "group",
      transform: chain(rotation(0.3), translation(120, 70)),
      clip: { path: ellipsePath(boundsAt(0, 0, 50, 50)), rule: "nonzero" },
      marks: [square(0, 0, rgb(0xff8000)), placed(veil, boundsAt(10, 10, 60, 60))],
    },
    { ...label, halo: { color: rgb(0xffff00, 0.6), radiusPt: 3, runs: [label] } },
    square(10, 100),
  );
  const tagged = (tags: Record<string, string>) => ({ properties: exportProperties(tags) });
  return [
    pageOf(
      textAt(5, 15, "Under the veil", {
        anchor: { name: "Top", bookmarkLevel: 1 },
        ...tagged({ "pdf.tag.h1": "full" }),
      }),
      map,
      textAt(5, 145, "Zürich  office", { link: { anchor: "Ünd", tooltip: "On" } }),
    ),
    pageOf({
      ...frameAt(
        20,
        20,
        textAt(0, 0, "שלום", {
          ...tagged({ "pdf.tag.tr": "start", "pdf.tag.td": "full" }),
          link: { url: "https://example.org/ä" },
        }),
        textAt(0, 30, "地図 हिन्दी", {
          ...tagged({ "pdf.tag.tr": "end", "pdf.tag.td": "full" }),
          anchor: { name: "Ünd", bookmarkLevel: 3 },
        }),
      ),
      ...tagged({ "pdf.tag.table": "full" }),
      background: rgb(0x00ffff, 0.3),
    }),
  ];
}
