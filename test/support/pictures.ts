// Output is read back by other people's decoders: libpng through sharp, and Chromium's PDFium.
import { PDFiumLibrary } from "@hyzyla/pdfium";
import sharp from "sharp";

export class Picture {
  constructor(
    readonly width: number,
    readonly height: number,
    readonly data: Uint8Array,
  ) {}

  at(x: number, y: number) {
    const offset = 4 * (Math.floor(y) * this.width + Math.floor(x));
    return [...this.data.subarray(offset, offset + 4)];
  }

  /** How dark a pixel is on white paper, from 0 to 1. */
  ink(x: number, y: number) {
    const offset = 4 * (y * this.width + x);
    return (
      (1 - Math.min(this.data[offset], this.data[offset + 1], this.data[offset + 2]) / 255) *
      (this.data[offset + 3] / 255)
    );
  }

  /** The amount, the centre and the extent of the ink in a region. */
  inkIn(left = 0, top = 0, right = this.width, bottom = this.height) {
    let [amount, sumX, sumY] = [0, 0, 0];
    const extent = [Infinity, Infinity, -Infinity, -Infinity];
    for (let y = Math.round(top); y < Math.round(bottom); y++) {
      for (let x = Math.round(left); x < Math.round(right); x++) {
        const ink = this.ink(x, y);
        amount += ink;
        sumX += ink * (x + 0.5);
        sumY += ink * (y + 0.5);
        if (ink >= 0.5)
          extent.splice(
            0,
            4,
            Math.min(extent[0], x),
            Math.min(extent[1], y),
            Math.max(extent[2], x + 1),
            y + 1,
          );
      }
    }
    return { amount, x: sumX / amount, y: sumY / amount, extent };
  }
}

export async function readPng(png: Uint8Array) {
  const { data, info } = await sharp(png).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return new Picture(info.width, info.height, data);
}

export function paintImage(width: number, height: number, colorAt: (x: number, y: number) => number[]) {
  const data = Buffer.alloc(width * height * 4);
  for (let index = 0; index < width * height; index++) {
    const color = colorAt(index % width, Math.floor(index / width));
    for (let channel = 0; channel < 4; channel++) data[4 * index + channel] = color[channel] ?? 255;
  }
  return sharp(data, { raw: { width, height, channels: 4 } });
}

export function solidPng(width: number, height: number, [r, g, b, alpha = 255]: number[]) {
  return sharp({ create: { width, height, channels: 4, background: { r, g, b, alpha: alpha / 255 } } })
    .png()
    .toBuffer();
}

let pdfium: ReturnType<typeof PDFiumLibrary.init> | undefined;

export async function readPdf(pdf: Uint8Array, scale = 1) {
  const document = await (await (pdfium ??= PDFiumLibrary.init())).loadDocument(pdf);
  const pages = [];
  for (const page of document.pages()) {
    const text = page.getText().replaceAll("\r\n", "\n");
    const { width, height, data } = await page.render({ scale, render: "bitmap" });
    pages.push(Object.assign(new Picture(width, height, data), { text }));
  }
  document.destroy();
  return pages;
}

export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>) {
  let largest = a.length === b.length ? 0 : Infinity;
  for (let index = 0; index < a.length; index++) largest = Math.max(largest, Math.abs(a[index] - b[index]));
  return largest;
}
