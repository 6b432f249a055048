import type { Color } from "../drawing/marks.js";

/** Premultiplied, as the kernels hold it. */
export function toPixel(color: Color, opacity = 1): number {
  const alpha = color.alpha * opacity;
  const channel = (value: number): number => Math.round(value * alpha);
  return (
    channel(color.red) | (channel(color.green) << 8) | (channel(color.blue) << 16) | (channel(255) << 24)
  );
}
