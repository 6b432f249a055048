// PDF viewers other than PDFium, which pictures.ts has. They come from Debian's poppler-utils and mupdf-tools.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { TestContext } from "vitest";
import { folderWith } from "./apps.js";
import { readPdf, readPng } from "./pictures.js";

/** Skips the test, and says why, where a program is missing. In CI it fails instead. */
export function requireProgram(program: string, debianPackage: string, { skip }: TestContext) {
  if (!spawnSync(program, ["--version"]).error) return;
  const reason = `needs ${program}: apt-get install ${debianPackage}`;
  if (process.env.CI) throw new Error(reason);
  skip(reason);
}

function byCommand(program: string, debianPackage: string, argumentsAt: (dpi: number) => string) {
  return (pdf: Uint8Array, zoom: number, context: TestContext) => {
    requireProgram(program, debianPackage, context);
    const cwd = folderWith({ "in.pdf": pdf });
    execFileSync(program, argumentsAt(72 * zoom).split(" "), { cwd, stdio: "ignore" });
    return readPng(readFileSync(join(cwd, "out.png")));
  };
}

/** Each gives the first page. */
export const VIEWERS = {
  poppler: byCommand("pdftoppm", "poppler-utils", (dpi) => `-r ${dpi} -png -singlefile in.pdf out`),
  MuPDF: byCommand("mutool", "mupdf-tools", (dpi) => `draw -r ${dpi} -o out.png in.pdf 1`),
  "Chromium's PDFium": async (pdf: Uint8Array, zoom: number) => (await readPdf(pdf, zoom))[0],
};

/** The one here that smooths the edges of images, as pdf.js and Preview do. */
export const CAIRO = byCommand(
  "pdftocairo",
  "poppler-utils",
  (dpi) => `-r ${dpi} -png -singlefile in.pdf out`,
);
