// sRGB (IEC 61966-2-1) as an ICC profile of version 2, the only version that every part of PDF/A takes.

const HEADER_BYTES = 128;
const CURVE_POINTS = 256;
const D50 = [0.9642, 1, 0.8249];
const D65 = [0.95045, 1, 1.08905];
/** Adapted to D50 by the Bradford transform, and rounded so that they add up to it. */
const PRIMARIES = {
  r: [0.43604, 0.22249, 0.01392],
  g: [0.38511, 0.7169, 0.09707],
  b: [0.14305, 0.06061, 0.71391],
};

const longs = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer).swap32();
const shorts = (...values: number[]): Buffer => Buffer.from(Uint16Array.from(values).buffer).swap16();
const fixedPoint = (values: number[]): Buffer => longs(...values.map((value) => Math.round(value * 65536)));
const typed = (type: string, ...parts: Buffer[]): Buffer =>
  Buffer.concat([Buffer.from(type), longs(0), ...parts]);
const toLinear = (value: number): number =>
  value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;

export function srgbProfile(): Buffer {
  const levels = Array.from({ length: CURVE_POINTS }, (_, index) => toLinear(index / (CURVE_POINTS - 1)));
  const curve = typed(
    "curv",
    longs(CURVE_POINTS),
    shorts(...levels.map((level) => Math.round(level * 65535))),
  );
  const noTranslations = Buffer.alloc(78);
  const tags: [string, Buffer][] = [
    ["desc", typed("desc", longs(5), Buffer.from("sRGB\0"), noTranslations)],
    ["cprt", typed("text", Buffer.from("No copyright\0"))],
    ["wtpt", typed("XYZ ", fixedPoint(D65))],
    ...Object.entries(PRIMARIES).flatMap(([channel, primary]): [string, Buffer][] => [
      [`${channel}XYZ`, typed("XYZ ", fixedPoint(primary))],
      [`${channel}TRC`, curve],
    ]),
  ];

  const [table, contents] = [[longs(tags.length)], [] as Buffer[]];
  let offset = HEADER_BYTES + 4 + 12 * tags.length;
  for (const [signature, content] of tags) {
    const padding = Buffer.alloc(-content.length & 3);
    table.push(Buffer.from(signature), longs(offset, content.length));
    contents.push(content, padding);
    offset += content.length + padding.length;
  }
  const header = Buffer.alloc(HEADER_BYTES);
  header.set(longs(offset, 0, 0x02100000));
  header.write("mntrRGB XYZ ", 12);
  header.set(shorts(2000, 1, 1), 24);
  header.write("acsp", 36);
  header.set(fixedPoint(D50), 68);
  return Buffer.concat([header, ...table, ...contents]);
}
