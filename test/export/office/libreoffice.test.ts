import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { rgb } from "../../../src/drawing/marks.js";
import { printedPage } from "../../../src/drawing/printed-marks.js";
import { folderWith } from "../../support/apps.js";
import { readPdf } from "../../support/pictures.js";
import { requireProgram } from "../../support/viewers.js";
import { a4, BORDERED, exported, PEN, picture, shape, STYLE, text } from "./support.js";

const FORMATS = ["docx", "odt", "xlsx"] as const;
const ARIMO = "node_modules/@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf";

/** From edge to edge of the paper, so that the least drift starts another page. */
const fullTable = a4(
  ...Array.from({ length: 42 }, (_, row) => [
    text([40, 2 + 20 * row, 200, 20], `row ${row}`, {
      box: BORDERED,
      background: row === 40 ? rgb(0x00ff00) : undefined,
    }),
    text([240, 2 + 20 * row, 100, 20], "printed", {
      box: BORDERED,
      value: { kind: "number", value: 1234.5, javaText: "1234.5", pattern: "0.00 'm'" },
    }),
  ]).flat(),
);
const overlapping = a4(
  picture([100, 100, 300, 200]),
  text([110, 110, 200, 20], "over the map", { style: { color: rgb(0xffffff) } }),
  picture([350, 110, 30, 30], 0xff0000),
  text([110, 150, 20, 120], "floats upward", { background: rgb(0xffffff), style: { rotation: "Left" } }),
  shape("line", [100, 320, 100, 100], { rises: true, pen: { ...PEN, widthPt: 6 } }),
  shape("ellipse", [250, 320, 100, 60], { pen: { ...PEN, style: "Dashed" }, background: rgb(0xffff00) }),
  text([100, 450, 30, 120], "upward", { box: BORDERED, style: { rotation: "Left" } }),
  text([130, 450, 30, 120], "downward", { box: BORDERED, style: { rotation: "Right" } }),
  text([160, 450, 200, 60], "plain bold\nnext", {
    box: BORDERED,
    style: { alignment: { x: 1, y: 1 } },
    spans: [
      { text: "plain ", style: STYLE },
      { text: "bold\nnext", style: { ...STYLE, font: { ...STYLE.font, bold: true }, isUnderlined: true } },
    ],
  }),
);
const landscape = printedPage(842, 595, [text([40, 40, 200, 20], "last page")]);

test("LibreOffice shows the pages, with everything in its place", { timeout: 240_000 }, async (context) => {
  requireProgram("soffice", "libreoffice-writer libreoffice-calc", context);
  const files: Record<string, Uint8Array> = {};
  for (const format of FORMATS) {
    const last = format === "xlsx" ? a4(...(landscape.elements as never[])) : landscape;
    files[`${format}.${format}`] = (await exported(format, [fullTable, overlapping, fullTable, last])).bytes;
  }
  // A sheet's columns are measured in Arial, which a bare machine lacks. Arimo has its widths.
  const cwd = folderWith({ ...files, "profile/user/fonts/Arimo.ttf": readFileSync(ARIMO) });
  const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, "profile"))}`;
  execFileSync("soffice", [profile, "--headless", "--convert-to", "pdf", ...Object.keys(files)], {
    cwd,
    stdio: "ignore",
  });

  for (const format of FORMATS) {
    const pages = await readPdf(readFileSync(join(cwd, `${format}.pdf`)));
    expect
      .soft(
        pages.map(({ width, height }) => width > height),
        format,
      )
      .toEqual([false, false, false, format !== "xlsx"]);
    const [table, floats] = pages;
    const colorAt = (page: typeof table, x: number, y: number) =>
      page
        .at(x, y)
        .slice(0, 3)
        .map((channel) => Math.round(channel / 255))
        .join("");
    expect.soft(table.text, format).toContain(format === "xlsx" ? "row 41 1234.50 m" : "row 41 printed");
    // Row 40 reaches from 802 to 822.
    expect
      .soft(
        [799, 805, 819, 825].map((y) => colorAt(table, 200, y)),
        format,
      )
      .toEqual(["111", "010", "010", "111"]);
    // PDFium reads turned text with line breaks in it.
    for (const words of ["over the map", "floats upward", "downward", "plain bold"])
      expect.soft(floats.text.replaceAll("\n", ""), format).toContain(words);
    const probes = {
      "001": [
        [102, 102],
        [398, 298],
      ],
      "111": [
        [98, 200],
        [402, 200],
        [200, 302],
        [110, 330],
      ],
      "100": [[365, 125]],
      "000": [[110, 410]],
      "110": [[300, 350]],
    };
    for (const [color, points] of Object.entries(probes)) {
      for (const [x, y] of points) expect.soft(colorAt(floats, x, y), `${format} at ${x}, ${y}`).toBe(color);
    }
  }
});
