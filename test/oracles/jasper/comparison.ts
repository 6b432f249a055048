// Brings the pages of both engines into one short form, and finds where they differ.
import type { Color } from "../../../src/drawing/marks.js";
import type { PrintedElement, PrintedPage } from "../../../src/drawing/printed.js";
import type { JasperElement, JasperPage } from "../jasper.js";

/** x, y, width, height; then the kind and the paint; then the lines of a text. */
export type Item = [number, number, number, number, string, ...string[]];
/** Width, height, and the elements in painting order. */
export type Sheet = [number, number, ...Item[]];

const TOLERANCE_PT = 1;

function itemsOf({
  kind,
  x,
  y,
  width,
  height,
  background,
  borders,
  color,
  lines = [],
}: JasperElement): Item[] {
  // The others are the handles that JasperReports' web viewer puts on a table's headers.
  if (kind === "other" || (kind === "frame" && !background && !borders)) return [];
  const paint = [
    kind,
    color === "#000000" ? "" : color,
    background && `on ${background}`,
    borders && `box ${borders}`,
  ];
  const visible = lines.map((line) => line.trimEnd());
  while (visible.at(-1) === "") visible.pop();
  return [[x, y, width, height, paint.filter(Boolean).join(" "), ...visible]];
}

export const sheetOfJasper = ({ width, height, elements }: JasperPage): Sheet => [
  width,
  height,
  ...elements.flatMap(itemsOf),
];

const hex = ({ red, green, blue }: Color) =>
  `#${((red << 16) | (green << 8) | blue).toString(16).padStart(6, "0")}`;

function flatten(element: PrintedElement, left: number, top: number): JasperElement[] {
  const { kind, bounds, background, box } = element;
  const [x, y] = [left + bounds.minX, top + bounds.minY];
  const borders = (["top", "right", "bottom", "left"] as const).map((side) => box.borders[side].widthPt);
  const own = {
    kind,
    x,
    y,
    width: bounds.maxX - bounds.minX,
    height: bounds.maxY - bounds.minY,
    background: background && kind !== "line" ? hex(background) : undefined,
    borders: borders.some((width) => width > 0) ? borders : undefined,
    ...(kind === "text" && { lines: element.lines(), color: hex(element.style.color) }),
  };
  return kind === "frame" ? [own, ...element.elements.flatMap((child) => flatten(child, x, y))] : [own];
}

export function sheetOfOurs({ widthPt, heightPt, elements }: PrintedPage) {
  return sheetOfJasper({
    width: widthPt,
    height: heightPt,
    elements: elements.flatMap((element) => flatten(element, 0, 0)),
  });
}

function agrees(real: unknown, ours: unknown, tolerancePt: number): boolean {
  if (typeof real === "number" && typeof ours === "number") return Math.abs(real - ours) <= tolerancePt;
  if (!Array.isArray(real) || !Array.isArray(ours)) return real === ours;
  return real.length === ours.length && real.every((part, index) => agrees(part, ours[index], tolerancePt));
}

/** Undefined if the page count, the strings, the line breaks and the paint are the same, and every length is near. */
export function firstDifference(real: Sheet[], ours: Sheet[], tolerancePt = TOLERANCE_PT) {
  const counts = real.length === ours.length ? "" : `${real.length} pages, ours ${ours.length}; `;
  for (let page = 0; page < Math.min(real.length, ours.length); page++) {
    for (let index = 0; index < Math.max(real[page].length, ours[page].length); index++) {
      const pair = [real[page][index], ours[page][index]];
      if (agrees(pair[0], pair[1], tolerancePt)) continue;
      const what = ["width", "height"][index] ?? `element ${index - 1}`;
      const [expected, found] = pair.map((item) => JSON.stringify(item) ?? "nothing");
      return `${counts}page ${page + 1}, ${what}: real ${expected}, ours ${found}`;
    }
  }
  return counts || undefined;
}

/** Whether our pages have every real element in its place, whatever else they have. */
export function hasEveryElement(real: Sheet[], ours: Sheet[]) {
  const isOn = (sheet: Sheet, item: unknown) => sheet.some((own) => agrees(item, own, TOLERANCE_PT));
  return (
    real.length === ours.length && real.every((sheet, page) => sheet.every((item) => isOn(ours[page], item)))
  );
}
