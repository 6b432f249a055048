// The raster kernels' work as plain JavaScript loops over square pictures.

function paeth(left: number, above: number, corner: number): number {
  const leftError = Math.abs(above - corner);
  const aboveError = Math.abs(left - corner);
  const cornerError = Math.abs(left + above - 2 * corner);
  return leftError <= aboveError && leftError <= cornerError
    ? left
    : aboveError <= cornerError
      ? above
      : corner;
}

/** From filtered RGB to RGBA. */
export function unfilter(target: Uint8Array, rows: Uint8Array, side: number): void {
  for (let y = 0, from = 0, to = 0; y < side; y++) {
    const kind = rows[from++]!;
    for (let x = 0; x < side; x++, target[to++] = 255) {
      for (let channel = 0; channel < 3; channel++, to++) {
        const left = x > 0 ? target[to - 4]! : 0;
        const above = y > 0 ? target[to - 4 * side]! : 0;
        let predicted = kind === 1 ? left : kind === 2 ? above : kind === 3 ? (left + above) >> 1 : 0;
        if (kind === 4) predicted = paeth(left, above, x > 0 && y > 0 ? target[to - 4 * side - 4]! : 0);
        target[to] = rows[from++]! + predicted;
      }
    }
  }
}

export function filter(target: Uint8Array, pixels: Uint8Array, side: number): Uint8Array {
  const stride = 4 * side;
  for (let y = 0, from = 0, to = 0; y < side; y++) {
    target[to++] = y > 0 ? 4 : 1;
    for (let x = 0; x < stride; x++, from++) {
      const left = x >= 4 ? pixels[from - 4]! : 0;
      const corner = x >= 4 && y > 0 ? pixels[from - stride - 4]! : 0;
      target[to++] = pixels[from]! - (y > 0 ? paeth(left, pixels[from - stride]!, corner) : left);
    }
  }
  return target;
}

export function rotate(
  target: Uint8Array,
  side: number,
  source: Uint8Array,
  sourceSide: number,
  [u, v, cos, sin]: readonly [number, number, number, number],
): void {
  const stride = 4 * sourceSide;
  for (let y = 0, to = 0; y < side; y++) {
    for (let x = 0; x < side; x++) {
      const sourceX = u + x * cos - y * sin - 0.5;
      const sourceY = v + x * sin + y * cos - 0.5;
      const right = sourceX - (sourceX | 0);
      const down = sourceY - (sourceY | 0);
      for (let channel = 0, at = (sourceY | 0) * stride + 4 * (sourceX | 0); channel < 4; channel++, at++) {
        const top = source[at]! + right * (source[at + 4]! - source[at]!);
        const bottom = source[at + stride]! + right * (source[at + stride + 4]! - source[at + stride]!);
        target[to++] = top + down * (bottom - top) + 0.5;
      }
    }
  }
}

const over255 = (product: number): number => ((product + 128) * 257) >> 16;

export function composite(target: Uint8Array, source: Uint8Array, opacity: number): void {
  for (let pixel = 0; pixel < source.length; pixel += 4) {
    const rest = 255 - over255(source[pixel + 3]! * opacity);
    for (let at = pixel; at < pixel + 4; at++)
      target[at] = over255(source[at]! * opacity) + over255(target[at]! * rest);
  }
}
