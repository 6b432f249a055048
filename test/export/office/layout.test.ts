import fc from "fast-check";
import { expect, test } from "vitest";
import { boundsAt } from "../../../src/drawing/bounds.js";
import { rgb } from "../../../src/drawing/marks.js";
import { printedPage } from "../../../src/drawing/printed-marks.js";
import { documentPages } from "../../../src/export/office/layout/document-pages.js";
import { plainText } from "../../../src/export/office/text.js";
import { Warnings } from "../../../src/warnings.js";
import { a4, BORDERED, frame, PEN, picture, shape, text } from "./support.js";

const laidOut = (page) => [...documentPages([page], new Warnings())];
const textCells = ({ rows }) =>
  rows.flatMap((row) => row.cells.filter((cell) => cell.text && cell.row === row.index));

test("texts become cells with spans, on their frame's colour, and a line becomes their border", () => {
  const texts = [
    text([0, 0, 200, 20], "head"),
    text([0, 20, 100, 40], "tall"),
    text([100, 20, 100, 20], "short"),
  ];
  const [page] = laidOut(
    a4(frame([50, 30, 200, 60], texts, { background: rgb(0xff0000) }), shape("line", [50, 49, 200, 1])),
  );
  expect(page.columnEdgesPt).toEqual([50, 150, 250]);
  expect(page.rows.map(({ topPt, heightPt }) => [topPt, heightPt])).toEqual([
    [30, 20],
    [50, 20],
    [70, 20],
  ]);
  expect(textCells(page)).toMatchObject([
    { columnSpan: 2, rowSpan: 1, background: rgb(0xff0000), borders: { bottom: PEN, top: undefined } },
    { columnSpan: 1, rowSpan: 2, borders: { top: PEN } },
    { column: 1, row: 1, rowSpan: 1 },
  ]);
  expect(page.floats).toEqual([]);
});

test("what overlaps floats, in painting order", () => {
  const [page] = laidOut(
    a4(
      text([10, 10, 100, 20], "struck"),
      shape("line", [10, 20, 100, 1]),
      picture([10, 50, 300, 300]),
      text([20, 60, 100, 20], "title"),
      picture([250, 60, 30, 30]),
      shape("line", [0, 0, 99, 99]),
    ),
  );
  expect(page.floats.map(({ kind, bounds }) => [kind, bounds])).toEqual([
    ["shape", boundsAt(10, 20, 100, 0)],
    ["picture", boundsAt(10, 50, 300, 300)],
    ["text", boundsAt(20, 60, 100, 20)],
    ["picture", boundsAt(250, 60, 30, 30)],
    ["shape", boundsAt(0, 0, 99, 99)],
  ]);
});

test("a table on a page's background picture stays a table", () => {
  const rows = Array.from({ length: 12 }, (_, row) => text([10, 10 + 20 * row, 100, 20], "row"));
  const [page] = laidOut(a4(picture([0, 0, 595, 842]), ...rows));
  expect(textCells(page)).toHaveLength(12);
  expect(page.floats).toMatchObject([{ kind: "picture", isBackdrop: true }]);
});

test("a table has no more than Word's 63 columns, and a page of any length is cut between rows", () => {
  const [wide] = laidOut(
    a4(...Array.from({ length: 70 }, (_, column) => text([8 * column, 10, 8, 20], "x"))),
  );
  expect([wide.columnEdgesPt.length, wide.floats.length]).toEqual([64, 7]);

  const long = laidOut(
    printedPage(
      595,
      20_040,
      Array.from({ length: 1000 }, (_, row) => text([0, 20 + 20 * row, 99, 20], "x")),
    ),
  );
  expect(long.flatMap(textCells)).toHaveLength(1000);
  for (const { heightPt, rows } of long)
    expect([heightPt, rows.at(-1).topPt + 20 < heightPt]).toEqual([1584, true]);
});

test("however elements overlap, each text is there once and each row covers every column", () => {
  const box = fc.tuple(fc.nat(590), fc.nat(840), fc.nat(300), fc.nat(300));
  fc.assert(
    fc.property(fc.array(fc.tuple(box, fc.nat(4)), { maxLength: 40, size: "max" }), (specs) => {
      const elements = specs.map(
        ([at, kind], index) =>
          [
            text(at, `${index}`),
            text(at, `${index}`, { box: BORDERED }),
            picture(at),
            shape("line", at),
            shape("rectangle", at, { background: rgb(index) }),
          ][kind],
      );
      const [page] = laidOut(a4(...elements));
      const found = [
        ...textCells(page).map((cell) => cell.text),
        ...page.floats.filter(({ kind }) => kind === "text"),
      ];
      expect(found.map(({ element }) => Number(plainText(element))).sort((a, b) => a - b)).toEqual(
        specs.flatMap(([, kind], index) => (kind < 2 ? [index] : [])),
      );
      for (const { cells } of page.rows)
        expect(cells.reduce((sum, cell) => sum + cell.columnSpan, 1)).toBe(page.columnEdgesPt.length);
    }),
    { seed: 1, numRuns: 60 },
  );
});
