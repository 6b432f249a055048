import { heightOf, widthOf, type Bounds } from "../../drawing/bounds.js";
import type { Coloring } from "./coloring.js";
import type { Block } from "./tiff-image.js";

/** RGBA, not premultiplied, for a part of a block. */
export function colorPixels(block: Block, part: Bounds, coloring: Coloring): Uint8ClampedArray {
  const { model, range, isPremultiplied } = coloring;
  const isBytes = block.bands[0]!.samples instanceof Uint8Array && range[0] === 0 && range[1] === 255;
  const isAsStored = isBytes && !isPremultiplied && (model === "rgb" || model === "grey");
  return (isAsStored ? copyBytes : convertSamples)(block, part, coloring);
}

/** Most files need no arithmetic, and a pixel stored as one word is several times faster. */
function copyBytes(
  { bounds, rowPx, bands }: Block,
  part: Bounds,
  { colorBandCount, noData }: Coloring,
): Uint8ClampedArray {
  const { samples: reds, first: firstRed, stride } = bands[0]!;
  const { samples: greens, first: firstGreen } = bands[colorBandCount > 1 ? 1 : 0]!;
  const { samples: blues, first: firstBlue } = bands[colorBandCount > 1 ? 2 : 0]!;
  const alpha = bands[colorBandCount];
  const clearColor = Number.isInteger(noData) && noData >= 0 && noData <= 255 ? noData * 0x010101 : -1;
  const widthPx = widthOf(part);
  const words = new Int32Array(widthPx * heightOf(part));
  for (let y = part.minY, out = 0; y < part.maxY; y++) {
    let at = (((y - bounds.minY) * rowPx + part.minX - bounds.minX) * stride) | 0;
    for (const end = (out + widthPx) | 0; out < end; at += stride, out++) {
      const color = reds[firstRed + at]! | (greens[firstGreen + at]! << 8) | (blues[firstBlue + at]! << 16);
      if (color !== clearColor) words[out] = color | ((alpha ? alpha.samples[alpha.first + at]! : 255) << 24);
    }
  }
  return new Uint8ClampedArray(words.buffer);
}

function convertSamples(
  { bounds, rowPx, bands }: Block,
  part: Bounds,
  coloring: Coloring,
): Uint8ClampedArray {
  const { model, noData, palette, colorBandCount, isPremultiplied } = coloring;
  const [low, high] = coloring.range;
  const [gain, alphaGain] = [255 / (high - low), 255 / coloring.opaqueSample];
  const bandAt = (index: number): Block["bands"][number] => bands[index < colorBandCount ? index : 0]!;
  const { samples: reds, first: firstRed, stride } = bandAt(0);
  const { samples: greens, first: firstGreen } = bandAt(1);
  const { samples: blues, first: firstBlue } = bandAt(2);
  const [black, alpha] = [model === "cmyk" ? bands[3] : undefined, bands[colorBandCount]];
  const [widthPx, paletteSize] = [widthOf(part), (palette?.length ?? 0) / 3];

  const pixels = new Uint8ClampedArray(4 * widthPx * heightOf(part));
  let out = 0;
  for (let y = part.minY; y < part.maxY; y++) {
    let at = ((y - bounds.minY) * rowPx + part.minX - bounds.minX) * stride;
    for (let x = 0; x < widthPx; x++, at += stride, out += 4) {
      let red = reds[firstRed + at]!;
      let green = greens[firstGreen + at]!;
      let blue = blues[firstBlue + at]!;
      if ((red === noData && green === noData && blue === noData) || !Number.isFinite(red + green + blue))
        continue;
      const opacity = alpha ? alpha.samples[alpha.first + at]! * alphaGain : 255;
      if (palette) {
        blue = palette[2 * paletteSize + red]!;
        green = palette[paletteSize + red]!;
        red = palette[red]!;
      } else if (black) {
        const light = (gain * (high - black.samples[black.first + at]!)) / high;
        red = (high - red) * light;
        green = (high - green) * light;
        blue = (high - blue) * light;
      } else {
        const unfaded = isPremultiplied ? 255 / opacity : 1;
        red = (red * unfaded - low) * gain;
        green = (green * unfaded - low) * gain;
        blue = (blue * unfaded - low) * gain;
      }
      pixels[out] = red;
      pixels[out + 1] = green;
      pixels[out + 2] = blue;
      pixels[out + 3] = opacity;
    }
  }
  return pixels;
}

/** Clears those pixels of `part` that a block of the mask hides. */
export function applyMask(pixels: Uint8ClampedArray, part: Bounds, { bounds, rowPx, bands }: Block): void {
  const { samples, stride } = bands[0]!;
  const [left, right] = [Math.max(part.minX, bounds.minX), Math.min(part.maxX, bounds.maxX)];
  for (let y = Math.max(part.minY, bounds.minY); y < Math.min(part.maxY, bounds.maxY); y++) {
    const [maskRow, row] = [
      (y - bounds.minY) * rowPx - bounds.minX,
      (y - part.minY) * widthOf(part) - part.minX,
    ];
    for (let x = left; x < right; x++)
      if (samples[(maskRow + x) * stride] === 0) pixels[4 * (row + x) + 3] = 0;
  }
}
