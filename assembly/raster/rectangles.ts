export function copyRectangle(
  target: usize,
  targetStride: i32,
  source: usize,
  sourceStride: i32,
  width: i32,
  height: i32,
): void {
  // memory.copy leaves WebAssembly for each call, which costs more than these short rows do.
  const rowBytes = width << 2;
  for (let row = 0; row < height; row++, target += targetStride, source += sourceStride) {
    let offset = 0;
    for (; offset + 16 <= rowBytes; offset += 16) v128.store(target + offset, v128.load(source + offset));
    for (; offset < rowBytes; offset += 4) store<u32>(target + offset, load<u32>(source + offset));
  }
}

export function fillRectangle(target: usize, stride: i32, width: i32, height: i32, pixel: u32): void {
  const pixels = i32x4.splat(pixel);
  const rowBytes = width << 2;
  for (let row = 0; row < height; row++, target += stride) {
    let offset = 0;
    for (; offset + 16 <= rowBytes; offset += 16) v128.store(target + offset, pixels);
    for (; offset < rowBytes; offset += 4) store<u32>(target + offset, pixel);
  }
}
