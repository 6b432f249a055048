import { heightOf, widthOf, type Bounds } from "../../drawing/bounds.js";

/** How a picture is made smaller while it is read. */
export interface Reduction {
  /** This many of the file's pixels, each way, become one. */
  readonly factor: number;
  /** Takes the middle one instead of their mean, for classified data. */
  readonly picks: boolean;
}

/** Puts one tile together from parts of the file's blocks. */
export class TileBuilder {
  /** What it covers, in the file's pixels. */
  readonly window: Bounds;
  readonly #reduction: Reduction;
  readonly #widthPx: number;
  readonly #byteCount: number;
  // Both are made when the first part comes, since a band asks for all its tiles at once.
  #pixels?: Uint8ClampedArray;
  /** Premultiplied. */
  #sums?: Float64Array;

  constructor(window: Bounds, reduction: Reduction) {
    this.window = window;
    this.#reduction = reduction;
    this.#widthPx = Math.ceil(widthOf(window) / reduction.factor);
    this.#byteCount = 4 * this.#widthPx * Math.ceil(heightOf(window) / reduction.factor);
  }

  /** `pixels` is the RGBA of `part`, which lies inside the window. */
  add(pixels: Uint8ClampedArray, part: Bounds): void {
    const { factor, picks } = this.#reduction;
    if (factor === 1 && pixels.length === this.#byteCount) this.#pixels = pixels;
    else if (factor === 1 || picks) this.#pick(pixels, part);
    else this.#sum(pixels, part);
  }

  /** RGBA, not premultiplied. A pixel that reaches past the file's edge is clear by that share. */
  finish(): Uint8Array {
    const [pixels, sums] = [this.#pixels ?? new Uint8ClampedArray(this.#byteCount), this.#sums];
    const count = this.#reduction.factor ** 2;
    for (let index = 0; sums && index < sums.length; index += 4) {
      const alpha = sums[index + 3]!;
      for (let channel = index; channel < index + 3; channel++) pixels[channel] = sums[channel]! / alpha;
      pixels[index + 3] = alpha / count;
    }
    this.#pixels = this.#sums = undefined;
    return new Uint8Array(pixels.buffer);
  }

  #pick(pixels: Uint8ClampedArray, part: Bounds): void {
    const { factor } = this.#reduction;
    const from = new Uint32Array(pixels.buffer);
    const to = new Uint32Array((this.#pixels ??= new Uint8ClampedArray(this.#byteCount)).buffer);
    const [left, top] = [this.window.minX + (factor >> 1), this.window.minY + (factor >> 1)];
    const [firstColumn, endColumn] = [Math.ceil((part.minX - left) / factor), (part.maxX - left) / factor];
    for (let row = Math.ceil((part.minY - top) / factor); top + row * factor < part.maxY; row++) {
      const start = (top + row * factor - part.minY) * widthOf(part) + left - part.minX;
      for (let column = firstColumn | 0; column < endColumn; column++)
        to[row * this.#widthPx + column] = from[start + column * factor]!;
    }
  }

  #sum(pixels: Uint8ClampedArray, part: Bounds): void {
    const { factor } = this.#reduction;
    const sums = (this.#sums ??= new Float64Array(this.#byteCount));
    const [left, right] = [part.minX - this.window.minX, part.maxX - this.window.minX];
    let at = 0;
    for (let y = part.minY; y < part.maxY; y++) {
      const rowStart = Math.floor((y - this.window.minY) / factor) * this.#widthPx;
      for (let x = left, column = Math.floor(left / factor); x < right; column++) {
        let red = 0,
          green = 0,
          blue = 0,
          alpha = 0;
        for (const end = Math.min((column + 1) * factor, right); x < end; x++, at += 4) {
          const weight = pixels[at + 3]!;
          red += pixels[at]! * weight;
          green += pixels[at + 1]! * weight;
          blue += pixels[at + 2]! * weight;
          alpha += weight;
        }
        const out = 4 * (rowStart + column);
        sums[out]! += red;
        sums[out + 1]! += green;
        sums[out + 2]! += blue;
        sums[out + 3]! += alpha;
      }
    }
  }
}
